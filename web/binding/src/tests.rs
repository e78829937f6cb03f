use crate::files::link;
use crate::protocol::{Command, Tab};
use crate::test_page::{RATE, TestPage};
use crate::training::{Drill, Exercise};
use widthpot_testkit::{allocator, click_db, energy, peak, tone};

fn new_page() -> TestPage {
    TestPage::open(1, Default::default())
}

fn start(page: &mut TestPage, name: &str) {
    page.send(Command::ChooseProgramme { name: name.into() });
    page.send(Command::Start);
    page.send(Command::SkipIntroduction);
}

fn song(page: &mut TestPage, channels: &[Vec<f32>]) {
    let bytes = Vec::from_iter(channels.iter().flatten().flat_map(|sample| sample.to_le_bytes()));
    page.send_with(Command::Song { name: "<mine>.wav".into(), channels: channels.len() }, &bytes, 0.0);
}

#[test]
fn a_first_visit_checks_left_and_right_and_then_demonstrates() {
    let mut page = new_page();
    assert_eq!(peak(&page.play(4800)[0]), 0.0);
    for (label, side) in [("Start lesson", 0), ("Yes", 1)] {
        page.press(label);
        let heard = page.play(48_000);
        let [own, other] = [side, 1 - side].map(|side| peak(&heard[side][24_000..]));
        assert!(own > 0.01 && other < 1e-5, "{label}: {own} {other}");
    }
    page.press("Yes");
    assert_eq!(page.screen().stage.as_ref().unwrap().headline, "This is 1°");
    page.send_with(Command::Tick, &[], 4.0);
    assert_eq!(page.screen().stage.as_ref().unwrap().headline, "This is 30°");
}

#[test]
fn every_drill_sounds_through_its_own_filters_allocates_nothing_and_logs() {
    let mut page = new_page();
    for &drill in Drill::ALL.iter().filter(|drill| drill.asks_questions()) {
        start(&mut page, drill.name());
        for second in [false, true, false] {
            page.send(Command::Listen { second });
            let cue = page.cue.clone();
            let loudest = allocator::without_allocating(|| {
                page.playback.cue(&cue);
                (0..100)
                    .map(|_| peak(&page.playback.render(128)[0][..128]))
                    .fold(0.0, |most, own| own.max(most))
            });
            assert!(page.playback.covers_cue() && (1e-3..1.0).contains(&loudest), "{drill:?}: {loudest}");
            page.answer();
        }
        page.send(Command::LeaveRound);
        let log = page.logs().pop().unwrap();
        assert_eq!(log.matches(&format!(",{},", drill.id())).count(), 3, "{log}");
    }
}

#[test]
fn a_hidden_reference_changes_nothing_that_the_page_is_sent() {
    let [first, second] = [1, 2].map(|seed| {
        let mut page = TestPage::open(seed, Default::default());
        page.send(Command::ChooseProgramme { name: "Match".into() });
        page.send(Command::SetMusic { id: "noise".into() });
        page.send(Command::SetOption { field: 1, choice: 4 });
        start(&mut page, "Match");
        page.send(Command::SetAnswer { value: 17.0 });
        page.press("Reference");
        (page.session.quiz.running().unwrap().stimulus().unwrap().width, page.view)
    });
    assert!(first.0 != second.0 && first.1 == second.1);
}

#[test]
fn switching_pausing_and_loading_do_not_click() {
    let mut page = new_page();
    song(&mut page, &[tone(300.0, RATE, 96_000)]);
    start(&mut page, "Match");
    let mut heard = page.play(24_000);
    for label in ["Answer", "Reference", "Pause", "Resume", ""] {
        if label.is_empty() {
            assert!(!page.playback.hush());
        } else {
            page.press(label);
        }
        heard.iter_mut().zip(page.play(12_000)).for_each(|(all, new)| all.extend(new));
    }
    assert!(page.playback.hush() && click_db(&heard, RATE) < -75.0, "{}", click_db(&heard, RATE));
}

