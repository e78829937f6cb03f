//! What each lesson and beginner's round asks, against what its material can teach.

use super::*;
use crate::engine::hrir::BuiltInHead;
use crate::engine::{Choice, Output};
use crate::training::{Drill, Exercise, LESSONS, Side, StereoFault};
use widthpot_testkit::{click_db, left_over_right_db, loudness, side_over_mid_db, span};

pub fn judged(rig: &mut Rig, command: Command) -> crate::training::audibility::Teachable {
    rig.send_all([Command::Show(View::Train), command]);
    while !rig.session.analysis.has_judged_exercise() {
        rig.settle();
    }
    rig.session.teachable().unwrap().unwrap()
}

#[test]
fn every_lesson_asks_only_for_widths_that_its_music_can_teach() {
    let heads = BuiltInHead::ALL.map(|head| (Output::Headphones, head));
    let mut rig = Rig::new("");
    for (output, head) in
        Output::ALL.iter().map(|&output| (output, BuiltInHead::Kemar)).chain(heads.into_iter().skip(1))
    {
        rig.send_all([Command::SetTrainOutput(output), Command::SetTrainHead(HeadChoice::BuiltIn(head))]);
        for (place, lesson) in
            LESSONS.iter().enumerate().filter(|(_, lesson)| lesson.exercise().drill.matches_width())
        {
            let (teachable, exercise) = (
                judged(&mut rig, Command::ChooseProgramme(Programme::Course(Some(place)))),
                lesson.exercise(),
            );
            let are_apart = rig
                .session
                .analysis
                .audibilities()
                .unwrap()
                .iter()
                .all(|sound| sound.tells_apart(&exercise.detents()));
            let is_inside =
                teachable.range[0] <= exercise.range[0] && exercise.range[1] <= teachable.range[1];
            assert!(are_apart && is_inside, "{output:?}, {head:?}, {}: {teachable:?}", lesson.id);
        }
    }
}

#[test]
fn a_beginners_round_has_the_widths_that_both_its_sides_can_teach() {
    let mut rig = Rig::new("output=headphones");
    let mut transfer = Exercise { steps: 10, ..Exercise::of(Drill::Transfer) };
    transfer.answer.material = Some("percussion".into());
    let teachable = judged(&mut rig, Command::SetOptions(transfer.into()));
    assert!(teachable.range[1] <= 40.0 && teachable.widths < 10, "{teachable:?}");

    // Start is pressed before anything is known of this material.
    rig.session.send(Command::SetOptions(Exercise::easiest().into()));
    rig.session.send(Command::Select(Selection::named("noise")));
    rig.send_all([Command::StartRound]);
    let (asked, teachable) =
        (rig.session.quiz.running().unwrap().detents(), rig.session.teachable().unwrap().unwrap());
    assert!(asked.len() < 5 && asked.len() == teachable.widths as usize, "{asked:?}");
}

#[test]
fn each_fault_is_what_it_is_called_and_all_are_equally_loud() {
    for (output, pair) in [("stereo", [0, 1]), ("headphones", [0, 1]), ("speakers", [1, 3])] {
        let mut rig = Rig::new(&format!("output={output} room=live"));
        rig.send_all([
            Command::Show(View::Train),
            Command::ChooseProgramme(Programme::Course(Some(9))),
            Command::StartRound,
        ]);
        let frames = rig.session.playback.looped().unwrap().region.len();
        let heard = StereoFault::ALL.map(|fault| {
            rig.send_all([Command::PickExample(fault as usize - 1)]);
            rig.play(&silence(5, 4800));
            let all = rig.play(&silence(5, frames));
            pair.map(|channel| all[channel].clone()).to_vec()
        });
        let levels = heard.each_ref().map(|pair| loudness(pair, RATE));
        println!("{output}: the faults differ by {:.2} LU", span(levels));
        assert!(span(levels) < 0.03, "{levels:?}");
        let [original, mono, swapped, inverted, off_centre, delayed, too_wide] = &heard;
        let (width, lean) = (side_over_mid_db(original), left_over_right_db(original));
        assert!(mono[0] == mono[1] && (side_over_mid_db(inverted) + width).abs() < 0.1);
        assert!((side_over_mid_db(too_wide) - width - 8.0).abs() < 0.1);
        assert!((left_over_right_db(swapped) + lean).abs() < 0.02 && lean.abs() > 0.05, "{lean}");
        assert!((left_over_right_db(off_centre) - lean + 6.0).abs() < 0.1);
        let likeness = |lag: usize| {
            delayed[0][lag..].iter().zip(&delayed[1]).map(|(left, right)| left * right).sum::<f32>()
        };
        assert_eq!((0..100).max_by(|&a, &b| likeness(a).total_cmp(&likeness(b))), Some(33));
    }
}

#[test]
fn switching_between_faults_does_not_click_and_nor_does_the_seam() {
    let mut rig = Rig::with_channels("output=headphones", 2);
    let [left, right] = [200.0, 310.0].map(|hz| widthpot_testkit::tone(hz, RATE, 30_000));
    let song = rig.write_wav("tones.wav", 48_000, &[left, right]);
    let own = Exercise { surroundings: Default::default(), ..Exercise::of(Drill::Diagnose) };
    rig.send_all([
        Command::Show(View::Train),
        Command::LoadFiles(vec![song]),
        Command::SetOptions(own.into()),
        Command::StartRound,
    ]);
    let mut heard = silence(2, 0);
    for _ in 0..7 {
        for side in [Side::Second, Side::First] {
            rig.send_all([Command::Listen(side)]);
            heard.iter_mut().zip(rig.play(&silence(2, 31_000))).for_each(|(all, new)| all.extend(new));
        }
        rig.answer(1);
    }
    assert!(click_db(&heard, RATE) < -80.0, "{}", click_db(&heard, RATE));
    assert!(rig.logged().iter().all(|row| row["reference"] == row["answer"] && row["hrir"].is_empty()));
}
