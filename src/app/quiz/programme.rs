//! What the Start button begins.

use super::head::HeadChoice;
use super::{Pinned, Quiz};
use crate::app::project::Project;
use crate::app::results::Results;
use crate::training::{Exercise, Monitoring, SetUp, Unfinished};

/// A round is about to be heard in another way than the one that it will be compared with.
pub struct SetUpChange {
    pub before: SetUp,
    /// That was its own first part, and not a pre-test.
    pub is_resumed: bool,
    /// What would bring it back, if anything can.
    pub(super) remedy: Option<Pinned>,
}

impl SetUpChange {
    pub fn can_be_undone(&self) -> bool {
        self.remedy.is_some()
    }
}

impl Quiz {
    pub fn chosen(&self, project: &Project, results: &Results) -> Vec<Exercise> {
        self.flow.chosen(&project.exercise(), results.standing.as_deref())
    }

    pub fn unfinished<'a>(&self, project: &Project, results: &'a Results) -> Option<&'a Unfinished> {
        self.flow.unfinished(&project.exercise(), results.standing.as_deref())
    }

    pub fn set_up_change(&self, project: &Project, results: &Results) -> Option<SetUpChange> {
        let resumed = self.unfinished(project, results);
        let before = match resumed {
            Some(round) => SetUp::of(round.records.last()?)?,
            None => results.standing.as_ref()?.pre_test_of(self.chosen(project, results).first()?)?.clone(),
        };
        let is_tracked = project.is_tracked_in_train();
        let present =
            SetUp::new(&project.heard_in_train(), &self.own_head(project, results).name(project), is_tracked);
        if before == present {
            return None;
        }
        let can_place = before.pose.place().is_some() || is_tracked;
        // The layout belongs to the mix, so Train cannot bring another back.
        let as_before =
            Monitoring { output: Some(before.output), ..project.monitoring }.over(project.mix_settings());
        let head = HeadChoice::named(&before.head, project)
            .filter(|_| can_place && as_before.layout == before.layout && project.can_play(before.output));
        let remedy = head.map(|head| Pinned { output: before.output, head, pose: before.pose.place() });
        Some(SetUpChange { before, is_resumed: resumed.is_some(), remedy })
    }
}
