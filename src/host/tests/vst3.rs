use super::*;
use crate::app::{Command, Edit};
use crate::engine::{Layout, Surround};
use crate::host::instance::Instance;
use crate::host::kinds::{Five, OnBus};
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    IBStream, IBStreamTrait, TBool, int32, int64, kNotInitialized, kResultOk, tresult,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};
use parking_lot::Mutex;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::thread::{self, ThreadId};

// SAFETY, for all below: every pointer is null or valid, which is all that a host owes.

fn create<K: Kind>() -> (ComPtr<IAudioProcessor>, Arc<SharedSession>) {
    widthpot_testkit::bank(48_000.0);
    (crate::host::vst3_shim::create::<Instance<K>>().unwrap(), NEWEST_SESSION.take().unwrap())
}

fn start(processor: &ComPtr<IAudioProcessor>, is_bounce: bool) {
    let mode = if is_bounce { ProcessModes_::kOffline as int32 } else { 0 };
    let mut setup = ProcessSetup {
        processMode: mode,
        symbolicSampleSize: 0,
        maxSamplesPerBlock: 64,
        sampleRate: 48_000.0,
    };
    unsafe {
        processor.setupProcessing(&mut setup);
        processor.cast::<IComponent>().unwrap().setActive(1);
        processor.setProcessing(1);
    }
}

fn process(processor: &ComPtr<IAudioProcessor>, input: &mut Buffers, output: &mut Buffers) -> tresult {
    let bus = |channels, count: usize| AudioBusBuffers {
        numChannels: count as int32,
        silenceFlags: 0,
        __field0: AudioBusBuffers__type0 { channelBuffers32: channels },
    };
    let (mut inputs, mut outputs) = (input.buses(bus), output.buses(bus));
    unsafe {
        processor.process(&mut ProcessData {
            numSamples: FRAMES as int32,
            numInputs: inputs.len() as int32,
            numOutputs: outputs.len() as int32,
            inputs: start_of(&mut inputs),
            outputs: start_of(&mut outputs),
            ..std::mem::zeroed()
        })
    }
}

#[test]
fn no_count_of_buses_or_channels_crashes() {
    for (agreed, (processor, session)) in
        [(2, create::<Stereo>()), (5, create::<Five>()), (16, create::<OnBus>())]
    {
        let [mut input, mut output] = [0.1, 0.0].map(|level| Buffers::new(Buses::Of(1, agreed), level));
        assert_eq!(process(&processor, &mut input, &mut output), kNotInitialized);
        start(&processor, false);
        survives_every_shape(agreed, &session, |input, output| {
            assert_eq!(process(&processor, input, output), kResultOk)
        });
    }
}

#[test]
fn the_tail_is_endless_but_in_a_bounce_where_it_is_known_before_the_first_block() {
    let (processor, _) = create::<Classic>();
    for (is_bounce, tail) in
        [(false, kInfiniteTail), (true, (crate::engine::sources::spread::RING_SECONDS * 48_000.0) as u32)]
    {
        start(&processor, is_bounce);
        assert_eq!(unsafe { processor.getTailSamples() }, tail);
    }
}

#[test]
fn surround_takes_its_layout_from_the_speaker_arrangement() {
    use SpeakerArr::*;
    let named = [
        (k50, Surround::FiveZero),
        (k51, Surround::FiveOne),
        (k71Music, Surround::SevenOne),
        (k51_4, Surround::FiveOneFour),
        (k71_4, Surround::SevenOneFour),
        (kAmbi1stOrderACN, Surround::Ambix1),
        (kAmbi2cdOrderACN, Surround::Ambix2),
        (kAmbi3rdOrderACN, Surround::Ambix3),
    ];
    let named = named.map(|(arrangement, layout)| (arrangement, Layout::of_surround(layout)));
    for (mut output, bus) in
        named.into_iter().chain([(k71Cine, Layout::unnamed_bus(8)), (0xFFF, Layout::unnamed_bus(12))])
    {
        for (mut input, inputs) in [(output, bus), (kStereo, Layout::STEREO), (kMono, Layout::MONO)] {
            let ((processor, session), mut read) = (create::<OnBus>(), [0; 2]);
            unsafe {
                assert_eq!(processor.setBusArrangements(&mut input, 1, &mut output, 1), kResultOk);
                (0..)
                    .zip(&mut read)
                    .for_each(|(direction, read)| _ = processor.getBusArrangement(direction, 0, read));
            }
            start(&processor, false);
            let status = session.with(|session| session.project.status.clone());
            assert_eq!((read, status.inputs(), status.outputs()), ([input, output], inputs, bus));
        }
    }
}

#[test]
fn surround_plays_a_bus_that_comes_with_more_channels_than_were_agreed() {
    let (processor, session) = create::<OnBus>();
    let [mut from, mut to] = [SpeakerArr::k51; 2];
    assert_eq!(unsafe { processor.setBusArrangements(&mut from, 1, &mut to, 1) }, kResultOk);
    session.with(|session| {
        crate::plugin::Automation::set(&*session.project.params, crate::engine::Setting::Width, 60.0)
    });
    start(&processor, false);
    let [mut input, mut output] = [0.01, f32::NAN].map(|level| Buffers::new(Buses::Of(1, 16), level));
    assert_eq!(process(&processor, &mut input, &mut output), kResultOk);
    let changed = (0..16).filter(|&channel| output.samples[0][channel] != input.samples[0][channel]);
    assert_eq!(Vec::from_iter(changed), [0, 1, 4, 5]);
}

