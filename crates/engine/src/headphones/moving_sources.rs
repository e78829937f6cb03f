//! Five sounds that can be anywhere around the head, and glide from place to place.

use super::convolver_fader::ConvolverFader;
use super::hrir_grid::{Bearings, HrirGrid};
use crate::block::Channel;
use crate::dsp::Transition;
use crate::dsp::convolver::{Blend, STRETCH, TimeVaryingConvolver};
use crate::dsp::smoother::Smoother;
use crate::hrir::RINGS;
use crate::panning::pan::{SOURCES, turn};

/// A faster move would change the response too much from one stretch to the next.
const TIME_CONSTANT: f32 = 0.006;
/// A jump of more degrees than the pot can make would click even so. It is made at so many degrees a second.
const LARGEST_JUMP: f32 = 60.0;
const SWEEP_SPEED: f32 = 1200.0;

/// Renders five moving sources for two ears. It lives on the audio thread.
pub struct MovingSourceRenderer {
    convolver: TimeVaryingConvolver,
    fader: ConvolverFader,
    smoothed: SmoothedBearings,
    /// How many of the five there are.
    count: usize,
}

/// [`Bearings`] on their way, a stretch at a time.
struct SmoothedBearings {
    azimuths: [Smoother; SOURCES],
    /// Degrees of a large jump that each has still to be given, and how many it gets in a stretch.
    remaining: [f32; SOURCES],
    sweep_step: f32,
    rings: [Smoother; RINGS],
    pages: [Smoother; 2],
    /// The convolver has not been given the present ones.
    has_changed: bool,
}

impl SmoothedBearings {
    fn step(&mut self) -> Option<Bearings> {
        for (glide, remaining) in
            self.azimuths.iter_mut().zip(&mut self.remaining).filter(|own| *own.1 != 0.0)
        {
            let step = remaining.abs().min(self.sweep_step).copysign(*remaining);
            glide.set_target(glide.target() + step, Transition::Glide);
            *remaining -= step;
        }
        let mut glides = self.azimuths.iter().chain(&self.rings).chain(&self.pages);
        (std::mem::take(&mut self.has_changed) || glides.any(|glide| glide.steady().is_none())).then(|| {
            Bearings {
                azimuths: self.azimuths.each_mut().map(Smoother::step),
                rings: self.rings.each_mut().map(Smoother::step),
                pages: self.pages.each_mut().map(Smoother::step),
            }
        })
    }
}

impl MovingSourceRenderer {
    pub fn new(grid: &HrirGrid, rate: f32, count: usize) -> Self {
        let glide = Smoother::slow(rate / STRETCH as f32, TIME_CONSTANT);
        let smoothed = SmoothedBearings {
            azimuths: [glide; SOURCES],
            remaining: [0.0; SOURCES],
            sweep_step: SWEEP_SPEED * STRETCH as f32 / rate,
            rings: [glide; RINGS],
            pages: [glide; 2],
            has_changed: true,
        };
        Self {
            convolver: TimeVaryingConvolver::new(grid.table.clone()),
            fader: ConvolverFader::new(rate),
            smoothed,
            count,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.fader.is_idle(self.convolver.is_ringing())
    }

    pub fn mute(&mut self, transition: Transition) {
        self.fader.mute(transition);
    }

    pub fn set_target(&mut self, bearings: &Bearings, transition: Transition) {
        let (transition, smoothed) = (transition.or_jump_if(self.is_idle()), &mut self.smoothed);
        for ((glide, remaining), azimuth) in
            smoothed.azimuths.iter_mut().zip(&mut smoothed.remaining).zip(bearings.azimuths)
        {
            // The short way round. Whole turns come off, or a spinning head would use up the digits.
            glide.shift(360.0 * ((azimuth - glide.target() - turn(glide.target(), azimuth)) / 360.0).round());
            let way = azimuth - glide.target();
            let is_swept = transition == Transition::Glide && (*remaining != 0.0 || way.abs() > LARGEST_JUMP);
            *remaining = if is_swept { way } else { 0.0 };
            if !is_swept {
                glide.set_target(azimuth, transition);
            }
        }
        let weights = smoothed
            .rings
            .iter_mut()
            .zip(bearings.rings)
            .chain(smoothed.pages.iter_mut().zip(bearings.pages));
        weights.for_each(|(smoother, weight)| smoother.set_target(weight, transition));
        smoothed.has_changed = true;
    }

    /// A gain of zero lets them ring out.
    pub fn set_gain(&mut self, gain: f32, transition: Transition) {
        if gain != 0.0 && self.is_idle() {
            self.convolver.reset();
            self.fader.open();
            self.smoothed.has_changed = true;
        }
        self.fader.set_target(gain, transition);
    }

    /// Adds to `ears`.
    pub fn add(
        &mut self,
        grid: &HrirGrid,
        inputs: &[Channel; SOURCES],
        ears: &mut [Channel; 2],
        frames: usize,
    ) {
        if !self.is_idle() {
            self.fader.pass(inputs, ears, frames, |inputs, ears| {
                self.convolver.process(inputs, ears, |blends| {
                    let Some(bearings) = self.smoothed.step() else { return false };
                    grid.blend(&bearings, blends);
                    blends[self.count..].iter_mut().for_each(Blend::clear);
                    true
                });
            });
        }
    }
}
