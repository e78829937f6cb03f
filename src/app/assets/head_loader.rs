//! Loading and changing the set of responses.

use crate::app::job::Job;
use crate::app::notices::Notices;
use crate::app::project::Project;
use crate::engine::FilterBank;
use crate::files::heads;
use crate::hrir::{HrirSet, Interpolation};
use crate::plugin::custom_hrir_set::CustomHrirSet;
use anyhow::Result;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

pub enum HeadChange {
    Load(PathBuf),
    UseBuiltIn,
    SwapEars(bool),
    Interpolation(Interpolation),
}

type Head = (Option<CustomHrirSet>, Interpolation);

impl HeadChange {
    fn applied_to(self, (set, method): Head) -> Result<Head> {
        Ok(match self {
            Self::Load(path) => {
                (Some(CustomHrirSet { set: Arc::new(heads::load(&path)?), swapped: false }), method)
            }
            Self::UseBuiltIn => (None, method),
            Self::SwapEars(swapped) => match set {
                Some(own) if own.swapped != swapped => {
                    (Some(CustomHrirSet { set: Arc::new(own.set.with_ears_swapped()), swapped }), method)
                }
                set => (set, method),
            },
            Self::Interpolation(method) => (set, method),
        })
    }
}

/// Makes the changes one after another, each on a thread of its own. One is heard once its filters are ready.
#[derive(Default)]
pub struct HeadLoader {
    /// Each with the generation of the project that it was asked of.
    waiting: VecDeque<(HeadChange, u32)>,
    /// The bank is only carried so that it is still there when it is asked for.
    job: Option<Job<(Head, u32, Arc<FilterBank>)>>,
}

impl HeadLoader {
    pub fn is_loading(&self) -> bool {
        self.job.is_some() || !self.waiting.is_empty()
    }

    pub(in crate::app) fn request(&mut self, change: HeadChange, project: &Project) {
        self.waiting.push_back((change, project.generation()));
    }

    pub(super) fn update(&mut self, project: &mut Project, notices: &mut Notices) {
        // An activation holds the lock for as long as it builds filters.
        if let Some(mut heads) = project.params.heads.try_lock() {
            heads.drop_used();
        }
        if let Some(result) = Job::finished(&mut self.job)
            && let Some((head, generation, _bank)) = notices.attempt("load the responses", result)
        {
            project.edit_unless_recalled(generation, |stored| {
                (stored.head, stored.calibration.interpolation) = head
            });
            project.params.send_head();
        }
        self.waiting.retain(|(_, generation)| *generation == project.generation());
        if self.job.is_none()
            && let Some((change, generation)) = self.waiting.pop_front()
        {
            let (stored, rate) = (project.stored(), project.rate());
            let present = (stored.head.clone(), stored.calibration.interpolation);
            self.job = Some(Job::start(move |_| {
                let head = change.applied_to(present)?;
                let set = head.0.as_ref().map_or_else(HrirSet::built_in, |own| own.set.clone());
                let bank = FilterBank::shared(&set, head.1, rate);
                Ok((head, generation, bank))
            }));
        }
    }
}
