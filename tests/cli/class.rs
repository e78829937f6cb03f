//! From a teacher's link to the gradebook.

use super::Desk;
use serde_json::{Value, json};
use std::fs;
use widthpot_files::internal::link;

#[test]
fn an_exercise_becomes_a_link_and_a_code() {
    let desk = Desk::new();
    fs::write(desk.path("week.toml"), "title = \"Week 1\"\ncount = 6\nmaterial = \"winds\"\n").unwrap();
    let printed = desk.succeed("link week.toml --site https://localhost/trainer/ --qr week.svg").0;
    let exercise = link::read(&printed).unwrap();
    assert!(printed.starts_with("https://localhost/trainer/#exercise="), "{printed}");
    assert!(
        (&*exercise.title, exercise.count, exercise.shuffle) == ("Week 1", 6, true)
            && exercise.seed.is_some()
    );
    assert!(fs::read_to_string(desk.path("week.svg")).unwrap().starts_with("<svg"));

    desk.fail("link week.toml --site localhost", &["https://"]);
    desk.fail("link week.toml --qr week.toml", &[".svg"]);
    desk.write("song.wav", 48_000, &super::noises(2, 48_000));
    fs::write(desk.path("own.toml"), "material = \"song.wav\"\n").unwrap();
    desk.fail("link own.toml", &["own.toml", "built-in"]);
}

#[test]
fn a_folder_of_a_class_gives_a_gradebook_in_which_a_copy_counts_once() {
    let desk = Desk::new();
    fs::create_dir(desk.path("class")).unwrap();
    let log = |name: &str, answers: &[u32]| {
        let row = |(index, answer)| {
            format!("{},30,{answer},3,{name},2030-01-01T10:00:0{index}Z,Week 1,2\n", index + 1)
        };
        String::from("question,reference,answer,version,trainee,time,exercise,questions\n")
            + &String::from_iter(answers.iter().enumerate().map(row))
    };
    for (file, text) in [
        ("ada.csv", log("Ada", &[30, 20])),
        ("ada (1).csv", log("Ada", &[30, 20])),
        ("bo.csv", log("\"=1+1, Bo\"", &[34])),
        ("cy.csv", "question,reference,answer\n1,30,x\n".into()),
    ] {
        fs::write(desk.path("class").join(file), text).unwrap();
    }
    // The second time, the gradebook lies among the logs.
    for _ in 0..2 {
        let (text, warnings) = desk.succeed("report class --json --gradebook class/grades.csv");
        assert!(warnings.contains("cy.csv") && warnings.lines().count() == 1, "{warnings}");
        let grade = &serde_json::from_str::<Value>(&text).unwrap()["assignments"][0]["grades"][1];
        assert_eq!(json!([grade["trainee"], grade["rounds"], grade["bias"]]), json!(["Ada", 1, -5.0]));
        assert_eq!(
            Vec::from_iter(fs::read_to_string(desk.path("class/grades.csv")).unwrap().lines().skip(1)),
            [
                "Week 1,\"'=1+1, Bo\",no,1,2,0,,4.0,4.0,,,1,2030-01-01",
                "Week 1,Ada,yes,2,2,1,,5.0,-5.0,,,1,2030-01-01"
            ]
        );
    }
    desk.fail("report class --gradebook class/ada.csv", &["no gradebook"]);
    assert!(desk.succeed("report class").0.contains("not an exam"));
}
