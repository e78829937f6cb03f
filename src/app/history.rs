//! Undo and redo for what the user does in the editor.

use super::assets::head_loader::{HeadChange, HeadLoader};
use super::journal::{Change, Parameter};
use super::project::Project;
use crate::plugin::{Automation, Stored};
use std::sync::Arc;

const MAX_STEPS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Undo,
    Redo,
}

/// All the changes of one frame, or of one drag.
struct Step {
    changes: Vec<Change>,
    /// The stored state before and after, if that changed.
    stored: Option<Box<[Stored; 2]>>,
}

impl Step {
    fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.stored.is_none()
    }

    fn reverse(&mut self) {
        self.changes.iter_mut().for_each(|change| std::mem::swap(&mut change.before, &mut change.after));
        self.stored.iter_mut().for_each(|states| states.reverse());
    }

    fn name(&self) -> String {
        match self.stored.as_deref() {
            Some([before, after]) if before.comparison != after.comparison => "A and B".into(),
            Some([before, after]) if before.preset != after.preset => "the preset".into(),
            Some([before, after]) if before.material != after.material => "the material".into(),
            Some([before, after]) if before.reference != after.reference => "the reference".into(),
            Some(_) => "the last change".into(),
            None if self.changes.len() > 4 => format!("{} settings", self.changes.len()),
            None => Vec::from_iter(self.changes.iter().map(|change| change.parameter.name())).join(", "),
        }
    }
}

/// Makes steps of the project's journal and edits. [`Self::update`] ends the present step.
#[derive(Default)]
pub struct History {
    /// A drag is under way, so the present step goes on.
    pub is_dragging: bool,
    /// So does a preset's step, until the filters of its interpolation are ready.
    pub(super) awaits_head: bool,
    /// For each [`Direction`], with the next step last. Taking a step leads from its after to its before.
    steps: [Vec<Step>; 2],
    generation: u32,
}

impl History {
    /// What the next step in this direction would change.
    pub fn next(&self, direction: Direction) -> Option<String> {
        self.steps[direction as usize].last().map(Step::name)
    }

    /// Call before anything is changed, so that the first change to a recalled project is kept.
    pub fn forget_if_recalled(&mut self, project: &mut Project) {
        if std::mem::replace(&mut self.generation, project.generation()) != project.generation() {
            (self.steps, project.before_edits) = Default::default();
            project.journal.clear();
        }
    }

    pub(super) fn update(&mut self, seconds: f64, project: &mut Project) {
        self.forget_if_recalled(project);
        project.journal.wait(seconds);
        if !self.is_dragging && !self.awaits_head {
            self.end_step(project);
        }
    }

    fn end_step(&mut self, project: &mut Project) {
        let before = project.before_edits.take().map(|before| with_lasting_values(before, project.stored()));
        let stored = before.filter(|before| before != project.stored());
        let stored = stored.map(|before| Box::new([before, project.stored().clone()]));
        let step = Step { changes: project.journal.take_changes(), stored };
        self.forget_overwritten(|parameter| {
            let own = step.changes.iter().find(|change| change.parameter == parameter);
            own.map_or_else(|| project.journal.value(parameter), |change| change.before)
        });
        if !step.is_empty() {
            let [undo, redo] = &mut self.steps;
            undo.push(step);
            undo.drain(..undo.len().saturating_sub(MAX_STEPS));
            redo.clear();
        }
    }

    /// A parameter that is not where the editor left it has been moved by the host, and so leaves every step.
    fn forget_overwritten(&mut self, value: impl Fn(Parameter) -> f32) {
        for steps in &mut self.steps {
            let (mut seen, mut moved) = (Vec::new(), Vec::new());
            for &Change { parameter, after, .. } in steps.iter().rev().flat_map(|step| &step.changes) {
                if !seen.contains(&parameter) {
                    seen.push(parameter);
                    moved.extend((!parameter.are_alike(after, value(parameter))).then_some(parameter));
                }
            }
            steps.retain_mut(|step| {
                step.changes.retain(|change| !moved.contains(&change.parameter));
                !step.is_empty()
            });
        }
    }

    /// For work that cannot be undone, such as joining a group. What it changes counts as the host's.
    pub(super) fn leave_out(&mut self, project: &mut Project, work: impl FnOnce(&mut Project)) {
        self.end_step(project);
        work(project);
        project.journal.take_changes();
        project.before_edits = None;
    }

    pub(super) fn step(
        &mut self,
        direction: Direction,
        project: &mut Project,
        head: &mut HeadLoader,
        host: &dyn Automation,
    ) {
        self.end_step(project);
        let Some(mut step) = self.steps[direction as usize].pop() else { return };
        step.changes.iter().for_each(|change| change.parameter.change(change.before, host));
        if let Some([before, after]) = step.stored.as_deref() {
            let (set, method) = project.stored().ears();
            project.edit_unless_recalled(self.generation, |stored| {
                // Saving a preset names it without a step, and that name stays.
                let preset =
                    if before.preset == after.preset { stored.preset.take() } else { before.preset.clone() };
                *stored = with_lasting_values(before.clone(), stored);
                stored.preset = preset;
            });
            let ears = project.stored().ears();
            if !Arc::ptr_eq(&set, &ears.0) || method != ears.1 {
                // It changes nothing more, but builds the filters and sends them.
                head.request(HeadChange::Interpolation(ears.1), project);
            }
        }
        project.journal.take_changes();
        project.before_edits = None;
        step.reverse();
        self.steps[1 - direction as usize].push(step);
    }
}

/// Undo must not resize the window, send answers to another folder, or open the tracker's port to the network.
fn with_lasting_values(mut other: Stored, present: &Stored) -> Stored {
    (other.window, other.results) = (present.window, present.results.clone());
    other.tracking.network = present.tracking.network;
    other
}
