//! Five sounds that can be anywhere around the head, and glide from place to place.

use super::block::Channel;
use super::convolver_fader::ConvolverFader;
use super::hrir_grid::{Bearings, HrirGrid};
use crate::dsp::convolver::{STRETCH, TimeVaryingConvolver};
use crate::dsp::pan::{SOURCES, turn};
use crate::dsp::smoother::Smoother;
use crate::hrir::RINGS;

/// A faster move would change the response too much from one stretch to the next.
const TIME_CONSTANT: f32 = 0.006;

pub struct MovingSourceRenderer {
    mover: TimeVaryingConvolver,
    gate: ConvolverFader,
    course: Course,
}

/// [`Bearings`] on their way, a stretch at a time.
struct Course {
    azimuths: [Smoother; SOURCES],
    rings: [Smoother; RINGS],
    pages: [Smoother; 2],
    /// The mover has not been given the present ones.
    is_news: bool,
}

impl Course {
    fn step(&mut self) -> Option<Bearings> {
        let mut glides = self.azimuths.iter().chain(&self.rings).chain(&self.pages);
        (std::mem::take(&mut self.is_news) || glides.any(|glide| glide.steady().is_none())).then(|| {
            Bearings {
                azimuths: self.azimuths.each_mut().map(Smoother::step),
                rings: self.rings.each_mut().map(Smoother::step),
                pages: self.pages.each_mut().map(Smoother::step),
            }
        })
    }
}

impl MovingSourceRenderer {
    pub fn new(atlas: &HrirGrid, rate: f32) -> Self {
        let glide = Smoother::slow(rate / STRETCH as f32, TIME_CONSTANT);
        let course =
            Course { azimuths: [glide; SOURCES], rings: [glide; RINGS], pages: [glide; 2], is_news: true };
        Self {
            mover: TimeVaryingConvolver::new(atlas.table.clone()),
            gate: ConvolverFader::new(rate),
            course,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.gate.is_idle(self.mover.is_ringing())
    }

    pub fn mute(&mut self, jump: bool) {
        self.gate.mute(jump);
    }

    pub fn steer(&mut self, bearings: &Bearings, jump: bool) {
        let (jump, course) = (jump || self.is_idle(), &mut self.course);
        for (glide, azimuth) in course.azimuths.iter_mut().zip(bearings.azimuths) {
            // The short way round. Whole turns come off, or a spinning head would use up the digits.
            glide.shift(360.0 * ((azimuth - glide.target() - turn(glide.target(), azimuth)) / 360.0).round());
            glide.go(azimuth, jump);
        }
        let weights =
            course.rings.iter_mut().zip(bearings.rings).chain(course.pages.iter_mut().zip(bearings.pages));
        weights.for_each(|(glide, weight)| glide.go(weight, jump));
        course.is_news = true;
    }

    /// A gain of zero lets them ring out.
    pub fn aim(&mut self, gain: f32, jump: bool) {
        if gain != 0.0 && self.is_idle() {
            self.mover.reset();
            self.gate.open();
            self.course.is_news = true;
        }
        self.gate.aim(gain, jump);
    }

    /// Adds to `ears`.
    pub fn add(
        &mut self,
        atlas: &HrirGrid,
        inputs: &[Channel; SOURCES],
        ears: &mut [Channel; 2],
        frames: usize,
    ) {
        if !self.is_idle() {
            self.gate.pass(inputs, ears, frames, |inputs, ears| {
                self.mover.process(inputs, ears, || Some(atlas.blends(&self.course.step()?)));
            });
        }
    }
}
