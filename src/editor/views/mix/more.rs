//! The settings that few tracks need. They wait at the foot of the side panel until one is in use or asked for.

use crate::editor::Scene;
use crate::editor::theme::SMALL_ROW;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::text;
use crate::engine::{Mode, Output, Setting, Settings, Source};
use egui::{Separator, Ui};

pub fn show(ui: &mut Ui, scene: &Scene, is_open: &mut bool) {
    let (session, params) = (scene.session, &scene.params);
    let reads_stereo = params.settings.reads_stereo(session.mix_feed());
    let rows = [
        (Setting::Widening, session.mix_source() == Source::Spread),
        // Its latency holds even where it does nothing else.
        (Setting::Mode, session.is_natural() || params.settings.mode != Mode::Instant),
        (Setting::Input, reads_stereo),
        (Setting::Balance, reads_stereo),
    ];
    let rows = Vec::from_iter(rows.into_iter().filter_map(|(setting, applies)| applies.then_some(setting)));
    // Either widening is an ordinary choice, while the others change the track out of sight.
    let is_set = |&setting: &Setting| params.settings.get(setting) != Settings::default().get(setting);
    let is_in_use = rows.iter().any(|setting| *setting != Setting::Widening && is_set(setting));
    // It then stays open, so that a control does not vanish when it is reset.
    *is_open |= is_in_use;
    if rows.is_empty() {
        return;
    }
    let names = Vec::from_iter(rows.iter().map(|setting| setting.name())).join(", ");
    let button = Button::new(if *is_open { "Fewer settings" } else { "More settings" }, &names);
    let was_clicked = !is_in_use && button.small().width(ui.available_width()).clicked(ui);
    if is_in_use {
        ui.add(Separator::default().spacing(SMALL_ROW));
    }
    *is_open ^= was_clicked;
    for setting in rows.into_iter().filter(|_| *is_open) {
        match setting {
            Setting::Widening => {
                let tip = "Natural keeps the mono sum, and at 30 changes nothing. Classic spreads the sound into five unlike sources.";
                params.choice(ui, setting, setting.name(), tip);
            }
            Setting::Mode => mode(ui, scene),
            Setting::Input => {
                let tip =
                    "Swaps the input's left and right, turns one upside down, or plays one on both sides";
                params.choice(ui, setting, setting.name(), tip);
            }
            _ => params.slider(ui, setting, 0.5, "The input's right over its left, before it is widened."),
        }
    }
    if was_clicked {
        ui.scroll_to_cursor(None);
    }
}

fn mode(ui: &mut Ui, scene: &Scene) {
    let tip = "Instant has no latency. Linear has linear-phase bands. Sources separates the track by direction and pans each part again.";
    scene.params.choice(ui, Setting::Mode, Setting::Mode.name(), tip);
    let (session, heard) = (scene.session, scene.session.project.heard());
    let latency = match heard.mode.latency(session.project.rate()) {
        0 => "No latency.".into(),
        frames => format!("{:.0} ms of latency.", 1000.0 * frames as f32 / session.project.rate()),
    };
    let effect = match heard.mode {
        _ if !session.is_natural() => "It is meant for natural widening, which is not in use.",
        _ if heard.output != Output::Stereo => "",
        Mode::Sources => "Away from 30 the mono sum changes, as parts are panned again.",
        _ if heard.position != 0.0 => "Away from the centre, Position changes the mono sum.",
        Mode::Instant => "In the mono sum, every third octave keeps its level.",
        Mode::Linear => "The mono sum is exactly the input's.",
    };
    text::small(ui, format!("{latency} {effect}").trim_end());
    if heard.mode == Mode::Sources && session.is_natural_on_stereo() {
        let live = session.analysis.signal.live().filter(|live| live.presence() > 0.0);
        let change =
            live.and_then(|live| live.mono_sum_db()).map(|db| text::signed(db - heard.gain, 1) + " dB");
        text::figure(ui, "Mono sum", change.as_deref().unwrap_or("–"));
    }
}
