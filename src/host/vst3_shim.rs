//! Stands between a VST3 host and some of nice-plug's `IAudioProcessor` methods.

use super::wrapping::{Wrapping, attach};
use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    BusDirection, IAudioProcessor, IAudioProcessorVtbl, ProcessData, ProcessModes_, ProcessSetup,
    SpeakerArrangement,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{int32, kResultOk, tresult, uint32};
use nice_plug::wrapper::vst3::vst3::{ComPtr, ComWrapper};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};

/// nice-plug has no name for more channels than this.
const MAX_NAMED: u32 = 8;

/// One instance's table of methods, and what they have noted.
#[repr(C)]
struct Vst3ProcessorShim {
    methods: IAudioProcessorVtbl,
    original: IAudioProcessorVtbl,
    /// Some hosts announce a bounce in the set-up, and others only with each block.
    set_up_offline: AtomicBool,
    block_offline: AtomicBool,
    /// nice-plug says 0 until the first block, which would cut a room off the end of a bounce.
    tail: AtomicU32,
    /// What the host has set for the main buses. It expects to read the same back.
    arrangement: AtomicU64,
}

impl Wrapping for Arc<Vst3ProcessorShim> {
    fn is_offline(&self) -> bool {
        self.set_up_offline.load(Relaxed) || self.block_offline.load(Relaxed)
    }

    fn note_tail(&self, frames: u32) {
        self.tail.store(frames, Relaxed);
    }
}

fn is_offline(mode: int32) -> bool {
    i64::from(mode) == i64::from(ProcessModes_::kOffline)
}

// SAFETY, for the methods below: they are only reached through a `Vst3ProcessorShim`'s first field, with the
// host's valid arguments.

unsafe fn watch<'a>(this: *mut IAudioProcessor) -> &'a Vst3ProcessorShim {
    unsafe { &*(*this).vtbl.cast::<Vst3ProcessorShim>() }
}

unsafe extern "system" fn setup_processing(this: *mut IAudioProcessor, setup: *mut ProcessSetup) -> tresult {
    unsafe {
        watch(this)
            .set_up_offline
            .store(setup.as_ref().is_some_and(|setup| is_offline(setup.processMode)), Relaxed);
        (watch(this).original.setupProcessing)(this, setup)
    }
}

unsafe extern "system" fn process(this: *mut IAudioProcessor, data: *mut ProcessData) -> tresult {
    unsafe {
        watch(this)
            .block_offline
            .store(data.as_ref().is_some_and(|data| is_offline(data.processMode)), Relaxed);
        (watch(this).original.process)(this, data)
    }
}

unsafe extern "system" fn tail(this: *mut IAudioProcessor) -> uint32 {
    unsafe { (watch(this).original.getTailSamples)(this).max(watch(this).tail.load(Relaxed)) }
}

unsafe extern "system" fn set_arrangements(
    this: *mut IAudioProcessor,
    inputs: *mut SpeakerArrangement,
    input_count: int32,
    outputs: *mut SpeakerArrangement,
    output_count: int32,
) -> tresult {
    unsafe {
        let result =
            (watch(this).original.setBusArrangements)(this, inputs, input_count, outputs, output_count);
        if result == kResultOk {
            watch(this).arrangement.store(*outputs, Relaxed);
        }
        result
    }
}

unsafe extern "system" fn arrangement(
    this: *mut IAudioProcessor,
    direction: BusDirection,
    index: int32,
    out: *mut SpeakerArrangement,
) -> tresult {
    unsafe {
        let asked = watch(this).arrangement.load(Relaxed);
        if asked.count_ones() <= MAX_NAMED || index != 0 || out.is_null() {
            return (watch(this).original.getBusArrangement)(this, direction, index, out);
        }
        out.write(asked);
        kResultOk
    }
}

pub fn create<P: Vst3Plugin>() -> Option<ComPtr<IAudioProcessor>> {
    let processor = ComWrapper::new(Wrapper::<P>::new()).to_com_ptr::<IAudioProcessor>()?;
    // SAFETY: nobody else has the object yet. The new table starts with a copy of the old one, and
    // the plugin inside the object keeps it alive.
    unsafe {
        let original = *(*processor.as_ptr()).vtbl;
        let watch = Arc::new(Vst3ProcessorShim {
            methods: IAudioProcessorVtbl {
                setupProcessing: setup_processing,
                process,
                getTailSamples: tail,
                setBusArrangements: set_arrangements,
                getBusArrangement: arrangement,
                ..original
            },
            original,
            set_up_offline: AtomicBool::new(false),
            block_offline: AtomicBool::new(false),
            tail: AtomicU32::new(0),
            arrangement: AtomicU64::new(0),
        });
        let table = Arc::as_ptr(&watch).cast();
        if attach(Box::new(watch)) {
            (*processor.as_ptr()).vtbl = table;
        }
    }
    Some(processor)
}

#[test]
fn the_tail_is_known_before_the_first_block() {
    use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{IAudioProcessorTrait, IComponent, IComponentTrait};
    struct Classic;
    impl super::kinds::Kind for Classic {
        const NAME: &str = "";
        const CLAP_ID: &str = "";
        const VST3_ID: [u8; 16] = [0; 16];
        const FEATURE: nice_plug::prelude::ClapFeature = super::kinds::Stereo::FEATURE;
        const LAYOUTS: &[nice_plug::prelude::AudioIOLayout] = super::kinds::Stereo::LAYOUTS;

        fn defaults() -> crate::engine::Settings {
            crate::engine::tests::settings("source=spread")
        }
    }
    let _bank = crate::engine::tests::bank(48_000.0);
    let processor = create::<super::instance::Instance<Classic>>().unwrap();
    let mut setup =
        ProcessSetup { processMode: 0, symbolicSampleSize: 0, maxSamplesPerBlock: 64, sampleRate: 48_000.0 };
    // SAFETY: the calls are a host's, in a host's order.
    unsafe {
        processor.setupProcessing(&mut setup);
        processor.cast::<IComponent>().unwrap().setActive(1);
        processor.setProcessing(1);
        assert_eq!(processor.getTailSamples(), (crate::dsp::spread::RING_SECONDS * 48_000.0) as u32);
    }
}
