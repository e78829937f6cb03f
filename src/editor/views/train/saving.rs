//! Save as exercise: its button, and the form that asks for a name, instructions and a pass mark.

use crate::app::{Command, ExerciseDraft};
use crate::editor::Scene;
use crate::editor::dialog::{buttons, modal};
use crate::editor::theme::{self, ROW};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::{layout, live_region, text};
use crate::files::exercises::{self, LONGEST_INSTRUCTIONS};
use crate::training::Exercise;
use egui::{Align2, Id, TextEdit, Ui, vec2};

#[derive(Clone, Default)]
struct Form {
    draft: ExerciseDraft,
    problem: Option<String>,
}

fn form_id() -> Id {
    Id::unique("exercise to save")
}

pub fn button(ui: &mut Ui, scene: &Scene, plan: &[Exercise]) {
    let tip = "Keep this drill, its options, output, music and loop as a file that you can hand out";
    let is_clicked = Button::new("Save as exercise…", tip).width(ui.available_width()).clicked(ui);
    let form = ui.data_mut(|data| data.remove_temp::<Form>(form_id())).or(is_clicked.then(Form::default));
    if let Some(form) = form.zip(plan.first()).and_then(|(form, exercise)| ask(ui, scene, exercise, form)) {
        ui.data_mut(|data| data.insert_temp(form_id(), form));
    }
}

/// Gives the form back while it is open.
fn ask(ui: &Ui, scene: &Scene, exercise: &Exercise, mut form: Form) -> Option<Form> {
    let Form { draft, problem } = &mut form;
    let shown = modal(ui, "Save as exercise", |ui| {
        text::muted(ui, "Name");
        let name = TextEdit::singleline(&mut draft.title).align(Align2::LEFT_CENTER).margin(8.0);
        let name = ui.add_sized(vec2(ui.available_width(), ROW), name).accessible_name("Name");
        if ui.memory(|memory| memory.focused().is_none()) && draft.title.is_empty() {
            name.request_focus();
        }
        problem.take_if(|_| name.changed());
        text::muted(ui, "Instructions, if any");
        let instructions = TextEdit::multiline(&mut draft.instructions).char_limit(LONGEST_INSTRUCTIONS);
        egui::ScrollArea::vertical().max_height(160.0).show(ui, |ui| {
            ui.add(instructions.margin(8.0).desired_width(f32::INFINITY)).accessible_name("Instructions")
        });
        if exercise.drill.counts_hits() {
            let (words, count) = (exercise.tolerance().words(), exercise.count);
            layout::row(ui, "Pass mark", |ui| {
                let mark = draft.pass_mark.unwrap_or(0);
                let first = (3 * count).div_ceil(4);
                if Button::new("+", "").named("Higher pass mark").width(ROW).enabled(mark < count).clicked(ui)
                {
                    draft.pass_mark = Some(draft.pass_mark.map_or(first, |mark| mark + 1));
                }
                if Button::new("−", "").named("Lower pass mark").width(ROW).enabled(mark > 0).clicked(ui) {
                    draft.pass_mark = Some(mark - 1).filter(|&mark| mark > 0);
                }
                text::body(
                    ui,
                    draft.pass_mark.map_or("None".into(), |mark| format!("{mark} of {count} {words}")),
                );
            });
        }
        if let Some(problem) = problem {
            live_region::announce(ui, ui.scope_id().with("problem"), problem);
            text::styled(ui, &*problem, theme::regular(theme::BODY), theme::WARNING);
        }
        buttons(
            ui,
            Button::new("Save", "Save it among your exercises").enabled(!draft.title.trim().is_empty()),
        )
    });
    let (is_agreed, is_cancelled) = shown.inner;
    if is_agreed {
        draft.title = draft.title.trim().into();
        *problem = exercises::free_path(&scene.session.project.home, &draft.title)
            .err()
            .map(|error| format!("Could not save it: {error}."));
        if problem.is_none() {
            scene.send(Command::SaveExercise(form.draft));
            return None;
        }
    }
    (!is_cancelled && !shown.should_close()).then_some(form)
}
