//! Input and Balance: mends a stereo track before anything else hears it.

use crate::block::{Block, Feed, SILENCE};
use crate::dsp::router::Router;
use crate::dsp::{Transition, db_to_gain};
use crate::layout::Layout;
use crate::settings::{Input, Settings, Source};

const UNCHANGED: [[f32; 2]; 2] = [[1.0, 0.0], [0.0, 1.0]];

impl Settings {
    /// Whether the input is taken for a left and a right channel, so that Input and Balance apply.
    pub fn reads_stereo(&self, feed: Feed) -> bool {
        feed.source(self.source) != Source::Five && ![Layout::NONE, Layout::MONO].contains(&feed.layout())
    }
}

/// What left and right each give left and right.
pub fn repair_gains(input: Input, balance: f32) -> [[f32; 2]; 2] {
    let gains = match input {
        Input::Normal => UNCHANGED,
        Input::Swap => [[0.0, 1.0], [1.0, 0.0]],
        Input::InvertLeft => [[-1.0, 0.0], [0.0, 1.0]],
        Input::InvertRight => [[1.0, 0.0], [0.0, -1.0]],
        Input::Left => [[1.0, 1.0], [0.0, 0.0]],
        Input::Right => [[0.0, 0.0], [1.0, 1.0]],
    };
    // Half on each side, so that a track that leans keeps about its loudness.
    let tilt = db_to_gain(balance / 2.0);
    gains.map(|[left, right]| [left / tilt, right * tilt])
}

/// Lives on the audio thread. It leaves the samples untouched unless it has something to do.
pub struct InputRepair {
    router: Router<2, 2>,
    target: Option<(Input, f32)>,
}

impl InputRepair {
    pub fn new(rate: f32) -> Self {
        Self { router: Router::new(rate), target: None }
    }

    /// The next block starts right at its settings.
    pub fn reset(&mut self) {
        self.target = None;
    }

    pub fn process(&mut self, settings: &Settings, feed: Feed, block: &mut Block) {
        let wanted = if settings.reads_stereo(feed) {
            (settings.input, settings.balance)
        } else {
            (Input::Normal, 0.0)
        };
        let before = self.target.replace(wanted);
        if before != self.target {
            let gains = repair_gains(wanted.0, wanted.1);
            self.router.set_target(&gains, Transition::jump_if(before.is_none()));
        }
        if !(self.router.is_at_rest() && self.router.targets() == UNCHANGED) {
            let mut mended = [SILENCE; 2];
            self.router.add(&block.channels, &mut mended, block.frames);
            block.channels[..2].copy_from_slice(&mended);
        }
    }
}
