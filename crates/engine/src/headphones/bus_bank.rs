//! The headphone filters for the loudspeakers of a layout, in parts of up to five, as the convolvers take them.

use super::hrir_grid::{HrirGrid, Page};
use super::variant::{BusPart, Variants, variants};
use crate::block::MAX_CHANNELS;
use crate::dsp::convolver::Responses;
use crate::hrir::{Direction, HrirInterpolator, Rings, gain_to_match_speakers, map_in_parallel, room};
use crate::panning::pan::SPEAKER_ANGLES;
use crate::settings::{Equalizer, Room, Surround};
use crate::surround::{Gains, ambisonics, only, through};

/// Loudspeakers of one layer.
pub struct Part {
    pub speakers: Vec<Direction>,
    /// What each channel of the bus gives each of them.
    pub gains: [[f32; 5]; MAX_CHANNELS],
    pub variants: Variants,
}

/// It is built off the audio thread and only read there.
pub struct BusBank {
    pub layout: Surround,
    pub parts: Vec<Part>,
    /// For a listener who has moved or turned.
    pub grid: Option<HrirGrid>,
}

/// Each virtual loudspeaker, and what each channel gives it.
fn virtual_speakers(layout: Surround, head: &HrirInterpolator) -> Vec<(Direction, Gains)> {
    let Some(order) = layout.ambisonic_order() else {
        let speakers = layout.speakers().iter().enumerate();
        return speakers.filter_map(|(channel, speaker)| Some((speaker.direction?, only(channel)))).collect();
    };
    let (speakers, decoder) = (ambisonics::virtual_speakers(), ambisonics::decoder(order));
    let responses = speakers.map(|speaker| head.towards(speaker));
    // Sources in a scene are as loud as on the papers' row.
    let row: Responses = SPEAKER_ANGLES.map(|angle| {
        let mut sums = [vec![0.0; head.taps], vec![0.0; head.taps]];
        for (ears, gain) in responses.iter().zip(through(&layout.towards(angle), &decoder)) {
            sums.iter_mut().zip(ears).for_each(|(sum, ear)| room::add(sum, ear, gain));
        }
        sums
    });
    let gain = gain_to_match_speakers(&row, head.rate) / gain_to_match_speakers(&head.speakers(), head.rate);
    (0..).zip(speakers).map(|(index, speaker)| (speaker, decoder.map(|gains| gain * gains[index]))).collect()
}

impl BusBank {
    /// `row` has the papers' row for the same equalisers and rooms.
    pub fn new<'a>(
        layout: Surround,
        head: &(impl Fn(Equalizer) -> HrirInterpolator<'a> + Sync),
        (equalizers, rooms, moves): (&[Equalizer], &[Room], bool),
        row: &Variants,
    ) -> Self {
        let usual = head(Equalizer::On);
        let all = virtual_speakers(layout, &usual);
        let layers = all.chunk_by(|a, b| a.0.elevation == b.0.elevation);
        let mut parts = Vec::from_iter(layers.flat_map(|layer| layer.chunks(5)).map(|part| Part {
            speakers: part.iter().map(|speaker| speaker.0).collect(),
            gains: std::array::from_fn(|channel| {
                std::array::from_fn(|own| part.get(own).map_or(0.0, |own| own.1[channel]))
            }),
            variants: Variants(Vec::new()),
        }));
        let elevations =
            [f32::min, f32::max].map(|most| all.iter().map(|speaker| speaker.0.elevation).fold(0.0, most));
        let rings = moves.then(|| Rings::of_layers(usual.set, elevations));
        let build = |(eq, row): (Equalizer, &Vec<_>)| {
            let head = head(eq);
            let gain = gain_to_match_speakers(&head.speakers(), head.rate);
            let of_part = |(index, part): (usize, &Part)| {
                variants(
                    &head,
                    Some(BusPart { speakers: &part.speakers, first: 5 * index, row }),
                    gain,
                    rooms,
                    moves,
                )
            };
            (
                Vec::from_iter(parts.iter().enumerate().map(of_part)),
                rings.as_ref().map(|rings| Page::new(head, rings, gain)),
            )
        };
        let built = map_in_parallel(&Vec::from_iter(equalizers.iter().copied().zip(&row.0)), build);
        let mut pages = Vec::new();
        for (variants, page) in built {
            parts.iter_mut().zip(variants).for_each(|(part, variants)| part.variants.0.push(variants));
            pages.extend(page);
        }
        Self { layout, parts, grid: rings.map(|rings| HrirGrid::new(rings, pages)) }
    }
}
