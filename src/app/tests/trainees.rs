//! Nobody loses their work: each trainee's own set-up, unfinished rounds, and a mix that Train leaves alone.

use super::*;
use crate::engine::Output;
use crate::engine::hrir::BuiltInHead;
use crate::training::{Drill, Exercise};
use widthpot_testkit::{energy, error_db, pink_noises};

const SOFA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/kemar.sofa");

fn test(place: usize) -> Command {
    Command::ChooseProgramme(Programme::Fixed(Exercise::tests()[place].clone().into()))
}

fn in_train(text: &str) -> Rig {
    let mut rig = Rig::new(text);
    rig.send_all([Command::Show(View::Train)]);
    rig
}

fn trainee(name: &str) -> Command {
    Command::SetTrainee(name.into())
}

/// The start of a new drill's first question, and then its log's row.
fn first_question(rig: &mut Rig) -> (Audio, BTreeMap<String, String>) {
    rig.session.quiz.rng.seed(5);
    rig.send_all([Command::ChooseDrill(Drill::Match), Command::StartRound, Command::SkipIntroduction]);
    rig.play(&silence(5, 24_000));
    let heard = rig.play(&silence(5, 8192));
    rig.answer(1);
    rig.send_all([Command::LeaveRound]);
    let name = rig.session.project.preferences.trainee.clone();
    (heard, rig.logged().into_iter().rfind(|row| row["trainee"] == name).unwrap())
}

#[test]
fn each_trainee_keeps_their_head_volume_level_and_place() {
    let mut rig = in_train("output=headphones");
    let finer = Exercise { steps: 20, ..Exercise::default() };
    rig.send_all([
        trainee("Ada"),
        Command::ChangeHead(HeadChange::Load(SOFA.into())),
        Command::SetVolume(-12.0),
    ]);
    rig.send_all([Command::ChangeHead(HeadChange::SwapEars(true)), Command::SetOptions(finer.into())]);
    let (before, _) = first_question(&mut rig);
    rig.send_all([
        Command::ChooseProgramme(Programme::default()),
        Command::StartRound,
        Command::SkipIntroduction,
    ]);
    rig.answer(12);
    rig.send_all([
        Command::LeaveRound,
        trainee("Ben"),
        Command::ChangeHead(HeadChange::Choose(BuiltInHead::Listen1012)),
    ]);
    let standing = |rig: &Rig| rig.session.results.standing.as_ref().unwrap().course.next();
    assert_eq!((standing(&rig), rig.session.project.monitoring.volume_db), (Some(0), 0.0));
    let (_, row) = first_question(&mut rig);
    assert_eq!([&row["hrir"], &row["steps"]], ["LISTEN 1012", "5"]);

    let state = rig.saved_fields();
    let mut rig = rig.restart("output=headphones");
    rig.session.recall(&state);
    rig.send_all([trainee("Ada")]);
    let (after, row) = first_question(&mut rig);
    assert_eq!((standing(&rig), &*row["hrir"], &*row["steps"]), (Some(1), "MIT KEMAR, normal pinna", "20"));
    assert!(error_db(&after[0], &before[0]) < -40.0, "{}", error_db(&after[0], &before[0]));
}

#[test]
fn trains_output_head_and_volume_never_reach_the_mix_or_a_bounce() {
    let (settings, input) = ("output=headphones width=44", pink_noises(5, 8192, RATE));
    let untouched = Rig::new(settings).play(&input);
    for offline in [false, true] {
        let mut rig = in_train(settings);
        let saved = (rig.session.project.params.settings(), rig.saved_fields());
        let head = Command::SetTrainHead(HeadChoice::BuiltIn(BuiltInHead::Listen1040));
        rig.send_all([
            Command::SetTrainOutput(Output::Direct),
            head,
            Command::SetVolume(-20.0),
            Command::StartRound,
        ]);
        let quiz = energy(&rig.play(&silence(5, 24_000))[0]);
        rig.send_all([Command::SetVolume(0.0)]);
        assert!((30.0..300.0).contains(&(energy(&rig.play(&silence(5, 24_000))[0]) / quiz)));
        rig.answer(1);
        assert_eq!(
            ["output", "hrir"].map(|column| rig.logged()[0][column].clone()),
            ["direct", "LISTEN 1040"]
        );
        if offline {
            let mut bounce = input.clone();
            for part in [0..4096, 4096..8192] {
                let mut block = Vec::from_iter(bounce.iter_mut().map(|channel| &mut channel[part.clone()]));
                rig.processor.process(&mut block, Transport { offline, ..Transport::default() });
                // The editor goes on asking for the trainee's head.
                rig.settle();
            }
            assert!(error_db(&bounce.concat(), &untouched.concat()) < -120.0);
        } else {
            rig.send_all([Command::Show(View::Mix)]);
            rig.play(&silence(5, 48_000));
            assert!(error_db(&rig.play(&input).concat(), &untouched.concat()) < -120.0);
        }
        assert_eq!((rig.session.project.params.settings(), rig.saved_fields()), saved);
    }
}

