use super::packet::{Reader, Reading};
use super::*;
use proptest::prelude::*;
use std::net::UdpSocket;
use std::sync::atomic::Ordering::Relaxed;

fn read(bytes: &[u8]) -> Option<Reading> {
    Reader::default().read(bytes)
}

pub fn opentrack(numbers: [f64; 6]) -> Vec<u8> {
    numbers.map(f64::to_le_bytes).concat()
}

/// Written out by the OSC 1.0 rules, and not by the library that reads it.
pub fn osc(address: &str, numbers: &[f32]) -> Vec<u8> {
    let padded = |text: String| [text.as_bytes(), &[0; 4][text.len() % 4..]].concat();
    let types = format!(",{}", "f".repeat(numbers.len()));
    [padded(address.into()), padded(types), numbers.iter().flat_map(|number| number.to_be_bytes()).collect()]
        .concat()
}

fn bundle(parts: &[Vec<u8>]) -> Vec<u8> {
    let sized = parts.iter().flat_map(|part| [&(part.len() as u32).to_be_bytes()[..], part].concat());
    b"#bundle\0\0\0\0\0\0\0\0\x01".iter().copied().chain(sized).collect()
}

fn yaws(bytes: &[u8]) -> Option<[f32; 2]> {
    let Reading::Pose { yaws, .. } = read(bytes)? else { return None };
    Some(yaws.map(f32::round))
}

