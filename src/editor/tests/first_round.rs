//! What a new trainee meets: the introduction, what the material can teach, and feedback on a miss.

use super::*;
use crate::app::Edit;
use crate::app::tests::{RATE, silence};
use crate::plugin::{Selection, Stored};
use crate::training::Side;
use widthpot_testkit::{asw, energy, pink_noises};

fn in_train(settings: &str, material: &str) -> Window {
    let mut window = Window::open(Rig::new(settings));
    window.rig().session.send(Command::Select(Selection::named(material)));
    window.click("Train");
    window
}

fn heard(window: &mut Window) -> Vec<Vec<f32>> {
    window.rig().play(&silence(5, 8000));
    window.rig().play(&silence(5, 32_768))
}

/// Answers so many degrees from the reference, towards the middle of the pot.
fn miss_by(window: &mut Window, degrees: f32) {
    window.rig().session.send(Command::Listen(Side::First));
    let reference = window.rig().session.quiz.running().unwrap().stimulus().unwrap().width;
    window.rig().session.send(Command::SetAnswer(reference + degrees.copysign(30.0 - reference)));
    window.click("Submit");
}

#[test]
fn a_first_round_checks_the_sides_plays_both_ends_and_has_five_widths() {
    let mut window = in_train("output=headphones", "quintet");
    window.rig().session.quiz.is_introduced = false;
    window.rig().session.send(Command::Edit(Edit::Exercise(Stored::default().exercise.into())));
    window.click("Start");
    for (side, question) in ["Is it on your left?", "Is it on your right?"].into_iter().enumerate() {
        window.expect(question);
        let ears = heard(&mut window);
        assert!(energy(&ears[side]) > 1.0 && energy(&ears[1 - side]) < 1e-6);
        window.click("Yes");
    }
    assert!(asw(&heard(&mut window), RATE) < 0.05);
    window.click("Next");
    assert!(asw(&heard(&mut window), RATE) > 0.6);
    window.clicks(&["Find your head", "Cancel", "First question"]);
    window.expect("Question 1 of");
    assert_eq!(window.rig().session.quiz.running().unwrap().detents().len(), 5);

    // An answer in the logs is enough, also in another instance.
    window.clicks(&["Submit", "End round"]);
    window.rig().session.quiz.is_introduced = false;
    window.click("New round");
    window.expect("Question 1 of");
}

#[test]
fn material_that_narrows_again_says_what_it_can_teach_and_the_round_keeps_to_that() {
    let mut window = in_train("output=headphones", "noise");
    window.wait_for("1–60°");
    assert!(!window.words().contains("Keep to"));
    window.rig().session.send(Command::Select(Selection::named("percussion")));
    window.settle();
    window.wait_for("Keep to");
    let [low, high] = window.rig().session.teachable().unwrap().unwrap().range;
    assert!(low == 1.0 && (30.0..=40.0).contains(&high), "{low} to {high}");
    window.clicks(&[&format!("Keep to 1–{high}°"), "Start"]);
    assert_eq!(window.rig().session.quiz.running().unwrap().detents().last(), Some(&high));
}

#[test]
fn a_miss_is_told_as_it_is_and_only_the_log_has_audible_steps() {
    let mut window = in_train("output=headphones", "noise");
    window.wait_for("1–60°");
    window.click("Start");
    miss_by(&mut window, 1.0);
    window.expect("1° too");
    assert!(!window.words().contains("to hear") && !window.words().contains("udible"));
    window.click("Next question");
    miss_by(&mut window, 29.0);
    window.expect("29° too");
    let steps: Vec<f32> =
        window.rig().logged().iter().map(|row| row["audible_steps"].parse().unwrap()).collect();
    assert!(0.0 < steps[0] && steps[0] < 0.4 && steps[1] > 1.0, "{steps:?}");
}

#[test]
fn a_measured_threshold_excuses_a_smaller_miss() {
    let mut window = in_train("output=headphones", "noise");
    window.wait_for("1–60°");
    window.pick("Drill", "Threshold");
    window.click("Start");
    let session = &mut window.rig().session;
    while session.quiz.running().is_some() {
        let [a, b] = Side::BOTH.map(|side| {
            session.send(Command::Listen(side));
            session.quiz.running().unwrap().stimulus().unwrap().width
        });
        let is_right = (a - b).abs() > 3.0;
        session.send(Command::Submit(Some(if (a > b) == is_right { Side::First } else { Side::Second })));
        session.quiz.advance();
    }
    window.settle();
    window.click("Back to the start page");
    window.pick("Drill", "Match");
    window.wait_for("1–60°");
    window.click("Start");
    for (degrees, is_excused) in [(10.0, false), (1.0, true)] {
        while window.rig().truth() < 20.0 {
            window.rig().answer(1);
        }
        miss_by(&mut window, degrees);
        assert_eq!(window.words().contains("Too close to hear"), is_excused);
        window.click("Next question");
    }
}

#[test]
fn a_strict_round_logs_its_conditions_and_the_listeners_pose() {
    let mut window = in_train("output=headphones x=0.25 yaw=-10", "noise");
    window.clicks(&["Strict", "Start"]);
    for _ in 0..8 {
        window.clicks(&["Submit", "Next question"]);
    }
    let rows = window.rig().logged();
    assert_eq!(
        ["tone", "strict", "x", "y", "yaw"].map(|column| &rows[0][column]),
        ["on", "on", "0.25", "0", "-10"]
    );
    assert!((1..8).contains(&rows.iter().filter(|row| row["mirrored"] == "on").count()));
}

#[test]
fn silent_track_input_is_pointed_out_until_it_plays() {
    let mut window = Window::open(Rig::new(""));
    window.rig().session.send(Command::Select(Selection::Input));
    window.click("Train");
    window.rig().play(&silence(5, 3 * 48_000));
    window.settle();
    window.expect("Track input is silent");
    window.rig().play(&pink_noises(5, 8192, RATE));
    window.settle();
    assert!(!window.words().contains("is silent"));
}
