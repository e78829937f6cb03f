//! One open UDP port, which all instances in the process share.

use super::learn::{KNOWN, Mapping, Messages};
use super::packet::{MAX_BYTES, Reader, Reading};
use super::{Pose, Sender};
use atomic_float::AtomicF32;
use parking_lot::Mutex;
use std::io;
use std::net::{Ipv4Addr, UdpSocket};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::*};
use std::sync::{Arc, Weak};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// How long closing the port can take, and the span over which a flood is counted.
const WINDOW: Duration = Duration::from_millis(20);
/// In one window, which makes 10,000 a second. The system drops the rest.
const MAX_PACKETS: u32 = 200;
/// With no pose for this long, the tracker has stopped.
const PATIENCE: Duration = Duration::from_millis(500);
/// What Learn gets to see: so many addresses, and so many numbers at each.
const MAX_MESSAGES: [usize; 2] = [64, 32];

/// The newest pose, which any thread can read without waiting.
#[derive(Default)]
pub struct Latest {
    /// The position, and the two readings of the yaw.
    values: [AtomicF32; 4],
    is_live: AtomicBool,
    is_closing: AtomicBool,
    /// These count up: packets with a pose, and packets without.
    pub poses: AtomicU32,
    pub strays: AtomicU32,
    /// The address of the last OSC message that was not understood. Not for the audio thread.
    pub unknown_address: Mutex<Option<String>>,
}

impl Latest {
    fn set(&self, position: [f32; 2], yaws: [f32; 2]) {
        self.values
            .iter()
            .zip(position.into_iter().chain(yaws))
            .for_each(|(slot, value)| slot.store(value, Relaxed));
        self.is_live.store(true, Release);
        self.poses.fetch_add(1, Relaxed);
    }

    /// None while nothing is tracked.
    pub fn raw(&self, sender: Sender) -> Option<Pose> {
        let yaw = if sender == Sender::OscYUp { 3 } else { 2 };
        self.is_live.load(Acquire).then(|| [0, 1, yaw].map(|index| self.values[index].load(Relaxed)))
    }
}

/// Reads the packets by what was learned. Each instance may have learned something else.
struct Mapped {
    mapping: Mapping,
    latest: Weak<Latest>,
    heard: Instant,
}

#[derive(Default)]
struct Learning {
    messages: Messages,
    mapped: Vec<Mapped>,
}

impl Learning {
    fn take(&mut self, address: String, mut numbers: Vec<f64>, position: [f32; 2]) {
        for Mapped { mapping, latest, heard } in
            self.mapped.iter_mut().filter(|own| own.mapping.address == address)
        {
            if let (Some(yaw), Some(latest)) = (mapping.yaw(&numbers), latest.upgrade()) {
                latest.set(position, [yaw; 2]);
                *heard = Instant::now();
            }
        }
        if self.messages.len() < MAX_MESSAGES[0] || self.messages.contains_key(&address) {
            numbers.truncate(MAX_MESSAGES[1]);
            self.messages.insert(address, numbers);
        }
    }

    fn expire(&mut self, is_closing: bool) {
        self.mapped.retain(|own| own.latest.strong_count() > 0);
        let silent = self.mapped.iter().filter(|own| is_closing || own.heard.elapsed() > PATIENCE);
        silent.filter_map(|own| own.latest.upgrade()).for_each(|latest| latest.is_live.store(false, Release));
    }
}

/// The socket and its thread end with the last holder.
pub struct Port {
    /// By the addresses that are known.
    pub latest: Arc<Latest>,
    learning: Arc<Mutex<Learning>>,
    address: (Ipv4Addr, u16),
    thread: Option<JoinHandle<()>>,
}

impl Port {
    /// Only this computer can send, unless `network` is set. Number 0 is any that is free.
    pub fn open(number: u16, network: bool) -> io::Result<Arc<Self>> {
        static PORTS: Mutex<Vec<Weak<Port>>> = Mutex::new(Vec::new());
        let address = (if network { Ipv4Addr::UNSPECIFIED } else { Ipv4Addr::LOCALHOST }, number);
        let mut ports = PORTS.lock();
        ports.retain(|port| port.strong_count() > 0);
        if let Some(port) = ports.iter().filter_map(Weak::upgrade).find(|port| port.address == address) {
            return Ok(port);
        }
        let socket = UdpSocket::bind(address)?;
        socket.set_read_timeout(Some(WINDOW))?;
        let address = (address.0, socket.local_addr()?.port());
        let (latest, learning) = (Arc::<Latest>::default(), Arc::<Mutex<Learning>>::default());
        let shared = (latest.clone(), learning.clone());
        let thread = std::thread::Builder::new()
            .name("widthpot-track".into())
            .spawn(move || listen(&socket, &shared.0, &shared.1))?;
        let port = Arc::new(Self { latest, learning, address, thread: Some(thread) });
        ports.push(Arc::downgrade(&port));
        Ok(port)
    }

    pub fn number(&self) -> u16 {
        self.address.1
    }

    /// The poses that `mapping` gives, for as long as they are held.
    pub fn mapped(&self, mapping: Mapping) -> Arc<Latest> {
        let latest = Arc::default();
        self.learning.lock().mapped.push(Mapped {
            mapping,
            latest: Arc::downgrade(&latest),
            heard: Instant::now(),
        });
        latest
    }

    /// What has come since the last call.
    pub fn take_messages(&self) -> Messages {
        std::mem::take(&mut self.learning.lock().messages)
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        self.latest.is_closing.store(true, Relaxed);
        self.thread.take().map(JoinHandle::join);
        self.latest.is_live.store(false, Release);
        self.learning.lock().expire(true);
    }
}

fn listen(socket: &UdpSocket, latest: &Latest, learning: &Mutex<Learning>) {
    let (mut bytes, mut reader) = ([0; MAX_BYTES + 1], Reader::default());
    let (mut heard, mut window, mut count) = (Instant::now(), Instant::now(), 0);
    while !latest.is_closing.load(Relaxed) {
        let reading = socket.recv(&mut bytes).map(|len| reader.read(&bytes[..len]));
        let mut learning = learning.lock();
        reader.messages.drain(..).for_each(|(address, numbers)| learning.take(address, numbers, [0.0; 2]));
        if let Ok(Some(Reading::Pose { position, yaws })) = reading {
            learning.take(KNOWN.into(), yaws.map(f64::from).into(), position);
        }
        learning.expire(false);
        drop(learning);
        match reading {
            Ok(Some(Reading::Pose { position, yaws })) => {
                latest.set(position, yaws);
                heard = Instant::now();
            }
            Ok(Some(Reading::Stopped)) => latest.is_live.store(false, Release),
            Ok(Some(Reading::Part)) => {}
            Ok(None) => {
                *latest.unknown_address.lock() = reader.unknown_address.take();
                latest.strays.fetch_add(1, Relaxed);
            }
            // Mostly the time-out. An error that keeps coming at once is slowed down like a flood.
            Err(_) => {}
        }
        if heard.elapsed() > PATIENCE {
            latest.is_live.store(false, Release);
        }
        count += 1;
        if count >= MAX_PACKETS {
            std::thread::sleep(WINDOW.saturating_sub(window.elapsed()));
            (window, count) = (Instant::now(), 0);
        }
    }
}
