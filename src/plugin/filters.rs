//! How headphone filters are built, reach the audio thread, and come back to be freed.
//!
//! Activation builds only what the present settings need. Once those may change, the audio thread asks
//! [`FilterBuilder`] for the rest, and the engine fades over to them. A bounce builds what it lacks on the spot.

use super::state::InstanceState;
use crate::engine::hrir::{HrirSet, Interpolation};
use crate::engine::{Engine, FilterBank, HeadFilters, Layout, Output, Settings, Surround, Widening};
use parking_lot::Mutex;
use rtrb::{Consumer, Producer, RingBuffer};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering::*};
use std::sync::{Arc, Weak};
use std::thread::JoinHandle;
use triple_buffer::TripleBuffer;

/// Never on the audio thread.
pub struct FilterSender {
    heads: triple_buffer::Input<Option<Box<HeadFilters>>>,
    used: Consumer<Box<HeadFilters>>,
    /// What the audio thread has, or is about to have.
    sent: Option<Weak<FilterBank>>,
    /// None before the first activation.
    rate: Option<f32>,
    outputs: Layout,
    /// Only what the settings need is built at once, and the rest when the audio thread asks.
    is_staged: bool,
    /// It takes the place of the project's head while a round plays.
    trainee_head: Option<Arc<HrirSet>>,
    /// There has been one since the last bounce began.
    had_trainee_head: bool,
}

/// It lives on the audio thread.
pub struct FilterReceiver {
    heads: triple_buffer::Output<Option<Box<HeadFilters>>>,
    used: Producer<Box<HeadFilters>>,
    builder: Option<FilterBuilder>,
    /// The layout for which it has asked for the filters that the engine lacks.
    asked: Option<Surround>,
    is_bouncing: bool,
}

pub fn filter_link() -> (FilterSender, FilterReceiver) {
    let (heads, used) = (TripleBuffer::default().split(), RingBuffer::new(4));
    (
        FilterSender {
            heads: heads.0,
            used: used.1,
            sent: None,
            rate: None,
            outputs: Layout::NONE,
            is_staged: false,
            trainee_head: None,
            had_trainee_head: false,
        },
        FilterReceiver { heads: heads.1, used: used.0, builder: None, asked: None, is_bouncing: false },
    )
}

impl FilterSender {
    pub fn drop_used(&mut self) {
        while self.used.pop().is_ok() {}
    }

    pub fn has_sent(&self) -> bool {
        self.sent.is_some()
    }

    /// For a new engine, which has `bank` already.
    fn restart(&mut self, bank: Option<&Arc<FilterBank>>) {
        self.write(None);
        self.sent = bank.map(Arc::downgrade);
    }

    /// Does nothing if it is in use.
    fn send(&mut self, bank: Arc<FilterBank>) {
        self.drop_used();
        if self.sent.replace(Arc::downgrade(&bank)).is_none_or(|sent| sent.as_ptr() != Arc::as_ptr(&bank)) {
            self.write(Some(HeadFilters::new(bank)));
        }
    }

    fn write(&mut self, filters: Option<Box<HeadFilters>>) {
        self.drop_used();
        self.heads.write(filters);
        *self.heads.input_buffer_mut() = None;
    }
}

impl FilterReceiver {
    /// From now on, activation builds only the filters that the present settings need. Not for the audio thread.
    pub fn build_in_stages(&mut self, state: &Arc<InstanceState>) {
        state.filters.lock().is_staged = self.start_builder(state);
    }

    fn start_builder(&mut self, state: &Arc<InstanceState>) -> bool {
        self.builder = self.builder.take().or_else(|| FilterBuilder::start(state.clone()));
        self.builder.is_some()
    }

    /// The filters for a new engine. Not for the audio thread.
    pub fn activate(
        &mut self,
        state: &Arc<InstanceState>,
        rate: f32,
        outputs: Layout,
    ) -> Option<Arc<FilterBank>> {
        // Even a whole bank lacks the loudspeakers of other layouts.
        self.start_builder(state);
        let mut sender = state.filters.lock();
        (sender.rate, sender.outputs, self.asked) = (Some(rate), outputs, None);
        let bank = state.first_bank(&sender, rate);
        sender.restart(bank.as_ref());
        bank
    }

