//! Which output feeds which loudspeaker or ear, the test noise, and each loudspeaker's trim.

use crate::app::{CHECK_LEVELS, Command, Edit, Loudspeaker, Place};
use crate::editor::Scene;
use crate::editor::theme::{self, LARGE_ROW, PURPLE, RAISED, TEXT};
use crate::editor::views::bus;
use crate::editor::views::outlets::{self, Outlet};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::plan::Geometry;
use crate::editor::widgets::slider::Number;
use crate::editor::widgets::{layout, text};
use crate::engine::{DISTANCES, Layout, Output, Rows, Setting, TRIMS};
use crate::training::Drill;
use egui::{Align2, Rect, Ui, vec2};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    let (targets, id) = (outlets::of(scene), ui.scope_id().with("chosen output"));
    let mut chosen = ui.data(|data| data.get_temp(id)).unwrap_or(0usize).min(targets.len() - 1);
    if targets[chosen].channel.is_none() {
        chosen = targets.iter().position(|target| target.channel.is_some()).unwrap_or(chosen);
    }
    let (plays_bus, lacks_layout) =
        (scene.session.project.heard().plays_bus(), scene.session.project.lacks_layout());
    layout::panel(ui, "picture", main, |ui| match () {
        _ if lacks_layout => bus::question(ui, scene),
        _ if plays_bus => super::bus::picture(ui, scene),
        _ => picture(ui, &targets, &mut chosen, scene),
    });
    ui.data_mut(|data| data.insert_temp(id, chosen));
    layout::panel(ui, "side", side, |ui| {
        let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
        layout::column(ui, "controls", rest, |ui| {
            match () {
                _ if lacks_layout => bus::layout_list(ui, scene),
                _ if plays_bus => super::bus::controls(ui, scene),
                _ => controls(ui, &targets, chosen, scene),
            }
            noise_level(ui, scene);
        });
        layout::within(ui, "walk", footer, Default::default(), |ui| {
            let playing = scene.session.playback.check.is_some();
            let button = Button::new(
                if playing { "Stop the noise" } else { "Test noise" },
                "Plays from each output in turn. It starts quietly.",
            );
            if button.listen(PURPLE, playing).enabled(!lacks_layout).clicked(ui) {
                scene.send(if playing { Command::StopCheck } else { Command::StartCheck(None) });
            }
        });
    });
}

fn picture(ui: &mut Ui, targets: &[Outlet], chosen: &mut usize, scene: &mut Scene) {
    let (at_ears, rect) = (scene.session.project.output().is_at_ears(), ui.available_rect_before_wrap());
    let geometry =
        if at_ears { Geometry { centre: rect.center(), radius: 500.0 } } else { Geometry::fitting(rect) };
    let sounding = scene.session.playback.check.as_ref().map(|check| check.speaker);
    if !at_ears {
        ui.painter().line(geometry.arc(60.0, 1.0), (1.2, RAISED));
    }
    geometry.listener(ui, geometry.centre, 0.0, at_ears);
    for (index, target) in targets.iter().enumerate() {
        let place = match at_ears {
            true => geometry.at(target.angle, 0.24),
            false => {
                let label = target.short_name.trim_start_matches(['↑', '↓']);
                // The lower row stands under the upper one, so a column has one cabinet and two buttons.
                if index < 5 {
                    geometry.speaker(
                        ui,
                        target.angle,
                        label,
                        sounding.is_some_and(|sounding| sounding % 5 == index),
                    );
                }
                geometry.at(target.angle, 1.0) + vec2(0.0, 46.0 + 36.0 * (index / 5) as f32)
            }
        };
        let Some(channel) = target.channel else { continue };
        let (label, tip) =
            (format!("Output {}", channel + 1), format!("Play the test noise here: {}", target.name));
        let button = Button::new(&label, &tip).width(84.0).latch(sounding == Some(index));
        if layout::within(
            ui,
            &label,
            Rect::from_center_size(place, vec2(84.0, theme::ROW)),
            Default::default(),
            |ui| button.clicked(ui),
        ) {
            *chosen = index;
            scene.send(if sounding == Some(index) {
                Command::StopCheck
            } else {
                Command::StartCheck(Some(index))
            });
        }
    }
    let headline = sounding.and_then(|index| targets.get(index)).map_or("", |target| &target.name);
    let at = if at_ears { geometry.centre - vec2(0.0, 100.0) } else { geometry.at(0.0, 0.3) };
    ui.painter().text(at, Align2::CENTER_CENTER, headline, theme::bold(22.0), TEXT);
}

