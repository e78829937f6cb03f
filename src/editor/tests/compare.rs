use super::*;

#[test]
fn a_whole_drag_is_one_step() {
    let mut window = Window::open(Rig::new(""));
    let (pot, params) = (window.control("Width Pot").rect(), window.rig().session.project.params.clone());
    let path = [0.5, 0.6, 0.7, 0.9].map(|share| pot.lerp_inside(vec2(share, 0.5)));
    window.drag(&path, Modifiers::NONE);
    let dragged = params.settings().width;
    assert!(dragged > 45.0);
    for (button, width) in [("Undo", 30.0), ("Redo", dragged)] {
        window.click(button);
        assert_eq!(params.settings().width, width);
    }
}

fn stereo_window() -> Window {
    Window::open(Rig::with_channels("source=spread output=stereo widening=natural steady=on", 2))
}

#[test]
fn bypass_sets_the_hosts_parameter_and_is_undone() {
    let mut window = stereo_window();
    for (button, is_bypassed) in [("Bypass", true), ("Undo", false)] {
        window.click(button);
        assert_eq!(window.rig().session.project.params.is_bypassed(), is_bypassed);
    }
}

#[test]
fn each_side_shows_its_own_preset_and_a_change_marks_it() {
    let mut window = stereo_window();
    window.click("Preset");
    assert!(!window.words().contains("Wide stereo"));
    window.clicks(&["Vocal", "B", "Preset", "Width Pot papers", "Wide stereo", "A"]);
    window.expect("\nVocal\n");
    window.rig().session.project.params.set(Setting::Width, 20.0);
    window.pick("A and B", "Copy A to B");
    let saved = window.rig().saved_fields();
    let mut opened = stereo_window();
    opened.rig().session.recall(&saved);
    opened.click("B");
    opened.expect("* Vocal");
    assert_eq!(opened.rig().session.project.settings().width, 20.0);
}

#[test]
fn an_over_offers_its_trim() {
    let mut window = stereo_window();
    window.rig().play(&vec![vec![2.0; 1000]; 2]);
    window.settle();
    window.expect("+6.0 dBTP");
    window.click("Trim the over");
    assert_eq!(window.rig().session.project.settings().gain, -7.1);
}
