use super::*;
use crate::engine::Setting;
use widthpot_testkit::{energy, error_db, loudness, pink_noises};

const STEMS: [&str; 5] = ["ll", "l", "c", "r", "rr"];

/// Five stereo tracks. The last one leads, so the others are always processed before it.
fn project(text: &str) -> Vec<Rig> {
    let mut rigs: Vec<_> = STEMS
        .iter()
        .map(|stem| Rig::with_channels(&format!("source={stem} output=headphones {text}"), 2))
        .collect();
    rigs[4].session.send(Command::CreateGroup("Strings".into()));
    let group = rigs[4].session.project.state.group.summary().unwrap();
    rigs[..4].iter_mut().for_each(|rig| rig.session.send(Command::JoinGroup(group.clone())));
    rigs
}

fn reopened(rigs: &[Rig]) -> Vec<Rig> {
    let saved = Vec::from_iter(rigs.iter().map(Rig::saved_fields));
    let copy = |(rig, fields): (&Rig, _)| {
        let mut copy = Rig::with_channels("", 2);
        Setting::ALL.iter().for_each(|&setting| {
            copy.session.project.params.set(setting, rig.session.project.params.settings().get(setting))
        });
        copy.session.recall(fields);
        copy
    };
    rigs.iter().zip(&saved).map(copy).collect()
}

/// Block by block, as a host does.
fn mix(rigs: &mut [Rig], stems: &Audio) -> Audio {
    let mut sum = silence(2, stems[0].len());
    for start in (0..stems[0].len()).step_by(256) {
        for (rig, stem) in rigs.iter_mut().zip(stems) {
            for (sum, ear) in sum.iter_mut().zip(rig.play(&vec![stem[start..start + 256].into(); 2])) {
                sum[start..].iter_mut().zip(ear).for_each(|(sum, sample)| *sum += sample);
            }
        }
    }
    sum
}

fn widths(rigs: &[Rig]) -> Vec<f32> {
    rigs.iter().map(|rig| rig.session.project.mix_settings().width).collect()
}

/// What comes after this is not part of the same action in the host.
fn a_moment_later() {
    std::thread::sleep(std::time::Duration::from_millis(1100));
}

fn set_pot(rig: &mut Rig, width: f32) {
    rig.play(&silence(2, 1));
    rig.session.project.params.set(Setting::Width, width);
    rig.play(&silence(2, 1));
}

#[test]
fn five_stems_sum_to_one_instance_from_the_first_sample_of_a_reopened_project() {
    let (mut rigs, stems) = (project("room=dry"), pink_noises(5, 8192, RATE));
    set_pot(&mut rigs[4], 47.0);
    let error = error_db(
        &mix(&mut reopened(&rigs), &stems).concat(),
        &Rig::new("output=headphones room=dry width=47").play(&stems)[..2].concat(),
    );
    println!("linked against one instance: {error:.0} dB");
    assert!(error < -127.0);
}

#[test]
fn projects_do_not_cross_link_even_if_one_is_a_copy() {
    let (mut first, mut namesake) = (project(""), project(""));
    let mut copy = reopened(&first);
    [(&mut first, 10.0), (&mut namesake, 20.0), (&mut copy, 50.0)]
        .into_iter()
        .for_each(|(rigs, width)| set_pot(&mut rigs[4], width));
    assert_eq!([&first, &namesake, &copy].map(|rigs| widths(rigs)), [[10.0; 5], [20.0; 5], [50.0; 5]]);
    assert!(copy[0].session.notice().is_none());
}

#[test]
fn without_its_leader_a_group_stays_where_it_was_and_says_what_it_lacks() {
    let mut rigs = project("");
    set_pot(&mut rigs[4], 12.0);
    rigs.pop();
    rigs[3].session.project.params.set(Setting::Source, 2.0);
    rigs[3].settle();
    assert!(rigs[0].session.notice().unwrap().text.ends_with("Missing: R, RR. Doubled: LL."));
    let mut rigs = reopened(&rigs);
    assert_eq!(widths(&rigs), [12.0; 4]);
    set_pot(&mut rigs[1], 40.0);
    assert_eq!(widths(&rigs), [12.0, 40.0, 12.0, 12.0], "each can still be automated alone");
    rigs[2].session.send(Command::LeadGroup);
    rigs[2].settle();
    assert_eq!(widths(&rigs), [12.0; 4]);
}

