//! What a screen reader is told, and where it finds the focus.

use super::*;
use crate::app::View;
use crate::plugin::Selection;
use crate::training::{Drill, Round};
use egui::accesskit::{Action, ActionData, ActionRequest, Live, Role};

impl Window {
    fn announcement(&self) -> String {
        let nodes = self.0.root().children_recursive().map(|node| node.accesskit_node());
        nodes.filter(|node| node.live() != Live::Off).filter_map(|node| node.label()).collect()
    }

    /// All that is announced until the window has settled.
    fn listen(&mut self) -> String {
        let mut said = vec![self.announcement()];
        for _ in 0..5 {
            self.0.step();
            said.push(self.announcement());
            self.rig().settle();
        }
        said.dedup();
        said[1..].join(" ").trim_end().into()
    }

    fn said_after(&mut self, key: Key) -> String {
        let event = |pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        self.0.input_mut().events.extend([event(true), event(false)]);
        self.listen()
    }

    fn focus(&self) -> String {
        let focused = self.0.root().children_recursive().find(|node| node.accesskit_node().is_focused());
        focused.and_then(|node| node.accesskit_node().label()).unwrap_or_default()
    }

    fn tab_to(&mut self, name: &str) {
        for _ in 0..60 {
            if self.focus() != name {
                self.said_after(Key::Tab);
            }
        }
        assert_eq!(self.focus(), name);
    }

    fn round(&mut self) -> &mut Round {
        self.rig().session.quiz.round.as_mut().unwrap()
    }
}

fn at_start(drill: Drill, seed: u64) -> Window {
    let mut rig = Rig::new("output=headphones");
    rig.session.quiz.rng.seed(seed);
    rig.session.send(Command::Select(Selection::Input));
    rig.session.send(Command::ChooseDrill(drill));
    rig.session.interface.view = View::Train;
    let mut window = Window::open(rig);
    window.settle();
    window
}

#[test]
fn every_drill_says_its_question_and_its_value_and_has_the_focus_on_its_answer() {
    let expected = [
        (Drill::Learn, "Explore the widths", "Width Pot", "°."),
        (Drill::Match, "Match the width", "Width Pot", "°."),
        (Drill::Memory, "Remember the width", "Width Pot", "°."),
        (Drill::Name, "How wide is this?", "Width Pot", "°."),
        (Drill::Transfer, "Match the width", "Width Pot", "°."),
        (Drill::Restore, "Restore", "Width Pot", "°."),
        (Drill::Diagnose, "What is wrong?", "What is wrong?", ""),
        (Drill::Threshold, "Which is wider?", "Which is wider?", ""),
        (Drill::Scale, "Which pair differs", "Which pair differs more in width?", ""),
        (Drill::HeightMatch, "Match the height", "Height", "°."),
        (Drill::Height, "How high is it?", "Height in metres", " metres."),
        (Drill::Placement, "Steer the sound to target", "Right over left, in dB", " dB."),
    ];
    assert_eq!(expected.map(|row| row.0), Drill::ALL);
    for (drill, task, focus, unit) in expected {
        let mut window = at_start(drill, 1);
        assert_eq!(window.focus(), "Start page");
        let said = window.said_after(Key::Enter);
        assert!(said.contains(task) && said.contains("Question 1 of") != (drill == Drill::Learn), "{said}");
        if drill == Drill::Memory {
            assert_eq!(window.said_after(Key::ArrowUp), "");
            window.round().tick(5.0);
            assert!(window.listen().starts_with("Hold it in mind for"));
            window.round().tick(600.0);
            assert!(window.listen().starts_with("Playing Answer. Width"));
        }
        assert_eq!(window.focus(), focus);
        if drill.is_choice() {
            assert!(window.said_after(Key::B).ends_with(" B."));
            window.round().tick(1.3);
            assert_eq!(window.listen(), "");
            assert!(!window.said_after(Key::ArrowLeft).is_empty());
            assert_eq!(window.rig().logged().len(), 1);
        } else if drill.plays_straight() {
            assert!(window.said_after(Key::Num2).contains("Your answer: Mono"));
        } else {
            // One of the two may meet the end of the pot.
            let said = window.said_after(Key::ArrowLeft) + &window.said_after(Key::ArrowRight);
            assert!(said.ends_with(unit), "{said}");
        }
        assert_eq!(window.focus(), focus);
    }
}

