//! Slow work that overlaps with other work, with the host, or with a closed window.

use super::*;
use crate::engine::hrir::Interpolation;
use crate::files::preferences::Preferences;
use crate::training::Drill;
use std::path::PathBuf;
use widthpot_testkit::pink_noises;

fn song(rig: &Rig, name: &str) -> PathBuf {
    rig.write_wav(name, 48_000, &pink_noises(2, 1 << 15, RATE))
}

fn head(rig: &Rig) -> PathBuf {
    let path = rig.home.path().join("head.sofa");
    std::fs::write(&path, include_bytes!("../../../assets/kemar.sofa")).unwrap();
    path
}

#[test]
fn loads_finish_with_the_window_closed() {
    let rig = Rig::new("");
    let (song, head) = (song(&rig, "song.wav"), head(&rig));
    let shared = SharedSession::new(rig.session);
    shared.with(|session| {
        session.send(Command::LoadFiles(vec![song.clone()]));
        session.send(Command::LoadReference(song.clone()));
        session.send(Command::ChangeHead(HeadChange::Load(head)));
        session.set_visible(false);
    });
    let has_all = || {
        let stored = shared.state.stored.lock();
        stored.material == Selection::Files(vec![song.clone()])
            && stored.head.is_some()
            && stored.reference.is_some()
    };
    for _ in 0..12_000 {
        if has_all() {
            break;
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(has_all());
}

#[test]
fn a_load_never_overwrites_a_project_that_was_recalled_meanwhile() {
    let mut rig = Rig::new("");
    let recalled = rig.saved_fields();
    rig.session.send(Command::LoadFiles(vec![song(&rig, "song.wav")]));
    rig.session.send(Command::LoadReference(song(&rig, "reference.wav")));
    rig.session.send(Command::ChangeHead(HeadChange::Load(head(&rig))));
    rig.session.send(Command::ChangeHead(HeadChange::SwapEars(true)));
    rig.session.update(0.0);
    rig.session.project.state.deserialize_fields(&recalled);
    rig.settle();
    assert_eq!(rig.saved_fields(), recalled);
}

#[test]
fn no_project_gives_consent_to_listen_on_the_network() {
    let mut rig = Rig::new("");
    let project = state(serde_json::json!({"tracking": {"on": false, "network": true}}));
    rig.session.recall(&project);
    assert!(!rig.session.project.allows_other_devices());
    rig.session.send(Command::AllowOtherDevices(true));
    rig.session.recall(&project);
    assert!(rig.session.project.allows_other_devices());
}

#[test]
fn a_round_is_logged_under_the_trainee_who_started_it() {
    let mut rig = Rig::new("");
    rig.session.send(Command::SetTrainee("First".into()));
    rig.session.send(Command::ChooseDrill(Drill::Name));
    rig.start_quiz(Selection::Input);
    // As another instance would, which this one learns of when its window opens again.
    Preferences::default().change(&rig.session.project.home, |own| own.choose_trainee("Second")).unwrap();
    rig.session.set_visible(true);
    assert_eq!(rig.session.project.preferences.trainee, "Second");
    rig.session.send(Command::SetAnswer(20.0));
    rig.session.send(Command::Submit(None));
    assert_eq!(rig.logged()[0]["trainee"], "First");
}

#[test]
fn the_last_of_several_quick_choices_of_material_is_loaded() {
    let mut rig = Rig::new("");
    rig.session.interface.view = View::Train;
    let both = ["a.wav", "b.wav"].map(|name| Selection::Files(vec![song(&rig, name)]));
    let mut rng = fastrand::Rng::with_seed(1);
    for turn in 0..200 {
        let chosen = both[turn % 2].clone();
        if rng.bool() {
            rig.session.send(Command::Select(chosen.clone()));
        } else {
            rig.session.recall(&state(serde_json::json!({"material": chosen})));
        }
        for _ in 0..rng.usize(..3) {
            rig.session.update(0.0);
            std::thread::sleep(std::time::Duration::from_millis(rng.u64(..3)));
        }
        if turn % 5 == 4 {
            rig.settle();
            let loaded = &rig.session.assets.material.loaded.as_ref().unwrap().selection;
            assert_eq!([loaded, &rig.session.project.stored().material], [&chosen; 2], "turn {turn}");
        }
    }
}

#[test]
fn an_error_stays_until_it_is_dismissed_or_the_same_thing_succeeds() {
    let mut rig = Rig::new("");
    rig.session.send(Command::LoadPreset("absent.toml".into()));
    rig.session.send(Command::SetPort("none".into()));
    rig.session.send(Command::SavePreset("Mine".into()));
    assert!(rig.session.notice().unwrap().text.contains("use that port"));
    rig.session.send(Command::SetPort("9001".into()));
    assert!(rig.session.notice().unwrap().text.contains("absent.toml"));
    rig.session.send(Command::DismissError);
    assert!(rig.session.notice().is_none());
}

#[test]
fn changes_to_the_head_that_come_while_it_loads_are_all_made() {
    let mut rig = Rig::new("");
    let method = Interpolation::MinimumPhase;
    for change in
        [HeadChange::Load(head(&rig)), HeadChange::SwapEars(true), HeadChange::Interpolation(method)]
    {
        rig.session.send(Command::ChangeHead(change));
        rig.session.update(0.0);
    }
    rig.settle();
    let stored = rig.session.project.stored();
    assert!(stored.head.as_ref().unwrap().swapped && stored.calibration.interpolation == method);
}

#[test]
fn an_error_is_kept_for_a_bug_report() {
    let mut rig = Rig::new("");
    rig.send_all([Command::LoadPreset(rig.home.path().join("absent.toml"))]);
    let (home, shown) = (rig.session.project.home.clone(), rig.session.notice().unwrap().text);
    drop(rig.session);
    assert!(
        shown.contains("absent.toml")
            && std::fs::read_to_string(home.last_error()).unwrap().ends_with(&shown)
    );
}
