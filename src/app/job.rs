//! Slow work on a thread of its own.

use anyhow::{Result, anyhow, ensure};
use atomic_float::AtomicF32;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::JoinHandle;

#[derive(Default)]
pub struct Progress {
    done: AtomicF32,
    cancelled: AtomicBool,
}

impl Progress {
    /// Reports a share from 0 to 1. Fails once nobody wants the result any more.
    pub fn report(&self, done: f32) -> Result<()> {
        self.done.store(done, Relaxed);
        ensure!(!self.cancelled.load(Relaxed), "it was cancelled");
        Ok(())
    }
}

/// Dropping a job cancels it and waits, so that no thread outlives the plugin's code.
pub struct Job<T> {
    thread: Option<std::io::Result<JoinHandle<Result<T>>>>,
    progress: Arc<Progress>,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        let progress = Arc::<Progress>::default();
        let shared = progress.clone();
        let thread = std::thread::Builder::new().name("widthpot-job".into()).spawn(move || work(&shared));
        Self { thread: Some(thread), progress }
    }

    /// Asks the work to stop, without waiting for it.
    pub fn cancel(&self) {
        self.progress.cancelled.store(true, Relaxed);
    }

    pub fn progress(&self) -> f32 {
        self.progress.done.load(Relaxed)
    }

    /// Empties `slot` and gives the result, once the job in it has ended. A panic is an error.
    pub fn finished(slot: &mut Option<Self>) -> Option<Result<T>> {
        let ended = |job: &mut Self| !matches!(&job.thread, Some(Ok(thread)) if !thread.is_finished());
        Self::wait(&mut slot.take_if(ended))
    }

    /// As [`Self::finished`], but waits for the end.
    pub fn wait(slot: &mut Option<Self>) -> Option<Result<T>> {
        // The job is held until then, as dropping it would cancel the work.
        let mut job = slot.take()?;
        Some(match job.thread.take()? {
            Ok(thread) => {
                thread.join().unwrap_or_else(|_| Err(anyhow!("a fault in Widthpot stopped the work")))
            }
            Err(error) => Err(error.into()),
        })
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancelled.store(true, Relaxed);
        // A job that talks to the host may be the last to hold the plugin, and cannot wait for itself.
        if let Some(Ok(thread)) = self.thread.take()
            && thread.thread().id() != std::thread::current().id()
        {
            drop(thread.join());
        }
    }
}
