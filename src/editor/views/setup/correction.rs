//! The correction for the user's own headphones.

use crate::app::{Command, CorrectionChange, Edit, Place};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::theme::{self, WARNING};
use crate::editor::views::preview;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::slider::Number;
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{chart, layout, text};
use crate::files::correction::Headphones;
use crate::training::chart::Chart;
use egui::{Rect, Ui};
use std::sync::Arc;

const AMOUNT: Number = Number {
    name: "Amount",
    tip: "How much of the correction is heard. The loudness stays the same.",
    unit: " %",
    bounds: (0.0, 100.0),
    default: 100.0,
    step: 5.0,
};

/// What is worked out only when the correction changes.
#[derive(Clone)]
struct Drawn {
    headphones: Arc<Headphones>,
    chart: Arc<Chart>,
    removes_ear_resonance: bool,
}

fn drawn(ui: &Ui, headphones: Arc<Headphones>) -> Drawn {
    let id = ui.scope_id().with("correction");
    let known =
        ui.data(|data| data.get_temp::<Drawn>(id)).filter(|old| Arc::ptr_eq(&old.headphones, &headphones));
    let drawn = known.unwrap_or_else(|| Drawn {
        chart: Chart::of_correction(&headphones.applied(true), &headphones.applied(false)).into(),
        removes_ear_resonance: headphones.correction.removes_ear_resonance(),
        headphones,
    });
    ui.data_mut(|data| data.insert_temp(id, drawn.clone()));
    drawn
}

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    let drawn = scene.session.headphones.shown(&scene.session.project).map(|own| drawn(ui, own));
    layout::panel(ui, "curve", main, |ui| match &drawn {
        Some(drawn) => {
            text::title_line(ui, &drawn.headphones.name);
            chart::chart(ui, &drawn.chart, ui.available_size());
        }
        None => text::empty_state(
            ui,
            "Your headphones are not corrected",
            "Drop a file here from AutoEq, Equalizer APO or Room EQ Wizard, or an impulse response.\n\
            AutoEq has a ParametricEQ.txt for most models.",
        ),
    });
    preview::side_panel(ui, side, scene, true, |ui, scene| {
        text::title(ui, "Headphones");
        layout::halves(ui, |ui, half| {
            let tip = "It is kept with your settings, for every project, so the file is not needed again";
            if Button::new("Load file…", tip).width(half).clicked(ui) {
                scene.dialog.open(Purpose::Correction);
            }
            let remove = Button::new("Remove", "Forget the correction. The sound gets its full level back.");
            if remove.width(half).enabled(drawn.is_some()).clicked(ui) {
                scene.send(Command::ChangeCorrection(CorrectionChange::Remove));
            }
        });
        drawn.iter().for_each(|drawn| controls(ui, drawn, scene));
    });
}

fn controls(ui: &mut Ui, Drawn { headphones, removes_ear_resonance, .. }: &Drawn, scene: &Scene) {
    let project = &scene.session.project;
    if switch(ui, "Correction", headphones.is_on, "Off is as loud as on, so that you compare only the tone") {
        scene.send(Command::ChangeCorrection(CorrectionChange::Switch(!headphones.is_on)));
    }
    if let Some(amount) = AMOUNT.show(ui, headphones.amount.into()) {
        scene.send(Command::ChangeCorrection(CorrectionChange::Amount(amount as u8)));
    }
    let is_printed = project.stored().corrects_bounce;
    let tip = "For this track of this project. Otherwise no offline bounce or recording gets the correction.";
    if project.place == Place::Host && switch(ui, "Include in bounces", is_printed, tip) {
        scene.edit(Edit::CorrectBounce(!is_printed));
    }
    super::headphones::natural_tone(ui, scene);
    text::small(
        ui,
        match removes_ear_resonance {
            false => {
                "Keep Natural tone on: it corrects the head, and this file your headphones, so nothing is corrected twice."
            }
            true => {
                "Turn Natural tone off: this file seems to take out the ear's own resonance, and both would do it twice."
            }
        },
    );
    let unheard = if project.is_audio_unit() && !is_printed {
        "An Audio Unit is never told of a bounce, so it corrects only with Include in bounces."
    } else if !project.output().is_at_ears() {
        "It is heard while the output is Headphones or Direct, in Mix or in Train."
    } else {
        return;
    };
    text::styled(ui, unheard, theme::regular(theme::SMALL), WARNING);
}
