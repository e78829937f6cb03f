//! A session that several threads use, and that finishes its work without a window.

use super::job::Job;
use super::session::Session;
use crate::plugin::InstanceState;
use parking_lot::{Mutex, MutexGuard};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

const PAUSE: Duration = Duration::from_millis(100);
/// Some hosts save the whole state each time that they hear of a change.
const BETWEEN_MARKS: Duration = Duration::from_millis(500);
const FAULT: &str =
    "Widthpot met a fault while it worked in the background. Check that what you chose has loaded.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HostRequest {
    MarkChanged,
    /// The host has stopped the audio at the plugin's word, and is to start it again.
    Wake,
}

/// Passes requests on to the host, if there is one.
#[derive(Default)]
struct HostLink {
    send: OnceLock<Box<dyn Fn(HostRequest) + Send + Sync>>,
    marked: Mutex<Option<Instant>>,
}

impl HostLink {
    /// It unlocks the session first, as the host may call back at once.
    fn report(&self, mut session: MutexGuard<Session>) {
        let mut marked = self.marked.lock();
        let marks = session.project.has_changed && marked.is_none_or(|then| then.elapsed() >= BETWEEN_MARKS);
        if marks {
            (session.project.has_changed, *marked) = (false, Some(Instant::now()));
        }
        let wakes = session.interface.is_visible && session.project.status.is_asleep.load(Relaxed);
        drop((marked, session));
        let requests = [marks.then_some(HostRequest::MarkChanged), wakes.then_some(HostRequest::Wake)];
        if let Some(send) = self.send.get() {
            requests.into_iter().flatten().for_each(send);
        }
    }
}

/// The window's thread and the host's main thread both reach the session through [`Self::with`]. While
/// a load or an unsaved answer is pending, a worker advances it too, as a window that is closed, hidden
/// or covered paints no frames.
pub struct SharedSession {
    /// First, so that it has ended before the session is dropped.
    worker: Mutex<Option<Job<()>>>,
    /// Changed only while the session is locked, so that no new work is missed.
    is_worker_needed: Arc<AtomicBool>,
    session: Arc<Mutex<Session>>,
    host: Arc<HostLink>,
    pub state: Arc<InstanceState>,
}

impl SharedSession {
    pub fn new(session: Session) -> Arc<Self> {
        let (state, session) = (session.project.state.clone(), Arc::new(Mutex::new(session)));
        let (worker, is_worker_needed, host) = Default::default();
        Arc::new(Self { worker, is_worker_needed, session, host, state })
    }

    /// `send` is called on any thread but the audio thread.
    pub fn connect(&self, send: impl Fn(HostRequest) + Send + Sync + 'static) {
        self.host.send.get_or_init(|| Box::new(send));
    }

    pub fn with<R>(&self, work: impl FnOnce(&mut Session) -> R) -> R {
        let mut session = self.session.lock();
        let result = work(&mut session);
        let starts = session.has_work() && !self.is_worker_needed.swap(true, Relaxed);
        self.host.report(session);
        if starts {
            self.start_worker();
        }
        result
    }

    /// As the project has it. This never waits for a frame.
    pub fn window_size(&self) -> [f32; 2] {
        self.state.stored.lock().window
    }

    fn start_worker(&self) {
        let (session, host, is_needed) =
            (self.session.clone(), self.host.clone(), self.is_worker_needed.clone());
        *self.worker.lock() = Some(Job::start(move |progress| {
            loop {
                std::thread::sleep(PAUSE);
                progress.report(0.0)?;
                let mut session = session.lock();
                // Whatever panics, the other loads and the unsaved answers still need this thread.
                if catch_unwind(AssertUnwindSafe(|| session.advance(PAUSE.as_secs_f64()))).is_err() {
                    session.notices.report("advance", FAULT.into());
                }
                if !session.has_work() {
                    is_needed.store(false, Relaxed);
                    return Ok(());
                }
                drop(catch_unwind(AssertUnwindSafe(|| host.report(session))));
            }
        }));
    }
}