/// A loopback port that nothing else has.
pub fn free_port() -> u16 {
    UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// Returns once the listener has read it.
pub fn send(number: u16, packet: &[u8]) {
    let port = Port::open(number, false).unwrap();
    let count = || port.latest.poses.load(Relaxed) + port.latest.strays.load(Relaxed);
    let before = count();
    UdpSocket::bind("127.0.0.1:0").unwrap().send_to(packet, ("127.0.0.1", number)).unwrap();
    eventually(|| {
        count() != before
            || (read(packet) == Some(Reading::Stopped) && port.latest.raw(Sender::Osc).is_none())
    });
}

fn eventually(is_so: impl Fn() -> bool) {
    assert!(
        (0..20_000).any(|_| is_so() || (std::thread::sleep(std::time::Duration::from_millis(1)), false).1)
    );
}

#[test]
fn every_kind_of_packet_gives_its_pose() {
    let mut packet = opentrack([30.0, 5.0, 20.0, -40.0, 3.0, 1.0]);
    for first in [packet[0], b'/'] {
        packet[0] = first;
        assert_eq!(read(&packet), Some(Reading::Pose { position: [-0.3, -0.2], yaws: [-40.0; 2] }));
    }
    assert_eq!(read(&opentrack([0.0; 6])), Some(Reading::Stopped));
    for address in ["/ypr", "/SceneRotator/ypr"] {
        assert_eq!(yaws(&osc(address, &[25.0, 10.0, 5.0])), Some([25.0; 2]));
    }
    assert_eq!(yaws(b"/yaw\0\0\0\0,i\0\0\xff\xff\xff\xf6"), Some([-10.0; 2]));
    let (sin, cos) = 35f32.to_radians().sin_cos();
    for address in ["/quaternion", "/SceneRotator/quaternions", "/bridge/quat"] {
        assert_eq!(yaws(&osc(address, &[cos, 0.0, 0.0, sin])), Some([70.0, 0.0]));
        assert_eq!(yaws(&osc(address, &[-900.0 * cos, 0.0, 900.0 * sin, 0.0])), Some([0.0, -70.0]));
    }
    let nested = bundle(&[osc("/yaw", &[1.0]), bundle(&[osc("/yaw", &[2.0])]), osc("/pitch", &[3.0])]);
    assert_eq!(yaws(&nested), Some([2.0; 2]));
}

#[test]
fn opentracks_osc_output_gives_the_yaw_of_its_udp_output() {
    // It turns about y by the yaw, and then about x by the pitch.
    let [(yaw_sin, yaw_cos), (sin, cos)] =
        [40f32, 30.0].map(|degrees| (degrees / 2.0).to_radians().sin_cos());
    let packet = osc("/bridge/quat", &[yaw_cos * cos, yaw_cos * sin, yaw_sin * cos, -yaw_sin * sin]);
    assert_eq!(yaws(&packet).unwrap()[1], yaws(&opentrack([0.0, 0.0, 0.0, 40.0, 30.0, 0.0])).unwrap()[1]);
}

#[test]
fn faulty_packets_give_none() {
    for packet in [
        vec![],
        opentrack([1.0; 6])[..47].into(),
        opentrack([0.0, f64::NAN, 0.0, 1.0, 0.0, 0.0]),
        opentrack([1e300, 0.0, 0.0, 1.0, 0.0, 0.0]),
        osc("/ypr", &[f32::INFINITY, 0.0, 0.0]),
        osc("/ypr", &[1.0]),
        osc("/quaternion", &[0.0; 4]),
        // As long as one of opentrack's.
        osc("/some/other/address", &[1.0; 5]),
        (0..200).fold(osc("/yaw", &[1.0]), |inner, _| bundle(&[inner])),
    ] {
        assert_eq!(read(&packet), None, "{packet:?}");
    }
}

#[test]
fn a_port_is_shared_recentred_flipped_and_freed() {
    let number = free_port();
    let [port, other] = [(); 2].map(|()| Port::open(number, false).unwrap());
    assert!(std::sync::Arc::ptr_eq(&port, &other) && UdpSocket::bind(("127.0.0.1", number)).is_err());
    let tracking =
        Tracking { centre: [0.25, 0.0, 170.0], flips: [false, true, false], ..Tracking::default() };
    let mut follower = Follower::default();
    send(number, &opentrack([-50.0, 0.0, 100.0, -170.0, 0.0, 0.0]));
    assert_eq!(follower.step(Some((&port.latest, &tracking)), 0.01), [0.25, 1.0, 20.0]);

    eventually(|| port.latest.raw(Sender::Opentrack).is_none());
    let home: Vec<_> = (0..60).map(|_| follower.step(Some((&port.latest, &tracking)), 0.01)[2]).collect();
    assert!(
        home[0] > 19.9
            && home[59] == 0.0
            && home.windows(2).all(|pair| (0.0..0.7).contains(&(pair[0] - pair[1])))
    );
    drop([port, other]);
    let _taken = UdpSocket::bind(("127.0.0.1", number)).unwrap();
    assert_eq!(Port::open(number, false).err().unwrap().kind(), std::io::ErrorKind::AddrInUse);
}

proptest! {
    #![proptest_config(widthpot_testkit::seeded())]

#[test]
    fn damage_never_gives_an_unsound_pose(changes in prop::collection::vec(any::<(usize, u8)>(), 1..6)) {
        for mut packet in [opentrack([1.0; 6]), bundle(&[osc("/quaternion", &[1.0; 4]), osc("/yaw", &[1.0])])] {
            let len = packet.len();
            changes.iter().for_each(|(place, byte)| packet[place % len] = *byte);
            if let Some(Reading::Pose { position, yaws }) = read(&packet) {
                prop_assert!(position.iter().chain(&yaws).all(|value| value.abs() <= 360.0));
            }
        }
    }
}

#[test]
fn a_quaternion_in_four_messages_turns_the_head_only_when_it_is_whole() {
    let parts = |degrees: f32, sign: f32| {
        let (sin, cos) = (degrees.to_radians() / 2.0).sin_cos();
        [("qw", cos), ("qx", 0.0), ("qy", 0.0), ("qz", sin)]
            .map(|(name, value)| osc(&format!("/SceneRotator/{name}"), &[sign * value]))
    };
    let mut reader = Reader::default();
    let mut yaw = |packet: &[u8]| match reader.read(packet).unwrap() {
        Reading::Pose { yaws, .. } => Some(yaws[0].round()),
        _ => None,
    };
    assert_eq!(parts(40.0, 1.0).map(|part| yaw(&part)), [None, None, None, Some(40.0)]);
    // The same turn, written the other way. Half of it would be a turn to the left.
    assert_eq!(parts(42.0, -1.0).map(|part| yaw(&part)), [None, None, None, Some(42.0)]);
    assert_eq!(yaw(&bundle(&parts(-70.0, 1.0))), Some(-70.0));
    // A sender that leaves out what has not changed.
    let [w, _, _, z] = parts(10.0, 1.0);
    assert_eq!([&w, &z, &w].map(|part| yaw(part)), [None, None, Some(10.0)]);
}

#[test]
fn adm_turns_the_other_way_and_an_unknown_address_is_kept() {
    assert_eq!(yaws(&osc("/adm/lis/ypr", &[-30.0, 5.0, 0.0])), Some([30.0; 2]));
    assert_eq!(yaws(&osc("/quaternions", &[1.0, 0.0, 0.0, 1.0])), Some([90.0, 0.0]));
    let number = free_port();
    let port = Port::open(number, false).unwrap();
    send(number, &osc("/head/turn", &[3.0]));
    assert_eq!(port.latest.unknown_address.lock().as_deref(), Some("/head/turn"));
}

type Sent = Vec<(&'static str, Vec<f64>)>;

/// What Learn makes of a turn of so many degrees to the left, at 30° to the right and at 100° to the left.
fn learned(turn: f64, send: impl Fn(f64) -> Sent) -> Option<[f32; 2]> {
    let messages = |yaw| {
        learn::Messages::from_iter(send(yaw).into_iter().map(|(address, numbers)| (address.into(), numbers)))
    };
    let mut lesson = learn::Lesson::default();
    [25.0, 0.0].into_iter().for_each(|yaw| lesson.note(messages(yaw)));
    lesson.begin_here();
    (1..=20).for_each(|step| lesson.note(messages(-turn * f64::from(step) / 20.0)));
    let mapping = lesson.mapping()?;
    Some([30.0, -100.0].map(|yaw| mapping.yaw(&messages(yaw)[&mapping.address]).unwrap().round()))
}

#[test]
fn learn_finds_the_address_scale_and_sign() {
    fn halves(yaw: f64) -> (f64, f64) {
        ((yaw + 140.0).to_radians() / 2.0).sin_cos()
    }
    let senders: [fn(f64) -> Sent; 9] = [
        |yaw| {
            vec![
                ("/yaw", vec![0.5 - yaw / 360.0]),
                ("/pitch", vec![0.5 + yaw / 3000.0]),
                (learn::KNOWN, vec![0.5 - yaw / 360.0; 2]),
            ]
        },
        |yaw| vec![("/head", vec![(yaw / 360.0 + 0.05).rem_euclid(1.0)])],
        |yaw| vec![("/rot", vec![0.01, -yaw.to_radians(), yaw / 900.0])],
        |yaw| vec![("/a", vec![yaw / 180.0])],
        |yaw| {
            vec![
                ("/compass/heading", vec![(yaw + 20.0).rem_euclid(360.0)]),
                ("/magnet", vec![1.4 * yaw, 3.0, 9.0]),
            ]
        },
        |yaw| {
            vec![
                ("/nxosc/quaternion", vec![halves(yaw).1, 0.0, -halves(yaw).0, 0.0]),
                ("/nxosc/xyz", vec![yaw / 500.0, 0.0, 0.0]),
            ]
        },
        |yaw| vec![("/q", vec![7.0, 0.0, 0.0, 16_384.0 * halves(yaw).0, 16_384.0 * halves(yaw).1])],
        |yaw| {
            vec![(
                "/q",
                [halves(yaw + 80.0).1, 0.0, 0.0, halves(yaw + 80.0).0]
                    .map(|part| part * halves(yaw + 80.0).1.signum())
                    .into(),
            )]
        },
        |yaw| vec![(learn::KNOWN, vec![yaw / 40.0, -yaw])],
    ];
    for (number, send) in senders.into_iter().enumerate() {
        for turn in [45.0, 70.0, 90.0] {
            assert_eq!(learned(turn, send), Some([30.0, -100.0]), "sender {number} after {turn}°");
        }
        assert_eq!(learned(0.0, send), None);
    }
}

#[test]
fn the_helpers_packet_is_read_as_it_is_meant() {
    let reading = read(&packet::as_opentrack([0.25, -0.5, 10.0]));
    assert_eq!(reading, Some(Reading::Pose { position: [0.25, -0.5], yaws: [10.0; 2] }));
    assert_ne!(read(&packet::as_opentrack([0.0; 3])), Some(Reading::Stopped));
}
