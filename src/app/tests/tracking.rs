use super::*;
use crate::tracking::tests::{free_port, opentrack, send};
use widthpot_testkit::{click_db, error_db, pink_noises, tone};

impl Rig {
    /// Turns tracking on, and gives the port.
    pub fn track(&mut self) -> u16 {
        let number = free_port();
        self.session.send(Command::SetPort(number.to_string()));
        self.session.project.state.stored.lock().tracking.on = true;
        self.settle();
        number
    }
}

fn turn(port: u16, yaw: f64) {
    send(port, &opentrack([0.0, 1.0, 0.0, yaw, 0.0, 0.0]));
}

#[test]
fn a_new_pose_is_heard_within_thirty_milliseconds_and_goes_home_without_a_click() {
    let (mut rig, input) = (Rig::new("output=headphones"), vec![tone(300.0, RATE, 4800); 5]);
    let port = rig.track();
    let mut output = rig.play(&input);
    let expected = Rig::new("output=headphones yaw=30").play(&input);
    turn(port, 30.0);
    let turned = rig.play(&input);
    let [before, after] =
        [&output, &turned].map(|ears| error_db(&ears[0][1440..1600], &expected[0][1440..1600]));
    println!("30 ms after a packet: {:.1} dB of the change is left", after - before);
    assert!(after < before - 44.0 && rig.session.project.params.settings().yaw == 0.0);

    send(port, &opentrack([0.0; 6]));
    for part in [turned].into_iter().chain((0..7).map(|_| rig.play(&input))) {
        output.iter_mut().zip(part).for_each(|(all, new)| all.extend(new));
    }
    assert!(click_db(&output, RATE) < -70.0, "{}", click_db(&output, RATE));
    assert!(error_db(&output[0][40_000..], &output[0][1600..4800]) < -100.0);
}

#[test]
fn tracking_is_not_in_a_bounce_and_a_project_keeps_it() {
    let (mut rig, input) = (Rig::new("output=headphones yaw=10"), pink_noises(5, 4096, RATE));
    let port = rig.track();
    let mut restored = Rig::new("output=headphones");
    turn(port, 20.0);
    rig.session.send(Command::Recentre);
    restored.session.recall(&rig.saved_fields());
    let expected = Rig::new("output=headphones yaw=45").play(&input);
    turn(port, 65.0);
    assert!(restored.play(&input) == expected);
    turn(port, 65.0);
    rig.play(&input);
    rig.offline = true;
    assert!(rig.play(&input) == Rig::new("output=headphones yaw=10").play(&input));
    drop([rig, restored]);
    assert!(std::net::UdpSocket::bind(("127.0.0.1", port)).is_ok(), "the port is free again");
}

#[test]
fn a_port_in_use_is_said_so_and_taken_once_it_is_free() {
    let (mut rig, other) = (Rig::new(""), std::net::UdpSocket::bind("127.0.0.1:0").unwrap());
    rig.session.send(Command::SetPort(other.local_addr().unwrap().port().to_string()));
    rig.settle();
    assert_eq!(rig.session.tracker.reception(&rig.session.project), Reception::Off);
    rig.session.project.state.stored.lock().tracking.on = true;
    rig.settle();
    assert!(rig.session.notice().unwrap().text.contains("is in use"));
    drop(other);
    rig.settle();
    assert_eq!(rig.session.tracker.reception(&rig.session.project), Reception::Waiting);
}

#[test]
fn someone_elses_project_does_not_open_a_port_to_the_network() {
    let mut rig = Rig::new("");
    let json = format!(r#"{{"tracking": {{"on": true, "network": true, "port": {}}}}}"#, free_port());
    rig.session.recall(&BTreeMap::from([("widthpot".into(), json)]));
    assert!(
        !rig.session.project.allows_other_devices()
            && rig.session.tracker.reception(&rig.session.project) == Reception::Waiting
    );
}
