use super::Logs;
use super::reader::{Log, parse};
use crate::training::{Drill, PRE_TEST, Record};
use proptest::prelude::*;

const SAMPLE: &str = include_str!("../../../../tests/formats/log-v1.csv");
const SAMPLE_2: &str = include_str!("../../../../tests/formats/log-v2.csv");
const SAMPLE_3: &str = include_str!("../../../../tests/formats/log-v3.csv");

fn read(text: &str) -> Log {
    parse(text.as_bytes(), "log.csv").unwrap()
}

#[test]
fn a_version_1_log_stays_readable() {
    let Log { records, warnings } = read(SAMPLE);
    let first = Record {
        reference: 34.0,
        answer: Some(38.5),
        trainee: "=Trainee".into(),
        time: "2026-03-04T14:05:09".parse().ok(),
        output: "headphones".into(),
        material: "Flûte à bec".into(),
        hrir: "MIT KEMAR".into(),
        room: "studio".into(),
        seconds: Some(12.5),
        switches: Some(4),
        exercise: PRE_TEST.into(),
        feedback: false,
        ..Record::default()
    };
    assert_eq!((&records[0], warnings.len()), (&first, 0));
    assert_eq!((records[1].pause, records[1].steps, records[1].range), (Some(4.0), 5, [10.0, 50.0]));
    assert_eq!([&records[2].answer_material, &records[2].answer_room], ["Pink noise", "live"]);
    assert_eq!((records[4].drill, records[4].choice), (Drill::Scale, Some(2)));
    assert_eq!(records[4].widths, [5.0, 15.0, 30.0, 50.0]);
}

#[test]
fn a_version_2_log_stays_readable_and_is_written_again_whole() {
    let Log { records, warnings } = read(SAMPLE_2);
    let [strict, moved, tracked, low, whole] = &records[..] else { panic!("{warnings:?}") };
    assert!(strict.has_tone_match && strict.is_strict && strict.is_mirrored && !strict.is_tracked);
    assert_eq!((moved.pose, moved.audible_steps), (Some([0.25, -0.5, 15.5]), Some(1.25)));
    assert!(tracked.is_tracked && !tracked.is_strict && !tracked.is_mirrored);
    assert_eq!((low.drill, &low.band[..], low.has_original), (Drill::Restore, "low", Some(true)));
    assert_eq!((whole.has_tone_match, whole.pose, whole.has_original), (false, None, Some(false)));

    let (folder, mut book) = (tempfile::tempdir().unwrap(), super::Logbook::default());
    book.begin_round();
    records.iter().for_each(|record| book.record(record.clone()));
    book.save(folder.path());
    assert_eq!(Logs::read(&[folder.path().into()], |_| Ok(())).unwrap().rounds, [records]);
}

#[test]
fn a_version_3_log_stays_readable_and_is_what_is_written() {
    let last = &read(&SAMPLE_3.replace("Trainee B", "Trainee\u{a0}B")).records[1];
    assert_eq!((&*last.trainee, &*last.headphones), ("Trainee B", "HD 600"));
    assert_eq!((&*last.lesson, last.questions, last.pass_mark), ("three-widths", Some(12), Some(10)));
    for (saved, layout) in [("5", "5.0"), ("\"5,1\"", "5.1"), ("07.01.2004", "7.1.4"), ("AmbiX2", "ambix2")] {
        assert_eq!(
            read(&format!("question,reference,answer,version,layout\n1,2,3,3,{saved}\n")).records[0].layout,
            layout
        );
    }
    let headings = Vec::from_iter(crate::training::log::cells(&Record::default(), None).map(|cell| cell.0));
    assert!(SAMPLE_3.starts_with(&headings.join(",")));
}

#[test]
fn the_new_columns_are_checked_but_in_a_version_1_log_are_the_users_own() {
    let log = |row: &str| {
        parse(format!("question,reference,answer,version,drill,band,audible_steps\n{row}\n").as_bytes(), "")
    };
    assert_eq!(log("1,2,3,1,match,The Band,-1").unwrap().records[0].band, "");
    for (row, message) in [
        ("1,2,3,2,restore,bass,", "band \"bass\" is not whole, low, mid or high"),
        ("1,2,3,,match,,-1", "audible_steps \"-1\" is below zero"),
        ("1,2,300,2,restore,low,", "answer \"300\" is not a width from 0 to 60"),
    ] {
        assert_eq!(log(row).unwrap_err().to_string(), format!("row 2: {message}"));
    }
}

#[test]
fn the_listening_tests_of_version_1_stay_readable() {
    let Log { records, warnings } = read(include_str!("../../../../tests/formats/log-v1-listening.csv"));
    let [placement, practice, split, matched] = &records[..] else { panic!("{warnings:?}") };
    assert_eq!(
        (placement.target, placement.ratings, placement.answer),
        (Some(3), [Some(2), Some(4)], Some(-7.5))
    );
    assert_eq!((practice.level_difference, practice.is_practice), (Some(5.0), true));
    assert_eq!((split.reference, split.answer, split.several_images), (-0.66, None, true));
    assert_eq!((matched.drill, matched.error()), (Drill::HeightMatch, Some(9.0)));
}

