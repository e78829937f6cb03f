//! The 1€ filter (Casiez, Roussel and Vogel 2012): a low-pass that opens as its input moves faster.

use crate::HeadPose;

/// The corner for the speed itself.
const SPEED_HZ: f32 = 2.0;

#[derive(Clone, Copy)]
struct OneEuro {
    value: f32,
    speed: f32,
}

impl OneEuro {
    /// The corner is `still_hz` at rest, and rises by `slope` for each unit a second.
    fn step(&mut self, input: f32, seconds: f32, [still_hz, slope]: [f32; 2]) -> f32 {
        let share = |hz: f32| 1.0 / (1.0 + 1.0 / (std::f32::consts::TAU * hz * seconds));
        self.speed += share(SPEED_HZ) * ((input - self.value) / seconds - self.speed);
        self.value += share(still_hz + slope * self.speed.abs()) * (input - self.value);
        self.value
    }
}

#[derive(Default)]
pub(crate) struct PoseSmoother(Option<([OneEuro; 3], f64)>);

impl PoseSmoother {
    /// Under 2 cm and 8° a second.
    pub fn is_still(&self) -> bool {
        self.0.is_some_and(|([across, _, turn], _)| across.speed.abs() < 0.02 && turn.speed.abs() < 8.0)
    }

    /// `time` is in seconds.
    pub fn step(&mut self, HeadPose { x, distance, yaw }: HeadPose, time: f64) -> HeadPose {
        let at_rest = [x, distance, yaw].map(|value| OneEuro { value, speed: 0.0 });
        let ([across, along, turn], before) = self.0.get_or_insert((at_rest, time));
        let seconds = ((time - std::mem::replace(before, time)) as f32).max(1e-3);
        HeadPose {
            x: across.step(x, seconds, [0.4, 20.0]),
            // It comes from the face's size, which wavers most and is heard least.
            distance: along.step(distance, seconds, [0.25, 3.0]),
            yaw: turn.step(yaw, seconds, [0.25, 0.06]),
        }
    }
}

#[test]
fn a_steady_turn_lags_by_under_eighty_milliseconds_at_any_frame_rate() {
    for (rate, speed) in
        [15.0, 30.0, 60.0].into_iter().flat_map(|rate| [15.0, 60.0, 240.0].map(|speed| (rate, speed)))
    {
        let mut smoother = PoseSmoother::default();
        let poses = (0..=rate as u32).map(|frame| {
            let time = f64::from(frame) / rate;
            smoother.step(HeadPose { yaw: speed * time as f32, ..HeadPose::default() }, time)
        });
        let lag = 1.0 - poses.fold(0.0, |_, pose| pose.yaw) / speed;
        assert!(lag < 0.08, "{lag} s at {speed}° a second and {rate} Hz");
    }
}
