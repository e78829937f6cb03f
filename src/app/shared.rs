//! A session that several threads use, and that finishes its work without a window.

use super::job::Job;
use super::session::Session;
use crate::plugin::Parameters;
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(100);

/// The window's thread and the host's main thread both reach the session through [`Self::with`]. While
/// a load or an unsaved answer is pending, a worker advances it too, as a window that is closed, hidden
/// or covered paints no frames.
pub struct SharedSession {
    /// First, so that it has ended before the session is dropped.
    worker: Mutex<Option<Job<()>>>,
    /// Changed only while the session is locked, so that no new work is missed.
    is_worker_needed: Arc<AtomicBool>,
    session: Arc<Mutex<Session>>,
    pub params: Arc<Parameters>,
}

impl SharedSession {
    pub fn new(session: Session) -> Arc<Self> {
        let (params, session) = (session.project.params.clone(), Arc::new(Mutex::new(session)));
        Arc::new(Self { worker: Mutex::default(), is_worker_needed: Arc::default(), session, params })
    }

    pub fn with<R>(&self, work: impl FnOnce(&mut Session) -> R) -> R {
        let mut session = self.session.lock();
        let result = work(&mut session);
        let starts = session.has_work() && !self.is_worker_needed.swap(true, Relaxed);
        drop(session);
        if starts {
            self.start_worker();
        }
        result
    }

    /// As the project has it. This never waits for a frame.
    pub fn window_size(&self) -> [f32; 2] {
        self.params.stored.lock().window
    }

    fn start_worker(&self) {
        let (session, is_needed) = (self.session.clone(), self.is_worker_needed.clone());
        *self.worker.lock() = Some(Job::start(move |progress| {
            loop {
                std::thread::sleep(PAUSE);
                progress.report(0.0)?;
                let mut session = session.lock();
                session.advance(PAUSE.as_secs_f64());
                if !session.has_work() {
                    is_needed.store(false, Relaxed);
                    return Ok(());
                }
            }
        }));
    }
}
