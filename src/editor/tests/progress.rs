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
    window.expect("1, 2, 4.0°, −1.0°");
    window.expect("bad.csv: row 2: reference \"x\" is not a number.");

    window.pick("Drill filter", "Name it");
    window.expect("Nothing fits these filters");
    window.click("Show everything");
    window.expect("Class: Match, 60 widths");
    window.pick("Trainee filter", "B");
    window.pick("Section", "Name it, 60 widths");
    window.expect("1, 1, 7.0°, −7.0°");

    let other = window.rig().home.path().join("class");
    std::fs::create_dir(&other).unwrap();
    std::fs::write(other.join("more.csv"), "question,reference,answer,trainee,drill\n1,9,12,B,name\n")
        .unwrap();
    window.rig().session.send(Command::SetResultsFolder(other));
    window.settle();
    window.expect("2, 1, 3.0°, +3.0°");
}

#[test]
fn the_report_scrolls_by_keyboard() {
    let mut window = Window::open(Rig::new(""));
    let folder = window.rig().session.results_folder();
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("log.csv"), "question,reference,answer\n1,10,13\n").unwrap();
    window.click("Progress");
    let tops = [Key::PageUp, Key::PageDown, Key::PageUp].map(|key| {
        window.press(key);
        window.0.run_steps(20);
        window.control("Bias by range").rect().top()
    });
    assert!(tops[1] < tops[0] - 200.0 && tops[2] == tops[0], "{tops:?}");
}
