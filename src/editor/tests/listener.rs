use super::*;
use crate::app::tests::{RATE, silence};
use crate::tracking::tests::{opentrack, osc, send};
use widthpot_testkit::{db, energy, error_db, pink_noises};

#[test]
fn the_head_is_dragged_turned_and_held_in_range() {
    let mut window = Window::open(Rig::new(""));
    window.clicks(&["Setup", "Listener"]);
    window.expect("Follow is off");
    window.pick("Follow", "Align");
    let head = window.control("Head").rect().center();
    window.drag(&[head, head + vec2(40.0, 20.0), head + vec2(80.0, 40.0)], Modifiers::NONE);
    let settings = window.rig().session.project.params.settings();
    assert!(settings.x > 0.4 && (settings.x + 2.0 * settings.y).abs() < 0.01, "{settings:?}");
    let (head, nose) = (window.control("Head").rect().center(), window.control("Nose").rect().center());
    window.drag(&[nose, head + vec2(50.0, -50.0), head + vec2(50.0, 0.0)], Modifiers::NONE);
    assert!((window.rig().session.project.params.settings().yaw - 90.0).abs() < 1.0);
    assert_eq!(window.gestures(), 4);
    window.click("Listener Y value");
    window.enter("3 m");
    window.expect("Out of range");
}

#[test]
fn a_tracker_shows_is_flipped_and_writes_no_automation() {
    let mut window = Window::open(Rig::new("output=direct"));
    let port = crate::tracking::tests::free_port();
    window.clicks(&["Setup", "Tracking", "Tracker", "Port"]);
    window.enter(&port.to_string());
    window.click("Flip Yaw");
    window.expect(&format!("Waiting on port {port}"));
    send(port, &opentrack([-10.0, 0.0, 0.0, 40.0, 0.0, 0.0]));
    window.rig().play(&silence(5, 64));
    window.0.run_steps(1);
    window.expect("Tracking");
    assert_eq!((window.rig().session.project.tracked_pose(), window.gestures()), ([0.1, 0.0, -40.0], 0));
}

#[test]
fn a_tracker_that_sends_from_0_to_1_is_learned_and_the_project_keeps_that() {
    let mut window = Window::open(Rig::new("output=direct"));
    let port = window.rig().track();
    let turn = |yaw: f32| send(port, &osc("/yaw", &[0.5 - yaw / 360.0]));
    window.clicks(&["Setup", "Tracking", "Learn…"]);
    turn(0.0);
    let place = window.control("Next").rect();
    window.clicks(&["Next", "Done"]);
    window.expect("nothing that it sends has followed your turn");
    window.click("Learn…");
    turn(0.0);
    window.click("Next");
    assert_eq!(window.control("Done").rect(), place);
    turn(-65.0);
    window.click("Done");
    let mut restored = Rig::new("output=direct");
    restored.session.recall(&window.rig().saved_fields());
    turn(45.0);
    for rig in [window.rig(), &mut restored] {
        rig.play(&silence(5, 64));
        assert_eq!(rig.session.project.tracked_pose(), [0.0, 0.0, 45.0]);
    }
    window.click("Forget");
    assert!(window.rig().session.project.stored().tracker_mapping.is_none());
}

#[test]
fn another_interpolation_is_heard_and_kept() {
    let (mut window, input) = (Window::open(Rig::new("output=direct width=23")), pink_noises(5, 8192, RATE));
    let fine = window.rig().play(&input);
    window.clicks(&["Setup", "Head and room"]);
    window.pick("Interpolation", "Whole samples");
    let mut restored = Rig::new("output=direct width=23");
    nice_plug::prelude::Params::deserialize_fields(
        &*restored.session.project.state,
        &window.rig().saved_fields(),
    );
    window.rig().play(&silence(5, 8192));
    let (heard, kept) = (window.rig().play(&input), restored.play(&input));
    assert!(
        error_db(&heard[0], &kept[0]) < -100.0 && (-50.0..-10.0).contains(&error_db(&heard[0], &fine[0]))
    );
}

#[test]
fn the_placement_test_gives_a_line_that_takes_the_papers_place() {
    let mut window = Window::open(Rig::with_channels("output=stereo follow=anchor source=rr width=20", 2));
    let balance = |window: &mut Window| {
        let pair = window.rig().play(&vec![vec![1.0; 8000]; 2]);
        (10.0 * db(energy(&pair[1][6000..]) / energy(&pair[0][6000..]))).round() / 10.0
    };
    window.click("Train");
    window.click("Research");
    window.pick("Drill", "Placement test");
    window.click("Start");
    for _ in 0..21 {
        let target = (1..=7).find(|target| window.words().contains(&format!("Target {target}"))).unwrap();
        let level = 4 * target - 15;
        window.click("Right over left, in dB value");
        window.enter(&level.to_string());
        assert_eq!(balance(&mut window), f64::from(level));
        window.clicks(&["Image width 2", "Confidence 5", "Submit"]);
    }
    window.expect("12.0 dB");
    assert_eq!(
        ["drill", "image_width", "confidence"].map(|column| window.rig().logged()[20][column].clone()),
        ["placement", "2", "5"]
    );
    window.open_section(crate::training::Drill::Placement.name());
    window.expect("flatter than the paper's");
    assert_eq!(balance(&mut window), 6.0);
    window.clicks(&["Setup", "Listener"]);
    window.pick("Level line", "Your own");
    assert_eq!(balance(&mut window), 5.0);
}
