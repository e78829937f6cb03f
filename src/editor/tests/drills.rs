use super::*;
use crate::app::tests::{RATE, silence};
use crate::plugin::Selection;
use widthpot_testkit::{asw, energy, pink_noises, run, settings};

fn chosen(drill: &str) -> Window {
    let mut window = Window::open(Rig::new(""));
    window.rig().session.send(Command::Select(Selection::Input));
    window.click("Train");
    if drill == "Scale" {
        window.click("Research");
    }
    window.pick("Drill", drill);
    window
}

#[test]
fn a_named_trainee_learns_the_anchors() {
    let mut window = chosen("Learn");
    window.pick("Trainee", "Add a trainee…");
    window.enter("=a; b");
    window.clicks(&["Start", "Width 45"]);
    assert_eq!(window.rig().heard_width(), 45.0);
    window.click("Done");
    let rows = window.rig().logged();
    assert_eq!(["drill", "answer", "trainee"].map(|column| &rows[0][column]), ["learn", "45", "'=a; b"]);
}

#[test]
fn memory_is_silent_in_its_pause() {
    let mut window = chosen("Memory");
    window.click("Start");
    let reference = window.rig().heard_width();
    window.0.run_steps(130);
    window.expect("Hold it in mind");
    assert_eq!(energy(&window.rig().play(&pink_noises(5, 1 << 15, RATE))[2][24_000..]), 0.0);
    window.0.run_steps(130);
    window.click("Submit");
    assert_eq!(window.rig().logged()[0]["reference"], reference.to_string());
}

#[test]
fn a_threshold_question_is_answered_by_key_and_the_staircase_closes_in() {
    let mut window = chosen("Threshold");
    window.click("Start");
    for difference in [16.0, 16.0, 8.0] {
        let a = window.rig().heard_width();
        window.press(Key::B);
        let b = window.rig().heard_width();
        assert_eq!((a + b, (a - b).abs()), (40.0, difference));
        window.press(if a > b { Key::ArrowLeft } else { Key::ArrowRight });
        window.expect("Correct");
        window.press(Key::Enter);
    }
    window.click("End round");
    window.expect("3 of 50");
}

#[test]
fn a_teachers_exercise_brings_its_material_and_keeps_results_to_the_end() {
    let mut window = chosen("Open an exercise…");
    let noise = pink_noises(1, 1 << 15, RATE).remove(0);
    window.rig().write_wav("quiet.wav", 48_000, &[noise.iter().map(|sample| sample / 100.0).collect()]);
    let path = window.rig().home.path().join("week 1.toml");
    let text = "drill = 'transfer'\ncount = 2\nmaterial = 'noise'\nanswer_material = 'quiet.wav'\nfeedback = false\n";
    std::fs::write(&path, format!("{text}step = 5")).unwrap();
    window.enter(path.to_str().unwrap());
    window.expect("week 1.toml: line 6");
    std::fs::write(&path, text).unwrap();
    window.pick("Drill", "Open an exercise…");
    window.enter(path.to_str().unwrap());
    window.click("Start");
    let [reference, answer] = ["Reference", "Answer"].map(|side| {
        window.click(side);
        energy(&window.rig().play(&silence(5, 8192))[2][4096..])
    });
    assert!(answer > 0.0 && reference > 100.0 * answer);
    window.click("Submit");
    assert!(window.words().contains("Question 2 of 2") && !window.words().contains("Mean error"));
    window.click("Submit");
    window.expect("Mean error");
    let rows = window.rig().logged();
    assert_eq!(
        ["exercise", "material", "answer_material"].map(|column| &rows[1][column]),
        ["week 1", "Pink noise", "quiet"]
    );
    assert_eq!(window.rig().session.project.stored().material.clone(), Selection::Input);
}

#[test]
fn an_exercise_is_described_with_the_widths_that_its_range_has() {
    let mut window = chosen("Open an exercise…");
    let path = window.rig().home.path().join("narrow.toml");
    std::fs::write(&path, "version = 1\ndrill = 'match'\nrange = [1, 30]\ncount = 15\n").unwrap();
    window.enter(path.to_str().unwrap());
    window.expect("15 questions, 30 widths");
    window.expect("1–30°");
}

#[test]
fn like_sources_are_said_to_be_so_and_can_be_spread() {
    let mut window = Window::open(Rig::new(""));
    let path = window.rig().write_wav("same.wav", 48_000, &vec![pink_noises(1, 1 << 15, RATE).remove(0); 5]);
    window.rig().session.send(Command::LoadFiles(vec![path]));
    window.click("Train");
    window.wait_for("too alike");
    window.click("Spread them");
    assert!(
        !window.words().contains("too alike")
            && window.rig().session.project.state.stored.lock().arrangement.spread
    );
}

#[test]
fn the_width_meter_reads_the_mix_unless_a_reference_is_hidden() {
    let mut window = chosen("Match");
    window.click("Mix");
    let noises = pink_noises(5, 1 << 15, RATE);
    window.rig().play(&noises);
    window.wait_for("Width\n0.");
    let rendered = asw(&run(RATE, settings("output=headphones eq=off"), &noises), RATE);
    assert!((window.rig().session.analysis.live_width().unwrap() - rendered).abs() < 0.03, "{rendered}");
    window.clicks(&["Train", "Start", "Mix"]);
    window.expect("Width\noff");
}

#[test]
fn scale_answers_give_a_taper_that_the_project_keeps() {
    let mut window = chosen("Scale");
    window.pick("Questions", "210");
    window.click("Start");
    let session = &mut window.rig().session;
    let mut rng = session.quiz.rng.clone();
    while let Some(round) = session.quiz.round.as_mut().filter(|round| round.can_answer()) {
        // A listener whose scale is the square root of the width.
        let [a, b] = crate::training::Side::BOTH.map(|side| {
            round.listen(side);
            let narrow = round.stimulus().unwrap().width;
            round.tick(1.3);
            round.stimulus().unwrap().width.sqrt() - narrow.sqrt() + rng.f32()
        });
        session.send(Command::Submit(Some(crate::training::Side::BOTH[usize::from(b > a)])));
    }
    window.clicks(&["Setup", "Scale"]);
    window.pick("Curve", "Your own");
    let mut restored = Rig::new("taper=perceptual width=30.5");
    nice_plug::prelude::Params::deserialize_fields(
        &*restored.session.project.state,
        &window.rig().saved_fields(),
    );
    let (heard, halfway) = (restored.heard_width(), (0.5 + 60f32.sqrt() / 2.0).powi(2));
    assert!(
        (heard - halfway).abs() < 2.0 && heard != Rig::new("taper=perceptual width=30.5").heard_width(),
        "{heard}"
    );
}
