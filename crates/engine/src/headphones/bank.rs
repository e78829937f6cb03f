//! The filters that some settings need, or all that any can ask for, so that automation never waits.

use super::bus_bank::BusBank;
use super::hrir_grid::{HrirGrid, Page};
use super::variant::{Variant, Variants, variants};
use crate::hrir::room::{self, Shape};
use crate::hrir::{HrirInterpolator, HrirSet, Interpolation, Rings, gain_to_match_speakers, map_in_parallel};
use crate::settings::{Choice, Equalizer, Match, Room, Settings, Surround};
use std::slice::from_ref;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The part of a bank that some settings need.
#[derive(Clone, Copy, PartialEq)]
struct Scope {
    eq: Equalizer,
    /// None is every room.
    room: Option<Room>,
    has_every_direction: bool,
}

impl Settings {
    pub fn needs_head(&self) -> bool {
        self.output.is_at_ears() || self.tone == Match::On
    }

    /// Whether filters that were built for `other` alone would do.
    pub fn has_filters_of(&self, other: &Self) -> bool {
        self.scope() == other.scope()
    }

    fn scope(&self) -> Scope {
        // Tone Match hears real loudspeakers through the head.
        let settings =
            if self.output.is_at_ears() || self.tone == Match::Off { self } else { &self.through_head() };
        Scope {
            eq: settings.eq,
            room: Some(settings.room),
            has_every_direction: settings.needs_every_direction(),
        }
    }
}

/// The headphone filters for one set and one rate. It is built off the audio thread and only read there.
pub struct FilterBank {
    set: Arc<HrirSet>,
    method: Interpolation,
    rate: f32,
    /// None if it has all that any settings of its layout can ask for.
    scope: Option<Scope>,
    pub(crate) grid: Option<HrirGrid>,
    pub(crate) variants: Variants,
    /// The loudspeakers of one layout. The papers' row is there in any case.
    pub(crate) bus: Option<BusBank>,
}

impl Room {
    pub fn shape(self) -> Option<&'static Shape> {
        [None, Some(&room::DRY), Some(&room::STUDIO), Some(&room::LIVE)][self.index()]
    }
}

impl FilterBank {
    /// A whole bank. Instances with the same set, method and rate get the same one.
    pub fn shared(set: &Arc<HrirSet>, method: Interpolation, rate: f32) -> Arc<Self> {
        Self::shared_on(set, method, rate, Surround::Auto)
    }

    /// The same, with the loudspeakers of a layout.
    pub fn shared_on(set: &Arc<HrirSet>, method: Interpolation, rate: f32, layout: Surround) -> Arc<Self> {
        Self::find_or_build(set, method, rate, layout, None)
    }

    /// One that covers these settings. Unless a whole one is there already, that is much quicker.
    pub fn shared_for(set: &Arc<HrirSet>, rate: f32, settings: &Settings) -> Arc<Self> {
        Self::find_or_build(
            set,
            settings.calibration.interpolation,
            rate,
            settings.layout,
            Some(settings.scope()),
        )
    }

    fn find_or_build(
        set: &Arc<HrirSet>,
        method: Interpolation,
        rate: f32,
        layout: Surround,
        scope: Option<Scope>,
    ) -> Arc<Self> {
        static BANKS: Mutex<Vec<Weak<FilterBank>>> = Mutex::new(Vec::new());
        let find = |banks: &[Weak<Self>]| {
            let serves = |bank: &Arc<Self>| {
                (bank.method, bank.rate, bank.layout()) == (method, rate, layout)
                    && (bank.is_whole() || bank.scope == scope)
                    && (Arc::ptr_eq(&bank.set, set) || bank.set == *set)
            };
            banks.iter().rev().filter_map(Weak::upgrade).find(serves)
        };
        if let Some(bank) = find(&BANKS.lock().unwrap_or_else(PoisonError::into_inner)) {
            return bank;
        }
        // Not under the lock, or one instance's slow set would hold up all the others.
        let bank = Self::build(set, method, rate, layout, scope);
        let mut banks = BANKS.lock().unwrap_or_else(PoisonError::into_inner);
        banks.retain(|bank| bank.strong_count() > 0);
        find(&banks).unwrap_or_else(|| {
            banks.push(Arc::downgrade(&bank));
            bank
        })
    }

    /// For settings that will not change.
    pub fn only(set: &Arc<HrirSet>, rate: f32, settings: &Settings) -> Arc<Self> {
        Self::build(set, settings.calibration.interpolation, rate, settings.layout, Some(settings.scope()))
    }

    /// For a quiz, which switches between a few settings with one equaliser and no layout. None if none needs a head.
    pub fn covering(set: &Arc<HrirSet>, rate: f32, all: &[Settings]) -> Option<Arc<Self>> {
        let scopes = all.iter().filter(|settings| settings.needs_head()).map(Settings::scope);
        let scope = scopes.reduce(|a, b| Scope {
            room: a.room.filter(|_| a.room == b.room),
            has_every_direction: a.has_every_direction || b.has_every_direction,
            ..a
        })?;
        Some(Self::build(set, Interpolation::default(), rate, Surround::Auto, Some(scope)))
    }

    pub fn is_whole(&self) -> bool {
        self.scope.is_none()
    }

    pub fn layout(&self) -> Surround {
        self.bus.as_ref().map_or(Surround::Auto, |bus| bus.layout)
    }

    /// Whether it has the loudspeakers for that.
    pub fn plays(&self, layout: Surround) -> bool {
        !layout.is_set() || layout == self.layout()
    }

    /// If not, it plays the nearest that it has.
    pub fn covers(&self, settings: &Settings) -> bool {
        self.plays(settings.layout)
            && self.scope.is_none_or(|own| {
                let needed = settings.scope();
                own.eq == needed.eq
                    && (own.room.is_none() || own.room == needed.room)
                    && (own.has_every_direction || !needed.has_every_direction)
            })
    }

    fn build(
        set: &Arc<HrirSet>,
        method: Interpolation,
        rate: f32,
        layout: Surround,
        scope: Option<Scope>,
    ) -> Arc<Self> {
        let (equalizers, rooms, moves) = match &scope {
            Some(scope) => (
                from_ref(&scope.eq),
                scope.room.as_ref().map_or(Room::ALL, from_ref),
                scope.has_every_direction,
            ),
            None => (Equalizer::ALL, Room::ALL, true),
        };
        let rooms = if set.has_room() { &[Room::Off] } else { rooms };
        let rings = moves.then(|| Rings::new(set));
        let build = |eq: Equalizer| {
            let head = HrirInterpolator::new(set, rate, eq == Equalizer::On, method);
            let gain = gain_to_match_speakers(&head.speakers(), rate);
            (
                variants(&head, None, gain, rooms, moves),
                rings.as_ref().map(|rings| Page::new(head, rings, gain)),
            )
        };
        let (variants, pages): (_, Vec<_>) = map_in_parallel(equalizers, build).into_iter().unzip();
        let grid = rings.map(|rings| HrirGrid::new(rings, pages.into_iter().flatten().collect()));
        let (variants, head) =
            (Variants(variants), |eq| HrirInterpolator::new(set, rate, eq == Equalizer::On, method));
        let bus = layout.is_set().then(|| BusBank::new(layout, &head, (equalizers, rooms, moves), &variants));
        Arc::new(Self { set: set.clone(), method, rate, scope, grid, variants, bus })
    }

    pub fn rate(&self) -> f32 {
        self.rate
    }

    pub fn variant(&self, settings: &Settings) -> &Variant {
        self.variants.for_settings(settings)
    }
}
