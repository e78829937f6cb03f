//! Loading and changing the set of responses.

use super::Session;
use crate::engine::FilterBank;
use crate::files::heads;
use crate::hrir::{HrirSet, Interpolation};
use crate::plugin::custom_hrir_set::CustomHrirSet;
use crate::plugin::job::Job;
use anyhow::Result;
use std::path::PathBuf;
use std::sync::Arc;

/// The bank is only carried so that it is still there when it is asked for.
pub(super) type PreparedHead = (Option<CustomHrirSet>, Interpolation, Arc<FilterBank>);

impl Session {
    pub fn own_head(&self) -> Option<CustomHrirSet> {
        self.params.stored.lock().head.clone()
    }

    pub fn head(&self) -> Arc<HrirSet> {
        self.params.stored.lock().hrir_set()
    }

    pub fn is_loading_head(&self) -> bool {
        self.head_job.is_some()
    }

    pub fn load_head(&mut self, path: PathBuf) {
        self.prepare_head(move || {
            Ok(Some(CustomHrirSet { set: Arc::new(heads::load(&path)?), swapped: false }))
        });
    }

    pub fn use_built_in_head(&mut self) {
        self.prepare_head(|| Ok(None));
    }

    pub fn swap_ears(&mut self) {
        let head = self.own_head();
        self.prepare_head(move || {
            Ok(head.map(|head| CustomHrirSet {
                set: Arc::new(head.set.with_ears_swapped()),
                swapped: !head.swapped,
            }))
        });
    }

    pub fn set_interpolation(&mut self, method: Interpolation) {
        let head = self.own_head();
        self.prepare_filters(method, move || Ok(head));
    }

    fn prepare_head(&mut self, make: impl FnOnce() -> Result<Option<CustomHrirSet>> + Send + 'static) {
        self.prepare_filters(self.params.calibrated().calibration.interpolation, make);
    }

    fn prepare_filters(
        &mut self,
        method: Interpolation,
        make: impl FnOnce() -> Result<Option<CustomHrirSet>> + Send + 'static,
    ) {
        let rate = self.rate();
        self.head_job.get_or_insert_with(|| {
            Job::start(move |_| {
                let head = make()?;
                let set = head.as_ref().map_or_else(HrirSet::built_in, |head| head.set.clone());
                Ok((head, method, FilterBank::shared(&set, method, rate)))
            })
        });
    }

    pub(super) fn update_head(&mut self) {
        // An activation holds the lock for as long as it builds filters.
        if let Some(mut heads) = self.params.heads.try_lock() {
            heads.drop_used();
        }
        if let Some((head, method, _bank)) =
            Job::finished(&mut self.head_job).and_then(|result| self.attempt("load the responses", result))
        {
            let mut stored = self.params.stored.lock();
            (stored.head, stored.calibration.interpolation) = (head, method);
            drop(stored);
            self.params.send_head();
        }
    }
}