#[test]
fn a_round_goes_on_after_a_reload_as_one_log_and_earns_its_tick() {
    let answer_rightly = |page: &mut TestPage| {
        let value = page.session.quiz.running().unwrap().stimulus().unwrap().width;
        [Command::SetAnswer { value }, Command::Submit { second: None }, Command::NextQuestion]
            .into_iter()
            .for_each(|own| page.send(own));
    };
    let mut page = new_page();
    page.press("Start lesson");
    page.press("Skip");
    (0..5).for_each(|_| answer_rightly(&mut page));
    let mut page = TestPage::open(2, page.stored);
    page.send(Command::SetName { name: "Ada".into() });
    assert_eq!(page.screen().text, ["You have answered 5 of 12 questions."]);
    page.press("Go on");
    (0..7).for_each(|_| answer_rightly(&mut page));
    assert_eq!(page.screen().title, "12 of 12 right");
    assert_eq!(Vec::from_iter(page.logs().iter().map(|log| log.lines().count())), [13]);
    assert_eq!(TestPage::open(3, page.stored).screen().kicker, "Lesson 2 of 10");
}

#[test]
fn what_the_first_release_stored_opens_whole() {
    let sample = |name: &str| {
        std::fs::read(format!("{}/../../tests/formats/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let stored = [("settings.json", "settings-4.json"), ("results/2030-01-01_10-00-00_7.csv", "log-v3.csv")];
    let mut page = TestPage::open(1, stored.map(|(key, name)| (key.into(), sample(name))).into());
    assert_eq!(page.view.name, "Ada");
    page.send(Command::SetName { name: String::new() });
    page.send(Command::Show { tab: Tab::Progress });
    let progress = page.view.progress.unwrap();
    assert!(progress.problems.is_empty() && progress.sections[0].1.contains("<dt>Rounds</dt><dd>1</dd>"));
}

#[test]
fn an_import_counts_once_keeps_a_namesake_and_names_what_is_damaged() {
    let mut page = new_page();
    let logs: [&[u8]; 4] = [
        b"question,reference,answer\n1,20,25\n",
        b"question;reference;answer\r\n1;20;25\r\n",
        b"question,reference,answer\n1,9,9\n",
        b"hello",
    ];
    logs.into_iter()
        .for_each(|log| page.send_with(Command::Import { name: "../round.csv".into() }, log, 0.0));
    page.send(Command::Review);
    assert!(
        page.view
            .notice
            .unwrap()
            .starts_with("Added 2 new rounds. Could not read ../round.csv: it has no column")
    );
    assert_eq!(Vec::from_iter(page.stored.keys()), ["results/round.csv", "results/round_2.csv"]);
}

#[test]
fn a_song_is_split_and_one_that_cannot_be_used_leaves_the_last() {
    let mut page = new_page();
    let stereo = crate::files::built_in::BuiltIn::find("song").unwrap().load(RATE).unwrap();
    song(&mut page, &Vec::from_iter(stereo.channels.iter().map(|channel| channel.repeat(3))));
    for (channels, cause) in [
        (vec![vec![0.0; 96_000]], "silent"),
        (vec![vec![0.5; 9]], "too short"),
        (vec![vec![0.5; 96_000]; 6], "6 channels"),
    ] {
        song(&mut page, &channels);
        assert!(page.view.notice.as_ref().unwrap().contains(cause));
    }
    let mut page = TestPage::open(2, page.stored);
    start(&mut page, "Match");
    assert!(energy(&page.play(24_000)[0]) > 0.1);
    page.answer();
    assert!(page.logs()[0].contains(",<mine>.wav (split),"));
}

#[test]
fn find_your_head_plays_each_head_and_keeps_the_one_picked() {
    let mut page = new_page();
    page.send(Command::FindHead);
    page.press("Start");
    while page.screen().main.as_ref().unwrap().label != "Use this head" {
        let heard = Vec::from_iter((0..page.screen().listen.len()).map(|place| {
            page.send(Command::HearHead { place });
            energy(&page.play(9600)[0])
        }));
        assert!(heard.iter().all(|&energy| energy > 0.01));
        page.send(Command::PickHead);
    }
    let picked = page.screen().title.clone();
    page.press("Use this head");
    assert_eq!(picked, format!("You picked {}.", TestPage::open(2, page.stored).view.head.shown));
}

#[test]
fn a_test_from_a_link_needs_a_name_and_hands_in_nothing_until_it_has_ended() {
    let exercise =
        Exercise { title: "../Week 1".into(), count: 2, feedback: false, ..Exercise::of(Drill::Name) };
    let mut page = new_page();
    page.send(Command::OpenLink { link: link::write(&exercise, "").unwrap() });
    assert!(page.screen().asks_name && page.screen().main.as_ref().unwrap().command.is_none());
    page.send(Command::SetName { name: "=A/B".into() });
    page.press("Start");
    page.press("Skip");
    page.answer();
    page.press("End round");
    assert_eq!(page.screen().hand_in, None);
    page.press("Go on");
    page.answer();
    let file = page.screen().hand_in.clone().unwrap();
    assert!(
        file.name.starts_with("%2E.%2FWeek 1 - =A%2FB - 2030") && file.text == page.logs()[0],
        "{}",
        file.name
    );
}

#[test]
fn every_drill_that_a_teacher_can_set_gives_a_file_to_hand_in() {
    let mut page = new_page();
    page.send(Command::SetName { name: "Ada".into() });
    page.send(Command::Show { tab: Tab::Teach });
    for (title, choose) in page.view.teach.clone().unwrap().fields[0].choices.clone() {
        page.send(Command::Show { tab: Tab::Teach });
        page.send(choose);
        page.send(Command::Describe { title: title.clone(), instructions: String::new(), pass_mark: None });
        page.send(Command::OpenLink { link: page.view.teach.clone().unwrap().link.expect(&title) });
        [Command::Start, Command::SkipIntroduction].into_iter().for_each(|command| page.send(command));
        page.answer();
        page.send(Command::SetName { name: "Bo".into() });
        page.answer();
        [Command::EndRound, Command::GiveUp].into_iter().for_each(|command| page.send(command));
        assert_eq!(page.screen().hand_in.as_ref().expect(&title).text.matches(",Ada,").count(), 2);
    }
}

#[test]
fn a_round_that_goes_on_in_another_tab_ends_in_this_one() {
    let mut first = new_page();
    first.press("Start lesson");
    first.press("Skip");
    (0..2).for_each(|_| first.answer());
    let mut second = TestPage::open(2, first.stored.clone());
    second.press("Go on");
    second.answer();
    for key in Vec::from_iter(first.stored.keys().chain(second.stored.keys()).cloned()) {
        first.send_with(
            Command::Stored { key: key.clone() },
            second.stored.get(&key).map_or(&[], |bytes| bytes),
            0.0,
        );
    }
    first.send(Command::Tick);
    assert_eq!(first.screen().text, ["You have answered 3 of 12 questions."]);
    assert!(first.view.notice.unwrap().contains("another tab"));
}

#[test]
fn a_class_that_is_dropped_on_progress_stays_out_of_ones_own_results() {
    let mut page = new_page();
    for name in ["Ada", "Bo"] {
        let log = format!("question,reference,answer,trainee,exercise\n1,20,25,{name},Week 1\n");
        page.send_with(Command::Import { name: format!("{name}.csv") }, log.as_bytes(), 0.0);
    }
    page.send(Command::Review);
    assert!(
        page.stored.is_empty() && page.view.teach.unwrap().gradebook.unwrap().text.contains("Week 1,Bo,yes")
    );
}

#[test]
fn a_correction_is_heard_switched_without_a_new_load_and_logged() {
    let tilt = |page: &mut TestPage| {
        let heard = page.play(96_000).into_iter().map(|ear| ear[24_000..].to_vec()).collect::<Vec<_>>();
        let bands = widthpot_testkit::third_octaves(&heard, RATE, &[1000.0, 12_500.0]);
        bands[1] - bands[0]
    };
    let mut page = new_page();
    page.send(Command::SetMusic { id: "noise".into() });
    start(&mut page, "Match");
    let plain = tilt(&mut page);
    page.send_with(Command::LoadCorrection { name: "Mine.txt".into() }, b"GraphicEQ: 2000 0; 8000 -10", 0.0);
    assert!((tilt(&mut page) - plain + 10.0).abs() < 0.7);
    page.answer();
    assert!(page.logs()[0].trim_end().ends_with(",Mine"));
    page.load.clear();
    let on = tilt(&mut page);
    page.send(Command::SetCorrection { is_on: false, amount: 100 });
    assert!((tilt(&mut page) - on - 10.0).abs() < 0.7 && page.load.is_empty());
    assert_eq!(TestPage::open(1, page.stored.clone()).view.correction.unwrap().fields[0].is_on, Some(false));
}