#[test]
fn spreading_the_track_in_train_leaves_the_source_of_the_mix() {
    let mut rig = in_train("");
    rig.send_all([Command::Select(Selection::Input), Command::Spread, Command::StartRound]);
    let mut input = silence(5, 8192);
    input[4] = pink_noises(1, 8192, RATE).remove(0);
    assert_eq!(energy(&rig.play(&input).concat()), 0.0, "Spread takes the first two inputs");
    assert_eq!(rig.session.project.params.settings(), settings(""));
}

#[test]
fn a_test_goes_on_after_a_crash_as_one_round() {
    let mut rig = in_train("output=headphones");
    rig.send_all([test(0), Command::StartRound]);
    rig.answer(25);
    let next = rig.truth();
    // A crash may cut a row off. All else is on disk by now.
    let [log] = crate::files::files_in(&rig.session.results_folder()).unwrap().try_into().unwrap();
    std::fs::write(&log, std::fs::read_to_string(&log).unwrap() + "26,3").unwrap();
    assert_eq!(crate::files::bookmarks::load(&rig.session.project.home).len(), 1);

    let mut rig = rig.restart("output=stereo");
    rig.send_all([Command::Show(View::Progress)]);
    assert!(
        rig.session.results.review.findings.as_ref().unwrap().sections().is_empty(),
        "its results are withheld"
    );
    rig.send_all([Command::Show(View::Train), Command::StartAsBefore]);
    assert_eq!((rig.session.quiz.running().unwrap().question(), rig.truth()), (26, next));
    rig.answer(35);
    let rows = rig.logged();
    assert!(rows.iter().map(|row| row["question"].parse::<usize>().unwrap()).eq(1..=60));
    assert!(rows.iter().all(|row| row["output"] == "headphones"));
    assert!(rig.restart("").session.results.bookmarks.all.is_empty());
}

#[test]
fn a_post_test_is_offered_the_set_up_of_its_pre_test() {
    let mut rig = in_train("output=headphones yaw=10");
    rig.send_all([
        Command::SetTrainHead(HeadChoice::BuiltIn(BuiltInHead::Listen1005)),
        test(0),
        Command::StartRound,
    ]);
    rig.answer(30);
    rig.send_all([
        Command::SetTrainOutput(Output::Stereo),
        Command::SetTrainHead(HeadChoice::BuiltIn(BuiltInHead::Kemar)),
    ]);
    rig.answer(30);
    let mut rig = rig.restart("");
    rig.send_all([test(1)]);
    let change = rig.session.quiz.set_up_change(&rig.session.project, &rig.session.results).unwrap();
    assert_eq!(change.before.words(), "Headphones, LISTEN 1005, turned 10° right");
    rig.send_all([Command::StartAsBefore]);
    rig.answer(60);
    rig.send_all([Command::TakeNextStep]);
    let findings = rig.session.results.review.findings.clone().unwrap();
    let [_, tests] = findings.sections()[..] else { panic!() };
    assert_eq!([&tests.data["pre"]["trials"], &tests.data["post"]["trials"]], [60, 60]);
}

#[test]
fn each_drill_keeps_its_own_options() {
    let mut rig = in_train("");
    rig.send_all([Command::SetOptions(Exercise { steps: 10, ..Exercise::default() }.into())]);
    rig.send_all([Drill::Restore, Drill::Name, Drill::Match].map(Command::ChooseDrill));
    assert_eq!(rig.session.project.exercise().steps, 10);
}

#[test]
fn a_round_ignores_a_solo_and_logs_a_mute() {
    let heard = |edit: Option<Edit>| {
        let mut rig = in_train("");
        rig.send_all(edit.map(Command::Edit));
        rig.finish_forecast();
        assert!(rig.session.notice().is_none());
        first_question(&mut rig)
    };
    assert!(heard(Some(Edit::SoloStem(2, true))).0 == heard(None).0);
    assert_eq!(heard(Some(Edit::MuteStem(1, true))).1["material"], "String quintet without L");
}

#[test]
fn a_lesson_is_ticked_even_while_its_log_cannot_be_written() {
    let mut rig = in_train("");
    std::fs::write(rig.session.results_folder(), "").unwrap();
    rig.send_all([
        Command::ChooseProgramme(Programme::default()),
        Command::StartRound,
        Command::SkipIntroduction,
    ]);
    rig.answer(12);
    rig.send_all([Command::LeaveRound]);
    assert_eq!(rig.session.plan()[0].lesson, "five-widths");
}
