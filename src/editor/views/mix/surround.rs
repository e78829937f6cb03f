//! The settings of Mix that come with a layout.

use super::pot::followed;
use crate::app::{Command, Place, advice};
use crate::editor::Scene;
use crate::editor::views::{bus, with_bounce_note};
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{layout, text};
use crate::engine::dsp::solo::Solo;
use crate::engine::{Choice, Content, Feed, FoldDown, Layout, Mode, Setting, Settings, Source};
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &Scene) {
    if scene.session.project.place == Place::Host {
        source_list(ui, scene);
    }
    if scene.session.mix_feed().is_bed() { amounts(ui, scene) } else { placing(ui, scene) }
}

/// A finished mix is one more thing that the input can be.
fn source_list(ui: &mut Ui, scene: &Scene) {
    let (settings, inputs) = (scene.session.project.settings_on_bus(), scene.session.project.inputs());
    let as_bed = Settings { content: Content::Bed, source: Source::Spread, ..settings };
    let bed = Feed::Bus(inputs).taken_by(&as_bed).is_bed().then_some(None);
    let present = (!scene.session.mix_feed().is_bed()).then_some(settings.source);
    let name = |source: &Option<Source>| match source {
        None => "Finished mix".into(),
        Some(Source::Spread) => "Mono or stereo".into(),
        Some(source) => source.label().into(),
    };
    let tip = "What comes in: a finished mix on all channels, a track on the first two, five sources, or one of the five";
    let mut source = present;
    layout::choice(
        ui,
        ["Source", tip],
        &mut source,
        bed.into_iter().chain(Source::ALL.iter().copied().map(Some)),
        name,
    );
    if source != present {
        let content = if source.is_some() { Content::Sources } else { Content::Bed };
        scene.params.change(Setting::Content, content.index() as f32);
        scene.params.change(Setting::Source, source.unwrap_or(as_bed.source).index() as f32);
    }
    if let Some(note) = advice::channel_note(&scene.session.project) {
        text::small(ui, note);
    }
}

fn amounts(ui: &mut Ui, scene: &Scene) {
    let layout = scene.session.project.layout();
    if layout.is_ambisonic() {
        return drop(text::small(
            ui,
            "The pot narrows or widens the scene about the front, and Position turns it.",
        ));
    }
    let pairs =
        [(Setting::Front, "front pair"), (Setting::Surround, "surround pairs"), (Setting::Top, "top pairs")];
    for (setting, pairs) in pairs.into_iter().filter(|pair| pair.0 != Setting::Top || layout.has_height()) {
        scene.params.slider(ui, setting, 5.0, &format!("How much of the pot applies to the {pairs}."));
    }
}

fn placing(ui: &mut Ui, scene: &Scene) {
    let (heard, params) = (scene.session.project.heard(), &scene.params);
    let slider = |ui: &mut Ui, setting: Setting, step: f32, lowest: Option<f32>, tip: &str| {
        let mut control = followed(scene, setting, heard.get(setting), step);
        control.bounds.0 = lowest.unwrap_or(control.bounds.0);
        control.value = control.value.max(control.bounds.0);
        params.slider_of(ui, setting, control, tip);
    };
    slider(
        ui,
        Setting::Wrap,
        5.0,
        None,
        "Carries the outer sources from the front to the sides and the rear.",
    );
    if heard.layout.is_ambisonic() {
        return slider(ui, Setting::Height, 0.05, None, "From 30° down at −1 to 30° up at +1.");
    }
    slider(
        ui,
        Setting::Centre,
        5.0,
        None,
        "How much of the middle plays from the centre loudspeaker. The rest is a phantom.",
    );
    if heard.mode != Mode::Sources
        && scene.session.is_natural()
        && scene.session.mix_feed().layout() != Layout::MONO
    {
        text::small(
            ui,
            "A stereo track's middle reaches the centre only with Mode on Sources, under More settings.",
        );
    }
    if heard.layout.has_height() {
        slider(
            ui,
            Setting::Height,
            0.05,
            Some(0.0),
            "From the height of the ears at 0 to the upper layer at 1.",
        );
    }
}

pub fn solos_and_bus(ui: &mut Ui, scene: &Scene) {
    for (fold_down, name) in [(FoldDown::Stereo, "Stereo fold-down"), (FoldDown::Mono, "Mono fold-down")] {
        let solo = Solo::FoldDown(fold_down);
        let tip = with_bounce_note("Hear it in place of the bus, while this view is open.", scene);
        if switch(ui, name, scene.session.interface.solo == Some(solo), &tip) {
            scene.send(Command::ToggleSolo(solo));
        }
    }
    bus::layout_list(ui, scene);
    // A host that names its bus has its order too.
    let settings = &scene.params.settings;
    if settings.layout.is_set() || settings.bus_order != Settings::default().bus_order {
        bus::order_list(ui, scene);
    }
}