    /// For a block that has to be on time. What the engine lacks arrives in a later one.
    pub fn deliver(&mut self, engine: &mut Engine, state: &InstanceState, layout: Surround, wants_all: bool) {
        if std::mem::take(&mut self.is_bouncing) {
            state.is_bouncing.store(false, Relaxed);
        }
        let has_handed_back = self.exchange(engine);
        let lacks_some = engine
            .head()
            .bank()
            .map_or(wants_all, |bank| (wants_all && !bank.is_whole()) || !bank.plays(layout));
        if lacks_some && self.asked.replace(layout) != Some(layout) {
            self.builder.iter().for_each(FilterBuilder::ask);
        } else if has_handed_back {
            self.builder.iter().for_each(FilterBuilder::wake);
        }
    }

    /// A bounce has no deadline, and must not depend on how quick another thread is.
    pub fn deliver_offline(&mut self, engine: &mut Engine, state: &InstanceState, settings: &Settings) {
        if !std::mem::replace(&mut self.is_bouncing, true) && state.begin_bounce() {
            with_own_stack(|| state.send_head());
            engine.reset();
            self.exchange(engine);
        }
        if settings.needs_head() && engine.head().bank().is_some_and(|bank| !bank.plays(settings.layout)) {
            with_own_stack(|| state.send_head());
            self.exchange(engine);
        }
        if !engine.head().covers(settings) {
            with_own_stack(|| state.complete_head(|| true));
        }
        self.exchange(engine);
    }

    /// True if it has handed old filters back. It takes them only if there is room, so it frees nothing.
    fn exchange(&mut self, engine: &mut Engine) -> bool {
        let has_handed_back = !self.used.is_full()
            && engine.take_finished_filters().is_some_and(|old| self.used.push(old).is_ok());
        if self.heads.updated() {
            engine.receive_filters(|| {
                self.heads.update();
                self.heads.output_buffer_mut().take()
            });
            self.asked = None;
        }
        has_handed_back
    }
}

impl InstanceState {
    fn ears(&self, heads: &FilterSender) -> (Arc<HrirSet>, Interpolation) {
        let (set, method) = self.stored.lock().ears();
        (heads.trainee_head.clone().unwrap_or(set), method)
    }

    /// Plays through `head`, or through the project's own again. Slow, unless the filters exist already. False if
    /// it has to be tried again, as during a bounce or an activation.
    pub fn listen_through(&self, head: Option<&Arc<HrirSet>>) -> bool {
        let Some(mut heads) = self.filters.try_lock() else { return false };
        if heads.trainee_head.as_ref().map(Arc::as_ptr) == head.map(Arc::as_ptr) {
            return true;
        } else if self.is_bouncing.load(Relaxed) {
            return false;
        }
        (heads.trainee_head, heads.had_trainee_head) = (head.cloned(), true);
        self.send_head_by(&mut heads);
        true
    }

    /// A bounce has only the project's head. True if the engine may have another.
    fn begin_bounce(&self) -> bool {
        let mut heads = self.filters.lock();
        self.is_bouncing.store(true, Relaxed);
        heads.trainee_head = None;
        std::mem::take(&mut heads.had_trainee_head)
    }

    /// The filters to start with at this rate. Natural widening on a stereo pair or a real bus, as on most tracks
    /// of a mix, has none.
    fn first_bank(&self, heads: &FilterSender, rate: f32) -> Option<Arc<FilterBank>> {
        let settings = self.calibrated().on_bus(heads.outputs);
        let is_plain_insert = settings.widening == Widening::Natural
            && (settings.output == Output::Stereo || heads.outputs.is_bus());
        if heads.is_staged && is_plain_insert && !settings.needs_head() && !heads.has_sent() {
            return None;
        }
        let (set, method) = self.ears(heads);
        Some(if heads.is_staged {
            FilterBank::shared_for(&set, rate, &settings)
        } else {
            FilterBank::shared_on(&set, method, rate, settings.layout)
        })
    }

