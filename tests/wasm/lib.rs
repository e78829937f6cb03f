//! Work for the engine and for training that gives the same numbers natively and as WebAssembly.

use widthpot_engine::{Settings, Widener};
use widthpot_training::{Exercise, Round, Side, Time};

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

/// The log's rows and the summary of a round of each drill, for a listener who hears a fifth too narrow.
pub fn play_rounds() -> String {
    let mut text = String::new();
    for drill in Exercise::drill_ids() {
        let mut round = Round::new(&Exercise::of(drill).unwrap().with_questions(20), &Settings::default(), 7);
        loop {
            let first = heard_width(&mut round, Side::First);
            round.tick(30.0);
            let wider =
                if heard_width(&mut round, Side::Second) > first + 2.0 { Side::Second } else { Side::First };
            round.set_answer(0.8 * first);
            let picked = round.answer().is_none().then_some(wider);
            let row = round.submit(picked, Time::new(1_900_000_000, 3600).unwrap()).unwrap();
            text += &format!("{:?}\n", Vec::from_iter(row.cells()));
            if !round.advance() {
                break;
            }
        }
        text += &format!("{:?}\n", round.summary());
    }
    text
}

fn heard_width(round: &mut Round, side: Side) -> f32 {
    round.listen(side);
    round.settings().unwrap().get("width").unwrap().parse().unwrap()
}

/// Widens in that one of [`MODES`], or after the last plays the rounds. Gives the address of the result's
/// length in four bytes, which its bytes follow.
// SAFETY: nothing else in the module has this name.
#[cfg_attr(target_family = "wasm", unsafe(no_mangle))]
pub extern "C" fn work(index: usize) -> *const u8 {
    let bytes = match MODES.get(index) {
        Some(mode) => widen(mode).into_iter().flat_map(f32::to_le_bytes).collect(),
        None => play_rounds().into_bytes(),
    };
    [&(bytes.len() as u32).to_le_bytes()[..], &bytes].concat().leak().as_ptr()
}
