//! The options that say how something is to sound.

use crate::engine::hrir::{HrirSet, Interpolation};
use crate::engine::{Applies, Choice, Output, Room, Rows, Setting, Settings, Widening};
use crate::files::folders::Home;
use crate::files::{heads, presets};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct SoundArguments {
    /// The Width Pot, from 1 to 60 [default: 30]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = |text: &str| Setting::Width.parse(text))]
    width: Option<f32>,
    /// speakers, stereo, headphones or direct [default: speakers]
    #[arg(long, value_name = "MODE", value_parser = |text: &str| Setting::Output.parse(text))]
    output: Option<f32>,
    /// A preset's name or file. Other options go on top of it.
    #[arg(long, value_name = "NAME|FILE")]
    preset: Option<String>,
    /// The head to listen through: a SOFA file, kemar, listen-1005, listen-1012, listen-1015 or listen-1040
    /// [default: kemar]
    #[arg(long, value_name = "NAME|FILE")]
    hrir: Option<PathBuf>,
    /// Exchange the ears of that head
    #[arg(long, requires = "hrir")]
    swap_ears: bool,
    /// Between measured directions: fine, aligned or minimum-phase [default: fine]
    #[arg(long, value_name = "METHOD", value_parser = Interpolation::find)]
    interpolation: Option<Interpolation>,
    /// Any setting by its id, such as gain=-6 or eq=off
    #[arg(long, value_name = "ID=VALUE", value_parser = assignment, long_help = every_setting())]
    set: Vec<(Setting, f32)>,
}

fn every_setting() -> String {
    let line =
        |setting: &Setting| format!("\n  {:<13} {}: {}", setting.id(), setting.name(), setting.values());
    Setting::ALL
        .iter()
        .map(line)
        .fold("Any setting by its id, such as gain=-6:".into(), |all: String, line| all + &line)
}

fn assignment(text: &str) -> Result<(Setting, f32)> {
    let (id, value) = text.split_once('=').context("write it as id=value, such as gain=-6")?;
    let setting = Setting::from_id(id)?;
    Ok((setting, setting.parse(value)?))
}

impl SoundArguments {
    /// The files that these options may read, which no output may replace.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.hrir
            .iter()
            .cloned()
            .chain(self.preset.iter().filter_map(|name| presets::file(&Home::of_user(), name)))
    }

    pub fn names_output(&self) -> bool {
        self.output.is_some() || self.preset.is_some() || self.set.iter().any(|own| own.0 == Setting::Output)
    }

    /// A head that was named is read in any case, so that a mistake in it shows.
    pub fn head_if_needed(&self, settings: &Settings) -> Result<Option<Arc<HrirSet>>> {
        let head = (settings.needs_head() || self.hrir.is_some()).then(|| self.head(settings)).transpose()?;
        Ok(head.filter(|_| settings.needs_head()))
    }

    pub fn head(&self, settings: &Settings) -> Result<Arc<HrirSet>> {
        let Some(path) = &self.hrir else { return Ok(HrirSet::built_in()) };
        let set = heads::find(path)?;
        let set = if self.swap_ears { Arc::new(set.with_ears_swapped()) } else { set };
        if set.looks_mirrored() {
            super::console::warn(format!(
                "{}: its ears look mirrored; try {} --swap-ears",
                path.display(),
                if self.swap_ears { "without" } else { "with" }
            ));
        }
        if set.has_room() && settings.room != Room::Off {
            eprintln!("warning: {}: it holds a room already, so it gets no second one", path.display());
        }
        if (settings.rows == Rows::Two || settings.layout.has_height())
            && settings.output.is_at_ears()
            && !set.has_elevations()
        {
            eprintln!("warning: {}: it has no elevations, so height is not heard", path.display());
        }
        Ok(set)
    }

    fn applied_to(&self, mut settings: Settings) -> Result<Settings> {
        if let Some(name) = &self.preset {
            presets::find(&Home::of_user(), name)?.apply(&mut settings);
        }
        let named = [(Setting::Width, self.width), (Setting::Output, self.output)];
        let named = named.into_iter().filter_map(|(setting, value)| Some((setting, value?)));
        named.chain(self.set.iter().copied()).for_each(|(setting, value)| settings.set(setting, value));
        settings.calibration.interpolation = self.interpolation.unwrap_or(settings.calibration.interpolation);
        Ok(settings)
    }

    /// With a layout, a track is widened as Widthpot Surround does it, unless these options say otherwise.
    pub fn settings(&self, defaults: Settings) -> Result<Settings> {
        let mut settings = self.applied_to(defaults)?;
        if settings.layout.is_set() {
            let Settings { widening, steady, .. } = Settings::surround_insert();
            settings = self.applied_to(Settings { widening, steady, ..defaults })?;
        } else if let Some((setting, _)) =
            self.set.iter().find(|(setting, _)| setting.applies() == Applies::OnBus)
        {
            eprintln!("warning: {} only applies with a layout, such as --set layout=5.1", setting.id());
        }
        if settings.layout.is_set() && settings.height != 0.0 && !settings.layout.has_height() {
            eprintln!("warning: {} has one layer, so height is not heard", settings.layout.label());
        }
        let unheard = self.set.iter().find(|(setting, _)| setting.applies() == Applies::Natural);
        if settings.widening == Widening::Classic
            && let Some((setting, _)) = unheard
        {
            eprintln!("warning: {} only applies with --set widening=natural", setting.id());
        }
        if settings.is_out_of_range() {
            let pose = settings.seat();
            eprintln!(
                "warning: the listener is out of range, and is taken to be at x={:.2} y={:.2}",
                pose.x, pose.y
            );
        }
        if settings.rows == Rows::Two && settings.output == Output::Stereo {
            eprintln!("warning: a stereo pair has one row, so height is not heard");
        }
        Ok(settings)
    }
}
