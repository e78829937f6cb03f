//! Stands between a VST3 host and some of nice-plug's `IAudioProcessor` methods.

use super::buses::{Bus, BusGuard, array};
use super::shim_link::{Format, ShimLink};
use super::vst3_handler::Vst3ControllerShim;
use super::vst3_state::Vst3ComponentShim;
use crate::app::HostRequest;
use crate::engine::{Layout, MAX_CHANNELS, Surround};
use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    AudioBusBuffers, BusDirection, BusDirections_, IAudioProcessor, IAudioProcessorVtbl, ProcessData,
    ProcessModes_, ProcessSetup, SpeakerArr, SpeakerArrangement, SymbolicSampleSizes_, kInfiniteTail,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    int32, kInvalidArgument, kNotInitialized, kResultOk, tresult, uint32,
};
use nice_plug::wrapper::vst3::vst3::{ComPtr, ComWrapper};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Weak};

/// nice-plug has no name for more channels than this.
const MAX_NAMED: u32 = 8;

/// Widthpot Surround's first arrangement, which is no layout.
const UNNAMED: SpeakerArrangement = (1 << MAX_CHANNELS) - 1;

/// For the arrangements of an input and an output. A host that knows only a count sets the lowest bits.
fn buses_of([input, output]: [SpeakerArrangement; 2]) -> [Layout; 2] {
    let named = match output {
        SpeakerArr::kAmbi1stOrderACN => Some(Surround::Ambix1),
        SpeakerArr::kAmbi2cdOrderACN => Some(Surround::Ambix2),
        SpeakerArr::kAmbi3rdOrderACN => Some(Surround::Ambix3),
        mask => Surround::of_mask(mask),
    };
    let [inputs, outputs] = [input, output].map(|arrangement| arrangement.count_ones() as usize);
    let bus = named.map_or(Layout::unnamed_bus(outputs), Layout::of_surround);
    [if inputs == outputs { bus } else { Layout::of_count(inputs) }, bus]
}

/// One instance's table of methods, and what they have noted.
#[repr(C)]
struct Vst3ProcessorShim {
    methods: IAudioProcessorVtbl,
    original: IAudioProcessorVtbl,
    buses: Arc<BusGuard>,
    controller: Arc<Vst3ControllerShim>,
    _component: Arc<Vst3ComponentShim>,
    /// nice-plug panics at a block before that.
    is_set_up: AtomicBool,
    /// Some hosts announce a bounce in the set-up, and others only with each block.
    set_up_offline: AtomicBool,
    block_offline: AtomicBool,
    /// nice-plug says 0 until the first block, which would cut a room off the end of a bounce.
    tail: AtomicU32,
    /// What the host has set for the main input and output. It expects to read the same back.
    arrangements: [AtomicU64; 2],
    /// It is weak, as the link holds this shim.
    link: Weak<ShimLink>,
}

impl Format for Arc<Vst3ProcessorShim> {
    fn is_offline(&self) -> bool {
        self.set_up_offline.load(Relaxed) || self.block_offline.load(Relaxed)
    }

    fn note_tail(&self, frames: u32) {
        self.tail.store(frames, Relaxed);
    }

    fn ask(&self, request: HostRequest) {
        if request == HostRequest::MarkChanged {
            self.controller.set_dirty();
        }
    }
}

fn is_offline(mode: int32) -> bool {
    i64::from(mode) == i64::from(ProcessModes_::kOffline)
}

// SAFETY, for the methods below: they are only reached through a `Vst3ProcessorShim`'s first field, with the
// host's valid arguments.

unsafe fn shim<'a>(this: *mut IAudioProcessor) -> &'a Vst3ProcessorShim {
    unsafe { &*(*this).vtbl.cast::<Vst3ProcessorShim>() }
}

unsafe extern "system" fn setup_processing(this: *mut IAudioProcessor, setup: *mut ProcessSetup) -> tresult {
    unsafe {
        let shim = shim(this);
        shim.set_up_offline.store(setup.as_ref().is_some_and(|setup| is_offline(setup.processMode)), Relaxed);
        shim.block_offline.store(false, Relaxed);
        let result = (shim.original.setupProcessing)(this, setup);
        shim.is_set_up.fetch_or(result == kResultOk, Relaxed);
        result
    }
}