/// Notes the thread of each call that marks the project, and the flags of each restart.
#[derive(Default)]
struct Handler(Mutex<Vec<ThreadId>>, Mutex<Vec<int32>>);

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

macro_rules! accept {
    ($($name:ident($($argument:ty),*)),*) => {
        $(unsafe fn $name(&self, $(_: $argument),*) -> tresult {
            kResultOk
        })*
    };
}

impl IComponentHandlerTrait for Handler {
    accept!(beginEdit(ParamID), performEdit(ParamID, ParamValue), endEdit(ParamID));

    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        self.1.lock().push(flags);
        kResultOk
    }
}

impl IComponentHandler2Trait for Handler {
    accept!(requestOpenEditor(*const std::ffi::c_char), startGroupEdit(), finishGroupEdit());

    unsafe fn setDirty(&self, state: TBool) -> tresult {
        self.0.lock().extend((state != 0).then(|| thread::current().id()));
        kResultOk
    }
}

fn with_handler() -> (ComPtr<IEditController>, Arc<SharedSession>, ComWrapper<Handler>) {
    let ((processor, session), handler) = (create::<Stereo>(), ComWrapper::new(Handler::default()));
    let controller = processor.cast::<IEditController>().unwrap();
    unsafe { controller.setComponentHandler(handler.to_com_ptr::<IComponentHandler>().unwrap().as_ptr()) };
    (controller, session, handler)
}

#[test]
fn a_change_of_stored_state_marks_the_project() {
    let (_controller, session, handler) = with_handler();
    session.with(|session| session.send(Command::Edit(Edit::Window([900.0, 650.0]))));
    assert_eq!(*handler.0.lock(), []);
    session.with(|session| session.send(Command::Edit(Edit::Rove(false))));
    assert_eq!(*handler.0.lock(), [thread::current().id()]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_change_on_another_thread_marks_the_project_on_the_main_one() {
    let (controller, session, handler) = with_handler();
    let change = || session.with(|session| session.send(Command::Edit(Edit::Rove(false))));
    thread::scope(|scope| drop(scope.spawn(change)));
    for _ in 0..2000 {
        if handler.0.lock().is_empty() {
            thread::sleep(std::time::Duration::from_millis(10));
            unsafe { controller.getParamNormalized(0) };
        }
    }
    unsafe { controller.getParamNormalized(0) };
    assert_eq!(*handler.0.lock(), [thread::current().id()]);
}

#[test]
fn closing_the_window_during_a_load_marks_the_project_while_the_main_thread_is_at_hand() {
    let (_controller, session, handler) = with_handler();
    session.with(|session| {
        session.send(Command::Select(crate::plugin::Selection::Input));
        session.set_visible(false);
    });
    assert_eq!(*handler.0.lock(), [thread::current().id()]);
}

#[derive(Default)]
struct Memory(Mutex<Cursor<Vec<u8>>>);

impl Class for Memory {
    type Interfaces = (IBStream,);
}

unsafe fn answer<T>(place: *mut T, value: T) -> tresult {
    if let Some(place) = unsafe { place.as_mut() } {
        *place = value;
    }
    kResultOk
}

impl IBStreamTrait for Memory {
    unsafe fn read(&self, to: *mut c_void, count: int32, done: *mut int32) -> tresult {
        unsafe {
            answer(
                done,
                self.0.lock().read(std::slice::from_raw_parts_mut(to.cast(), count as usize)).unwrap()
                    as int32,
            )
        }
    }

    unsafe fn write(&self, from: *mut c_void, count: int32, done: *mut int32) -> tresult {
        unsafe {
            answer(
                done,
                self.0.lock().write(std::slice::from_raw_parts(from.cast(), count as usize)).unwrap()
                    as int32,
            )
        }
    }

    unsafe fn seek(&self, by: int64, from: int32, place: *mut int64) -> tresult {
        let to = [SeekFrom::Start(by as u64), SeekFrom::Current(by), SeekFrom::End(by)][from as usize];
        unsafe { answer(place, self.0.lock().seek(to).unwrap() as int64) }
    }

    unsafe fn tell(&self, place: *mut int64) -> tresult {
        unsafe { self.seek(0, 1, place) }
    }
}

#[test]
fn a_value_that_no_audio_has_brought_is_saved_and_a_host_hears_of_it_when_it_is_loaded() {
    let [(saver, ..), (loader, _, handler)] = [with_handler(), with_handler()];
    start(&saver.cast().unwrap(), false);
    let memory = ComWrapper::new(Memory::default());
    let stream = memory.to_com_ptr::<IBStream>().unwrap();
    unsafe {
        let mut first = std::mem::zeroed();
        saver.getParameterInfo(0, &mut first);
        saver.setParamNormalized(first.id, 1.0);
        saver.cast::<IComponent>().unwrap().getState(stream.as_ptr());
        memory.0.lock().rewind().unwrap();
        assert!(loader.getParamNormalized(first.id) < 1.0);
        loader.cast::<IComponent>().unwrap().setState(stream.as_ptr());
        assert_eq!(loader.getParamNormalized(first.id), 1.0);
    }
    assert_eq!(*handler.1.lock(), [RestartFlags_::kParamValuesChanged]);
}
