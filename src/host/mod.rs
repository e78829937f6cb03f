//! The boundary with CLAP and VST3 hosts.
//!
//! The entry points are written here and not by nice-plug's macros, since its wrappers report a
//! bounce too late: under VST3 one set-up behind, and under CLAP only after a restart that the
//! host may put off. A bounce must hold no quiz audio from its first sample.
//!
//! nice-plug 0.4.2 provides the CLAP and VST3 wrappers, but `host` has its own entry points, and shims in front of
//! them. A `ShimLink` joins one plugin to its shims.
//!
//! | Problem | What Widthpot does |
//! | --- | --- |
//! | nice-plug can announce a new CLAP latency outside `activate`, which the standard forbids. | Asks the host for one restart, and announces the latency inside `activate`. |
//! | In VST3, nice-plug reports offline mode only at the next `setupProcessing` call. In CLAP, it does so only after the host restarts the plugin. | Reads the mode directly from the host's calls, because a bounce must be free of quiz audio from its first sample. |
//! | In VST3, it reports a tail of 0 until the first block, which would cut the room off the end of a bounce. | `Vst3ProcessorShim` reports the real tail in a bounce, and otherwise an endless one. |
//! | It reads out of bounds if a block's buses differ from the layout, or are null. | `BusGuard` checks each block first, and passes the audio through if it does not fit. Widthpot Surround also takes a bus with channels to spare, as Ardour brings one. |
//! | In VST3, it does not tell the host of a loaded state's values, and saves no value that has not come with audio. | `vst3_state` has the host read them again, and applies waiting values before a save. |
//! | It cannot mark a project as changed, or tell a CLAP host that it may sleep. | `clap_shim` and `vst3_handler` call the host themselves. |
//! | On Linux, it reaches a VST3 host's main thread only through an open editor. | Marks the project as the editor closes, if a load is still under way. A later mark waits until the host's main thread asks for a parameter or the editor. |
//! | It knows a bus only by its count of channels. | The VST3 shim keeps the arrangement that the host set. `clap_surround` adds the types of port, and the surround and ambisonic extensions. |
//! | clap-wrapper never tells an Audio Unit of a bounce. | Treats every block of an Audio Unit as a recording, with no way to go on. |
//! | Some hosts, such as Ardour, close the editor by hiding its window, and do not tell the plugin. | `editor/window/` checks whether the window is visible. |
//! | A plugin cannot close a system file dialog. | If the plugin is removed while one is open, its shared library stays loaded. |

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
