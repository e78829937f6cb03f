//! The sizes and buffers that all parts of the convolver share.

use super::lanes::{LANES, Lanes};

pub const INPUTS: usize = 5;
pub const EARS: usize = 2;
pub const TICK: usize = 64;
/// Blocks that are a multiple of this are cheaper.
pub const LONG: usize = 256;

/// One tick of some channels.
pub type TickOf<const CHANNELS: usize> = [[Lanes; TICK / LANES]; CHANNELS];

pub fn grow<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    if buffer.len() < len {
        *buffer = vec![T::default(); len];
    }
}