fn controls(ui: &mut Ui, targets: &[Outlet], chosen: usize, scene: &mut Scene) {
    let output = scene.session.project.output();
    if output.is_at_ears() {
        text::title(ui, "Left and right");
        text::muted(
            ui,
            "Check that your headphones are the right way round. For loudspeakers, choose them at the top.",
        );
    } else {
        text::title(ui, &targets[chosen].name);
        text::muted(
            ui,
            "Click an output to hear it and set it. All should sound equally loud from your seat.",
        );
        trim_and_distance(ui, chosen, scene);
    }
    let project = &scene.session.project;
    if project.outputs() == Layout::STEREO && project.place == Place::Host && !output.is_at_ears() {
        let tip = "For five loudspeakers in a host with only stereo tracks: send the track to three tracks, each with a Widthpot Stereo that plays its part of them.";
        scene.params.choice(ui, Setting::SpeakerPair, "Of five speakers", tip);
    } else if output == Output::Speakers {
        scene.params.choice(
            ui,
            Setting::Order,
            "Channel order",
            "Which channel carries which loudspeaker, from channel 1 up",
        );
    }
    scene.params.choice(
        ui,
        Setting::Rows,
        "Speaker rows",
        "Two rows, above and below a screen, add Height to Mix",
    );
    if scene.params.settings.rows == Rows::Two {
        if targets.len() > 5 {
            text::small(ui, "Of two outputs, the top one feeds the upper row.");
        }
        crate::editor::views::law::choice(ui, scene, Drill::Height);
    }
    bus::layout_list(ui, scene);
}

fn noise_level(ui: &mut Ui, scene: &Scene) {
    if let Some(check) = &scene.session.playback.check {
        let number = Number {
            name: "Noise level",
            tip: "Its RMS level in dBFS.",
            unit: " dB",
            bounds: CHECK_LEVELS,
            default: CHECK_LEVELS.0,
            step: 1.0,
        };
        if let Some(db) = number.show(ui, check.level_db) {
            scene.send(Command::SetCheckLevel(db));
        }
    }
}

fn trim_and_distance(ui: &mut Ui, chosen: usize, scene: &Scene) {
    let (settings, is_pair) = (&scene.params.settings, scene.session.project.output() == Output::Stereo);
    let which = if is_pair { Loudspeaker::Pair(chosen) } else { Loudspeaker::Row(chosen) };
    let speaker = *which.of(&mut settings.calibration.clone());
    let tip = "This loudspeaker's level. It applies to all that Widthpot puts out.";
    let trim = Number { name: "Trim", tip, unit: " dB", bounds: TRIMS, default: 0.0, step: 0.1 };
    if let Some(db) = trim.show(ui, speaker.trim) {
        scene.edit(Edit::Trim(which, db));
    }
    let (usual, tip) = (
        settings.distance_of(&Default::default()),
        "From your seat. Nearer loudspeakers are delayed and turned down, in all that Widthpot puts out.",
    );
    let number = Number { name: "Distance", tip, unit: " m", bounds: DISTANCES, default: usual, step: 0.01 };
    if let Some(metres) = number.show(ui, settings.distance_of(&speaker)) {
        scene.edit(Edit::Distance(which, ((metres - usual).abs() > 0.005).then_some(metres)));
    }
}
