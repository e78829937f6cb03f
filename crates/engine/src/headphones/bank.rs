//! All the filters that the settings can ask for, built ahead so that automation never waits.

use super::hrir_grid::{HrirGrid, Page, moving_share, moving_taps};
use super::turned_room;
use crate::dsp::convolver::{Filters, Responses};
use crate::dsp::cross_spectra::{CrossSpectra, Spectra};
use crate::hrir::room::{self, DiffuseField, Shape};
use crate::hrir::{HrirInterpolator, HrirSet, Interpolation, Rings, gain_to_match_speakers, map_in_parallel};
use crate::settings::{Choice, Equalizer, Match, Room, Settings};
use std::slice::from_ref;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The loudspeakers as they are heard with one equaliser setting in one room.
pub struct Variant {
    pub direct: Arc<Filters>,
    /// Makes up for the room's loudness.
    pub direct_gain: f32,
    /// What the grid leaves out of a long response.
    pub late: Option<Arc<Filters>>,
    pub room: Option<Arc<Filters>>,
    /// What a turned head changes in the room. Empty unless the bank has every direction.
    pub turns: Vec<Arc<Filters>>,
    /// The cross-spectra of direct sound and room together.
    pub paths: CrossSpectra,
    /// The spectra of the room or the late part, as [`CrossSpectra::split`] gives them. Only moving sources need it.
    pub fixed_paths: Option<(Spectra, CrossSpectra)>,
}

impl Variant {
    pub fn taps(&self) -> usize {
        self.room.as_ref().unwrap_or(&self.direct).taps()
    }
}

/// The part of a bank that some settings need.
#[derive(Clone, Copy, PartialEq)]
struct Scope {
    eq: Equalizer,
    room: Room,
    has_every_direction: bool,
}

impl Settings {
    pub fn needs_head(&self) -> bool {
        self.output.is_at_ears() || self.tone == Match::On
    }

    fn scope(&self) -> Scope {
        // Tone Match hears real loudspeakers through the head.
        let settings =
            if self.output.is_at_ears() || self.tone == Match::Off { self } else { &self.through_head() };
        Scope { eq: settings.eq, room: settings.room, has_every_direction: settings.needs_every_direction() }
    }
}

/// The headphone filters for one set and one rate. It is built off the audio thread and only read there.
pub struct FilterBank {
    set: Arc<HrirSet>,
    method: Interpolation,
    rate: f32,
    /// None if it has all that any settings can ask for.
    scope: Option<Scope>,
    pub(crate) grid: Option<HrirGrid>,
    /// By equaliser setting, and then by room.
    variants: Vec<Vec<Variant>>,
}

impl Room {
    pub fn shape(self) -> Option<&'static Shape> {
        [None, Some(&room::DRY), Some(&room::STUDIO), Some(&room::LIVE)][self.index()]
    }
}

impl FilterBank {
    /// A whole bank. Instances with the same set, method and rate get the same one.
    pub fn shared(set: &Arc<HrirSet>, method: Interpolation, rate: f32) -> Arc<Self> {
        Self::find_or_build(set, method, rate, None)
    }

    /// One that covers these settings. Unless a whole one is there already, that is much quicker.
    pub fn shared_for(set: &Arc<HrirSet>, rate: f32, settings: &Settings) -> Arc<Self> {
        Self::find_or_build(set, settings.calibration.interpolation, rate, Some(settings.scope()))
    }

    fn find_or_build(
        set: &Arc<HrirSet>,
        method: Interpolation,
        rate: f32,
        scope: Option<Scope>,
    ) -> Arc<Self> {
        static BANKS: Mutex<Vec<Weak<FilterBank>>> = Mutex::new(Vec::new());
        let find = |banks: &[Weak<Self>]| {
            let serves = |bank: &Arc<Self>| {
                (bank.method, bank.rate) == (method, rate)
                    && (bank.is_whole() || bank.scope == scope)
                    && (Arc::ptr_eq(&bank.set, set) || bank.set == *set)
            };
            banks.iter().rev().filter_map(Weak::upgrade).find(serves)
        };
        if let Some(bank) = find(&BANKS.lock().unwrap_or_else(PoisonError::into_inner)) {
            return bank;
        }
        // Not under the lock, or one instance's slow set would hold up all the others.
        let bank = Self::build(set, method, rate, scope);
        let mut banks = BANKS.lock().unwrap_or_else(PoisonError::into_inner);
        banks.retain(|bank| bank.strong_count() > 0);
        find(&banks).unwrap_or_else(|| {
            banks.push(Arc::downgrade(&bank));
            bank
        })
    }

