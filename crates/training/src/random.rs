//! Draws that a seed makes alike on every platform. `fastrand` draws a `usize` otherwise where it has 32 bits,
//! as in WebAssembly, so `clippy.toml` forbids those methods.

use fastrand::Rng;

pub fn pick<T: Copy>(items: &[T], rng: &mut Rng) -> T {
    items[rng.u64(..items.len() as u64) as usize]
}

pub fn shuffle<T>(items: &mut [T], rng: &mut Rng) {
    for last in 1..items.len() {
        items.swap(last, rng.u64(..=last as u64) as usize);
    }
}
