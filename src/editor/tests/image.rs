//! Position, repair, Steady, Mode and groups in Mix.

use super::mix::{natural, panned};
use super::*;
use crate::app::tests::{RATE, silence};
use crate::engine::{Input, Settings, Steady};
use egui::accesskit::Role;
use widthpot_testkit::{Audio, db, energy, error_db, left_over_right_db, mid_and_side, pink_noises, song};

impl Window {
    fn parameters(&mut self) -> Settings {
        self.rig().session.project.params.settings()
    }

    fn type_value(&mut self, name: &str, text: &str) {
        self.click(&format!("{name} value"));
        self.enter(text);
    }
}

fn scaled(audio: &Audio, gains: [f32; 2]) -> Audio {
    audio.iter().zip(gains).map(|(side, gain)| side.iter().map(|sample| gain * sample).collect()).collect()
}

#[test]
fn the_bars_middle_moves_the_image_on_every_output() {
    for (output, limit) in [("stereo", 30.0), ("headphones", 60.0), ("direct", 180.0)] {
        let mut window = natural(&format!("output={output}"));
        let middle = window.control("Position").rect().center();
        window.drag(&[middle, middle + vec2(20.0, 0.0), middle + vec2(45.0, 5.0)], Modifiers::NONE);
        let Settings { position, width, .. } = window.parameters();
        assert!((8.0..22.0).contains(&position) && width == 30.0, "{output}: {position}");
        let moved = window.control("Position").rect().center() - middle;
        assert!((moved.x - 45.0).abs() < 8.0, "{output}: the handle stays under the pointer, {moved:?}");
        window.press(Key::ArrowLeft);
        assert_eq!(window.parameters().position, position.round() - 1.0);
        window.type_value("Position", &format!("−{limit}°"));
        assert_eq!((window.parameters().position, window.gestures()), (-limit, 3));
    }
}

#[test]
fn the_front_views_bar_is_moved_by_its_middle() {
    let mut window = Window::open(Rig::with_channels("rows=two", 10));
    let bar = window.control("Height bar").rect().center();
    window.drag(&[bar, bar + vec2(20.0, 0.0), bar + vec2(50.0, 0.0)], Modifiers::NONE);
    assert!((window.control("Height bar").rect().center().x - bar.x - 50.0).abs() < 1.0);
    assert!(window.parameters().position > 10.0 && window.parameters().width == 30.0);
}

#[test]
fn the_bar_is_drawn_where_the_sound_is_measured() {
    for changes in
        ["width=45", "width=20 position=12", "width=45 position=-10", "mode=sources width=15 position=8"]
    {
        for (place, gains) in [(0, [1.0, 0.0]), (2, [0.7, 0.7]), (4, [0.0, 1.0])] {
            let mut window = natural(&format!("synthesis=0 {changes}"));
            window.hear(&panned(gains, 1));
            let drawn = window.rig().session.heard_as_fed().image_angles()[place];
            assert!((window.directions()[1] as f32 - drawn).abs() < 1.0, "{changes}: {place} at {drawn}");
        }
    }
    // On Direct the fan is counted from the image's middle, and so works behind the listener too.
    let mut window = Window::open(Rig::new("output=direct width=40 position=150"));
    window.settle();
    let mut input = silence(5, 24_000);
    input[3] = pink_noises(1, 24_000, RATE).remove(0);
    window.hear(&input);
    assert_eq!(window.directions()[1], 20);
}

#[test]
fn one_click_mends_a_track_and_then_nothing_more_is_said() {
    let song = Audio::from_iter(song(RATE, 8.0).iter().map(|side| side.repeat(2)));
    for (gains, words, button) in [
        ([1.0, -1.0], "upside down", "Invert it"),
        ([1.0, 0.5], "dB to the left", "Balance it"),
        ([0.0, 1.0], "The left side is silent", "Play the right on both"),
    ] {
        let (mut window, faulty) = (natural(""), scaled(&song, gains));
        window.hear(&faulty);
        window.0.run_steps(50);
        window.expect(words);
        window.click(button);
        let mended = window.hear(&faulty);
        assert!(!window.shows(words) && window.shows("Balance value"));
        match window.parameters().input {
            Input::Normal => assert!((left_over_right_db(&mended) - left_over_right_db(&song)).abs() < 0.5),
            Input::InvertRight => assert!(error_db(&mended[1][9600..], &song[1][9600..]) < -100.0),
            _ => assert!(error_db(&mended[0][9600..], &song[1][9600..]) < -100.0),
        }
    }
}

