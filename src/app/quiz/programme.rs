//! What the Start button begins.

use super::head::HeadChoice;
use super::{Pinned, Quiz};
use crate::app::project::Project;
use crate::app::results::Results;
use crate::app::results::standing::Unfinished;
use crate::training::{Exercise, LESSONS, Monitoring, SetUp};

#[derive(Clone, Debug, PartialEq)]
pub enum Programme {
    /// The lesson at this place. With none, an unfinished round, the next lesson or today's practice.
    Course(Option<usize>),
    /// One drill, with the trainee's options.
    Drill,
    Practice,
    /// A test, or a teacher's file.
    Fixed(Box<Exercise>),
}

impl Default for Programme {
    fn default() -> Self {
        Self::Course(None)
    }
}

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
    /// The exercises as they were chosen, before they are fitted to the material. Empty while the logs are being read.
    pub fn chosen(&self, project: &Project, results: &Results) -> Vec<Exercise> {
        let standing = results.standing.as_ref();
        let practice = || standing.map(|standing| standing.practice.clone()).unwrap_or_default();
        match &self.programme {
            Programme::Drill => vec![project.exercise()],
            Programme::Fixed(exercise) => vec![*exercise.clone()],
            Programme::Practice => practice(),
            Programme::Course(None) if let Some(round) = self.unfinished(project, results) => {
                vec![round.bookmark.exercise.clone()]
            }
            Programme::Course(picked) => match picked.or_else(|| standing?.course.next()) {
                Some(place) => vec![LESSONS[place].exercise()],
                None => practice(),
            },
        }
    }

    /// The round that Start would go on with.
    pub fn unfinished<'a>(&self, project: &Project, results: &'a Results) -> Option<&'a Unfinished> {
        let mut rounds = results.standing.as_ref()?.unfinished.iter();
        if self.programme == Programme::Course(None) {
            return rounds.next_back();
        }
        let chosen = self.chosen(project, results).into_iter().next()?;
        rounds.rfind(|round| {
            (&round.bookmark.exercise.title, round.bookmark.exercise.drill) == (&chosen.title, chosen.drill)
        })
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
