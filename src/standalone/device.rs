//! What a host would do for the standalone: it keeps the sound card going, and remembers the state.

use super::stream::{self, Device};
use crate::app::Job;
use crate::app::audio_device::{AudioDevice, DeviceChoice, DeviceState};
use crate::engine::{Setting, Settings};
use crate::files::read_at_most;
use crate::files::store::{self, UnknownKeys};
use crate::plugin::{Automation, InstanceState, MAX_STATE_BYTES, Processor, Stored};
use anyhow::Result;
use nice_plug::prelude::Params;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const VERSION: u32 = 2;
const SECONDS_BETWEEN_SAVES: f64 = 2.0;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Saved {
    version: u32,
    card: DeviceChoice,
    parameters: BTreeMap<String, String>,
    fields: BTreeMap<String, String>,
}

/// What this version understands of the file, and all of it.
fn read(path: &Path) -> Option<(Saved, Value)> {
    let all = serde_json::from_slice(&read_at_most(path, MAX_STATE_BYTES as u64).ok()?).ok()?;
    Some((Saved::deserialize(&all).ok()?, all))
}

/// Keeps the state from one run to the next. It is saved once more when it is dropped.
struct StateFile {
    path: PathBuf,
    instance: Arc<InstanceState>,
    /// What the user picked. A stand-in for a missing card is not remembered.
    card: DeviceChoice,
    version: u32,
    unknown: UnknownKeys,
    saved: Option<(DeviceChoice, Settings, Stored)>,
    writer: Option<Job<()>>,
}

impl StateFile {
    fn load(path: PathBuf, instance: Arc<InstanceState>) -> Self {
        let (Saved { version, card, parameters, fields }, all) = read(&path).unwrap_or_default();
        for &setting in Setting::ALL {
            if let Some(value) = parameters.get(setting.id()).and_then(|text| setting.parse(text).ok()) {
                instance.params.set(setting, value);
            }
        }
        instance.deserialize_fields(&fields);
        let (version, unknown) = (version.max(VERSION), UnknownKeys::default());
        let mut file = Self { path, instance, card, version, unknown, saved: None, writer: None };
        file.unknown = UnknownKeys::find(&all, &file.contents());
        file
    }

    fn contents(&self) -> Value {
        let settings = self.instance.params.settings();
        let text = |&setting: &Setting| (setting.id().into(), setting.write(settings.get(setting)));
        let (parameters, fields) =
            (Setting::ALL.iter().map(text).collect(), self.instance.serialize_fields());
        let mut contents =
            json!(Saved { version: self.version, card: self.card.clone(), parameters, fields });
        self.unknown.put_back(&mut contents);
        contents
    }

    /// A folder that cannot be written is reported with the first answer, which matters more.
    fn save(&mut self) {
        if let Some(Err(_)) = Job::finished(&mut self.writer) {
            self.saved = None;
        }
        let present =
            Some((self.card.clone(), self.instance.params.settings(), self.instance.stored.lock().clone()));
        if self.writer.is_none() && present != self.saved {
            let (path, contents) = (self.path.clone(), self.contents());
            let write = move || store::save(&path, &format!("{contents:#}"), |old| read(old).is_some());
            (self.saved, self.writer) = (present, Some(Job::start(move |_| write().map(drop))));
        }
    }
}

impl Drop for StateFile {
    fn drop(&mut self) {
        if let Some(Err(_)) = Job::wait(&mut self.writer) {
            self.saved = None;
        }
        // Dropping the writer then waits for it.
        self.save();
    }
}

/// Opens the sound card and saves the state. It lives on the window's thread, and opens cards in a job.
pub struct Standalone {
    file: StateFile,
    state: DeviceState,
    /// The job has it while it opens.
    device: Option<Device>,
    job: Option<Job<(Device, DeviceState)>>,
    seconds: f64,
}

/// Plays `wanted`, or else `other` with a message.
fn open(device: &mut Device, wanted: DeviceChoice, other: DeviceChoice) -> Result<DeviceState> {
    let failure = device.play(&wanted).err();
    if failure.is_some() {
        device.play(&other)?;
    }
    Ok(DeviceState {
        choice: if failure.is_some() { other } else { wanted },
        problem: failure
            .map(|error| format!("Could not use that sound card, so another setting plays: {error:#}.")),
        ..DeviceState::default()
    })
}

/// Whether the user has picked what plays `now`, in place of `before`. A fallback is no pick. Nor is a
/// search for devices, or a new rate or buffer for a card that only stands in for the `remembered` one.
fn is_new_preference(remembered: &DeviceChoice, before: &DeviceChoice, now: &DeviceState) -> bool {
    let is_stand_in = now.choice.device == before.device && before.device != remembered.device;
    now.problem.is_none() && now.choice != *before && !is_stand_in
}