unsafe extern "system" fn process(this: *mut IAudioProcessor, block: *mut ProcessData) -> tresult {
    unsafe {
        let (shim, Some(block)) = (shim(this), block.as_ref()) else { return kInvalidArgument };
        if i64::from(block.symbolicSampleSize) != i64::from(SymbolicSampleSizes_::kSample32)
            || block.numSamples < 0
        {
            return kInvalidArgument;
        }
        shim.block_offline.store(is_offline(block.processMode), Relaxed);
        let channels =
            |bus: &AudioBusBuffers| -> Bus { array(bus.__field0.channelBuffers32, bus.numChannels) };
        let input = array(block.inputs, block.numInputs).first().map(channels).unwrap_or_default();
        let outputs = array(block.outputs, block.numOutputs).iter().map(channels);
        let fits = shim.buses.prepare(input, outputs, block.numSamples as usize);
        if !shim.is_set_up.load(Relaxed) {
            return kNotInitialized;
        }
        shim.controller.forget_waiting();
        // With no outputs, nice-plug only takes the parameters.
        let outputs = if fits { block.numOutputs } else { 0 };
        let mut block =
            ProcessData { inputs: std::ptr::null_mut(), numInputs: 0, numOutputs: outputs, ..*block };
        let (agreed, mut trimmed) = (shim.buses.main_channels() as int32, None);
        if let Some(main) = array(block.outputs, outputs).first().filter(|main| main.numChannels > agreed) {
            (block.outputs, block.numOutputs) =
                (trimmed.insert(AudioBusBuffers { numChannels: agreed, ..*main }), 1);
        }
        (shim.original.process)(this, &mut block)
    }
}

/// A quiz can begin at any time, and VST3 has no way to wake a plugin that the host has suspended.
unsafe extern "system" fn tail(this: *mut IAudioProcessor) -> uint32 {
    let shim = unsafe { shim(this) };
    let is_bounce = shim.set_up_offline.load(Relaxed) || shim.block_offline.load(Relaxed);
    if is_bounce { shim.tail.load(Relaxed) } else { kInfiniteTail }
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
            (shim(this).original.setBusArrangements)(this, inputs, input_count, outputs, output_count);
        if result == kResultOk {
            let (shim, asked) = (shim(this), [*inputs, *outputs]);
            shim.arrangements.iter().zip(asked).for_each(|(own, asked)| own.store(asked, Relaxed));
            if let Some(buses) = shim.link.upgrade().as_ref().and_then(|link| link.surround.as_ref()) {
                *buses.lock() = buses_of(asked);
            }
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
        let is_output = i64::from(direction) == i64::from(BusDirections_::kOutput);
        let asked = shim(this).arrangements[usize::from(is_output)].load(Relaxed);
        let is_surround = shim(this).link.upgrade().is_some_and(|link| link.surround.is_some());
        if (asked.count_ones() <= MAX_NAMED && !is_surround) || index != 0 || out.is_null() {
            return (shim(this).original.getBusArrangement)(this, direction, index, out);
        }
        out.write(asked);
        kResultOk
    }
}

pub fn create<P: Vst3Plugin>() -> Option<ComPtr<IAudioProcessor>> {
    let processor = ComWrapper::new(Wrapper::<P>::new()).to_com_ptr::<IAudioProcessor>()?;
    let (link, controller, component) = (ShimLink::of_newest()?, processor.cast()?, processor.cast()?);
    // SAFETY: nobody else has the object yet. Each new table starts with a copy of the old one, and
    // the plugin inside the object keeps it alive.
    unsafe {
        let original = *(*processor.as_ptr()).vtbl;
        let controller = Vst3ControllerShim::install(&controller, link.params.clone());
        let shim = Arc::new(Vst3ProcessorShim {
            methods: IAudioProcessorVtbl {
                setupProcessing: setup_processing,
                process,
                getTailSamples: tail,
                setBusArrangements: set_arrangements,
                getBusArrangement: arrangement,
                ..original
            },
            original,
            buses: link.buses.clone(),
            _component: Vst3ComponentShim::install(&component, controller.clone()),
            controller,
            is_set_up: AtomicBool::new(false),
            set_up_offline: AtomicBool::new(false),
            block_offline: AtomicBool::new(false),
            tail: AtomicU32::new(0),
            arrangements: [(); 2].map(|()| AtomicU64::new(if link.surround.is_some() { UNNAMED } else { 0 })),
            link: Arc::downgrade(&link),
        });
        (*processor.as_ptr()).vtbl = Arc::as_ptr(&shim).cast();
        link.format.get_or_init(|| Box::new(shim));
    }
    Some(processor)
}
