use super::*;

#[test]
fn progress_follows_the_folder_and_the_filters() {
    let mut window = Window::open(Rig::new(""));
    window.click("Progress");
    window.expect("No results yet");

    let folder = window.rig().session.results_folder();
    std::fs::create_dir_all(&folder).unwrap();
    let log = "question,reference,answer,trainee,drill\n1,10,13,,match\n2,40,35,,match\n1,20,29,B,match\n1,9,2,B,name\n";
    std::fs::write(folder.join("good.csv"), log).unwrap();
    std::fs::write(folder.join("bad.csv"), "question,reference,answer\n1,x,2\n").unwrap();
    ["Mix", "Progress"].iter().for_each(|name| window.click(name));
    window.expect("Next is lesson 1");
    window.pick("Section", "Match, 60 widths, no Tone Match");
    window.expect("1, 2, 4.0°, −1.0°");
    window.expect("bad.csv: row 2: reference \"x\" is not a number.");

    window.pick("Drill filter", "Name it");
    window.expect("Nothing fits these filters");
    window.click("Show everything");
    window.expect("Class: Match, 60 widths");
    window.pick("Trainee filter", "B");
    window.pick("Section", "Name it, 60 widths, no Tone Match");
    window.expect("1, 1, 7.0°, −7.0°");

    let other = window.rig().home.path().join("class");
    std::fs::create_dir(&other).unwrap();
    std::fs::write(other.join("more.csv"), "question,reference,answer,trainee,drill\n1,9,12,B,name\n")
        .unwrap();
    window.rig().session.send(Command::SetResultsFolder(other));
    window.settle();
    window.expect("2, 1, 3.0°, +3.0°");
}

/// Thirty rounds of one answer, each a degree worse than the one before.
fn with_thirty_rounds() -> Window {
    let mut window = Window::open(Rig::new(""));
    let folder = window.rig().session.results_folder();
    std::fs::create_dir_all(&folder).unwrap();
    for day in 1..=30 {
        let log = format!("question,reference,answer,time\n1,10,{},2026-01-{day:02} 10:00\n", 10 + day);
        std::fs::write(folder.join(format!("2026-01-{day:02}_10-00-00.csv")), log).unwrap();
    }
    window.click("Progress");
    window.pick("Section", "Match, 60 widths, no Tone Match");
    window.click("Choose rounds");
    window
}

fn own_answers(window: &mut Window) -> usize {
    let session = &window.rig().session;
    session.results.own_records(&session.project).unwrap().count()
}

#[test]
fn any_round_can_be_left_out_for_good_and_taken_back() {
    let mut window = with_thirty_rounds();
    window.clicks(&["Earlier", "Leave out 2026-01-01 10:00", "Back to the report"]);
    window.expect("1 round is left out.");
    window.expect("16.0°");
    window.pick("Trainee filter", "Everyone");
    window.rig().session.send(Command::SetTrainee("B".into()));
    window.settle();
    window.click("Show everything");
    window.expect("1 round is left out.");

    let mut later = Window::open(Rig::new(""));
    later.rig().session.project.home = window.rig().session.project.home.clone();
    later.rig().session.send(Command::SetTrainee(String::new()));
    later.click("Train");
    assert_eq!(own_answers(&mut later), 29);
    later.clicks(&["Progress", "Choose rounds", "Leave out 2026-01-30 10:00"]);

    // The first instance has not seen that, and must not undo it.
    window.clicks(&["Choose rounds", "Earlier", "Take back Unnamed, 2026-01-01 10:00"]);
    window.click("Back to the report");
    window.expect("1 round is left out.");
    window.expect("15.0°");
}

#[test]
fn a_choice_that_cannot_be_saved_holds_and_says_so() {
    let mut window = with_thirty_rounds();
    let blocked = window.rig().home.path().join("blocked");
    std::fs::write(&blocked, "").unwrap();
    let folder = window.rig().session.results_folder();
    window.rig().session.send(Command::SetResultsFolder(folder));
    window.rig().session.project.home.0 = blocked;
    window.click("Leave out 2026-01-30 10:00");
    window.expect("This choice will be forgotten");
    assert_eq!(own_answers(&mut window), 29);
}

#[test]
fn the_report_scrolls_by_keyboard() {
    let mut window = Window::open(Rig::new(""));
    let folder = window.rig().session.results_folder();
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("log.csv"), "question,reference,answer\n1,10,13\n").unwrap();
    window.click("Progress");
    window.pick("Section", "Match, 60 widths, no Tone Match");
    let tops = [Key::PageUp, Key::PageDown, Key::PageUp].map(|key| {
        window.press(key);
        window.0.run_steps(20);
        window.control("Bias by range").rect().top()
    });
    assert!(tops[1] < tops[0] - 200.0 && tops[2] == tops[0], "{tops:?}");
}
