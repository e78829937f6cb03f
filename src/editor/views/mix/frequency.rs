//! The Frequency tab: width and correlation by frequency, with the bands as handles.

use super::BAND_NAMES;
use crate::app::Command;
use crate::editor::Scene;
use crate::editor::theme::{self, BAND_COLOURS, BODY, MUTED, ORANGE, PURPLE, ROW};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::width_plot::WidthPlot;
use crate::editor::widgets::{layout, legend, text};
use crate::engine::dsp::solo::Solo;
use crate::engine::{Setting, Source};
use egui::{Align, Align2, Layout, Rect, Ui, vec2};

const BANDS: [(Setting, &str); 3] = [(Setting::Low, "Low"), (Setting::Mid, "Mid"), (Setting::High, "High")];
const BAND_STEP: f32 = 5.0;
const CROSSOVERS: [(Setting, f32); 2] = [(Setting::LowHz, 10.0), (Setting::HighHz, 100.0)];
/// The widths of a band's name, value and solo button.
const BAND_WIDTHS: [f32; 3] = [30.0, 54.0, 28.0];
const CROSSOVER_WIDTH: f32 = 74.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (rect, is_natural) = (ui.max_rect().shrink2(vec2(0.0, 8.0)), scene.session.is_natural());
    let (heading, rest) = rect.split_top_bottom_at_y(rect.top() + 20.0);
    let (chart, values) =
        rest.split_top_bottom_at_y(rest.bottom() - if is_natural { ROW + 4.0 } else { 0.0 });
    let plot = WidthPlot::new(ui, chart);
    if is_natural {
        bands(ui, &plot, scene);
    }
    curves(ui, &plot, heading, scene);
    if is_natural {
        handles(ui, &plot, scene);
        band_row(ui, values.with_min_y(values.bottom() - ROW), scene);
    }
}

fn curves(ui: &Ui, plot: &WidthPlot, heading: Rect, scene: &Scene) {
    let session = scene.session;
    let song = session.project.stored().reference.as_ref().filter(|_| session.is_natural_on_stereo());
    let has_input = session.mix_source() != Source::Five;
    let mut entries = vec![("Output", PURPLE)];
    if has_input {
        entries.insert(0, ("Input", MUTED));
    }
    if let Some(song) = &song {
        // The reference is a whole song, so it is compared with all that has been heard.
        entries.push((&song.name, ORANGE));
        plot.curve(ui, session.analysis.signal.heard(), MUTED, 1.5);
        plot.curve(ui, &song.spectrum, ORANGE, 2.5);
        plot.curve(ui, &session.analysis.long_term_output(&session.project), PURPLE, 2.5);
    } else if let Some(live) = session.analysis.signal.live() {
        if has_input {
            plot.curve(ui, &live.input.spectrum, MUTED.gamma_multiply(live.presence()), 1.5);
        }
        if !session.project.params.is_bypassed() {
            plot.curve(ui, &live.output.spectrum, PURPLE.gamma_multiply(live.presence()), 2.5);
        }
    }
    let scale = if session.is_natural() { "Side over mid, and band gain, dB" } else { "Side over mid, dB" };
    text::tick(ui, heading.left_center(), Align2::LEFT_CENTER, scale);
    legend::row(ui, heading.right_center(), &entries);
}

/// In Hz.
fn edges(scene: &Scene, band: usize) -> [f32; 2] {
    let [low, high] = scene.params.settings.crossovers();
    [[0.0, low], [low, high], [high, f32::INFINITY]][band]
}

fn bands(ui: &Ui, plot: &WidthPlot, scene: &Scene) {
    for (band, (setting, _)) in BANDS.into_iter().enumerate() {
        let ([from, to], colour) = (edges(scene, band), BAND_COLOURS[band]);
        if scene.session.interface.solo == Some(Solo::Band(band)) {
            plot.shade(ui, from, to, colour.gamma_multiply(0.15));
        }
        plot.band(ui, [from, to], scene.params.settings.get(setting), colour);
    }
}

fn handles(ui: &Ui, plot: &WidthPlot, scene: &Scene) {
    let params = &scene.params;
    let bass = Some(params.settings.bass).filter(|&hz| !Setting::Bass.is_off(hz));
    plot.mono_handle(ui, &mut params.control(Setting::Bass, super::side::BASS_STEP), bass);
    for (band, (setting, _)) in BANDS.into_iter().enumerate() {
        plot.band_handle(ui, &mut params.control(setting, BAND_STEP), edges(scene, band), BAND_COLOURS[band]);
    }
    for ((setting, step), hz) in CROSSOVERS.into_iter().zip(params.settings.crossovers()) {
        plot.crossover_handle(ui, &mut params.control(setting, step), hz);
    }
}

/// Each band's value and solo, with the crossovers between them.
fn band_row(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let gap = (rect.width() - 3.0 * BAND_WIDTHS.iter().sum::<f32>() - 2.0 * CROSSOVER_WIDTH) / 4.0;
    let mut left = rect.left();
    let mut next = |width: f32, gap: f32| {
        left += width + gap;
        Rect::from_x_y_ranges(left - gap - width..=left - gap, rect.y_range())
    };
    for (band, (setting, name)) in BANDS.into_iter().enumerate() {
        let place = next(BAND_WIDTHS[0], 0.0).left_center();
        ui.painter().text(place, Align2::LEFT_CENTER, name, theme::regular(theme::SMALL), BAND_COLOURS[band]);
        let value = next(BAND_WIDTHS[1], 0.0).shrink2(vec2(1.0, 3.0));
        scene.params.value(ui, setting, BAND_STEP, value, theme::bold(BODY));
        let place = next(BAND_WIDTHS[2], gap);
        if scene.session.project.heard().output_layout() == crate::engine::Layout::STEREO {
            solo_button(ui, place, scene, band);
        }
        if let Some(&(setting, step)) = CROSSOVERS.get(band) {
            let value = next(CROSSOVER_WIDTH, gap).shrink2(vec2(0.0, 3.0)).translate(vec2(-5.0, 0.0));
            scene.params.value(ui, setting, step, value, theme::regular(BODY));
        }
    }
}

fn solo_button(ui: &mut Ui, rect: Rect, scene: &mut Scene, band: usize) {
    let (solo, name) = (Solo::Band(band), format!("Solo the {} band", BAND_NAMES[band]));
    let tip = crate::editor::views::with_bounce_note(&format!("{name}, while this picture shows."), scene);
    let button = Button::new("S", &tip).named(&name).latch(scene.session.interface.solo == Some(solo));
    if layout::within(ui, &name, rect, Layout::left_to_right(Align::Center), |ui| {
        button.width(rect.width()).clicked(ui)
    }) {
        scene.send(Command::ToggleSolo(solo));
    }
}
