use super::*;
use crate::plugin::Selection;
use widthpot_testkit::{db, energy};

impl Window {
    /// Upper over lower at the centre, in dB.
    fn level_difference(&mut self) -> f64 {
        let feeds = self.rig().play(&vec![vec![1.0; 8000]; 10]);
        db(energy(&feeds[2][6000..]) / energy(&feeds[7][6000..]))
    }
}

#[test]
fn two_rows_bring_the_screen_whose_bar_is_dragged_both_ways() {
    let mut window = Window::open(Rig::with_channels("", 10));
    assert!(!window.words().contains("Height"));
    window.clicks(&["Setup", "Outputs"]);
    window.pick("Speaker rows", "Two");
    window.click("Output 9");
    let feeds = window.rig().play(&vec![vec![0.0; 8000]; 10]);
    assert!(feeds.iter().enumerate().all(|(channel, feed)| (energy(&feed[4000..]) > 1e-6) == (channel == 8)));
    window.click("Mix");
    let bar = window.control("Height bar").rect().center() + vec2(40.0, 0.0);
    window.drag(&[bar, bar + vec2(20.0, -10.0), bar + vec2(40.0, -20.0)], Modifiers::NONE);
    let settings = window.rig().session.project.params.settings();
    assert!((38.0..46.0).contains(&settings.width) && (0.3..0.7).contains(&settings.height), "{settings:?}");
    assert_eq!(window.gestures(), 3);
}

#[test]
fn too_few_outputs_are_explained() {
    let mut window = Window::open(Rig::new("rows=two"));
    window.expect("Two rows need 10 outputs");
    window.click("Train");
    window.click("Research");
    window.pick("Drill", "Height test");
    window.click("Start");
    window.expect("Height needs headphones");
    window.pick("Output", "Headphones");
    window.click("Start");
    window.expect("Question 1 of 100");
}

#[test]
fn the_height_test_logs_what_it_played_and_gives_a_line() {
    let mut window = Window::open(Rig::with_channels("rows=two height=0.25", 10));
    window.click("Train");
    window.click("Research");
    window.pick("Drill", "Height test");
    window.pick("Form", "Short");
    window.pick("Sound", "Flute");
    window.click("Start");
    let mut played = Vec::new();
    for _ in 0..22 {
        played.push(window.level_difference().round() + 0.0);
        window.click("Height in metres value");
        window.enter(&(0.22 / 3.0 * played[played.len() - 1] + 0.11).to_string());
        if played.len() == 1 {
            window.click("More than one image");
        }
        window.click("Submit");
    }
    let rows = window.rig().logged();
    assert_eq!(rows.iter().map(|row| row["level_difference"].parse().unwrap()).collect::<Vec<f64>>(), played);
    assert_eq!(["answer", "several_images", "material"].map(|column| &rows[0][column]), ["", "on", "Flute"]);
    window.open_section(crate::training::Drill::Height.name());
    window.expect("0.073 m/dB");
    window.clicks(&["Setup", "Outputs"]);
    window.pick("Height line", "Your own");
    assert!((window.level_difference() - 3.0).abs() < 0.01);
}

#[test]
fn a_height_is_matched_with_its_reference_hidden() {
    let start = |seed| {
        let mut rig = Rig::with_channels("rows=two", 10);
        rig.session.quiz.rng.seed(seed);
        rig.session.send(Command::ChooseDrill(crate::training::Drill::HeightMatch));
        rig.start_quiz(Selection::Input);
        rig.session.quiz.act(|round| {
            round.set_answer(6.0);
            round.listen(crate::training::Side::First);
        });
        let mut window = Window::open(rig);
        window.0.run_steps(25);
        window
    };
    let [mut window, mut other] = [1, 2].map(start);
    let heard = window.level_difference();
    assert!((heard - other.level_difference()).abs() > 1.0 && window.appearance() == other.appearance());
    window.click("Submit");
    let row = &window.rig().logged()[0];
    let metres = 5.5 * row["reference"].parse::<f64>().unwrap().to_radians().tan();
    assert!((heard - (metres + 0.1437) / 0.1065).abs() < 0.01 && row["answer"] == "6");
    window.open_section("Match height, 9 heights");
}
