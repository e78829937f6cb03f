use super::*;
use crate::training::{Drill, Side};
use std::sync::atomic::Ordering::Relaxed;
use widthpot_testkit::{click_db, energy, pink_noises, tone};

/// RR alone, at 60, at the reference and at 60 again.
fn switching_sides(hz: f64) -> Audio {
    let mut rig = Rig::new("");
    rig.start_quiz(Selection::Input);
    let mut input = silence(5, 24_000);
    input[4] = tone(hz, RATE, 24_000);
    let mut output = silence(5, 0);
    for (index, side) in [Side::Second, Side::First, Side::Second].into_iter().enumerate() {
        rig.session.quiz.act(|round| {
            round.set_answer(60.0);
            round.listen(side);
        });
        rig.session.update(0.0);
        let part = input.iter().map(|channel| channel[8000 * index..][..8000].to_vec()).collect();
        output.iter_mut().zip(rig.play(&part)).for_each(|(all, new)| all.extend(new));
    }
    output
}

#[test]
fn switching_sides_neither_clicks_nor_glides() {
    let click = click_db(&switching_sides(300.0), RATE);
    assert!(click < -80.0, "{click}");
    // Up here, Tone Match's filter has stopped ringing before the next side starts.
    let output = switching_sides(6000.0);
    // Any width on the way would change the ratio of the two loudspeakers, or be heard from others.
    let mut ratios: Vec<_> = (0..24_000)
        .filter(|&frame| output.iter().any(|channel| channel[frame].abs() > 0.02))
        .map(|frame| {
            let size = (0..5).map(|at| output[at][frame].powi(2)).sum::<f32>().sqrt();
            [2, 3, 4].map(|at| (20.0 * output[at][frame].abs() / size).round() as i32)
        })
        .collect();
    ratios.dedup();
    assert_eq!(ratios.len(), 3, "{ratios:?}");
}

#[test]
fn switching_sides_does_not_cut_off_the_echoes_of_spread() {
    for output in ["speakers", "stereo", "headphones", "direct"] {
        let mut rig = Rig::new(&format!("source=spread output={output}"));
        rig.start_quiz(Selection::Input);
        rig.session.quiz.act(|round| round.set_answer(1.0));
        let mut heard = silence(5, 0);
        // The shortest parts end inside a dip.
        let (tone, mut start) = (tone(300.0, RATE, 48_000), 0);
        for (frames, side) in [9000, 5030, 300, 800, 5070, 9000].into_iter().zip(Side::BOTH.iter().cycle()) {
            rig.session.quiz.act(|round| round.listen(*side));
            rig.session.update(0.0);
            let part = rig.play(&vec![tone[start..start + frames].to_vec(); 5]);
            heard.iter_mut().zip(part).for_each(|(all, new)| all.extend(new));
            start += frames;
        }
        assert!(energy(&heard.concat()) > 1000.0);
        assert!(click_db(&heard, RATE) < -80.0, "{output}: {}", click_db(&heard, RATE));
    }
}

#[test]
fn the_mix_comes_back_and_the_round_resumes() {
    let mut rig = Rig::new("width=12.5");
    rig.start_quiz(Selection::Input);
    let reference = rig.heard_width();
    assert_ne!(reference, 12.5);
    rig.session.set_visible(false);
    assert_eq!((rig.heard_width(), rig.tail), (12.5, Some(0)));
    rig.session.set_visible(true);
    assert_eq!((rig.heard_width(), rig.tail), (reference, None));
    rig.session.interface.view = View::Mix;
    rig.session.update(0.0);
    assert_eq!(rig.heard_width(), 12.5);
}

#[test]
fn a_bounce_holds_nothing_of_the_quiz_from_its_first_sample() {
    let input = pink_noises(5, 4096, RATE);
    let mut rig = Rig::new("output=headphones");
    rig.start_quiz(Selection::BuiltIn("noise".into()));
    assert!(energy(&rig.play(&silence(5, 4096))[0]) > 1.0, "material plays with no input");
    rig.offline = true;
    assert!(rig.play(&input) == Rig::new("output=headphones").play(&input));
    rig.offline = false;
    assert!(energy(&rig.play(&silence(5, 8192))[0][4096..]) > 1.0, "and the quiz goes on afterwards");
}

#[test]
fn a_hidden_reference_is_in_no_parameter_state_meter_or_file() {
    let mut rig = Rig::new("output=headphones");
    rig.session.send(Command::Select(Selection::Input));
    rig.settle();
    let before = (rig.session.project.params.settings(), rig.saved_fields());
    rig.start_quiz(Selection::Input);
    rig.play(&pink_noises(5, 4096, RATE));
    // Not even as the quiz dies away after a look at the Mix view.
    rig.session.interface.view = View::Mix;
    rig.session.update(0.0);
    rig.play(&silence(5, 4096));
    assert!(rig.session.project.status.peaks.iter().all(|peak| peak.load(Relaxed) < 1e-6));
    assert_eq!((rig.session.project.params.settings(), rig.saved_fields()), before);
    assert_eq!(std::fs::read_dir(rig.home.path()).unwrap().count(), 0);
    rig.play(&pink_noises(5, 4096, RATE));
    assert!(rig.session.project.status.peaks[0].load(Relaxed) > 0.1, "the mix is metered");
}

#[test]
fn changing_material_frees_nothing_on_the_audio_thread() {
    let mut rig = Rig::new("");
    rig.processor.activate(22_050.0, Layout::ROW, Layout::ROW);
    for id in ["noise", "quintet", "noise"] {
        rig.start_quiz(Selection::BuiltIn(id.into()));
        assert!(energy(&rig.play(&silence(5, 8192)).concat()) > 1.0);
    }
}

