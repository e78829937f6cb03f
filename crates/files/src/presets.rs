//! Presets: those that ship in the product, and the user's own.

use super::folders::Home;
use super::{cause, form, store};
use crate::engine::hrir::Interpolation;
use crate::engine::panning::balance::Law;
use crate::engine::panning::taper::Curve;
use crate::engine::{Applies, Calibration, Choice, Match, Range, Setting, Settings, Steady};
pub use crate::own_files::name_of;

use crate::own_files;
use anyhow::{Context, Result, anyhow, ensure};
use std::path::{Path, PathBuf};

const VERSION: u32 = Setting::ALL[Setting::ALL.len() - 1].since();

/// The headings of the editor's list. All but the last hold presets that keep the mono sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Mixes,
    StereoTracks,
    MonoTracks,
    Papers,
}

impl Group {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Mixes => "Whole mixes",
            Self::StereoTracks => "Stereo tracks",
            Self::MonoTracks => "Mono tracks",
            Self::Papers => "Width Pot papers",
        }
    }
}

macro_rules! shipped {
    ($($group:ident: $($name:literal),+;)+) => {
        &[$($(($name, Group::$group, include_str!(concat!("../presets/", $name, ".toml")))),+),+]
    };
}

const SHIPPED: &[(&str, Group, &str)] = shipped! {
    Mixes: "master", "mono-safe-bass";
    StereoTracks: "wider", "narrower", "pads";
    MonoTracks: "vocal", "solo-instrument";
    Papers: "paper-loudspeakers", "paper-headphones", "subtle-stereo", "wide-stereo", "mono-to-stereo",
        "headphone-studio", "surround-bus";
};

/// They mend or place one track, or set its latency, so no shipped preset that is picked in the editor touches them.
const OF_THE_TRACK: [Setting; 4] = [Setting::Input, Setting::Balance, Setting::Position, Setting::Mode];

/// It changes only what it names. So that an older one keeps its sound, it also resets each later setting
/// that it says nothing of, apart from those that say what the bus is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    pub title: String,
    pub values: Vec<(Setting, f32)>,
    curve: Option<Curve>,
    balance_line: Option<Law>,
    height_line: Option<Law>,
    interpolation: Option<Interpolation>,
}

impl Preset {
    pub fn apply(&self, settings: &mut Settings) {
        self.values.iter().for_each(|&(setting, value)| settings.set(setting, value));
        let own = &mut settings.calibration;
        own.curve = self.curve.unwrap_or(own.curve);
        own.balance_line = self.balance_line.unwrap_or(own.balance_line);
        own.height_line = self.height_line.unwrap_or(own.height_line);
        own.interpolation = self.interpolation.unwrap_or(own.interpolation);
    }

    fn reset_later_settings(&mut self) {
        let named = Vec::from_iter(self.values.iter().map(|(setting, _)| *setting));
        let is_natural = named.iter().any(|setting| setting.applies() == Applies::Natural);
        let is_reset = |setting: &&Setting| match **setting {
            // Classic widening makes the settings that came with it unheard.
            Setting::Widening => !is_natural,
            other => other.since() > Setting::Widening.since() && !other.describes_bus(),
        };
        let missing = Setting::ALL.iter().filter(is_reset).filter(|setting| !named.contains(setting));
        self.values.extend(missing.map(|&setting| (setting, Settings::default().get(setting))));
    }

    fn parse(text: &str, title: &str) -> Result<Self> {
        let mut preset = Self { title: title.into(), ..Self::default() };
        for entry in form::entries(text, VERSION)? {
            entry.check(|entry| {
                match entry.key.as_str() {
                    "title" => preset.title = entry.text()?,
                    "curve" => {
                        let curve = entry.value.clone().try_into();
                        preset.curve =
                            Some(curve.ok().context("curve must be ten numbers that rise from 1 to 60")?);
                    }
                    "balance_line" => preset.balance_line = Some(line(entry)?),
                    "height_line" => preset.height_line = Some(line(entry)?),
                    "interpolation" => {
                        preset.interpolation =
                            Some(Interpolation::find(&entry.text()?).context("interpolation")?)
                    }
                    id => {
                        let setting = Setting::from_id(id)?;
                        preset.values.push((setting, setting.parse(&entry.text()?)?));
                    }
                }
                Ok(())
            })?;
        }
        preset.reset_later_settings();
        Ok(preset)
    }
}

