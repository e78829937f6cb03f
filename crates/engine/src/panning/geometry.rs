//! What each source gives each loudspeaker, and how the loudspeakers are aligned.

use super::balance::{self, ROW_METRES, SCREEN_METRES};
use super::listener_pose::ListenerPose;
use super::pan::{self, SOURCES, SPEAKER_ANGLES, turn};
use crate::block::Feed;
use crate::loudspeakers::Alignment;
use crate::settings::{Follow, Match, Mode, Output, PanOverride, Rendition, Rows, Settings, Widening};
use crate::sources::side_law::width_around;

/// A turned head drags a phantom image along by this share of the turn (paper 002).
const DRAG: f32 = 5.0 / 30.0;
/// Paper 004 divides by the angle to a loudspeaker, which vanishes for a listener in line with it.
/// So "straight ahead" is kept this share of the pair's span inside the pair.
const INSIDE: f32 = 0.1;

impl Settings {
    pub(crate) fn pair_alignment(&self, rate: f32) -> Alignment<2> {
        let pose = self.seat();
        Alignment::new(
            &self.calibration.pair,
            self.pair().map(|(angle, far)| pose.metres_to(angle, far)),
            rate,
        )
    }

    /// With one row, the lower five repeat it.
    pub(crate) fn rows_alignment(&self, rate: f32) -> Alignment<10> {
        let (pose, is_two) = (self.seat(), self.rows == Rows::Two);
        let rows = [
            self.calibration.speakers,
            if is_two { self.calibration.lower } else { self.calibration.speakers },
        ];
        let speakers = std::array::from_fn(|index| rows[index / 5][index % 5]);
        let metres = std::array::from_fn(|index| {
            let far = self.distance_of(&speakers[index]);
            pose.metres_to(SPEAKER_ANGLES[index % 5], far)
                .hypot(f32::from(is_two) * far * ROW_METRES / SCREEN_METRES)
        });
        Alignment::new(&speakers, metres, rate)
    }

    /// Degrees that make up for a turned head. The array's middle is `depth` metres ahead.
    fn compensation(&self, pose: ListenerPose, depth: f32) -> f32 {
        let to_middle = match self.follow {
            // The virtual loudspeakers are held still, and nothing more.
            _ if self.output.is_at_ears() => 0.0,
            // Paper 004's listeners sat off the middle, so its law has that part already.
            Follow::Anchor => -pose.yaw,
            _ => pose.hears(0.0, depth),
        };
        // Beyond a right angle the drag shrinks again, as front and back sound alike.
        DRAG * if to_middle.abs() > 90.0 { turn(to_middle, 180.0) } else { to_middle }
    }

    /// The two loudspeakers that [`PanOverride::Balance`] plays, or the stereo pair.
    pub fn balanced_pair(&self) -> [(f32, f32); 2] {
        if self.output == Output::Stereo { self.pair() } else { [self.row()[1], self.row()[3]] }
    }

    /// Paper 004's θ̂, for an image that the sweet spot sees at `place` from −1 to 1, and that is
    /// moved by `shift` degrees.
    pub fn share_of_way(&self, place: f32, shift: f32) -> f32 {
        let (pose, pair) = (self.seat(), self.balanced_pair());
        let [left, right] = pair.map(|(angle, metres)| pose.sees(angle, metres));
        let metres = pair[0].1 + (pair[1].1 - pair[0].1) * (place + 1.0) / 2.0;
        let margin = INSIDE * (right - left);
        let ahead = (left + margin).max(0.0).min(right - margin);
        let angle = pose.sees(place * pair[1].0, metres) + shift - ahead;
        (angle / if angle < 0.0 { ahead - left } else { right - ahead }.max(1e-3)).clamp(-1.0, 1.0)
    }

    /// Degrees at which Position stops: at the outermost loudspeaker, if there are any.
    pub fn position_limit(&self) -> f32 {
        match self.output {
            _ if self.layout.is_set() => 180.0,
            Output::Stereo => self.base,
            Output::Speakers | Output::Headphones => 60.0,
            Output::Direct => 180.0,
        }
    }

