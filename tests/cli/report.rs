use super::Desk;
use serde_json::{Value, json};
use std::fs;

const SAMPLE: &str = include_str!("../formats/log-v1.csv");

fn json(desk: &Desk, arguments: &str) -> Value {
    serde_json::from_str(&desk.succeed(&format!("report --json {arguments}")).0).unwrap()
}

#[test]
fn the_users_logs_are_reported_around_a_bad_one() {
    let desk = Desk::new();
    assert_eq!(json(&desk, "")["trials"], 0);
    fs::create_dir(desk.path("results")).unwrap();
    fs::write(desk.path("results/good.csv"), SAMPLE).unwrap();
    fs::write(desk.path("results/bad.csv"), "question,reference,answer\n1,2,x\n").unwrap();
    let report = json(&desk, "");
    assert_eq!(report["trials"], 3);
    for (key, value) in [("mean_abs_error", 12.5 / 3.0), ("bias", -3.5 / 3.0)] {
        assert!((report[key].as_f64().unwrap() - value).abs() < 1e-9, "{report}");
    }
    let sections = report["trainees"][0]["sections"].as_array().unwrap();
    let kinds: Value = sections.iter().map(|section| section["kind"].clone()).collect();
    assert_eq!(kinds, json!(["scale", "threshold", "transfer", "memory", "tests"]));
    assert_eq!(json(&desk, "--drill memory --output Headphones")["bias"], -2.0);

    let (text, warnings) = desk.succeed("report");
    assert!(text.contains("=Trainee: Transfer, 60 widths") && text.contains("Mean error 6.0°"), "{text}");
    assert!(warnings.contains("bad.csv: row 2: answer \"x\" is not a number"), "{warnings}");
    desk.fail("report results/bad.csv --html page.html", &["bad.csv", "row 2"]);
    desk.fail("report missing.csv", &["missing.csv"]);
    desk.fail("report --html results/good.csv", &["name of a log"]);
    desk.fail("report --drill guess", &["threshold"]);
}

#[test]
fn other_results_folders_count_and_a_filter_that_fits_nothing_says_what_there_is() {
    let desk = Desk::new();
    fs::create_dir(desk.path("project")).unwrap();
    let log = "question,reference,answer,material\n1,10,12,String quintet\n";
    fs::write(desk.path("project/2026-01-02_10-00-00.csv"), log).unwrap();
    fs::write(desk.path("settings.json"), json!({ "result_folders": [desk.path("project")] }).to_string())
        .unwrap();
    assert_eq!(json(&desk, "--material quintet")["trials"], 1);
    let warning = desk.succeed("report --material piano").1;
    assert!(warning.contains("nothing fits") && warning.contains("String quintet"), "{warning}");
}

#[test]
fn rounds_that_are_left_out_are_counted_and_not_scored() {
    let desk = Desk::new();
    fs::create_dir(desk.path("results")).unwrap();
    let log = "question,reference,answer,trainee\n1,10,40,\n1,10,30,Trainee B\n1,10,14,C\n";
    fs::write(desk.path("results/2026-01-02_10-00-00.csv"), log).unwrap();
    fs::write(desk.path("results/2026-01-03_10-00-00.csv"), "question,reference,answer\n1,10,12\n").unwrap();
    fs::write(desk.path("settings.json"), include_str!("../formats/settings-2.json")).unwrap();
    let figures = |arguments| {
        let report = json(&desk, arguments);
        json!([report["left_out"], report["mean_abs_error"]])
    };
    assert_eq!([figures(""), figures("results")], [json!([2, 3.0]), json!([2, 3.0])]);
    assert_eq!([figures("--trainee unnamed"), figures("--all-rounds")], [json!([1, 2.0]), json!([0, 14.0])]);
    assert!(desk.succeed("report").0.contains("2 rounds are left out."));
    desk.succeed("report --html page.html");
    let page = fs::read_to_string(desk.path("page.html")).unwrap();
    assert!(page.contains("2 rounds are left out.") && page.contains(">Unnamed</h2>"));
}

#[test]
fn a_version_2_log_is_reported_by_its_conditions() {
    let desk = Desk::new();
    fs::write(desk.path("log.csv"), include_str!("../formats/log-v2.csv")).unwrap();
    let report = json(&desk, "log.csv");
    assert_eq!((&report["trials"], &report["mean_abs_error"]), (&json!(3), &json!(4.0)));
    assert!((report["audible_steps"].as_f64().unwrap() - 0.8).abs() < 1e-6);
    let sections = report["trainees"][0]["sections"].as_array().unwrap();
    let kinds: Value = sections.iter().map(|section| section["kind"].clone()).collect();
    assert_eq!(kinds, json!(["restore", "restore", "name", "match", "strict-tests"]));
    assert_eq!((&sections[1]["band"], &sections[1]["original"]), (&json!("low"), &json!(true)));
    assert_eq!(sections[3]["conditions"]["hrir"], "My head");
}

#[test]
fn a_copied_log_counts_once_and_exercises_are_named_and_can_be_picked() {
    let desk = Desk::new();
    let log = include_str!("../formats/log-v3.csv");
    fs::write(desk.path("a.csv"), log).unwrap();
    fs::write(desk.path("a - Copy.csv"), log).unwrap();
    // As a spreadsheet saves it, with no seconds.
    let time = |row: &str| row.split(',').nth(6).unwrap().to_owned();
    let resaved = log
        .lines()
        .skip(1)
        .map(time)
        .fold(log.to_owned(), |log, time| log.replace(&time, &time[..16].replace('T', " ")));
    fs::write(desk.path("resaved.csv"), resaved).unwrap();
    fs::write(
        desk.path("other.csv"),
        "question,reference,answer,exercise,lesson\n1,10,12,Week 2,any words\n",
    )
    .unwrap();
    assert_eq!(json(&desk, ".")["trials"], 3);
    assert!(desk.succeed("report .").0.contains("From “Week 2”."));
    fs::write(desk.path("third.csv"), "question,reference,answer,exercise\n1,10,15,Homework\n").unwrap();
    let report = json(&desk, ". --exercise homework");
    assert_eq!(
        (&report["trials"], &report["trainees"][0]["sections"][0]["exercises"]),
        (&json!(1), &json!(["Homework"]))
    );
    assert_eq!(report["trainees"][0]["overview"]["next_lesson"], "three-widths");
    assert!(desk.succeed("report . --exercise exam").1.contains("Three widths"));
}

#[test]
fn names_stay_text_in_a_page_and_a_terminal() {
    let desk = Desk::new();
    let log = "question,reference,answer,trainee\n1,10,12,<b>A&B</b>\n1,10,15,\u{1B}[2JC\n";
    fs::write(desk.path("class.csv"), log).unwrap();
    fs::write(desk.path("bad&.csv"), "question,reference,answer\n1,<b>,2\n").unwrap();
    assert!(!desk.succeed("report .").0.contains('\u{1B}'));
    desk.succeed("report . --html page.html");
    let page = fs::read_to_string(desk.path("page.html")).unwrap();
    for words in ["&lt;b&gt;A&amp;B&lt;/b&gt;", "bad&amp;.csv", "Class: Match", "<svg"] {
        assert!(page.contains(words), "no {words}");
    }
    assert!(!page.contains("<b>") && !page.contains("://"));
}
