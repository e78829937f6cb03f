use super::*;
use crate::app::tests::{RATE, silence};
use widthpot_testkit::{Audio, pink_noises};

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

fn standalone_with(name: &str, audio: &Audio) -> Window {
    use crate::app::{Place, Session};
    let mut rig = Rig::new("");
    (rig.session, rig.processor) = Session::new(
        Place::Standalone,
        widthpot_testkit::settings("output=stereo"),
        rig.session.project.home.clone(),
    );
    rig.processor.activate(RATE, crate::engine::Layout::NONE, crate::engine::Layout::STEREO);
    rig.session.set_visible(true);
    let path = rig.write_wav(name, 48_000, audio);
    rig.send_all([Command::Show(View::Mix), Command::LoadFiles(vec![path])]);
    Window::open(rig)
}

#[test]
fn the_standalone_widens_a_vocal_and_compares_it_with_the_original() {
    let mut window = standalone_with("vocal.wav", &pink_noises(1, 48_000, RATE));
    window.clicks(&["Widen as a stereo track", "Play"]);
    window.click("Width Pot value");
    window.enter("50");
    let is_mono = |window: &mut Window| {
        let heard = [(); 2].map(|()| window.rig().play(&silence(2, 24_000)));
        assert!(widthpot_testkit::energy(&heard[1][0]) > 1.0);
        heard[1][0] == heard[1][1]
    };
    assert!(!is_mono(&mut window));
    window.click("Bypass");
    assert!(is_mono(&mut window));
    for wider in [0.0, 60.0, 120.0] {
        window.0.set_size(SMALLEST + vec2(wider, 0.0));
        window.settle();
        for [left, right] in [["Help", "Mix"], ["Setup", "Undo"]] {
            assert!(
                window.control(left).rect().right() <= window.control(right).rect().left(),
                "{left} {wider}"
            );
        }
    }
    window.click("Train");
    assert!(!window.rig().session.project.params.is_bypassed());
}

#[test]
fn the_standalone_offers_a_surround_files_layout_with_its_first_notice() {
    let mut window = standalone_with("mix.wav", &pink_noises(12, 9000, RATE));
    window.expect("is taken as 7.1.4");
    window.click("Use its layout");
    assert_eq!(window.rig().session.project.layout(), crate::engine::Surround::SevenOneFour);
}