#[test]
fn the_quiz_runs_across_the_group_hidden_and_at_one_loudness() {
    let (mut rigs, stems) = (project(""), vec![pink_noises(1, 1 << 16, RATE).remove(0); 5]);
    let settled = |audio: Audio| audio[..2].iter().map(|ear| ear[24_000..].to_vec()).collect::<Audio>();
    rigs[1].session.project.state.stored.lock().rove = false;
    rigs[1].start_quiz(Selection::Input);
    for width in [1.0, 60.0] {
        rigs[1].session.quiz.act(|round| round.set_answer(width));
        rigs[1].session.update(0.0);
        let heard = settled(mix(&mut rigs, &stems));
        let alone =
            settled(Rig::new(&format!("output=headphones match=on tone=on width={width}")).play(&stems));
        assert!(
            (loudness(&heard, RATE) - loudness(&alone, RATE)).abs() < 0.1
                && error_db(&heard[0], &alone[0]) < -35.0
        );
    }
    assert_eq!(widths(&rigs), [30.0; 5]);
    let peak = |rig: &Rig| rig.session.project.status.peaks[0].load(std::sync::atomic::Ordering::Relaxed);
    assert!(rigs.iter().all(|rig| rig.session.hides_reference() && peak(rig) == 0.0));
    rigs[1].start_quiz(Selection::named("noise"));
    assert_eq!(
        energy(&rigs[0].play(&stems[..2].to_vec())[0][30_000..]),
        0.0,
        "the others are silent under built-in material"
    );
    rigs.remove(1);
    assert!(energy(&rigs[0].play(&stems[..2].to_vec())[0]) > 1.0);
}

#[test]
fn a_duplicated_track_stays_in_its_group_and_so_does_the_reopened_project() {
    for duplicated in [1, 4] {
        let mut rigs = project("");
        let copy = reopened(&rigs[duplicated..=duplicated]).remove(0);
        rigs.insert(2, copy);
        a_moment_later();
        // As the first release saved it, with the same id twice.
        let mut old = Vec::from_iter(rigs.iter().map(Rig::saved_fields));
        old[2] = old[duplicated + usize::from(duplicated > 1)].clone();
        set_pot(&mut rigs[5], 12.0);
        assert_eq!(widths(&rigs), [12.0; 6]);
        let mut again = reopened(&rigs);
        set_pot(&mut again[5], 50.0);
        assert_eq!([widths(&rigs), widths(&again)], [[12.0; 6], [50.0; 6]]);
        drop(again);
        rigs.iter_mut().for_each(|rig| rig.session.send(Command::LeaveGroup));
        rigs.iter_mut().zip(&old).for_each(|(rig, fields)| rig.session.recall(fields));
        assert!(rigs.iter().all(|rig| {
            rig.session.project.state.group.summary().unwrap().sources.iter().sum::<usize>() == 6
        }));
    }
}

#[test]
fn tracks_that_are_duplicated_one_by_one_stay_and_a_duplicated_folder_leaves_for_good() {
    let mut rigs = project("");
    for track in [0, 4] {
        rigs.extend(reopened(&rigs[track..=track]));
        a_moment_later();
    }
    set_pot(&mut rigs[4], 12.0);
    assert_eq!(widths(&rigs), [12.0; 7]);
    rigs.truncate(5);
    rigs.extend(reopened(&rigs));
    let saved = Vec::from_iter(rigs.iter().map(Rig::saved_fields));
    rigs.iter_mut().for_each(|rig| rig.session.send(Command::LeaveGroup));
    [0, 5, 6, 1, 2, 7, 8, 3, 9, 4].into_iter().for_each(|track| rigs[track].session.recall(&saved[track]));
    set_pot(&mut rigs[4], 20.0);
    set_pot(&mut rigs[9], 50.0);
    assert_eq!(widths(&rigs), [[20.0; 5], [50.0; 5]].concat());
}

#[test]
fn a_group_is_listed_by_its_tracks_names() {
    let rigs = project("");
    let label = || rigs[0].session.project.state.group.summary().unwrap().label();
    assert_eq!(label(), "Strings (LL, L, C, R, RR)");
    rigs.iter()
        .zip(["Violin", "Viola"])
        .for_each(|(rig, name)| rig.session.project.state.group.set_track_name(name));
    assert_eq!(label(), "Strings (Violin, Viola)");
}

#[test]
fn the_leaders_position_moves_the_whole_image_and_outlives_the_leader() {
    let (mut rigs, stems) = (project(""), pink_noises(5, 8192, RATE));
    rigs[0].session.project.params.set(Setting::Position, 40.0);
    rigs[4].session.project.params.set(Setting::Position, -25.0);
    rigs[4].settle();
    let alone = Rig::new("output=headphones position=-25").play(&stems);
    assert!(error_db(&mix(&mut reopened(&rigs), &stems).concat(), &alone[..2].concat()) < -120.0);

    let positions =
        |rigs: &[Rig]| Vec::from_iter(rigs.iter().map(|rig| rig.session.project.mix_settings().position));
    rigs.pop();
    let mut rigs = reopened(&rigs);
    set_pot(&mut rigs[1], 50.0);
    rigs[1].session.send(Command::LeaveGroup);
    assert_eq!(positions(&rigs), [-25.0; 4]);
    rigs[2].play(&silence(2, 1));
    rigs[2].session.project.params.set(Setting::Position, 5.0);
    rigs[2].play(&silence(2, 1));
    assert_eq!(positions(&rigs), [-25.0, -25.0, 5.0, -25.0]);
}
