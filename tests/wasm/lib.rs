//! Work for the engine and for training that gives the same numbers natively and as WebAssembly.

use widthpot_engine::{Settings, Widener};
use widthpot_training::internal::{Exercise, Round};

const RATE: u32 = 48_000;
const FRAMES: usize = 24_000;

/// Between them they use every stage of the engine.
pub const MODES: [&str; 3] = [
    "output=headphones room=studio source=spread width=50 match=on",
    "output=direct room=dry source=spread widening=natural width=45 bass=120 yaw=30 tone=on",
    "output=stereo source=spread widening=natural width=55 low=50 follow=align x=0.3",
];

/// White noise from integers alone, so that every platform has the same.
pub fn input() -> [Vec<f32>; 2] {
    let mut state = 1u32;
    let mut sample = |_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 8) as f32 / (1 << 25) as f32 - 0.25
    };
    [(); 2].map(|()| (0..FRAMES).map(&mut sample).collect())
}

/// The left channel and then the right.
pub fn widen(mode: &str) -> Vec<f32> {
    let mut settings = Settings::default();
    for (id, value) in mode.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        settings.set(id, value).unwrap();
    }
    let mut output = [vec![0.0; FRAMES], vec![0.0; FRAMES]];
    Widener::new(RATE, 2, &settings).unwrap().process(&input(), &mut output);
    output.concat()
}

/// The reference and the error of each question, for a listener who hears everything a fifth too narrow.
pub fn play_round() -> Vec<f32> {
    let mut round = Round::new(Exercise::default(), 7);
    let mut figures = Vec::new();
    loop {
        round.set_answer(0.8 * round.stimulus().unwrap().width);
        let record = round.submit(None).unwrap();
        figures.extend([record.reference, record.error().unwrap()]);
        if !round.advance() {
            return figures;
        }
    }
}

/// Widens in that one of [`MODES`], or after the last plays a round. Gives the address of the count of
/// numbers, which the numbers follow.
// SAFETY: nothing else in the module has this name.
#[cfg_attr(target_family = "wasm", unsafe(no_mangle))]
pub extern "C" fn work(index: usize) -> *const f32 {
    let numbers = MODES.get(index).map_or_else(play_round, |mode| widen(mode));
    [vec![numbers.len() as f32], numbers].concat().leak().as_ptr()
}
