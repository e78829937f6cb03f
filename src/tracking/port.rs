//! One open UDP port, which all instances in the process share.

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
    /// None while nothing is tracked.
    pub fn raw(&self, sender: Sender) -> Option<Pose> {
        let yaw = if sender == Sender::OscYUp { 3 } else { 2 };
        self.is_live.load(Acquire).then(|| [0, 1, yaw].map(|index| self.values[index].load(Relaxed)))
    }
}

/// The socket and its thread end with the last holder.
pub struct Port {
    pub latest: Arc<Latest>,
    address: (Ipv4Addr, u16),
    thread: Option<JoinHandle<()>>,
}

impl Port {
    /// Only this computer can send, unless `network` is set.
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
        let latest = Arc::<Latest>::default();
        let shared = latest.clone();
        let thread = std::thread::Builder::new()
            .name("widthpot-track".into())
            .spawn(move || listen(&socket, &shared))?;
        let port = Arc::new(Self { latest, address, thread: Some(thread) });
        ports.push(Arc::downgrade(&port));
        Ok(port)
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        self.latest.is_closing.store(true, Relaxed);
        self.thread.take().map(JoinHandle::join);
        self.latest.is_live.store(false, Release);
    }
}

fn listen(socket: &UdpSocket, latest: &Latest) {
    let (mut bytes, mut reader) = ([0; MAX_BYTES + 1], Reader::default());
    let (mut heard, mut window, mut count) = (Instant::now(), Instant::now(), 0);
    while !latest.is_closing.load(Relaxed) {
        match socket.recv(&mut bytes).map(|len| reader.read(&bytes[..len])) {
            Ok(Some(Reading::Pose { position, yaws })) => {
                let values = position.into_iter().chain(yaws);
                latest.values.iter().zip(values).for_each(|(slot, value)| slot.store(value, Relaxed));
                latest.is_live.store(true, Release);
                latest.poses.fetch_add(1, Relaxed);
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
