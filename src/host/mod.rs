//! The boundary with CLAP and VST3 hosts.
//!
//! The entry points are written here and not by nice-plug's macros, since its wrappers report a
//! bounce too late: under VST3 one set-up behind, and under CLAP only after a restart that the
//! host may put off. A bounce must hold no quiz audio from its first sample.

mod buses;
mod clap;
mod clap_shim;
mod clap_surround;
mod instance;
mod kinds;
mod shim_link;
mod symbols;
#[cfg(test)]
mod tests;
mod vst3;
mod vst3_handler;
mod vst3_shim;
mod vst3_state;