#[test]
fn bypass_fades_to_the_exact_input() {
    let mut rig = Rig::new("output=headphones gain=-6");
    let input = vec![tone(300.0, RATE, 8000); 5];
    let mut output = rig.play(&input);
    rig.session.project.params.set_bypass(true);
    output.iter_mut().zip(rig.play(&input)).for_each(|(all, new)| all.extend(new));
    assert!(click_db(&output, RATE) < -80.0);
    assert!(output.iter().all(|channel| channel[14_000..] == input[0][6000..]));
}

#[test]
fn the_quiz_pauses_while_the_host_records_unless_told_to_go_on() {
    let mut rig = Rig::new("");
    rig.start_quiz(Selection::named("noise"));
    let is_heard =
        |rig: &mut Rig| rig.play(&silence(5, 4000))[2][3000..].iter().any(|sample| sample.abs() > 1e-3);
    for _ in 0..2 {
        assert!(is_heard(&mut rig));
        rig.is_recording = true;
        assert!(!is_heard(&mut rig), "it stops before the editor knows");
        rig.session.update(0.0);
        assert_eq!(rig.session.notice().unwrap().remedies, [Remedy::PlayWhileRecording]);
        rig.session.send(Command::PlayWhileRecording);
        rig.session.update(0.0);
        assert!(is_heard(&mut rig) && rig.session.notice().unwrap().text.contains("may be printed"));
        rig.is_recording = false;
        rig.play(&silence(5, 1));
        rig.session.update(0.0);
        assert!(rig.session.notice().is_none());
    }
}

#[test]
fn a_round_that_is_left_out_sets_no_threshold() {
    let mut rig = Rig::new("");
    let mut rng = fastrand::Rng::with_seed(1);
    rig.session.send(Command::ChooseDrill(Drill::Threshold));
    rig.start_quiz(Selection::Input);
    while let Some(round) = rig.session.quiz.round.as_mut().filter(|round| round.can_answer()) {
        let [a, b] = Side::BOTH.map(|side| {
            round.listen(side);
            round.stimulus().unwrap().width + 8.0 * rng.f32()
        });
        rig.session.send(Command::Submit(Some(Side::BOTH[usize::from(b > a)])));
        rig.session.send(Command::NextQuestion);
    }
    let has_threshold = |rig: &mut Rig| {
        rig.session.send(Command::LeaveRound);
        rig.session.send(Command::ChooseDrill(Drill::Match));
        rig.start_quiz(Selection::Input);
        rig.session.send(Command::Submit(None));
        !rig.session.quiz.running().unwrap().thresholds.is_empty()
    };
    assert!(has_threshold(&mut rig));
    let log = rig.session.results.logs().unwrap().named().next().unwrap().0.to_owned();
    rig.session.results.review.filter.left_out.set(&log, "", true);
    assert!(!has_threshold(&mut rig));
}

#[test]
fn the_released_library_gives_the_plugins_rows_and_sounds() {
    use widthpot_training::{Exercise, Round, Time};
    assert!(Exercise::of("placement").is_none() && Time::new(i64::MAX, 0).or(Time::new(0, 86_400)).is_none());
    for id in Exercise::drill_ids() {
        let (mut rig, drill) = (Rig::new("output=direct room=dry x=0.3"), Drill::find(id).unwrap());
        let mut exercise = crate::training::Exercise::of(drill);
        (exercise.seed, exercise.count) = (Some(9), 4);
        (exercise.surroundings.material, exercise.answer.material) = (None, None);
        rig.session.send(Command::SetTrainee("=Ada".into()));
        rig.session.send(Command::Edit(Edit::Exercise(exercise.into())));
        rig.session.quiz.is_introduced = true;
        rig.start_quiz(Selection::Input);
        // The library predicts no width, and so logs no audible steps.
        rig.session.analysis.forecast.audibility = None;
        let own = rig.session.project.settings();
        let mut round = Round::new(
            &Exercise::of(id).unwrap().with_questions(4),
            &widthpot_engine::Settings::from_internal(own),
            9,
        );
        let (picked, mut rows) = (drill.is_choice().then_some(Side::Second), Vec::new());
        round.set_names("=Ada", [&Selection::Input.name(); 2].map(String::as_str));
        for answer in [3.0, 50.0, 11.0, 29.0] {
            rig.session.quiz.act(|round| round.tick(12.0));
            round.tick(12.0);
            if picked.is_none() {
                rig.session.send(Command::SetAnswer(answer));
                round.set_answer(answer);
            }
            let sound = rig.session.quiz.running().unwrap().settings_override(true);
            assert_eq!(
                (round.settings().unwrap().internal(), sound.presentation()),
                (
                    sound.over(own),
                    crate::engine::Presentation { mode_only_delays: true, ..Default::default() }
                )
            );
            rig.session.send(Command::Submit(picked));
            rig.session.send(Command::NextQuestion);
            rows.push(round.submit(picked, Time::new(1_900_000_000, -5400).unwrap()).unwrap());
            round.advance();
        }
        rig.settle();
        let logged = rig.logged();
        assert_eq!(logged.len(), rows.len());
        for (row, mut logged) in rows.iter().zip(logged) {
            logged.insert("time".into(), "2030-03-17T16:16:40-01:30".into());
            assert_eq!(
                BTreeMap::from_iter(row.cells().map(|(name, cell)| (name.into(), cell.into()))),
                logged
            );
        }
    }
}
