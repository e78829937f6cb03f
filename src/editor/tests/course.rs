//! The course and what surrounds it, from the first launch.

use super::*;
use crate::app::{Place, Programme};
use crate::training::{Drill, LESSONS, StereoFault};

fn first_launch() -> Window {
    let mut window = Window::open(Rig::new("output=headphones").restart("output=headphones"));
    window.rig().session.quiz.is_introduced = false;
    window.settle();
    window
}

impl Window {
    fn restart(&mut self) {
        *self = Self::open(std::mem::replace(self.rig(), Rig::new("")).restart("output=headphones"));
        self.settle();
    }

    fn answer_with(&mut self, answer: f32) {
        self.rig().session.quiz.act(|round| round.tick(20.0));
        if self.rig().session.quiz.running().unwrap().drill() == Drill::Diagnose {
            self.press(Key::from_name(&answer.to_string()).unwrap());
        } else {
            self.rig().session.send(Command::SetAnswer(answer));
            self.press(Key::Enter);
        }
    }

    /// Up to `most` questions. `hear` is given the right answer.
    fn play_on(&mut self, most: usize, mut hear: impl FnMut(f32) -> f32) {
        while self.rig().session.quiz.introduction.is_some() {
            self.press(Key::Enter);
        }
        for _ in 0..most {
            if self.rig().session.quiz.running().is_some() {
                let answer = hear(self.rig().truth());
                self.answer_with(answer);
                self.press(Key::Enter);
            }
        }
    }
}

#[test]
fn a_learner_gets_every_tick_with_one_key_and_a_restart_and_then_practises() {
    let mut window = first_launch();
    assert!(!window.words().contains("Results are saved") && !window.words().contains("Open folder"));
    window.assert_every_control_is_named_and_reached_by_tab();
    window.click("Start lesson");
    window.expect("Is it on your left?");
    for (place, lesson) in LESSONS.iter().enumerate() {
        if place == 2 {
            window.play_on(5, |truth| truth);
            window.restart();
            window.expect("You have answered 5 of 12");
            window.press(Key::Enter);
        } else if place > 0 {
            window.expect(lesson.advice);
        }
        window.play_on(20, |truth| truth);
        window.expect(&format!("Lesson {}: {}, passed", place + 1, lesson.title));
        window.press(Key::Enter);
    }
    window.expect("The course is complete");
    window.clicks(&["Lesson 6: Hold it in mind, passed", "Start lesson"]);
    window.play_on(11, |_| 1.0);
    window.clicks(&["Back to the start page", "Lesson 6: Hold it in mind, passed", "Start"]);
    window.expect("Hold it in mind: Question 1 of");
    window.clicks(&["End round", "Next part", "Submit", "End round", "See Progress"]);
    window.expect("10 of 10");
}

#[test]
fn a_guesser_stays_on_the_first_lesson_and_can_hear_each_miss() {
    let (mut window, mut rng) = (first_launch(), fastrand::Rng::with_seed(1));
    for _ in 0..3 {
        window.press(Key::Enter);
        window.play_on(12, |_| rng.u8(1..=60).into());
        window.expect("You need 10.");
    }
    let (misses, logged) =
        (window.rig().session.quiz.round.as_ref().unwrap().misses(), window.rig().logged());
    window.click(&format!("Play the {misses} misses again"));
    let wrong = if window.rig().truth() == 1.0 { 60.0 } else { 1.0 };
    window.answer_with(wrong);
    window.press(Key::T);
    let sides =
        [(); 2].map(|()| (window.rig().session.quiz.running().unwrap().side(), window.0.run_steps(52)).0);
    assert_eq!(sides, crate::training::Side::BOTH);
    window.press(Key::Enter);
    window.play_on(12, |truth| truth);
    window.expect("You need 10.");
    window.click("Back to the start page");
    window.expect("Lesson 1 of 10");
    assert!(!window.words().contains("passed") && window.rig().logged() == logged);
}

