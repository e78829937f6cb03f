//! All that a host saves of one instance, and how a recalled project reaches the audio thread.

use super::filters::{FilterSender, with_own_stack};
use super::group::GroupHandle;
use super::headphones::SharedHeadphones;
use super::link::Senders;
use super::params::Parameters;
use super::stored::Stored;
use super::tracker::Tracker;
use crate::engine::{Calibration, Settings};
use crate::files::folders::Home;
use crate::files::preferences::Preferences;
use crate::tracking::Tracking;
use nice_plug::prelude::{ParamPtr, Params};
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

pub(super) const STORED_FIELD: &str = "widthpot";

/// Every thread shares it. The audio thread only reads its atomics.
pub struct InstanceState {
    pub params: Arc<Parameters>,
    /// Never locked by the audio thread.
    pub stored: Mutex<Stored>,
    /// Lock it before `stored`.
    pub filters: Mutex<FilterSender>,
    /// Lock it before `stored`.
    calibration: Mutex<triple_buffer::Input<Calibration>>,
    /// Lock it before `stored`.
    pub tracker: Mutex<Tracker>,
    pub group: Arc<GroupHandle>,
    pub headphones: Arc<SharedHeadphones>,
    /// As `stored` has it, for the audio thread.
    pub(super) corrects_bounce: AtomicBool,
    /// The audio thread sets it, and the project saves it.
    pub(super) changes_filters: AtomicBool,
    home: Home,
    /// Whether this user lets other devices reach the tracker's port. No project can say so.
    has_network_consent: AtomicBool,
    /// Changes with `stored`, under its lock, each time the host recalls a project.
    generation: AtomicU32,
    restores: AtomicU32,
    /// Set under the lock of `filters`.
    pub(super) is_bouncing: AtomicBool,
}

impl InstanceState {
    pub fn new(defaults: Settings, home: Home, (filters, calibration, group, tracker): Senders) -> Arc<Self> {
        Arc::new(Self {
            params: Parameters::new(defaults),
            stored: Mutex::default(),
            filters: Mutex::new(filters),
            tracker: Mutex::new(tracker),
            group,
            calibration: Mutex::new(calibration),
            headphones: SharedHeadphones::of(&home),
            corrects_bounce: AtomicBool::new(false),
            changes_filters: AtomicBool::new(false),
            home,
            has_network_consent: AtomicBool::new(false),
            generation: AtomicU32::new(0),
            restores: AtomicU32::new(0),
            is_bouncing: AtomicBool::new(false),
        })
    }

    /// The parameters with the stored calibration. Not for the audio thread.
    pub fn calibrated(&self) -> Settings {
        Settings { calibration: self.stored.lock().calibration, ..self.params.settings() }
    }

    pub fn send_calibration(&self) {
        self.calibration.lock().write(self.stored.lock().calibration);
    }

    pub fn send_bounce_choice(&self) {
        self.corrects_bounce.store(self.stored.lock().corrects_bounce, Ordering::Relaxed);
    }

    pub fn send_tracking(&self) {
        let mut tracker = self.tracker.lock();
        let stored = self.stored.lock();
        let (tracking, mapping) = (stored.tracking, stored.tracker_mapping.clone());
        drop(stored);
        tracker.update(
            Tracking { network: tracking.network && self.has_network_consent(), ..tracking },
            mapping,
        );
    }

    pub fn has_network_consent(&self) -> bool {
        self.has_network_consent.load(Ordering::Relaxed)
    }

    pub fn set_network_consent(&self, is_given: bool) {
        self.has_network_consent.store(is_given, Ordering::Relaxed);
    }

    /// Read it while `stored` is locked, to know which project that belongs to.
    pub fn generation(&self) -> u32 {
        self.generation.load(Ordering::Relaxed)
    }

    /// Counts the times that the host has loaded state.
    pub fn restores(&self) -> u32 {
        self.restores.load(Ordering::Acquire)
    }
}

// SAFETY: the pointers are into the parameters, which `self` keeps alive in an `Arc`.
unsafe impl Params for InstanceState {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.params.pointers()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let mut stored = self.stored.lock().clone();
        stored.group = self.group.membership();
        stored.changes_filters = self.changes_filters.load(Ordering::Relaxed);
        BTreeMap::from([(STORED_FIELD.into(), stored.to_json())])
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        let mut recalled = fields
            .get(STORED_FIELD)
            .map(|json| with_own_stack(|| Stored::from_json(json)))
            .unwrap_or_default();
        self.set_network_consent(recalled.tracking.network && Preferences::load(&self.home).allows_network);
        self.changes_filters.store(std::mem::take(&mut recalled.changes_filters), Ordering::Relaxed);
        let mut stored = self.stored.lock();
        *stored = recalled;
        self.generation.fetch_add(1, Ordering::Relaxed);
        drop(stored);
        // Before this returns, as the host may render at once. A panic would abort the host.
        if std::panic::catch_unwind(AssertUnwindSafe(|| with_own_stack(|| self.send_head()))).is_err() {
            let mut stored = self.stored.lock();
            let head = serde_json::to_value(stored.head.take()).unwrap_or_default();
            stored.unreadable.insert("head".into(), head);
        }
        self.send_calibration();
        self.send_bounce_choice();
        self.send_tracking();
        let membership = self.stored.lock().group.take();
        self.group.restore(membership, &self.calibrated());
        self.restores.fetch_add(1, Ordering::Release);
    }
}