    /// Gives the stored head to the audio thread. Slow, unless its filters exist already.
    pub fn send_head(&self) {
        self.send_head_by(&mut self.filters.lock());
    }

    fn send_head_by(&self, heads: &mut FilterSender) {
        if let Some(bank) = heads.rate.and_then(|rate| self.first_bank(heads, rate)) {
            heads.send(bank);
        }
    }

    /// Gives it all that any settings can ask for, while that `is_wanted`.
    fn complete_head(&self, is_wanted: impl Fn() -> bool) {
        // Or thirty instances would each build the same bank at once.
        static TURN: Mutex<()> = Mutex::new(());
        let complete = || {
            let layout = |heads: &FilterSender| self.params.settings().on_bus(heads.outputs).layout;
            let mut heads = self.filters.lock();
            if !heads.sent.as_ref().and_then(Weak::upgrade).is_some_and(|sent| sent.plays(layout(&heads))) {
                self.send_head_by(&mut heads);
            }
            drop(heads);
            let _turn = TURN.lock();
            let wanted =
                |heads: &FilterSender| heads.rate.map(|rate| (self.ears(heads), rate, layout(heads)));
            let whole = |((set, method), rate, layout)| FilterBank::shared_on(&set, method, rate, layout);
            // It is built without the lock, which the main thread may need, and then found again.
            let first = wanted(&self.filters.lock());
            let Some(_built) = first.filter(|_| is_wanted()).map(whole) else { return };
            let mut heads = self.filters.lock();
            wanted(&heads).map(whole).into_iter().for_each(|bank| heads.send(bank));
        };
        // After a fault, the last good sound goes on.
        drop(std::panic::catch_unwind(AssertUnwindSafe(complete)));
    }
}

#[derive(Default)]
struct Flags {
    is_asked: AtomicBool,
    is_closing: AtomicBool,
}

/// It sleeps until it is asked. Dropping it waits, so that it never outlives the plugin's code.
struct FilterBuilder {
    thread: Option<JoinHandle<()>>,
    flags: Arc<Flags>,
}

impl FilterBuilder {
    /// None if the system gives no thread.
    fn start(state: Arc<InstanceState>) -> Option<Self> {
        let flags = Arc::<Flags>::default();
        let shared = flags.clone();
        let work = move || {
            while !shared.is_closing.load(Acquire) {
                match shared.is_asked.swap(false, AcqRel) {
                    true => state.complete_head(|| !shared.is_closing.load(Acquire)),
                    false => {
                        state.filters.lock().drop_used();
                        std::thread::park();
                    }
                }
            }
        };
        let thread = std::thread::Builder::new().name("widthpot-head".into()).spawn(work).ok()?;
        Some(Self { thread: Some(thread), flags })
    }

    /// It never waits, so the audio thread can call it.
    fn ask(&self) {
        self.flags.is_asked.store(true, Release);
        self.wake();
    }

    /// It then frees the filters that were handed back.
    fn wake(&self) {
        self.thread.iter().for_each(|thread| thread.thread().unpark());
    }
}

impl Drop for FilterBuilder {
    fn drop(&mut self) {
        self.flags.is_closing.store(true, Release);
        self.ask();
        self.thread.take().map(JoinHandle::join);
    }
}

/// Runs `work` on a new thread, and waits for it. Where the system gives no thread, it runs here.
///
/// Building an engine takes about 500 kB of stack, and a host's thread may have less: Ardour activates plugins on
/// its audio thread before an export, and macOS gives 512 kB to any thread but the first.
pub fn with_own_stack<R: Send>(mut work: impl FnMut() -> R + Send) -> R {
    let builder = std::thread::Builder::new().name("widthpot-build".into()).stack_size(4 << 20);
    // Through a pointer, so that its frame cannot be merged into the caller's.
    let work: &mut (dyn FnMut() -> R + Send) = std::hint::black_box(&mut work);
    let ended =
        std::thread::scope(|scope| builder.spawn_scoped(scope, &mut *work).map(|thread| thread.join()));
    match ended {
        Ok(result) => result.unwrap_or_else(|fault| std::panic::resume_unwind(fault)),
        Err(_) => work(),
    }
}