#[test]
fn a_test_shows_its_references_only_once_it_cannot_go_on() {
    let mut window = first_launch();
    window.click("Drills");
    window.pick("Drill", "Pre-test");
    window.clicks(&["Start", "Skip", "Submit", "End round"]);
    assert!(!window.words().contains("Answer against") && !window.words().contains("Mean error"));
    window.clicks(&["Go on", "Submit", "End round", "Back to the start page", "Go on", "End round"]);
    window.click("Give up and see the results");
    window.expect("Mean error");
    assert!(!window.words().contains("Go on"));
    window.restart();
    window.expect("Lesson 1 of 10");
}

#[test]
fn research_has_the_experiments_and_drills_has_the_rest() {
    let mut window = first_launch();
    let lists = ["Drills", "Research"].map(|tab| {
        window.clicks(&[tab, "Drill"]);
        (window.words(), window.press(Key::Escape)).0
    });
    for name in ["\nScale\n", "Height test", "Placement test", "Strict pre-test", "Strict post-test"] {
        assert!(!lists[0].contains(name) && lists[1].contains(name), "{name}");
    }
    assert!(
        ["What is wrong?", "\nPre-test"]
            .iter()
            .all(|name| lists[0].contains(name) && !lists[1].contains(name))
    );
}

#[test]
fn volume_loop_and_output_are_set_in_train_and_saved_as_an_exercise() {
    let mut window = first_launch();
    window.click("Drills");
    window.pick("Output", "Two speakers");
    window.clicks(&["Volume and loop", "Volume value"]);
    window.enter("-9");
    window.click("Loop end value");
    window.enter("0:06");
    window.press(Key::Escape);
    window.click("Save as exercise…");
    window.0.event(Event::Text("Week 1".into()));
    window.clicks(&["Higher pass mark", "Instructions"]);
    window.0.event(Event::Text("Follow the violin.".into()));
    window.click("Save");
    window.expect("Follow the violin.");
    let session = &window.rig().session;
    let Programme::Fixed(saved) = &session.quiz.programme else { panic!() };
    assert_eq!(
        (saved.output.as_deref(), saved.region, saved.pass_mark),
        (Some("stereo"), Some([0.0, 6.0]), Some(15))
    );
    assert_eq!(session.project.monitoring.volume_db, -9.0);
    assert!(window.0.state().gestures.borrow().is_empty());
}

#[test]
fn a_fault_is_named_with_a_click() {
    let mut window = first_launch();
    window.clicks(&["Lesson 10: What is wrong?", "Start lesson", "Skip"]);
    let truth = StereoFault::numbered(window.rig().truth()).unwrap();
    window.click(if truth == StereoFault::Mono { "Swapped" } else { "Mono" });
    window.expect(truth.words()[1]);
    window.press(Key::Enter);
    window.expect("Question 2 of 14");
}

#[test]
fn the_standalone_speaks_of_no_track_and_no_project() {
    let mut rig = Rig::new("output=speakers");
    (rig.session, rig.processor) =
        Session::new(Place::Standalone, widthpot_testkit::settings(""), rig.session.project.home.clone());
    rig.processor.activate(48_000.0, crate::engine::Layout::NONE, crate::engine::Layout::STEREO);
    rig.session.set_visible(true);
    let mut window = Window::open(rig);
    for place in [
        "Train",
        "Drills",
        "Mix",
        "Progress",
        "Setup",
        "Outputs",
        "Listener",
        "Scale",
        "Head and room",
        "Find your head…",
    ] {
        window.click(place);
        let words = window.words().to_lowercase();
        let is_foreign = |word: &&str| ["track", "project", "bounce", "larger"].contains(word);
        assert_eq!(
            words.split(|letter: char| !letter.is_alphabetic()).find(is_foreign),
            None,
            "{place}: {words}"
        );
    }
}