    /// For settings that will not change.
    pub fn only(set: &Arc<HrirSet>, rate: f32, settings: &Settings) -> Arc<Self> {
        Self::build(set, settings.calibration.interpolation, rate, Some(settings.scope()))
    }

    pub fn is_whole(&self) -> bool {
        self.scope.is_none()
    }

    /// If not, it plays the nearest that it has.
    pub fn covers(&self, settings: &Settings) -> bool {
        self.scope.is_none_or(|own| {
            let needed = settings.scope();
            own == needed || own == Scope { has_every_direction: true, ..needed }
        })
    }

    fn build(set: &Arc<HrirSet>, method: Interpolation, rate: f32, scope: Option<Scope>) -> Arc<Self> {
        let (equalizers, rooms, moves) = match &scope {
            Some(scope) => (from_ref(&scope.eq), from_ref(&scope.room), scope.has_every_direction),
            None => (Equalizer::ALL, Room::ALL, true),
        };
        let rooms = if set.has_room() { &[Room::Off] } else { rooms };
        let rings = moves.then(|| Rings::new(set));
        let build = |eq: Equalizer| {
            let head = HrirInterpolator::new(set, rate, eq == Equalizer::On, method);
            let stored = head.speakers();
            let gain = gain_to_match_speakers(&stored, rate);
            (
                variants(&head, &stored, gain, rooms, moves),
                rings.as_ref().map(|rings| Page::new(head, rings, gain)),
            )
        };
        let (variants, pages): (_, Vec<_>) = map_in_parallel(equalizers, build).into_iter().unzip();
        let grid = rings.map(|rings| HrirGrid::new(rings, pages.into_iter().flatten().collect()));
        Arc::new(Self { set: set.clone(), method, rate, scope, grid, variants })
    }

    pub fn rate(&self) -> f32 {
        self.rate
    }

    pub fn all(&self) -> impl Iterator<Item = &Variant> + Clone {
        self.variants.iter().flatten()
    }

    pub fn variant(&self, settings: &Settings) -> &Variant {
        let rooms = &self.variants[settings.eq.index().min(self.variants.len() - 1)];
        &rooms[settings.room.index().min(rooms.len() - 1)]
    }
}

fn scaled(mut responses: Responses, gain: f32) -> Responses {
    responses.as_flattened_mut().iter_mut().flatten().for_each(|tap| *tap *= gain);
    responses
}

fn variants(
    head: &HrirInterpolator,
    stored: &Responses,
    gain: f32,
    rooms: &[Room],
    moves: bool,
) -> Vec<Variant> {
    let mut direct = scaled(stored.clone(), gain);
    direct.as_flattened_mut().iter_mut().for_each(|response| head.pass_ultrasound(response));
    let filters = Arc::new(Filters::new(&direct));
    let taps = moving_taps(head);
    let late = (taps < head.taps).then(|| {
        let late = |(index, tap): (usize, &f32)| gain * tap * (1.0 - moving_share(index, taps, head.rate));
        stored.each_ref().map(|ears| ears.each_ref().map(|ear| ear.iter().enumerate().map(late).collect()))
    });
    let late_filters = late.as_ref().map(|late| Arc::new(Filters::new(late)));
    let field = std::cell::LazyCell::new(|| DiffuseField::new(head));
    let variant = |room: &Room| {
        let Some(shape) = room.shape() else {
            return Variant {
                direct: filters.clone(),
                direct_gain: 1.0,
                late: late_filters.clone(),
                fixed_paths: late.as_ref().map(|late| CrossSpectra::split(late, head.rate)),
                room: None,
                turns: Vec::new(),
                paths: CrossSpectra::of_responses(&direct, head.rate),
            };
        };
        let room = scaled(shape.reverberation(head, &field, stored), gain);
        let mut whole = room.clone();
        whole
            .as_flattened_mut()
            .iter_mut()
            .zip(direct.as_flattened())
            .for_each(|(whole, direct)| room::add(whole, direct, 1.0));
        let direct_gain = gain_to_match_speakers(&whole, head.rate);
        let (room, whole) = (scaled(room, direct_gain), scaled(whole, direct_gain));
        let (fixed_paths, paths) = (
            moves.then(|| CrossSpectra::split(&room, head.rate)),
            CrossSpectra::of_responses(&whole, head.rate),
        );
        Variant {
            direct: filters.clone(),
            direct_gain,
            late: late_filters.clone(),
            room: Some(Arc::new(Filters::new(&room))),
            turns: if moves { turned_room::filters(shape, head, gain * direct_gain) } else { Vec::new() },
            fixed_paths,
            paths,
        }
    };
    rooms.iter().map(variant).collect()
}
