//! The filters of up to five loudspeakers, for each equaliser setting and room.

use super::hrir_grid::{moving_share, moving_taps};
use super::turned_room;
use crate::dsp::convolver::{Filters, Responses};
use crate::dsp::cross_spectra::{CrossSpectra, Spectra};
use crate::hrir::room::{self, DiffuseField};
use crate::hrir::{Direction, HrirInterpolator, gain_to_match_speakers};
use crate::settings::{Choice, Room, Settings};
use std::sync::Arc;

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
    /// For a part of a bus it is of the whole response, which has to be added to the other parts.
    pub fixed_paths: Option<(Spectra, CrossSpectra)>,
}

impl Variant {
    pub fn taps(&self) -> usize {
        self.room.as_ref().unwrap_or(&self.direct).taps()
    }
}

/// By equaliser setting, and then by room.
pub struct Variants(pub Vec<Vec<Variant>>);

impl Variants {
    pub fn all(&self) -> impl Iterator<Item = &Variant> + Clone {
        self.0.iter().flatten()
    }

    /// Or the nearest that there is.
    pub fn for_settings(&self, settings: &Settings) -> &Variant {
        let rooms = &self.0[settings.eq.index().min(self.0.len() - 1)];
        &rooms[settings.room.index().min(rooms.len() - 1)]
    }
}

/// Some of the loudspeakers of a bus.
pub struct BusPart<'a> {
    pub speakers: &'a [Direction],
    /// How many come before them.
    pub first: usize,
    /// The papers' row in the same rooms, which sets the level.
    pub row: &'a [Variant],
}

fn scaled(mut responses: Responses, gain: f32) -> Responses {
    responses.as_flattened_mut().iter_mut().flatten().for_each(|tap| *tap *= gain);
    responses
}

/// One for each room. With no `part`, they are of the papers' row.
pub fn variants(
    head: &HrirInterpolator,
    part: Option<BusPart>,
    gain: f32,
    rooms: &[Room],
    moves: bool,
) -> Vec<Variant> {
    let row = Direction::speakers();
    let (speakers, first) = part.as_ref().map_or((&row[..], 0), |part| (part.speakers, part.first));
    let stored = &head.responses(speakers);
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
    let variant = |(index, room): (usize, &Room)| {
        let Some(shape) = room.shape() else {
            return Variant {
                direct: filters.clone(),
                direct_gain: 1.0,
                late: late_filters.clone(),
                fixed_paths: part
                    .as_ref()
                    .map_or(late.as_ref(), |_| Some(&direct))
                    .map(|own| CrossSpectra::split(own, head.rate)),
                room: None,
                turns: Vec::new(),
                paths: CrossSpectra::of_responses(&direct, head.rate),
            };
        };
        let room = scaled(shape.reverberation(head, &field, stored, (speakers, first)), gain);
        let mut whole = room.clone();
        whole
            .as_flattened_mut()
            .iter_mut()
            .zip(direct.as_flattened())
            .for_each(|(whole, direct)| room::add(whole, direct, 1.0));
        let direct_gain = part
            .as_ref()
            .map_or_else(|| gain_to_match_speakers(&whole, head.rate), |part| part.row[index].direct_gain);
        let (room, whole) = (scaled(room, direct_gain), scaled(whole, direct_gain));
        let (fixed_paths, paths) = (
            part.as_ref()
                .map_or(moves.then_some(&room), |_| Some(&whole))
                .map(|own| CrossSpectra::split(own, head.rate)),
            CrossSpectra::of_responses(&whole, head.rate),
        );
        Variant {
            direct: filters.clone(),
            direct_gain,
            late: late_filters.clone(),
            room: Some(Arc::new(Filters::new(&room))),
            turns: if moves {
                turned_room::filters(shape, head, speakers, gain * direct_gain)
            } else {
                Vec::new()
            },
            fixed_paths,
            paths,
        }
    };
    rooms.iter().enumerate().map(variant).collect()
}