#[test]
fn the_pot_reads_in_db_of_side_and_takes_them() {
    let (mut window, song) = (natural("synthesis=0"), song(RATE, 1.0));
    window.type_value("Side", "-6 dB");
    window.expect("−6.0 dB side");
    let [output, input] = [&window.hear(&song), &song].map(|own| energy(&mid_and_side(own)[1][9600..]));
    assert!((db(output / input) + 6.0).abs() < 0.01);
    window.type_value("Side", "0");
    assert_eq!(window.parameters().width, 30.0);
    assert!(
        ["mode=sources", "output=headphones", "widening=classic"]
            .iter()
            .all(|own| !natural(own).shows("dB side"))
    );
}

#[test]
fn steady_shows_while_it_is_off_and_mode_while_it_has_latency() {
    let mut window = natural("");
    assert!(["Mode", "Balance", "Invert", "latency"].iter().all(|word| !window.shows(word)));
    window.click("Steady");
    assert!(window.parameters().steady == Steady::On && !window.shows("Steady"));
    window.click("More settings");
    window.expect("No latency. In the mono sum, every third octave keeps its level.");
    window.pick("Mode", "Sources");
    window.expect("85 ms of latency. Away from 30 the mono sum changes");
    window.hear(&song(RATE, 2.0));
    window.expect("Mono sum\n0.0 dB");
    window.0.run_steps(30);
    window.rig().session.project.params.set(Setting::Width, 1.0);
    // A hard-panned part that comes to the centre at constant power is 3 dB up in mono.
    window.hear(&panned([1.0, 0.0], 2));
    window.expect("+3.0 dB");
    window.assert_every_control_is_named_and_reached_by_tab();
    natural("source=c").expect("Stereo stems are folded to mono");
    natural("source=c mode=linear").expect("ms of latency. It is meant for natural widening");
    assert!(!Window::open(Rig::new("")).shows("Steady"));
}

#[test]
fn a_notice_moves_no_control_in_any_view() {
    let mut window = Window::open(Rig::new(""));
    for view in ["Mix", "Train", "Progress", "Setup"] {
        window.click(view);
        let places = |window: &Window| {
            let nodes = window.0.root().children_recursive().map(|node| node.accesskit_node());
            let roles = [Role::Button, Role::Switch, Role::ComboBox, Role::Slider];
            let controls = nodes.filter(|node| roles.contains(&node.role()));
            Vec::from_iter(controls.map(|node| (node.label(), node.bounding_box())))
        };
        let before = places(&window);
        window.rig().session.notices.report("test", "Something has happened. ".repeat(9));
        window.settle();
        let after = places(&window);
        let moved = Vec::from_iter(before.iter().filter(|control| !after.contains(control)));
        assert!(before.len() > 5 && moved.is_empty(), "{view}: {moved:?}");
        window.click("Dismiss");
    }
}

#[test]
fn mix_shows_the_group_and_a_follower_cannot_move_it() {
    let mut leader = Rig::with_channels("source=l output=stereo position=12", 2);
    leader.session.project.state.group.set_track_name("Viola");
    leader.session.send(Command::CreateGroup("Strings".into()));
    let mut window = natural("source=rr");
    window.rig().session.project.state.group.set_track_name("Violin");
    window.rig().session.send(Command::JoinGroup(leader.session.project.state.group.summary().unwrap()));
    window.settle();
    for words in ["Viola\nLeads", "Violin\nThis track", "Missing", "+12.0°", "follow Viola"] {
        window.expect(words);
    }
    assert!(window.control("Position").accesskit_node().is_disabled());
}