fn line(entry: &form::Entry) -> Result<Law> {
    let line = entry.value.clone().try_into().ok();
    line.with_context(|| format!("{} must be a rising slope and an offset, such as [17, 0.3]", entry.key))
}

/// The shipped presets as the editor offers them, in its order. Their files never change, so that a name keeps its
/// sound in `render`. Here those for a job have Steady on, and Loudness Match off as it would move the mono sum.
pub fn offered() -> Vec<(Group, Preset)> {
    let offer = |&(name, group, text): &(_, _, &str)| {
        let mut preset = Preset::parse(text, name).ok()?;
        preset.values.retain(|(setting, _)| !OF_THE_TRACK.contains(setting));
        for (setting, value) in preset.values.iter_mut().filter(|_| group != Group::Papers) {
            match setting {
                Setting::Steady => *value = Steady::On.index() as f32,
                Setting::Match => *value = Match::Off.index() as f32,
                _ => {}
            }
        }
        Some((group, preset))
    };
    SHIPPED.iter().filter_map(offer).collect()
}

/// The user's own, by name.
pub fn list(home: &Home) -> Vec<(String, PathBuf)> {
    own_files::list(&home.presets())
}

pub fn load(path: &Path) -> Result<Preset> {
    form::load(path, |text| Preset::parse(text, &name_of(path)))
}

pub fn find_shipped(name: &str) -> Option<Preset> {
    SHIPPED.iter().find_map(|(id, _, text)| {
        let is_named =
            |preset: &Preset| id.eq_ignore_ascii_case(name) || preset.title.eq_ignore_ascii_case(name);
        Preset::parse(text, id).ok().filter(is_named)
    })
}

pub fn find_own(home: &Home, name: &str) -> Option<PathBuf> {
    own_files::find(&home.presets(), name)
}

/// The file that [`find`] would read.
pub fn file(home: &Home, name: &str) -> Option<PathBuf> {
    Some(PathBuf::from(name)).filter(|path| path.is_file()).or_else(|| find_own(home, name))
}

/// By its path or its name. The user's own come first, so a later release's presets never hide them.
pub fn find(home: &Home, name: &str) -> Result<Preset> {
    if let Some(path) = file(home, name) {
        return load(&path);
    }
    find_shipped(name).with_context(|| {
        let names: Vec<_> = SHIPPED
            .iter()
            .map(|(id, ..)| (*id).to_owned())
            .chain(list(home).into_iter().map(|own| own.0))
            .collect();
        format!("there is no preset or file \"{name}\"; the presets are {}", names.join(", "))
    })
}

/// Where a preset of that name goes, unless that would replace another than `own`.
fn free_path(home: &Home, name: &str, own: Option<&Path>) -> Result<PathBuf> {
    let new = own_files::path_of(&home.presets(), name)?;
    // The user's own may be older than a shipped preset of the same name.
    let taken = find_own(home, name).map_or(find_shipped(name).is_some(), |path| Some(&*path) != own);
    ensure!(!taken, "there is already a preset \"{name}\"; choose another name");
    // One that is saved again keeps its file, however an earlier version spelt that file's name.
    Ok(own.filter(|own| name_of(own) == name).map_or(new, PathBuf::from))
}

/// `present` is the preset in use, which alone may be replaced.
pub fn save(home: &Home, name: &str, settings: &Settings, present: Option<&Path>) -> Result<PathBuf> {
    let line = |&setting: &Setting| {
        let value = setting.write(settings.get(setting));
        let is_number = matches!(setting.range(), Range::Number { .. }) && value.parse::<f32>().is_ok();
        let quote = if is_number { "" } else { "\"" };
        format!("{} = {quote}{value}{quote}\n", setting.id())
    };
    let values: String = Setting::ALL.iter().map(line).collect();
    let Calibration { curve, balance_line, height_line, interpolation, .. } = settings.calibration;
    let text = format!(
        "version = {VERSION}\n{values}curve = {}\nbalance_line = {}\nheight_line = {}\ninterpolation = \"{}\"\n",
        serde_json::to_string(&curve)?,
        serde_json::to_string(&balance_line)?,
        serde_json::to_string(&height_line)?,
        interpolation.id(),
    );
    let path = free_path(home, name, present)?;
    store::save(&path, &text, |old| load(old).is_ok()).map(|_| path)
}

