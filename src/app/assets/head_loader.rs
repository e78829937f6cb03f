//! Loading and changing the set of responses.

use crate::app::job::Job;
use crate::app::notices::Notices;
use crate::app::project::Project;
use crate::engine::FilterBank;
use crate::engine::hrir::{BuiltInHead, Interpolation};
use crate::files::heads;
use crate::plugin::custom_hrir_set::CustomHrirSet;
use anyhow::Result;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

pub enum HeadChange {
    Load(PathBuf),
    /// Drops the loaded set, for the built-in head that was chosen last.
    UseBuiltIn,
    Choose(BuiltInHead),
    SwapEars(bool),
    Interpolation(Interpolation),
}

/// The part of the stored state that a [`HeadChange`] acts on.
struct Head {
    own: Option<CustomHrirSet>,
    built_in: BuiltInHead,
    method: Interpolation,
}

impl HeadChange {
    fn applied_to(self, mut head: Head) -> Result<Head> {
        match self {
            Self::Load(path) => {
                head.own = Some(CustomHrirSet { set: Arc::new(heads::load(&path)?), swapped: false })
            }
            Self::UseBuiltIn => head.own = None,
            Self::Choose(built_in) => (head.own, head.built_in) = (None, built_in),
            Self::SwapEars(swapped) => {
                if let Some(own) = head.own.as_mut().filter(|own| own.swapped != swapped) {
                    *own = CustomHrirSet { set: Arc::new(own.set.with_ears_swapped()), swapped };
                }
            }
            Self::Interpolation(method) => head.method = method,
        }
        Ok(head)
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
        if let Some(mut heads) = project.state.filters.try_lock() {
            heads.drop_used();
        }
        if let Some(result) = Job::finished(&mut self.job)
            && let Some((head, generation, _bank)) = notices.attempt("load the responses", result)
        {
            project.edit_unless_recalled(generation, |stored| {
                (stored.head, stored.built_in_head) = (head.own, head.built_in);
                stored.calibration.interpolation = head.method;
            });
            project.state.send_head();
        }
        self.waiting.retain(|(_, generation)| *generation == project.generation());
        if self.job.is_none()
            && let Some((change, generation)) = self.waiting.pop_front()
        {
            let (stored, rate, layout) = (project.stored(), project.rate(), project.layout());
            let present = Head {
                own: stored.head.clone(),
                built_in: stored.built_in_head,
                method: stored.calibration.interpolation,
            };
            self.job = Some(Job::start(move |_| {
                let is_new = matches!(change, HeadChange::Load(_));
                let head = change.applied_to(present)?;
                head.own.iter().filter(|_| is_new).try_for_each(|own| own.set.ensure_fits(rate))?;
                let set = head.own.as_ref().map_or_else(|| head.built_in.set(), |own| own.set.clone());
                let bank = FilterBank::shared_on(&set, head.method, rate, layout);
                Ok((head, generation, bank))
            }));
        }
    }
}
