//! The user's headphone correction, and how it reaches the audio thread of every instance in the process.

use crate::engine::correction::{self, Corrector};
use crate::engine::dsp::Transition;
use crate::engine::dsp::convolver::{Convolver, Filters};
use crate::files::correction::Headphones;
use crate::files::folders::Home;
use crate::files::{read_at_most, store};
use anyhow::Result;
use parking_lot::Mutex;
use std::path::PathBuf;
use std::sync::{Arc, Weak};
use triple_buffer::{Input, Output, TripleBuffer};

/// The audio thread leaves its old convolver in place of the new one, so that it is freed here.
type Delivery = Option<Box<Convolver>>;

struct Outlet {
    rate: f32,
    input: Input<Delivery>,
    receiver: Weak<()>,
}

#[derive(Default)]
struct Sent {
    /// The file, as it was last read or written.
    bytes: Option<Vec<u8>>,
    /// By rate.
    filters: Vec<(f32, Arc<Filters>)>,
    outlets: Vec<Outlet>,
}

/// One for each data folder. Never on the audio thread.
pub struct SharedHeadphones {
    file: PathBuf,
    /// It stays locked while filters are made. Lock it before `present`.
    sent: Mutex<Sent>,
    present: Mutex<Option<Arc<Headphones>>>,
}

impl SharedHeadphones {
    pub fn of(home: &Home) -> Arc<Self> {
        static ALL: Mutex<Vec<Weak<SharedHeadphones>>> = Mutex::new(Vec::new());
        let (mut all, file) = (ALL.lock(), home.headphones());
        all.retain(|shared| shared.strong_count() > 0);
        let found = all.iter().filter_map(Weak::upgrade).find(|shared| shared.file == file);
        found.unwrap_or_else(|| {
            let shared = Arc::new(Self { file, sent: Mutex::default(), present: Mutex::default() });
            all.push(Arc::downgrade(&shared));
            shared
        })
    }

    pub fn present(&self) -> Option<Arc<Headphones>> {
        self.present.lock().clone()
    }

    /// Takes up what another process has saved. It is false if the file is damaged.
    pub fn reload(&self) -> bool {
        let mut sent = self.sent.lock();
        let bytes = read_at_most(&self.file, store::MAX_BYTES).ok();
        if bytes != sent.bytes {
            self.send(&mut sent, bytes.as_deref().and_then(Headphones::from_json).map(Arc::new));
            sent.bytes = bytes;
        }
        sent.bytes.is_none() || self.present().is_some()
    }

    /// It is heard even if it cannot be saved.
    pub fn change(&self, headphones: Option<Arc<Headphones>>) -> Result<()> {
        let mut sent = self.sent.lock();
        self.send(&mut sent, headphones.clone());
        Headphones::save(headphones.as_deref(), &self.file)?;
        sent.bytes = headphones.map(|headphones| headphones.to_json().into_bytes());
        Ok(())
    }

    fn send(&self, Sent { filters, outlets, .. }: &mut Sent, headphones: Option<Arc<Headphones>>) {
        *self.present.lock() = headphones;
        filters.clear();
        outlets.retain(|outlet| outlet.receiver.strong_count() > 0);
        outlets.iter_mut().for_each(|outlet| outlet.input.write(self.convolver(filters, outlet.rate)));
    }

    fn convolver(&self, filters: &mut Vec<(f32, Arc<Filters>)>, rate: f32) -> Delivery {
        let headphones = self.present()?;
        if filters.iter().all(|own| own.0 != rate) {
            filters.push((rate, correction::filters(headphones.applied(headphones.is_on).responses(rate))));
        }
        filters.iter().find(|own| own.0 == rate).map(|own| Box::new(Convolver::new(own.1.clone())))
    }

    /// For an instance that is being activated.
    pub(super) fn connect(&self, rate: f32) -> HeadphoneStage {
        self.reload();
        let (mut sent, (mut input, output), alive) =
            (self.sent.lock(), TripleBuffer::default().split(), Arc::new(()));
        input.write(self.convolver(&mut sent.filters, rate));
        sent.outlets.retain(|outlet| outlet.receiver.strong_count() > 0);
        sent.outlets.push(Outlet { rate, input, receiver: Arc::downgrade(&alive) });
        let mut stage = HeadphoneStage { corrector: Corrector::new(rate), output, slot: 0, _alive: alive };
        stage.receive();
        stage
    }
}

/// The last thing that happens to an instance's output. It lives on the audio thread.
pub(super) struct HeadphoneStage {
    corrector: Corrector,
    output: Output<Delivery>,
    /// The one that holds the newest filter.
    slot: usize,
    _alive: Arc<()>,
}

impl HeadphoneStage {
    fn receive(&mut self) {
        if self.corrector.is_free(1 - self.slot) && self.output.update() {
            self.slot = 1 - self.slot;
            self.corrector.swap(self.slot, self.output.output_buffer_mut());
        }
    }

    pub fn reset(&mut self) {
        self.corrector.reset();
    }

    pub fn tail(&self) -> usize {
        self.corrector.tail(self.slot)
    }

    pub fn process(&mut self, channels: &mut [&mut [f32]], applies: bool, transition: Transition) {
        self.receive();
        self.corrector.set_target(applies.then_some(self.slot), transition);
        if let [left, right, ..] = channels {
            self.corrector.process(left, right);
        }
    }
}
