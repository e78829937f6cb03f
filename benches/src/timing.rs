//! Test signals, and the race between contenders.

use cpu_time::ProcessTime;
use widthpot_engine::internal::dsp::convolver::Responses;

/// Five inputs to two ears, for one block.
pub type Process = Box<dyn FnMut([&[f32]; 5], [&mut [f32]; 2])>;
pub type Inputs = [Vec<f32>; 5];

pub const PASSES: usize = 7;
/// Small enough to stay in the cache, as a host's buffers do.
const INPUT_FRAMES: usize = 8192;
const FRAMES_PER_PASS: usize = 16 * INPUT_FRAMES;

fn noise(len: usize, seed: u64) -> Vec<f32> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| rng.f32() - 0.5).collect()
}

pub fn responses(taps: usize) -> Responses {
    std::array::from_fn(|input| std::array::from_fn(|ear| noise(taps, (2 * input + ear) as u64)))
}

pub fn busy_inputs() -> Inputs {
    std::array::from_fn(|input| noise(INPUT_FRAMES, 100 + input as u64))
}

pub struct Contender {
    pub process: Process,
    pub inputs: Inputs,
    /// Block lengths, taken in turn.
    pub blocks: Vec<usize>,
}

impl Contender {
    pub fn new(process: Process, block: usize) -> Self {
        Self { process, inputs: busy_inputs(), blocks: vec![block] }
    }

    /// Runs one pass, and says how many frames that was. `around` has to make each call.
    pub fn pass(&mut self, mut around: impl FnMut(&mut dyn FnMut())) -> usize {
        let mut ears = [[0.0; 1024]; 2];
        let (mut at, mut done) = (0, 0);
        for &block in self.blocks.iter().cycle() {
            at = if at + block > INPUT_FRAMES { 0 } else { at };
            around(&mut || {
                (self.process)(
                    self.inputs.each_ref().map(|input| &input[at..at + block]),
                    ears.each_mut().map(|ear| &mut ear[..block]),
                )
            });
            std::hint::black_box(&ears);
            (at, done) = (at + block, done + block);
            if done >= FRAMES_PER_PASS {
                break;
            }
        }
        done
    }

    /// The output for one more block.
    pub fn sample(&mut self) -> Vec<f32> {
        let block = self.blocks[0];
        let mut ears = [vec![0.0; block], vec![0.0; block]];
        (self.process)(
            self.inputs.each_ref().map(|input| &input[..block]),
            ears.each_mut().map(Vec::as_mut_slice),
        );
        ears.concat()
    }
}

/// CPU nanoseconds per frame of the whole process, so worker threads count. The contenders take
/// turns, so that a slow spell of the machine falls on all, and each keeps its best pass.
pub fn race(contenders: &mut [Contender]) -> Vec<f64> {
    let mut best = vec![f64::MAX; contenders.len()];
    for _ in 0..PASSES {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let start = ProcessTime::now();
            let frames = contender.pass(|call| call());
            *best = best.min(start.elapsed().as_nanos() as f64 / frames as f64);
        }
    }
    best
}
