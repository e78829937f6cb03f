use super::*;
use crate::plugin::Selection;

fn started(seed: u64) -> Window {
    let mut window = Window::open(Rig::new("width=21.5"));
    window.rig().session.quiz.rng.seed(seed);
    window.rig().session.send(Command::Select(Selection::Input));
    window.click("Train");
    window.click("Start");
    window
}

#[test]
fn a_whole_round_logs_what_was_heard_and_leaves_the_mix_alone() {
    let mut window = started(1);
    let mut played = Vec::new();
    for question in 1..=20 {
        window.expect(&format!("Question {question} of 20"));
        let by_mouse = question % 2 == 1;
        window.click("Width Pot value");
        window.enter(&(3 * question - 1).to_string());
        window.press(Key::ArrowRight);
        let answer = window.rig().heard_width();
        assert_eq!(answer, 3.0 * question as f32);
        if by_mouse {
            window.click("Reference")
        } else {
            window.press(Key::R)
        }
        let reference = window.rig().heard_width();
        if by_mouse {
            window.click("Submit")
        } else {
            window.press(Key::Enter)
        }
        assert_eq!(window.rig().logged().len(), question, "each answer is on disk at once");
        window.expect(&format!("Reference {reference}"));
        if by_mouse {
            window.click("Answer")
        } else {
            window.press(Key::A)
        }
        assert_eq!(window.rig().heard_width(), answer);
        if by_mouse {
            window.click("Next question")
        } else {
            window.press(Key::Enter)
        }
        played.push([question as f32, reference, answer]);
    }
    let rows = window.rig().logged();
    let logged: Vec<_> = rows
        .iter()
        .map(|row| ["question", "reference", "answer"].map(|name| row[name].parse::<f32>().unwrap()))
        .collect();
    assert_eq!(logged, played);
    assert_eq!([&rows[0]["output"], &rows[0]["material"]], ["speakers", "Track input"]);
    window.expect("Round complete");
    window.expect(&format!("{:.1}°", played.iter().map(|row| (row[2] - row[1]).abs()).sum::<f32>() / 20.0));
    assert_eq!(window.rig().heard_width(), 21.5);
    assert!(window.0.state().gestures.borrow().is_empty());
}

#[test]
fn two_references_look_the_same_until_they_are_answered() {
    let [mut a, mut b] = [started(1), started(2)];
    assert_ne!(a.rig().heard_width(), b.rig().heard_width());
    // Two seeds also start the answer in two places, which drew other digits into the glyph atlas.
    for window in [&mut a, &mut b] {
        window.click("Width Pot value");
        window.enter("25");
        *window = Window::open(std::mem::replace(window.rig(), Rig::new("")));
    }
    for step in ["Reference", "Answer", "Mix", "Train", "Reference", "Submit"] {
        for window in [&mut a, &mut b] {
            window.click(step);
            window.rig().heard_width();
            window.0.run_steps(25);
        }
        if step != "Mix" {
            assert_eq!(a.appearance() == b.appearance(), step != "Submit", "after {step}");
        }
    }
}

#[test]
fn an_unwritable_folder_is_explained_and_the_answers_go_elsewhere() {
    let mut window = started(1);
    let home = window.rig().home.path().to_owned();
    std::fs::write(home.join("results"), "").unwrap();
    ["Submit", "Next question", "Submit"].iter().for_each(|name| window.click(name));
    window.expect("a file is in the way of the folder. Your 2 answers are kept");
    window.click("Choose another folder…");
    window.enter(home.join("elsewhere").to_str().unwrap());
    assert_eq!(window.rig().logged().len(), 2);
    assert!(!window.words().contains("cannot be written"));
    window.expect("Question 2 of 20");
}

#[test]
fn progress_keeps_the_rounds_of_earlier_folders() {
    let mut window = started(1);
    let home = window.rig().home.path().to_owned();
    for folder in ["first", "second"] {
        window.clicks(&["Submit", "End round", "Progress", "Change…"]);
        window.enter(home.join(folder).to_str().unwrap());
        std::fs::create_dir_all(home.join(folder)).unwrap();
        window.clicks(&["Train", "New round"]);
    }
    std::fs::write(home.join("first/notes.txt"), "no log").unwrap();
    window.clicks(&["Submit", "End round", "Progress"]);
    let logs = window.rig().session.results.logs().unwrap();
    assert_eq!((logs.rounds.len(), logs.problems.len()), (3, 0));
}

#[test]
fn a_held_key_counts_once() {
    let key = |pressed, repeat| Event::Key {
        key: Key::Enter,
        physical_key: None,
        pressed,
        repeat,
        modifiers: Modifiers::NONE,
    };
    // As X11 repeats a key, and as other systems do.
    for repeat in [vec![key(false, false), key(true, false)], vec![key(true, true)]] {
        for has_focus in [false, true] {
            let mut window = started(1);
            if has_focus {
                window.control("Submit").focus();
                window.settle();
            }
            for events in [vec![key(true, false)]].into_iter().chain(vec![repeat.clone(); 5]) {
                window.0.input_mut().events.extend(events);
                window.0.step();
            }
            assert_eq!(window.rig().logged().len(), 1);
            window.expect("Question 1 of 20");
        }
    }
}

#[test]
fn a_round_that_was_ended_by_mistake_goes_on_in_the_same_log() {
    let mut window = started(1);
    window.clicks(&["Submit", "Next question", "End round", "Go on with this round", "Submit"]);
    window.expect("Question 2 of 20");
    assert_eq!(window.rig().logged().len(), 2);
    assert_eq!(std::fs::read_dir(window.rig().session.results_folder()).unwrap().count(), 1);
}

#[test]
fn silent_material_and_a_displaced_head_are_pointed_out() {
    let mut window = Window::open(Rig::new("output=headphones yaw=130"));
    window.click("Train");
    window.expect("The listener is moved or turned");
    let path = window.rig().write_wav("blank.wav", 48_000, &[vec![0.0; 4800]]);
    window.rig().session.send(Command::LoadFiles(vec![path]));
    window.settle();
    window.expect("\"blank\" is silent");
}

#[test]
fn a_round_of_chosen_length_can_be_paused_and_ended_early() {
    let mut window = started(1);
    window.click("End round");
    window.pick("Questions", "5");
    window.press(Key::Enter);
    window.click("Pause");
    assert_eq!(window.rig().heard_width(), 21.5);
    ["Submit", "End round"].iter().for_each(|name| window.click(name));
    window.expect("1 of 5 questions answered");
}
