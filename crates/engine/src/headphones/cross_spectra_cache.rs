//! The spectra of moving responses, which Loudness Match needs. Only building allocates.

use super::hrir_grid::{Bearings, HrirGrid};
use super::variant::Variant;
use crate::dsp::cross_spectra::{CrossSpectra, Spectra, frame_size};
use crate::dsp::spectrum::Complex32;
use crate::dsp::vector::vectorized;
use crate::panning::pan::SOURCES;
use crate::settings::Room;
use fearless_simd::Level;
use realfft::{RealFftPlanner, RealToComplex};
use std::sync::Arc;

/// All that the moving responses depend on.
#[derive(Clone, Copy, PartialEq)]
pub struct MovingPaths {
    pub bearings: Bearings,
    pub room: Room,
    /// What each of the five sounds gives the fixed loudspeakers, which play the room.
    pub feeds: [[f32; 5]; SOURCES],
}

/// Keeps the cross-spectra of the moving responses between blocks. It lives on the audio thread.
pub struct CrossSpectraCache {
    /// The latest first. There are two, for the reference and the present.
    known: [(Option<MovingPaths>, CrossSpectra); 2],
    transform: Arc<dyn RealToComplex<f32>>,
    responses: [Vec<f32>; 2],
    spectra: Spectra,
    scratch: Vec<Complex32>,
}

impl CrossSpectraCache {
    pub fn new(rate: f32) -> Self {
        let transform = RealFftPlanner::new().plan_fft_forward(frame_size(rate));
        Self {
            known: [(); 2].map(|()| (None, CrossSpectra::zero(rate))),
            responses: [(); 2].map(|()| transform.make_input_vec()),
            spectra: std::array::from_fn(|_| [(); 2].map(|()| transform.make_output_vec())),
            scratch: transform.make_scratch_vec(),
            transform,
        }
    }

    /// The cross-spectra of the moving responses, together with the coherent part of the fixed ones.
    pub fn paths(&mut self, grid: &HrirGrid, variant: &Variant, wanted: &MovingPaths) -> &CrossSpectra {
        if self.known[0].0 != Some(*wanted) {
            self.known.swap(0, 1);
        }
        if self.known[0].0.replace(*wanted) == Some(*wanted) {
            return &self.known[0].1;
        }
        let mut blends = Default::default();
        grid.blend(&wanted.bearings, &mut blends);
        for ((blend, feeds), spectra) in blends.iter().zip(wanted.feeds).zip(&mut self.spectra) {
            grid.table.fold(blend, &mut self.responses);
            for (ear, (response, spectrum)) in self.responses.iter_mut().zip(spectra).enumerate() {
                response.iter_mut().for_each(|tap| *tap *= variant.direct_gain);
                // The sizes are the plan's own, so this cannot fail.
                let _ = self.transform.process_with_scratch(response, spectrum, &mut self.scratch);
                let fixed = variant.fixed_paths.iter().flat_map(|(means, _)| means.iter().zip(feeds));
                for (means, gain) in fixed.filter(|(_, gain)| *gain != 0.0) {
                    spectrum.iter_mut().zip(&means[ear]).for_each(|(bin, mean)| *bin += mean * gain);
                }
            }
        }
        vectorized(
            Level::new(),
            #[inline(always)]
            || self.known[0].1.set(&self.spectra),
        );
        &self.known[0].1
    }
}
