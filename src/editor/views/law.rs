//! The choice between a paper's level law and the trainee's own.

use crate::app::Edit;
use crate::editor::Scene;
use crate::editor::widgets::layout;
use crate::engine::panning::balance::Law;
use crate::training::{Drill, laws};
use egui::Ui;

/// `test` is the drill that measures the law.
pub fn choice(ui: &mut Ui, scene: &Scene, test: Drill) {
    let project = &scene.session.project;
    let own = scene
        .session
        .results
        .own_records(project)
        .and_then(|records| laws::own(test, project.output(), records));
    let calibration = scene.params.settings.calibration;
    let (name, paper, law, edit): (_, _, _, fn(Law) -> Edit) = match test.has_height() {
        true => ("Height line", Law::HEIGHT, calibration.height_line, Edit::HeightLine),
        false => ("Level line", Law::BALANCE, calibration.balance_line, Edit::BalanceLine),
    };
    let label = |law: &Law| match *law {
        law if law == paper => "The paper's".into(),
        law if Some(law) == own => "Your own".into(),
        _ => "As saved".into(),
    };
    let tip = format!(
        "The {} under Train › Research measures your own line. The one in use is saved.",
        test.name()
    );
    if let Some(law) = layout::pick(ui, [name, &tip], &law, [paper].into_iter().chain(own), label) {
        scene.edit(edit(law));
    }
}