#[test]
fn what_spreadsheets_do_changes_nothing() {
    let each_line = |change: fn(&str) -> String| SAMPLE.lines().map(|line| change(line) + "\n").collect();
    let forms: [String; 12] = [
        SAMPLE.replace("38.5", "３８．５°"),
        SAMPLE.replacen('\n', "\n-,degrees,degrees\n", 1),
        SAMPLE.replace(',', ";").replace('.', ","),
        SAMPLE.replace(',', "\t").replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        format!("sep=,\n\"Results, week 1\n\n{}", SAMPLE.replace('\n', "\n\n,,,\n")),
        SAMPLE
            .replace("question", " Question")
            .replace("width_", "WIDTH ")
            .replace("headphones", "Headphones"),
        SAMPLE.replace(",on,", ",TRUE,").replace("test,off", "test,0"),
        SAMPLE.trim_end().into(),
        each_line(|line| line.rsplit(',').collect::<Vec<_>>().join(",")),
        each_line(|line| line.trim_end_matches(',').into()),
        each_line(|line| format!("\"{}\",", line.replace(',', "\",\""))),
    ];
    forms.iter().for_each(|form| assert_eq!(read(form), read(SAMPLE), "{form}"));
}

#[test]
fn dates_are_understood_or_doubted() {
    let log = |time: &str, name| {
        parse(format!("question,reference,answer,time\n1,2,3,\"{time}\"\n").as_bytes(), name)
    };
    let time = |time, name| log(time, name).unwrap().records[0].time.map(|time| time.to_string());
    for spelling in [
        "2026-03-14 14:05:00+01:00",
        "2026/3/14 14:05",
        "14.03.26 14:05",
        "14/03/2026 14:05:00",
        "3/14/2026 2:05 PM",
        "Saturday, March 14, 2026 2:05 p.m.",
        "14-Mar-26 14:05",
        "46095,586806",
    ] {
        assert_eq!(time(spelling, "log.csv").as_deref(), Some("2026-03-14 14:05:00"), "{spelling}");
    }
    assert_eq!(time("3/4/2026", "2026-03-04_14-05-00.csv").as_deref(), Some("2026-03-04 00:00:00"));
    assert_eq!(time("3/4/2026", "log.csv"), None);
    assert!(log("3/4/2026", "log.csv").unwrap().warnings[0].starts_with("row 2: time \"3/4/2026\" could"));
    assert!(log("noon", "log.csv").unwrap().warnings[0].contains("is not a date"));
}

#[test]
fn faults_are_named_with_their_row() {
    for (rows, message) in [
        ("1,2,3,1\n\n2,wide,3,1\n", "row 4: reference \"wide\" is not a number"),
        ("1,2,NaN,1\n", "row 2: answer \"NaN\" is not a number"),
        ("1,2,300,1\n", "row 2: answer \"300\" is not a width"),
        ("1,2,5,3,1\n", "row 2: it has 5 cells under 4 headings"),
        ("1,2,3,\"1\n2,2,3,1\n", "row 2: a quotation mark is never closed"),
        ("", "it has headings but no answers"),
        ("1,,3,1\n", "row 2: the reference is missing"),
        ("1,2,3,4\n", "row 2: version \"4\" is from a newer Widthpot"),
    ] {
        let error = parse(format!("question,reference,answer,version\n{rows}").as_bytes(), "").unwrap_err();
        assert!(error.to_string().starts_with(message), "{error}");
    }
    assert_eq!(parse(b"question,answer\n", "").unwrap_err().to_string(), "it has no column named reference");
    let cut = read(&SAMPLE[..SAMPLE.len() - 40]);
    assert_eq!((cut.records.len(), &cut.warnings[0][..16]), (4, "row 6 is cut off"));
}

#[test]
fn a_folder_is_read_in_order_around_its_bad_logs() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("a.csv", SAMPLE);
    write("bad.csv", "nothing");
    write("notes.md", "nothing");
    write("round 10.csv", "question,reference,answer\n1,10,1\n");
    write("round 2.CSV", "question,reference,answer\n1,2,1\n");
    let logs = Logs::read(&[folder.path().into(), folder.path().join("a.csv")], |_| Ok(())).unwrap();
    assert_eq!(logs.rounds.iter().map(|round| round[0].reference).collect::<Vec<_>>(), [2.0, 10.0, 34.0]);
    assert_eq!(logs.problems.iter().map(|problem| problem.file_name()).collect::<Vec<_>>(), ["bad.csv"]);
}

proptest! {
    #![proptest_config(widthpot_testkit::seeded())]

#[test]
    fn damage_never_gives_an_impossible_width(
        changes in prop::collection::vec((0..SAMPLE.len(), any::<u8>()), 0..4),
        length in 200..=SAMPLE.len(),
    ) {
        let mut bytes = SAMPLE.as_bytes().to_vec();
        changes.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        for record in parse(&bytes[..length], "").unwrap_or_default().records {
            let is_width = record.answer.is_some_and(|answer| (0.0..=60.0).contains(&answer));
            prop_assert!(is_width || !record.drill.matches_width());
        }
    }
}