pub fn rename(home: &Home, from: &Path, name: &str) -> Result<PathBuf> {
    let path = free_path(home, name, Some(from))?;
    std::fs::rename(from, &path).map_err(|error| anyhow!("{}: {}", from.display(), cause(&error)))?;
    Ok(path)
}

pub fn delete(path: &Path) -> Result<()> {
    std::fs::remove_file(path).map_err(|error| anyhow!("{}: {}", path.display(), cause(&error)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Widening;

    #[test]
    fn every_shipped_preset_loads() {
        assert_eq!(offered().len(), SHIPPED.len());
    }

    #[test]
    fn a_preset_is_offered_for_a_job_only_if_it_keeps_the_mono_sum() {
        use widthpot_testkit::{centres, largest, mix, run, settings, song, third_octaves};
        let mut stereo = song(48_000.0, 2.0);
        // Room for the crossovers to ring out.
        stereo.iter_mut().for_each(|side| side.resize(120_000, 0.0));
        let of_sum =
            |pair: &[Vec<f32>]| third_octaves(&[mix(pair, &[0.5; 2])], 48_000.0, &centres(50.0, 12_500.0));
        for (group, preset) in offered() {
            let mut own = settings("match=on tone=on");
            preset.apply(&mut own);
            let change = |input: &Vec<Vec<f32>>| {
                let output = run(48_000.0, own, input);
                largest(
                    of_sum(&output).iter().zip(of_sum(input)).map(|(after, before)| (after - before).abs()),
                )
            };
            if group != Group::Papers {
                let worst = change(&stereo).max(change(&vec![stereo[0].clone(); 2]));
                println!("{}: {worst:.4} dB", preset.title);
                assert!(worst < 0.05 && own.steady == Steady::On, "{}: {worst} dB", preset.title);
            } else if preset.title.ends_with("stereo") {
                assert!(change(&stereo) > 0.05, "{} is fit for a job", preset.title);
            }
        }
    }

    #[test]
    fn an_offered_preset_leaves_the_repair_the_position_and_the_latency() {
        let track = widthpot_testkit::settings("input=swap balance=2 position=-10 mode=linear");
        for (_, preset) in offered() {
            let mut own = track;
            preset.apply(&mut own);
            assert_eq!(
                (own.input, own.balance, own.position, own.mode),
                (track.input, 2.0, -10.0, track.mode)
            );
        }
    }

    #[test]
    fn an_own_preset_with_the_name_of_a_later_shipped_one_still_loads_and_saves() {
        let folder = tempfile::tempdir().unwrap();
        let home = Home(folder.path().into());
        assert!(save(&home, "Vocal", &Settings::default(), None).is_err());
        let path = own_files::path_of(&home.presets(), "Vocal").unwrap();
        store::save(&path, "width = 7", |_| true).unwrap();
        assert_eq!(find(&home, "vocal").unwrap().values[0], (Setting::Width, 7.0));
        assert_eq!(save(&home, "Vocal", &Settings::default(), Some(&path)).unwrap(), path);
    }

    #[test]
    fn only_a_preset_that_knows_nothing_of_natural_widening_chooses_classic() {
        let widening = |text| {
            let mut settings = widthpot_testkit::settings("widening=natural");
            Preset::parse(text, "").unwrap().apply(&mut settings);
            settings.widening
        };
        assert_eq!(["width = 45", "version = 1\ngain = -3"].map(widening), [Widening::Classic; 2]);
        assert_eq!(
            ["low = 50", "bass = false", "widening = 'natural'"].map(widening),
            [Widening::Natural; 3]
        );
    }

    #[test]
    fn any_name_stays_in_the_folder_and_comes_back_with_every_value() {
        let folder = tempfile::tempdir().unwrap();
        let (home, settings) =
            (Home(folder.path().into()), widthpot_testkit::settings("width=41.37 room=live gain=-0.1"));
        for name in ["../up", "NUL", "con .1", "CONIN$", "COM¹", "dot.", "a:b*c 100%41", ".hidden", "größer"]
        {
            assert_eq!(save(&home, name, &settings, None).unwrap().parent().unwrap(), home.presets());
            let (preset, mut loaded) = (find(&home, name).unwrap(), Settings::default());
            preset.apply(&mut loaded);
            assert_eq!((preset.title.as_str(), loaded), (name, settings));
            assert!(save(&home, name, &Settings::default(), None).is_err());
        }
    }
}
