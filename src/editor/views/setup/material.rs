//! The material's waveform, loop and stems.

use crate::app::{Command, Edit, Loaded, Place};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::theme::ROW;
use crate::editor::views::preview;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::control::{Control, Gesture};
use crate::editor::widgets::select::Select;
use crate::editor::widgets::slider::{Readout, slider};
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::waveform::{Waveform, clock};
use crate::editor::widgets::{layout, text};
use crate::engine::panning::pan::{SOURCE_NAMES, SOURCES};
use crate::engine::read_number;
use crate::plugin::Arrangement;
use crate::plugin::capture::SECONDS as CAPTURE_SECONDS;
use egui::{Align, Layout, Rect, Ui, vec2};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    let arrangement = &scene.session.project.stored().arrangement;
    layout::panel(ui, "waveform", main, |ui| waveform(ui, scene, arrangement));
    preview::side_panel(ui, side, scene, true, |ui, scene| {
        text::title(ui, "Your own material");
        text::muted(ui, "Load a song, a surround file or five stems, or drop them on the window.");
        layout::halves(ui, |ui, half| {
            if Button::new(
                "Load…",
                "WAV, AIFF, CAF, FLAC, MP3 or Ogg. Stems named LL, L, C, R and RR find their places.",
            )
            .width(if scene.session.project.place == Place::Host { half } else { ui.available_width() })
            .clicked(ui)
            {
                scene.dialog.open(Purpose::Material);
            }
            let tip = format!(
                "Loop the last {CAPTURE_SECONDS} seconds that this track played while the window was open"
            );
            if scene.session.project.place == Place::Host
                && Button::new("Capture", &tip).width(half).clicked(ui)
            {
                scene.send(Command::Capture);
            }
        });
        if let Some(loaded) =
            scene.session.assets.material.loaded.as_ref().filter(|loaded| loaded.material.is_some())
        {
            ui.add_space(4.0);
            let tip = format!(
                "Turns over the right channel of \"{}\", which opposes the left",
                loaded.inverted.join("\", \"")
            );
            if !loaded.inverted.is_empty() && switch(ui, "Fix polarity", arrangement.fixes_polarity, &tip) {
                scene.edit(Edit::FixPolarity(!arrangement.fixes_polarity));
            }
            if loaded.overview.len() >= SOURCES {
                stems(ui, scene, loaded, arrangement);
            } else if loaded.stereo().is_some() {
                split(ui, scene, loaded, arrangement);
            }
            region(ui, scene, loaded.seconds(), arrangement);
        }
    });
}

pub fn waveform(ui: &mut Ui, scene: &Scene, arrangement: &Arrangement) {
    let Some(loaded) =
        scene.session.assets.material.loaded.as_ref().filter(|loaded| loaded.material.is_some())
    else {
        return match scene.session.assets.material.progress() {
            Some(_) => text::empty_state(ui, "One moment", "The material is loading."),
            None => text::empty_state(ui, "No loop", "Load some audio to see its waveform here."),
        };
    };
    ui.allocate_ui_with_layout(vec2(ui.available_width(), ROW), Layout::right_to_left(Align::Center), |ui| {
        if arrangement.region.is_some() && Button::new("Loop all", "Play the whole material").clicked(ui) {
            scene.edit(Edit::Region(None));
        }

        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            text::title_line(ui, loaded.name(arrangement))
        });
    });
    let lanes = match &loaded.split(arrangement).map_or(&loaded.overview, |split| &split.overview)[..] {
        [mono] => vec![("Mono", &mono[..], true)],
        [left, right] => vec![("Left", &left[..], true), ("Right", &right[..], true)],
        all => (0..SOURCES)
            .filter_map(|source| {
                Some((
                    SOURCE_NAMES[source],
                    &all.get(arrangement.stems[source].channel)?[..],
                    arrangement.is_heard(source),
                ))
            })
            .collect(),
    };
    let waveform = Waveform {
        lanes,
        seconds: loaded.seconds(),
        region: arrangement.region,
        playhead: scene.session.playback.playhead(&scene.session.project),
    };
    if let Some(region) = waveform.show(ui) {
        scene.edit(Edit::Region(Some(region)));
    }
}