impl Standalone {
    /// `asked` comes from the command line, and holds for this run only.
    pub fn start(
        path: PathBuf,
        instance: Arc<InstanceState>,
        processor: Processor,
        asked: DeviceChoice,
    ) -> Result<Self> {
        let (file, mut device) = (StateFile::load(path, instance), Device::new(processor));
        let state = match asked == DeviceChoice::default() {
            true => open(&mut device, file.card.clone(), asked)?,
            false => device.play(&asked).map(|()| DeviceState { choice: asked, ..DeviceState::default() })?,
        };
        let state = DeviceState { devices: stream::list().unwrap_or_default(), ..state };
        Ok(Self { file, state, device: Some(device), job: None, seconds: 0.0 })
    }
}

impl AudioDevice for Standalone {
    fn state(&self) -> &DeviceState {
        &self.state
    }

    fn open(&mut self, choice: DeviceChoice) {
        let Some(mut device) = self.device.take() else { return };
        let before = self.state.choice.clone();
        self.state.is_opening = true;
        self.job = Some(Job::start(move |_| {
            let state = open(&mut device, choice.clone(), before).unwrap_or_else(|error| DeviceState {
                choice,
                problem: Some(format!("Could not open the sound card: {error:#}.")),
                ..DeviceState::default()
            });
            Ok((device, DeviceState { devices: stream::list().unwrap_or_default(), ..state }))
        }));
    }

    fn update(&mut self, seconds: f64) {
        match Job::finished(&mut self.job) {
            Some(Ok((device, state))) => {
                if is_new_preference(&self.file.card, &self.state.choice, &state) {
                    self.file.card = state.choice.clone();
                }
                (self.device, self.state) = (Some(device), state);
            }
            Some(Err(error)) => {
                (self.state.problem, self.state.is_opening) =
                    (Some(format!("{error:#}. Open Widthpot again.")), false)
            }
            None => {}
        }
        self.seconds += seconds;
        if self.seconds > SECONDS_BETWEEN_SAVES {
            self.seconds = 0.0;
            self.file.save();
        }
    }
}

#[test]
fn a_version_1_file_stays_readable() {
    let (saved, _) =
        read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/standalone-1.json").as_ref()).unwrap();
    let card = DeviceChoice {
        device: Some("alsa:default".into()),
        rate: Some(44_100),
        buffer: Some(256),
        channels: Some(6),
    };
    assert_eq!((saved.card, &saved.parameters["width"][..]), (card, "41.5"));
    assert!(!Stored::from_json(&saved.fields["widthpot"]).rove);
}

#[test]
fn a_version_2_file_stays_readable() {
    let (saved, _) =
        read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/standalone-2.json").as_ref()).unwrap();
    let value = |setting: Setting| setting.parse(&saved.parameters[setting.id()]).unwrap();
    assert_eq!([Setting::Widening, Setting::Bass, Setting::Low].map(value), [1.0, 0.0, 60.0]);
}

#[test]
fn a_missing_card_is_remembered_until_the_user_picks_another() {
    let card = |name: &str| DeviceChoice { device: Some(name.into()), ..DeviceChoice::default() };
    let plays = |choice| DeviceState { choice, ..DeviceState::default() };
    let failed = |choice| DeviceState { problem: Some("no such card".into()), ..plays(choice) };
    let buffered = |choice| DeviceChoice { buffer: Some(128), ..choice };
    let (usb, stand_in) = (card("usb"), DeviceChoice::default);
    for now in [plays(stand_in()), plays(buffered(stand_in())), failed(stand_in()), failed(card("broken"))] {
        assert!(!is_new_preference(&usb, &stand_in(), &now), "{:?}", now.choice);
    }
    assert!(is_new_preference(&usb, &stand_in(), &plays(card("other"))));
    assert!(is_new_preference(&usb, &usb, &plays(buffered(card("usb")))));
    assert!(is_new_preference(&usb, &usb, &plays(stand_in())));
}

#[test]
fn what_a_newer_version_saved_is_kept() {
    use crate::app::{Place, Session};
    let folder = tempfile::tempdir().unwrap();
    let home = crate::files::folders::Home(folder.path().into());
    let newer = json!({
        "version": 9, "theme": "light", "card": {"rate": 44100, "exclusive": true},
        "parameters": {"depth": "3"}, "fields": {"other": "{}"}
    });
    std::fs::write(home.standalone(), newer.to_string()).unwrap();
    let (session, _) = Session::new(Place::Standalone, Settings::default(), home.clone());
    drop(StateFile::load(home.standalone(), session.project.state.clone()));
    let saved: Value = serde_json::from_slice(&std::fs::read(home.standalone()).unwrap()).unwrap();
    for key in ["/version", "/theme", "/card/rate", "/card/exclusive", "/parameters/depth", "/fields/other"] {
        assert_eq!(saved.pointer(key), newer.pointer(key), "{key}");
    }
    assert_eq!(saved["parameters"]["width"], "30");
}
