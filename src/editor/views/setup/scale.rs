//! The predicted and the personal scale of width, and the taper that follows one of them.

use crate::app::{Command, Edit, View};
use crate::editor::Scene;
use crate::editor::views::preview;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::chart::chart;
use crate::editor::widgets::{layout, text};
use crate::engine::Setting;
use crate::engine::analysis::prediction::Point;
use crate::engine::panning::taper::Curve;
use crate::training::Drill;
use crate::training::chart::{Axis, Chart, Mark, Series, Tone};
use egui::{Rect, Ui, vec2};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    layout::panel(ui, "plots", main, |ui| match &scene.session.analysis.forecast.whole {
        Some(points) => plots(ui, points, scene.session.analysis.forecast.personal_curve()),
        None if scene.session.analysis.forecast.is_working() || scene.session.is_busy() => {
            text::empty_state(ui, "One moment", "The prediction is being worked out.");
        }
        None => {
            text::empty_state(ui, "Nothing heard yet", "There is no sound. Choose other material at the top.")
        }
    });
    preview::side_panel(ui, side, scene, true, |ui, scene| {
        text::title(ui, "The pot's taper");
        text::muted(
            ui,
            "Perceptual makes equal steps of the pot sound like equal steps of width. This applies to the mix too.",
        );
        scene.params.choice(
            ui,
            Setting::Taper,
            "Taper",
            "The ends stay at 1 and 60, and results are always in degrees",
        );
        curve_list(ui, scene);
        ui.add_space(10.0);
        text::title(ui, "Your own scale");
        text::muted(
            ui,
            match &scene.session.analysis.forecast.personal {
                None | Some((_, 0)) => {
                    "Judge pairs of widths in the Scale drill to get a curve of your own.".into()
                }
                Some((Ok(_), answers)) => {
                    format!("It rests on {answers} answers. Progress shows how sure it is.")
                }
                Some((Err(unfit), _)) => unfit.to_string(),
            },
        );
        let button =
            Button::new("Go to the Scale drill", "Which pair differs more?").width(ui.available_width());
        if button.enabled(scene.session.quiz.running().is_none()).clicked(ui) {
            scene.send(Command::LeaveRound);
            scene.send(Command::ChooseDrill(Drill::Scale));
            scene.send(Command::Show(View::Train));
        }
    });
}

fn curve_list(ui: &mut Ui, scene: &Scene) {
    let (personal, curve) =
        (scene.session.analysis.forecast.personal_curve(), scene.params.settings.calibration.curve);
    let label = |curve: &Curve| match *curve {
        curve if curve == Curve::predicted() => "Built-in".into(),
        curve if Some(curve) == personal => "Your own".into(),
        _ => "As saved".into(),
    };
    let options = [Curve::predicted()].into_iter().chain(personal);
    let words = ["Curve", "The curve in use is saved"];
    if let Some(curve) = layout::pick(ui, words, &curve, options, label) {
        scene.edit(Edit::Curve(curve));
    }
}

fn plots(ui: &mut Ui, points: &[Point], personal: Option<Curve>) {
    let line = |label, value: fn(&Point) -> f32| {
        Series::new(
            label,
            Mark::Line,
            Tone::Own,
            points.iter().map(|point| [point.width.into(), value(point).into()]),
        )
    };
    let axis = |label: &str, range: [f64; 2], ticks: &[f64]| Axis {
        label: label.into(),
        range,
        ticks: ticks.iter().map(|&tick| (tick, tick.to_string().replace('-', "−"))).collect(),
    };
    let own = personal.map(|curve| {
        let share = |point: &Point| [point.width.into(), f64::from(curve.place(point.width) - 1.0) / 59.0];
        Series::new("Your own scale", Mark::Dashes, Tone::Reference, points.iter().map(share))
    });
    let width = Chart {
        title: "Predicted width at the ears, for this material, head and room".into(),
        x: Axis::width(""),
        y: axis("1 − IACC", [0.0, 1.0], &[0.0, 0.25, 0.5, 0.75, 1.0]),
        series: [line("Predicted", |point| point.asw)].into_iter().chain(own).collect(),
    };
    let most = f64::from(points.iter().fold(1.0f32, |most, point| most.max(point.loudness.abs())).ceil());
    let loudness = Chart {
        title: "Loudness against width 30".into(),
        x: Axis::width("Width Pot"),
        y: axis("LU", [-most, most], &[-most, 0.0, most]),
        series: vec![line("", |point| point.loudness)],
    };
    let size = ui.available_size() - vec2(0.0, 8.0);
    chart(ui, &width, size * vec2(1.0, 0.62));
    chart(ui, &loudness, size * vec2(1.0, 0.38));
}