fn split(ui: &mut Ui, scene: &Scene, loaded: &Loaded, arrangement: &Arrangement) {
    let tip =
        "Parts the song into five sources by where things are panned, so that the pot moves instruments";
    if switch(ui, "Split by panning", arrangement.splits(), tip) {
        scene.edit(Edit::Split(!arrangement.splits()));
    }
    if loaded.split(arrangement).is_some() {
        for (source, name) in SOURCE_NAMES.iter().enumerate() {
            layout::row(ui, name, |ui| mute_and_solo(ui, scene, source, arrangement));
        }
    } else if arrangement.splits() {
        let done = 100.0 * scene.session.assets.material.progress().unwrap_or(0.0);
        text::muted(
            ui,
            loaded.why_not_split(arrangement).unwrap_or_else(|| format!("Splitting, {done:.0}%")),
        );
    } else {
        text::muted(ui, "The song is spread: the pot moves filtered copies of all of it.");
    }
}

fn mute_and_solo(ui: &mut Ui, scene: &Scene, source: usize, arrangement: &Arrangement) {
    ui.spacing_mut().item_spacing.x = 4.0;
    let stem = arrangement.stems[source];
    let buttons = [
        ("S", "Solo", stem.solo, Edit::SoloStem(source, !stem.solo)),
        ("M", "Mute", stem.muted, Edit::MuteStem(source, !stem.muted)),
    ];
    for (letter, verb, on, edit) in buttons {
        let name = format!("{verb} {}", SOURCE_NAMES[source]);
        if Button::new(letter, &name).named(&name).latch(on).width(ROW).clicked(ui) {
            scene.edit(edit);
        }
    }
}

fn stems(ui: &mut Ui, scene: &Scene, loaded: &Loaded, arrangement: &Arrangement) {
    for (source, name) in SOURCE_NAMES.iter().enumerate() {
        layout::row(ui, name, |ui| {
            mute_and_solo(ui, scene, source, arrangement);
            let stem = arrangement.stems[source];
            let select =
                Select { name: &format!("Stem for {name}"), tip: "What this source plays", width: 140.0 };
            if let Some(channel) = select
                .pick(ui, &stem.channel, 0..loaded.overview.len(), |&channel| loaded.channel_name(channel))
            {
                scene.edit(Edit::AssignStem { source, channel });
            }
        });
    }
    if let Some(note) = loaded.about_stereo_stems(scene.session.project.place) {
        text::small(ui, format!("{note}."));
    }
    if switch(ui, "Mix down and spread", arrangement.spread, "For stems that are too alike to have any width")
    {
        scene.edit(Edit::MixDown(!arrangement.spread));
    }
}

pub fn region(ui: &mut Ui, scene: &Scene, seconds: f32, arrangement: &Arrangement) {
    let region = arrangement.region.unwrap_or([0.0, seconds]);
    for (edge, name) in ["Loop start", "Loop end"].into_iter().enumerate() {
        let on_gesture = |gesture| {
            if let Gesture::Set(time) = gesture {
                let moved = if edge == 0 {
                    [time.min(region[1]), region[1]]
                } else {
                    [region[0], time.max(region[0])]
                };
                scene.edit(Edit::Region(Some(moved)));
            }
        };
        let mut control = Control {
            bounds: (0.0, seconds),
            default: [0.0, seconds][edge],
            step: 0.1,
            fine_step: 0.01,
            on_gesture: Some(Box::new(on_gesture)),
            ..Control::fixed(name, region[edge])
        };
        let read = |text: &str| {
            let mut parts = text.split(':').map(|part| read_number(part, " s").filter(|&part| part >= 0.0));
            let time = parts.try_fold(0.0, |sum, part| Some(60.0 * sum + part?));
            // The end shows rounded.
            time.map(|time| if time < seconds + 0.06 { time.min(seconds) } else { time })
        };
        slider(
            ui,
            &mut control,
            Readout { text: clock(region[edge]), read: &read },
            "The part of the material that loops.",
        );
    }
}
