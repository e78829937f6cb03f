//! The three plugins. They differ only in their names, layouts and defaults.

use crate::engine::{Choice, Layout, MAX_CHANNELS, Settings, Surround};
use nice_plug::prelude::ClapFeature::{AudioEffect, Utility};
use nice_plug::prelude::*;

pub trait Kind: Send + 'static {
    const NAME: &str;
    const CLAP_ID: &str;
    const VST3_ID: [u8; 16];
    const FEATURES: &[ClapFeature];
    /// Its buses are real surround or Ambisonic ones.
    const IS_SURROUND: bool = false;
    /// Hosts save a layout by its place here, so new ones go last.
    const LAYOUTS: &[AudioIOLayout];

    fn defaults() -> Settings;
}

const fn layout(name: &'static str, inputs: Layout, outputs: Layout) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs.channels() as u32),
        main_output_channels: NonZeroU32::new(outputs.channels() as u32),
        names: PortNames { layout: Some(name), ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }
}

pub struct Five;

impl Kind for Five {
    const NAME: &str = "Widthpot";
    const CLAP_ID: &str = "widthpot.widthpot";
    const VST3_ID: [u8; 16] = *b"WidthpotFiveChan";
    const FEATURES: &[ClapFeature] = &[AudioEffect, ClapFeature::Surround, Utility];
    const LAYOUTS: &[AudioIOLayout] = &[
        layout("Five channels", Layout::ROW, Layout::ROW),
        layout("Six channels", Layout::ROW_AND_SPARE, Layout::ROW_AND_SPARE),
        layout("Ten channels", Layout::TWO_ROWS, Layout::TWO_ROWS),
    ];

    fn defaults() -> Settings {
        Settings::default()
    }
}

pub struct Stereo;

impl Kind for Stereo {
    const NAME: &str = "Widthpot Stereo";
    const CLAP_ID: &str = "widthpot.widthpot-stereo";
    const VST3_ID: [u8; 16] = *b"WidthpotStereo02";
    const FEATURES: &[ClapFeature] = &[AudioEffect, ClapFeature::Stereo, Utility];
    const LAYOUTS: &[AudioIOLayout] = &[
        layout("Stereo", Layout::STEREO, Layout::STEREO),
        layout("Mono to stereo", Layout::MONO, Layout::STEREO),
        AudioIOLayout {
            aux_output_ports: &[new_nonzero_u32(2); 2],
            names: PortNames {
                layout: Some("Three stereo outputs"),
                main_output: Some("Outputs 1-2"),
                aux_outputs: &["Outputs 3-4", "Outputs 5-6"],
                ..PortNames::const_default()
            },
            ..layout("", Layout::STEREO, Layout::STEREO)
        },
    ];

    fn defaults() -> Settings {
        Settings::stereo_insert()
    }
}

pub struct OnBus;

/// Each bus can come in whole, or be fed by a stereo or a mono track.
const FEEDS: [Option<Layout>; 3] = [None, Some(Layout::STEREO), Some(Layout::MONO)];

impl OnBus {
    /// The inputs and outputs at a place in [`Kind::LAYOUTS`]. The first has every channel and no name, for hosts that never
    /// ask for another.
    pub const fn buses(place: usize) -> [Layout; 2] {
        let outputs = match Surround::ALL[place / FEEDS.len()] {
            Surround::Auto => Layout::unnamed_bus(MAX_CHANNELS),
            layout => Layout::of_surround(layout),
        };
        [if let Some(inputs) = FEEDS[place % FEEDS.len()] { inputs } else { outputs }, outputs]
    }
}

impl Kind for OnBus {
    const NAME: &str = "Widthpot Surround";
    const CLAP_ID: &str = "widthpot.widthpot-surround";
    const VST3_ID: [u8; 16] = *b"WidthpotSurround";
    const FEATURES: &[ClapFeature] = &[AudioEffect, ClapFeature::Surround, ClapFeature::Ambisonic, Utility];
    const IS_SURROUND: bool = true;
    const LAYOUTS: &[AudioIOLayout] = &{
        let (mut all, mut place) = ([AudioIOLayout::const_default(); Surround::ALL.len() * FEEDS.len()], 0);
        while place < all.len() {
            let [inputs, outputs] = Self::buses(place);
            // The CLAP shim names them.
            all[place] = layout("Surround", inputs, outputs);
            place += 1;
        }
        all
    };

    fn defaults() -> Settings {
        Settings::surround_insert()
    }
}
