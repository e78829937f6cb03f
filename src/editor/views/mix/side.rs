//! The side panel of Mix: presets, meters and the settings that apply.

use crate::app::{CEILING, Command, Place, advice};
use crate::editor::Scene;
use crate::editor::pace::Pace;
use crate::editor::views::outlets::{self, Outlet};
use crate::editor::views::{presets, setup};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::meters::{Asked, Gauge, Hold, Meter, meters};
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{layout, text};
use crate::engine::dsp::solo::Solo;
use crate::engine::{Layout, MAX_CHANNELS, Output, Rows, Setting, Source};
use egui::Ui;
use std::sync::atomic::Ordering::Relaxed;

const CORRELATION_SECONDS: f32 = 0.3;
/// One step leads from off to the lowest frequency.
pub const BASS_STEP: f32 = 20.0;

#[derive(Default)]
pub struct Meters {
    meters: [Meter; MAX_CHANNELS],
    /// Running sums of left², right² and left·right.
    products: [f32; 3],
}

pub fn show(ui: &mut Ui, scene: &mut Scene, state: &mut Meters) {
    presets::show(ui, scene);
    levels(ui, scene, state);
    if scene.session.project.lacks_layout() {
        return;
    }
    if scene.session.project.heard().output_layout() == Layout::STEREO
        && !scene.session.project.layout().is_set()
    {
        correlation(ui, scene, state);
    }
    if !scene.session.is_natural_on_stereo() {
        width_meter(ui, scene);
    }
    ui.spacing_mut().item_spacing.y = if ui.clip_rect().height() < 520.0 { 2.0 } else { 8.0 };
    settings(ui, scene);
}

fn levels(ui: &mut Ui, scene: &Scene, state: &mut Meters) {
    let status = &scene.session.project.status;
    for (meter, peak) in state.meters.iter_mut().zip(&status.peaks) {
        meter.update(peak.swap(0.0, Relaxed), scene.seconds);
    }
    if state.meters.iter().any(Meter::is_moving) {
        Pace::Moving.keep(ui);
    }
    let meter = |outlet: Outlet| Some((outlet.short_name, state.meters[outlet.channel?]));
    let peak = &scene.session.peak;
    let tip =
        format!("Lower Output Gain, so that the highest peak so far is at {} dBTP", text::signed(CEILING, 0));
    let trim = peak.trim(&scene.session.project).map(|db| (db, tip.as_str()));
    let is_bus = scene.session.project.layout().is_set() || scene.session.project.lacks_layout();
    let hold = Hold { peak: peak.held, is_over: peak.is_over(), trim };
    match meters(ui, &Vec::from_iter(outlets::of(scene).into_iter().filter_map(meter)), is_bus, hold) {
        Some(Asked::Reset) => scene.send(Command::ResetPeak),
        Some(Asked::Trim) => scene.send(Command::TrimOver),
        None => {}
    }
}

fn correlation(ui: &mut Ui, scene: &Scene, state: &mut Meters) {
    let keep = (-scene.seconds / CORRELATION_SECONDS).exp();
    for (sum, new) in state.products.iter_mut().zip(&scene.session.project.status.products) {
        *sum = Some(*sum * keep + new.swap(0.0, Relaxed)).filter(|sum| sum.is_finite()).unwrap_or(0.0);
    }
    let [left, right, both] = state.products;
    let value =
        (left + right > 1e-4).then(|| (both / (left.sqrt() * right.sqrt()).max(1e-12)).clamp(-1.0, 1.0));
    let tip = "Of left and right: 1 is mono, and below 0 sound cancels in mono";
    Gauge { name: "Correlation", value, lowest: -1.0, idle: "–", tip }.show(ui);
}

fn width_meter(ui: &mut Ui, scene: &mut Scene) {
    let (idle, tip) = match scene.session.hides_reference() {
        true => ("off", "The meter is off while the quiz hides a reference"),
        false => ("–", "Width at the ears as 1 − IACC, from 0 to 1: a model's prediction"),
    };
    Gauge { name: "Width", value: scene.session.analysis.live_width(), lowest: 0.0, idle, tip }.show(ui);
    if scene.session.is_too_alike() {
        layout::row(ui, "Too alike for width", |ui| {
            if Button::new("Spread", "Make five unlike sources from the first two channels").clicked(ui) {
                scene.send(Command::Spread);
            }
        });
    }
}

/// It is in sight only while it is off, and would change something.
fn steady(ui: &mut Ui, scene: &Scene) {
    let (settings, feed) = (&scene.params.settings, scene.session.mix_feed());
    let what = match settings.is_steady() {
        false if settings.is_natural(feed) => "Steady stops sounds from swinging between left and right.",
        false if settings.has_stereo_stems(feed) => {
            "Stereo stems are folded to mono. Steady keeps each one's own image."
        }
        _ => return,
    };
    scene.params.switch(
        ui,
        Setting::Steady,
        "Steady",
        "It adds no latency. Once it is on, it is out of sight.",
    );
    text::small(ui, what);
}

fn settings(ui: &mut Ui, scene: &mut Scene) {
    steady(ui, scene);
    let (params, has_layout, is_bed) =
        (&scene.params, scene.session.project.layout().is_set(), scene.session.mix_feed().is_bed());
    if has_layout {
        super::surround::show(ui, scene);
    }
    if scene.session.project.heard().rows == Rows::Two {
        params.slider(ui, Setting::Height, 0.05, "From the lower row at −1 to the upper row at +1.");
    }
    if scene.session.is_natural() {
        params.slider(ui, Setting::Bass, BASS_STEP, "Takes the side out of the bass, below this frequency.");
    }
    if scene.session.is_natural() && scene.session.project.heard().width > 30.0 {
        params.slider(
            ui,
            Setting::Synthesis,
            5.0,
            "New width made from the mid, so that a mono sound widens too.",
        );
    }
    params.slider(ui, Setting::Gain, 1.0, "The level of the output.");
    if !is_bed {
        params.switch(ui, Setting::Match, "Loudness Match", "Holds every width at the loudness of width 30");
    }
    if params.settings.is_matched() && !is_bed {
        let tip = "Also holds every width at the tone colour of width 30, with one filter for all outputs";
        params.switch(ui, Setting::Tone, "Tone Match", tip);
    }
    if has_layout {
        super::surround::solos_and_bus(ui, scene);
    } else if scene.session.project.heard().output_layout() == Layout::STEREO {
        for (solo, name, what) in
            [(Solo::Mid, "Mono check", "left and right summed"), (Solo::Side, "Side only", "what mono loses")]
        {
            let tip = crate::editor::views::with_bounce_note(
                &format!("Hear {what}, while this view is open."),
                scene,
            );
            if switch(ui, name, scene.session.interface.solo == Some(solo), &tip) {
                scene.send(Command::ToggleSolo(solo));
            }
        }
    }
    if scene.session.project.place == Place::Host && !has_layout {
        let tip =
            "What the input is: five sources, a mono or stereo sound to spread, or just one of the five";
        params.choice(ui, Setting::Source, "Source", tip);
        if let Some(note) = advice::channel_note(&scene.session.project) {
            text::small(ui, note);
        }
    }
    if (scene.session.project.output() == Output::Speakers && !has_layout)
        || (scene.session.project.place == Place::Host
            && scene.session.project.source() == Source::Five
            && !is_bed)
    {
        params.choice(
            ui,
            Setting::Order,
            "Channel order",
            "Which channel carries which source and loudspeaker, from channel 1 up",
        );
    }
    if scene.session.project.output().is_at_ears() {
        setup::headphones::room(ui, scene);
    }
}
