//! Opens the files that a command reads, and warns of whatever in them is not heard.

use super::console::warn;
use crate::engine::panning::pan::SOURCES;
use crate::engine::{BusOrder, Choice, Feed, Input, Layout, Order, Setting, Settings, Source, Widening};
use crate::files::audio::Stream;
use crate::files::material::{self, has_sound};
use crate::files::reading::Reading;
use crate::files::stem_names;
use anyhow::Result;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct ReadArguments {
    /// Of a file with several audio tracks, the one to read, from 1 [default: the file's default]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    track: Option<u16>,
    /// Turn over the right channel of each stereo file in which it opposes the left
    #[arg(long)]
    fix_polarity: bool,
}

impl ReadArguments {
    pub fn reading(&self) -> Reading {
        Reading {
            track: self.track.map(usize::from),
            fixes_polarity: self.fix_polarity,
            warn: std::sync::Arc::new(warn),
        }
    }
}

/// For a file of which only the middle is used. True if it has warned.
pub fn warn_if_inverted(path: &Path, reading: &Reading) -> Result<bool> {
    let is_inverted = !reading.fixes_polarity && reading.is_inverted(path)?;
    if is_inverted {
        warn(format!(
            "{}: one channel is inverted, so its middle cancels; add --fix-polarity to turn it over",
            path.display()
        ));
    }
    Ok(is_inverted)
}

/// Stems are in the order LL L C R RR, whatever the Channel Order.
pub fn open_inputs(paths: &[PathBuf], reading: &Reading, settings: &Settings) -> Result<(Stream, Feed)> {
    let takes_five = settings.source == Source::Five;
    let stream = material::open_any(paths, reading, takes_five)?;
    stream.warnings.iter().for_each(warn);
    let (channels, name) = (stream.format.channels, paths[0].display().to_string());
    let bus = Feed::Bus(Layout::of_count(channels));
    if paths.len() == 1 && bus.taken_by(settings).is_bed() {
        warn_of_bed(&name, &stream, settings);
        return Ok((stream, bus));
    }
    material::ensure_sources(&stream, paths)?;
    if paths.len() > 1 || (settings.source.single().is_some() && settings.input == Input::Normal) {
        paths.iter().try_for_each(|path| warn_if_inverted(path, reading).map(drop))?;
    }
    let has_sides = channels == Layout::STEREO_STEMS.channels();
    let layout = Layout::of_count(if has_sides { SOURCES } else { channels });
    if settings.widening == Widening::Natural
        && !settings.is_natural(Feed::Bus(layout))
        && !settings.layout.is_set()
    {
        warn("natural widening only applies to a mono or stereo source");
    }
    if stem_names::are_out_of_order(paths) {
        warn("stems are taken in the order given, as LL L C R RR, and their names say otherwise");
    }
    if let Some(label) = stream.layout().filter(|_| takes_five && settings.order != Order::Surround) {
        let (label, order) = (label.id(), Order::Surround.id());
        warn(format!(
            "{name} is labelled {label}, but is read as LL L C R RR; use --set order={order}, or --set layout={label} for a finished mix"
        ));
    }
    if has_sides && settings.is_steady() {
        return Ok((stream, Feed::Material(Layout::STEREO_STEMS)));
    }
    let feed = if paths.len() > 1 { stems_feed(settings) } else { Feed::Bus(layout) };
    let (dropped, warning) = match layout.source_channels(settings.order)[SOURCES] {
        _ if has_sides => (
            SOURCES..channels,
            "stereo stems are folded to mono; to keep them stereo, use --set steady=on".into(),
        ),
        spare if takes_five => {
            (spare..spare + 1, format!("{name}: channel {} has sound, and is dropped", spare + 1))
        }
        _ => (
            2..channels,
            format!("with that source, only the first two of the {channels} input channels are used"),
        ),
    };
    let mut warning = Some(warning);
    let watched = stream.through(move |next| {
        let chunk = next()?;
        let dropped = chunk.as_ref().and_then(|chunk| chunk.get(dropped.clone())).unwrap_or_default();
        if let Some(warning) = warning.take_if(|_| has_sound(dropped)) {
            warn(warning);
        }
        Ok(chunk)
    });
    Ok((watched, feed))
}

fn warn_of_bed(name: &str, stream: &Stream, settings: &Settings) {
    let layout = settings.layout;
    let order =
        if layout.is_ambisonic() { layout.label().into() } else { layout.order_words(settings.bus_order) };
    match (stream.mask, stream.layout() == Some(layout)) {
        (0, _) if layout.is_ambisonic() || settings.bus_order != BusOrder::Wav => {}
        (0, _) => warn(format!(
            "{name} does not name its channels, and is read as {order}; --set bus_order gives another order"
        )),
        (_, true) if layout.places(settings.bus_order) == layout.places(BusOrder::Wav) => {}
        _ => warn(format!("{name} names its channels otherwise, but is read as {order}")),
    }
    let [placed, fed] = [*settings, settings.as_fed(Feed::Bed(Layout::NONE))];
    let usual = Settings::default();
    let unheard =
        [Setting::Position, Setting::Wrap, Setting::Match, Setting::Tone].map(|setting| (setting, &fed));
    for (setting, neutral) in
        unheard.into_iter().chain([(Setting::Centre, &usual), (Setting::Height, &usual)])
    {
        if placed.get(setting) != neutral.get(setting) {
            warn(format!("{name} is a finished mix, to which {} does not apply", setting.id()));
        }
    }
}

/// For stems, or a built-in piece. They are the five sources whatever the Channel Order, and never a bed. Any other
/// Source takes the first two.
pub fn stems_feed(settings: &Settings) -> Feed {
    if settings.source == Source::Five { Feed::Material(Layout::ROW) } else { Feed::Bus(Layout::STEREO) }
}
