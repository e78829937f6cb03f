//! The two plugins. They differ only in their names, layouts and defaults.

use crate::engine::{Layout, Settings};
use nice_plug::prelude::*;

pub trait Kind: Send + 'static {
    const NAME: &str;
    const CLAP_ID: &str;
    const VST3_ID: [u8; 16];
    const FEATURE: ClapFeature;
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
    const FEATURE: ClapFeature = ClapFeature::Surround;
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
    const FEATURE: ClapFeature = ClapFeature::Stereo;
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
