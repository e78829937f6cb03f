//! Early reflections by image sources, each heard through the head from its own direction.

use super::shape::{SPEAKER_METRES, Shape};
use super::sum::add;
use crate::hrir::{Direction, EarPair, HrirInterpolator};
use crate::panning::pan::SPEED_OF_SOUND;

/// The listener is a little off the middle, so that opposite walls do not reflect in step.
const LISTENER_PLACE: [f32; 2] = [0.47, 0.42];
const EAR_HEIGHT: f32 = 1.2;
/// Images along each axis, on either side. Further ones arrive after the tail has taken over.
const IMAGES: i32 = 5;

/// As a head hears them that is turned `yaw` degrees to the right.
pub fn render(shape: &Shape, head: &HrirInterpolator, speaker: Direction, yaw: f32, len: usize) -> EarPair {
    let listener = [LISTENER_PLACE[0] * shape.size[0], LISTENER_PLACE[1] * shape.size[1], EAR_HEIGHT];
    let offsets: [Vec<f32>; 3] = std::array::from_fn(|axis| {
        let (source, side) =
            (listener[axis] + SPEAKER_METRES * speaker.unit()[axis] as f32, shape.size[axis]);
        (-IMAGES..=IMAGES)
            .map(|image| {
                image as f32 * side + if image % 2 == 0 { source } else { side - source } - listener[axis]
            })
            .collect()
    });
    // Images fill space evenly, one to a room. Scaling them to the wanted density stands for
    // loudspeakers that send less to the walls than to the listener.
    let natural = 4.0 * std::f32::consts::PI * SPEED_OF_SOUND * SPEAKER_METRES.powi(2)
        / shape.size.iter().product::<f32>();
    let mut images = Vec::new();
    for way in offsets[0]
        .iter()
        .flat_map(|&x| offsets[1].iter().map(move |&y| [x, y]))
        .flat_map(|[x, y]| offsets[2].iter().map(move |&z| [x, y, z]))
    {
        let metres = way.iter().map(|part| part * part).sum::<f32>().sqrt();
        let time = (metres - SPEAKER_METRES) / SPEED_OF_SOUND;
        if (1e-4..shape.mixing).contains(&time) {
            let power = shape.density() / natural * (1.0 - shape.tail_share(time).powi(2));
            let gain = power.sqrt() * SPEAKER_METRES / metres * 10f32.powf(-3.0 * time / shape.seconds);
            let from = Direction::towards(way.map(f64::from));
            images.push((
                Direction { azimuth: from.azimuth - yaw, ..from },
                (time * head.rate).round() as usize,
                gain,
            ));
        }
    }
    let mut ears = [vec![0.0; len], vec![0.0; len]];
    for (direction, delay, gain) in images {
        ears.iter_mut()
            .zip(head.measured(head.nearest(direction)))
            .for_each(|(ear, response)| add(&mut ear[delay..], response, gain));
    }
    ears
}
