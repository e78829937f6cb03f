//! Checks a block's buffers before nice-plug sees them. It trusts a host to bring the layout that was
//! agreed, and reads out of bounds if one does not.

use crate::plugin::link::Status;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The main output and the two further ones of the largest layout.
const MAX_BUSES: usize = 3;

/// A C array, which may be null or have a negative length.
///
/// # Safety
/// If not, it must be that long, and live for `'a`.
pub unsafe fn array<'a, T>(start: *const T, len: impl TryInto<usize>) -> &'a [T] {
    let len = len.try_into().unwrap_or(0);
    // SAFETY: as the caller promises.
    if start.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(start, len) } }
}

/// One bus's channels. Any of them may be null.
pub type Bus<'a> = &'a [*mut f32];

/// Call [`Self::agree`] on activation, and [`Self::prepare`] on the audio thread before each block.
pub struct BusGuard {
    /// The channels of each output bus. All are zero until the plugin is active.
    agreed: [AtomicUsize; MAX_BUSES],
    /// Ardour agrees to the channels that are connected, and then brings all that the plugin first had.
    takes_surplus: bool,
    status: Arc<Status>,
}

impl BusGuard {
    pub fn new(status: Arc<Status>, takes_surplus: bool) -> Self {
        Self { agreed: Default::default(), takes_surplus, status }
    }

    pub fn agree(&self, mut outputs: impl Iterator<Item = usize>) {
        self.agreed.iter().for_each(|channels| channels.store(outputs.next().unwrap_or(0), Relaxed));
    }

    pub fn is_active(&self) -> bool {
        self.main_channels() > 0
    }

    /// A main output that fits may have more. nice-plug must not see those.
    pub fn main_channels(&self) -> usize {
        self.agreed[0].load(Relaxed)
    }

    /// Copies the input to the main output, with silence for what is missing. True if the plugin can
    /// then work on the outputs in place. Otherwise the audio has passed through.
    ///
    /// # Safety
    /// Each channel that is not null must hold `frames` samples.
    pub unsafe fn prepare<'a>(
        &self,
        input: Bus,
        outputs: impl Iterator<Item = Bus<'a>> + Clone,
        frames: usize,
    ) -> bool {
        let mut agreed =
            self.agreed.iter().map(|channels| channels.load(Relaxed)).take_while(|&count| count > 0);
        let is_whole = |bus: Bus, channels: usize| {
            (self.takes_surplus || bus.len() == channels)
                && bus.get(..channels).is_some_and(|used| used.iter().all(|channel| !channel.is_null()))
        };
        let mut buses = outputs.clone();
        let fits = self.is_active()
            && agreed.all(|channels| buses.next().is_some_and(|bus| is_whole(bus, channels)));
        let mut given = 0;
        for (index, bus) in outputs.enumerate() {
            for (channel, &to) in bus.iter().enumerate().filter(|(_, to)| !to.is_null()) {
                let source = if input.len() == 1 && channel == 1 && !fits { 0 } else { channel };
                // SAFETY: as the caller promises. A host may use one buffer for both.
                unsafe {
                    match input.get(source).filter(|from| index == 0 && !from.is_null()) {
                        Some(&from) if from == to => {}
                        Some(&from) => std::ptr::copy(from, to, frames),
                        None => to.write_bytes(0, frames),
                    }
                }
                given += 1;
            }
        }
        // With no audio at all, the host only hands over parameters.
        if frames > 0 && given > 0 && self.is_active() {
            self.status.set_forced_outputs((!fits).then_some(given));
        }
        fits
    }
}
