//! Runs audio through the engine.

use crate::Audio;
use std::sync::Arc;
use widthpot_engine::internal::hrir::HrirSet;
use widthpot_engine::internal::{BLOCK, Block, Engine, Feed, FilterBank, Layout, Setting, Settings};

pub fn engine(rate: f32, outputs: usize) -> Engine {
    Engine::new(bank(rate), Layout::of_count(outputs))
}

/// Kept for the whole run, as banks are slow to build.
pub fn bank(rate: f32) -> Arc<FilterBank> {
    static KEPT: parking_lot::Mutex<Vec<Arc<FilterBank>>> = parking_lot::Mutex::new(Vec::new());
    let mut kept = KEPT.lock();
    kept.push(FilterBank::shared(&HrirSet::built_in(), Default::default(), rate));
    kept[kept.len() - 1].clone()
}

pub fn settings(text: &str) -> Settings {
    let mut settings = Settings::default();
    for (id, value) in text.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        let setting = Setting::from_id(id).unwrap();
        settings.set(setting, setting.parse(value).unwrap());
    }
    settings
}

/// Runs `input` through in blocks of the given lengths, with the settings of each block's first frame.
pub fn run_with(
    engine: &mut Engine,
    input: &Audio,
    blocks: &[usize],
    settings_at: impl Fn(usize) -> Settings,
) -> Audio {
    let mut output = vec![Vec::new(); engine.outputs().channels()];
    let (mut block, mut result) = (Block::default(), Block::default());
    for &frames in blocks.iter().cycle() {
        let at = output[0].len();
        block.frames = frames.min(input[0].len() - at);
        if block.frames == 0 {
            break;
        }
        let end = at + block.frames;
        block.load(input.iter().map(|samples| &samples[at..end]));
        engine.process(&settings_at(at), Feed::Bus(Layout::of_count(input.len())), &mut block, &mut result);
        output.iter_mut().zip(&result.channels).for_each(|(all, new)| all.extend(&new[..result.frames]));
    }
    output
}

/// As many outputs as the mode uses.
pub fn run(rate: f32, settings: Settings, input: &Audio) -> Audio {
    let bank = if rate == 48_000.0 && !settings.layout.is_set() {
        bank(rate)
    } else {
        FilterBank::only(&HrirSet::built_in(), rate, &settings)
    };
    run_with(&mut Engine::new(bank, settings.output_layout()), input, &[BLOCK], |_| settings)
}