#[test]
fn two_references_are_announced_alike_until_they_are_answered() {
    use Drill::*;
    for drill in [Match, Memory, Name, Transfer, Threshold, Scale, HeightMatch, Height] {
        let play = |seed| {
            let mut window = at_start(drill, seed);
            window.rig().session.send(Command::StartRound);
            let hidden =
                window.round().stimulus().map(|sound| format!("{} {:?}", sound.width, sound.placing));
            // Each seed starts the answer in another place.
            window.round().tick(1000.0);
            window.round().set_answer(1.0);
            let mut said = vec![window.listen()];
            said.extend([Key::R, Key::A, Key::B].map(|key| window.said_after(key) + &window.words()));
            (hidden, said, window.said_after(if drill.is_choice() { Key::ArrowLeft } else { Key::Enter }))
        };
        let first = play(1);
        let second = (2..20).map(play).find(|other| other.0 != first.0).unwrap();
        assert!(first.1[0].contains("Question 1"), "{:?}", first.1);
        assert_eq!(first.1, second.1);
        // The other two give no feedback.
        assert!(first.2 != second.2 || matches!(drill, Scale | Height), "{}", first.2);
    }
}

#[test]
fn the_focus_follows_pages_and_lists() {
    let mut window = at_start(Drill::Match, 1);
    window.click("Mix");
    window.tab_to("Train");
    assert!(window.said_after(Key::Enter).contains("Enter starts"));
    window.tab_to("Questions");
    window.said_after(Key::Enter);
    assert_eq!(window.focus(), "20");
    window.tab_to("5");
    window.said_after(Key::Enter);
    assert_eq!(window.focus(), "Questions");
    window.tab_to("Start");
    assert!(window.said_after(Key::Enter).contains("Question 1 of 5"));
    window.tab_to("Submit");
    assert!(window.said_after(Key::Enter).contains("Reference"));
    assert!(
        window
            .said_after(Key::Enter)
            .starts_with("Question 2 of 5. Match the width. Playing Reference. Width")
    );
    assert_eq!(window.focus(), "Width Pot");
    window.tab_to("End round");
    assert!(
        window
            .said_after(Key::Enter)
            .starts_with("Round ended. 1 of 5 questions answered. 0 of 1 within 3°. Mean error")
    );
    assert_eq!(window.focus(), "Summary");
}

#[test]
fn an_early_arrow_leaves_the_focus_on_the_pot() {
    for frames in 1..4 {
        let mut window = at_start(Drill::Match, 1);
        window.rig().session.send(Command::StartRound);
        window.0.run_steps(frames);
        window.said_after(Key::ArrowRight);
        assert_eq!(window.focus(), "Width Pot", "after {frames} frames");
    }
}

#[test]
fn an_arrow_in_the_first_frame_of_the_next_question_counts() {
    let mut window = at_start(Drill::Match, 1);
    window.said_after(Key::Enter);
    window.said_after(Key::Enter);
    window.rig().session.quiz.advance();
    window.round().set_answer(20.0);
    assert!(window.said_after(Key::ArrowRight).ends_with("Width 21°."));
}

#[test]
fn a_notice_is_announced_each_time_that_it_appears() {
    let mut window = at_start(Drill::Match, 1);
    for _ in 0..2 {
        window.rig().session.notices.report("test", "Something has happened.".into());
        assert_eq!(window.listen(), "Something has happened.");
        window.click("Dismiss");
    }
}

#[test]
fn a_screen_reader_moves_the_pot() {
    let mut window = Window::open(Rig::new(""));
    for (action, value, width) in [
        (Action::Increment, 0.0, 31.0),
        (Action::SetValue, 12.0, 12.0),
        (Action::SetValue, f64::NAN, 12.0),
        (Action::Decrement, 0.0, 11.0),
        (Action::SetValue, 1e300, 60.0),
    ] {
        let pot = window.0.get_by_role_and_label(Role::Slider, "Width Pot");
        let (target_node, target_tree) = pot.accesskit_node().locate();
        let data = Some(ActionData::NumericValue(value));
        window.0.event(Event::AccessKitActionRequest(ActionRequest {
            action,
            target_node,
            target_tree,
            data,
        }));
        window.settle();
        assert_eq!(window.rig().session.project.params.settings().width, width);
    }
    assert_eq!(window.gestures(), 4);
}
