//! Real packets over loopback, from python-osc.

use crate::host::{RATE, Running, widthpot};
use crate::signal::noise;
use std::net::UdpSocket;
use std::process::{Command, Stdio};
use widthpot_testkit::peak_error_db;

fn tracked(port: u16) -> Running {
    let mut plugin = widthpot(&[("Output", "Headphones")]);
    // The state is its length and then JSON.
    let mut state: serde_json::Value = serde_json::from_slice(&plugin.save()[8..]).unwrap();
    state["fields"]["widthpot"] =
        format!(r#"{{"tracking": {{"on": true, "sender": "osc", "port": {port}}}}}"#).into();
    let json = state.to_string().into_bytes();
    plugin.load(&[&(json.len() as u64).to_le_bytes()[..], &json].concat()).unwrap();
    plugin.start(RATE)
}

#[test]
#[ignore = "needs python-osc in WIDTHPOT_PYTHON: `cargo xtask test` runs it"]
fn with_python_two_instances_follow_every_kind_of_packet_even_in_a_flood() {
    let python = std::env::var_os("WIDTHPOT_PYTHON").expect("WIDTHPOT_PYTHON is set");
    let port = UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let (mut plugins, input) = ([tracked(port), tracked(port)], noise(5, 1024));
    let kinds = [
        ("ypr", "40"),
        ("yaw", "-15"),
        ("quaternion", "-120"),
        ("bundle", "170"),
        ("opentrack", "25"),
        ("flood", "-60"),
    ];
    for (kind, yaw) in kinds {
        let expected = widthpot(&[("Output", "Headphones"), ("Head Yaw", yaw)]).start(RATE).render(&input);
        let arguments = [
            "-B",
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/tracker.py"),
            &port.to_string(),
            kind,
            yaw,
        ];
        let mut sender = Command::new(&python).args(arguments).stdin(Stdio::piped()).spawn().unwrap();
        let has_turned = plugins.each_mut().map(|plugin| {
            (0..3000).any(|_| {
                std::thread::sleep(std::time::Duration::from_millis(10));
                plugin.reset();
                peak_error_db(&plugin.render(&input), &expected) < -70.0
            })
        });
        assert!(sender.wait().unwrap().success() && has_turned == [true; 2], "{kind}");
    }
    drop(plugins);
    assert!(UdpSocket::bind(("127.0.0.1", port)).is_ok(), "the port is free again");
}