    /// With natural widening only if it applies to this feed. A bed has no sources to place or match, and one with
    /// no layout can only pass through.
    pub fn as_fed(&self, feed: Feed) -> Self {
        let widening = if self.is_natural(feed) { Widening::Natural } else { Widening::Classic };
        let output = if self.layout.is_set() { self.output } else { Output::Speakers };
        let position = if self.layout.is_ambisonic() { self.position } else { 0.0 };
        match feed.is_bed() {
            true => Self {
                widening,
                output,
                position,
                wrap: 100.0,
                matching: Match::Off,
                tone: Match::Off,
                ..*self
            },
            false => Self { widening, ..*self },
        }
    }

    /// Whether headphones need more than the five fixed loudspeakers.
    pub fn needs_every_direction(&self) -> bool {
        let has_moved = self.rows == Rows::Two || self.seat() != ListenerPose::default();
        self.output == Output::Direct || (self.output == Output::Headphones && has_moved)
    }
}

impl Rendition {
    /// On a pair, ±60 stands for the loudspeakers. The settings have to be [`Settings::as_fed`].
    pub fn source_angles(&self) -> [f32; SOURCES] {
        let mirror = if self.presentation.is_mirrored { -1.0 } else { 1.0 };
        if self.layout.is_set() {
            return pan::source_angles(mirror * self.width * (self.wrap / 100.0))
                .map(|angle| self.position + angle);
        }
        let (is_pair, limit) = (self.output == Output::Stereo, self.position_limit());
        let centre = self.position.clamp(-limit, limit) * if is_pair { 60.0 / self.base } else { 1.0 };
        let width = match (is_pair && self.widening == Widening::Natural, self.mode) {
            // At 30 the outer parts stand where they were, on the loudspeakers.
            (true, Mode::Sources) => 2.0 * self.width,
            (true, _) if centre != 0.0 => width_around(self.width, centre),
            _ => self.width,
        };
        let angles = pan::source_angles(mirror * width);
        angles.map(|angle| {
            if self.output == Output::Direct { centre + angle } else { (centre + angle).clamp(-60.0, 60.0) }
        })
    }

    /// The gains of the five loudspeakers, or of the five columns of two.
    pub fn row_gains(&self) -> [[f32; 5]; SOURCES] {
        let pose = self.seat();
        match self.presentation.pan_override {
            Some(PanOverride::Speaker(only)) => return [pan::gains(SPEAKER_ANGLES[only % 5]); SOURCES],
            Some(PanOverride::Balance(db)) => {
                let [right, left] = balance::shares(db.into());
                return [[0.0, left, 0.0, right, 0.0]; SOURCES];
            }
            _ if pose == ListenerPose::default() => return self.source_angles().map(pan::gains),
            _ => {}
        }
        let shift = self.compensation(pose, self.radius);
        let seen = self.row().map(|(angle, metres)| pose.sees(angle, metres));
        self.source_angles().map(|angle| {
            if self.follow != Follow::Anchor {
                return pan::gains(angle + shift);
            }
            let wanted = pose.sees(angle, self.radius) + shift;
            let left = seen[1..4].iter().take_while(|&&speaker| speaker < wanted).count();
            let share = (wanted - seen[left]) / (seen[left + 1] - seen[left]).max(1e-3);
            pan::gains(SPEAKER_ANGLES[left] + 30.0 * share.clamp(0.0, 1.0))
        })
    }

    pub(crate) fn pair_gains(&self) -> [[f32; 2]; SOURCES] {
        let pose = self.seat();
        let shift = self.compensation(pose, self.radius * self.base.to_radians().cos());
        self.source_angles().map(|angle| match self.presentation.pan_override {
            Some(PanOverride::Speaker(only)) => [0, 1].map(|side| f32::from(side == only)),
            Some(PanOverride::Balance(db)) => balance::shares((-db).into()),
            _ if self.follow == Follow::Anchor => {
                self.calibration.balance_line.pair(self.share_of_way(angle / 60.0, shift))
            }
            _ => pan::gains(angle + shift * 60.0 / self.base),
        })
    }

    /// The upper row's gain and the lower one's.
    pub(crate) fn row_shares(&self) -> [f32; 2] {
        match (self.rows, self.presentation.pan_override) {
            (Rows::One, _) => [1.0, 0.0],
            (_, Some(PanOverride::Speaker(only))) => [only < 5, only >= 5].map(f32::from),
            (_, Some(PanOverride::Rows(db))) => balance::shares(db.into()),
            _ => balance::shares(self.calibration.height_line.level_difference(self.height)),
        }
    }
}
