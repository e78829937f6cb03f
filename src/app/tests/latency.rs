//! The quiz and bypass in the Modes that have latency.

use super::*;
use crate::engine::{Choice, Mode, Setting};
use widthpot_testkit::{click_db, error_db, pink_noises, tone};

#[test]
fn a_quiz_sounds_the_same_in_every_mode_and_only_later() {
    let quiz = |mode: Mode, text: &str| {
        let mut rig =
            Rig::with_channels(&format!("output=stereo widening=natural mode={} {text}", mode.id()), 2);
        rig.start_quiz(Selection::Input);
        let input = pink_noises(2, 1 << 16, RATE);
        let [first, second] = [0..30_000, 30_000..60_000]
            .map(|span| Vec::from_iter(input.iter().map(|own| own[span.clone()].to_vec())));
        let mut heard = rig.play(&first).swap_remove(0);
        rig.session.set_visible(false);
        rig.session.advance(0.0);
        heard.extend(rig.play(&second).swap_remove(0));
        // Loudness Match has learnt by then, and the mix comes back in the middle.
        [20_000, 50_000].map(|start| heard[start + mode.latency(RATE)..][..4000].to_vec())
    };
    let [expected_quiz, expected_mix] = quiz(Mode::Instant, "");
    assert!(error_db(&expected_quiz, &pink_noises(2, 1 << 16, RATE)[0][20_000..24_000]) > -20.0);
    for mode in [Mode::Linear, Mode::Sources] {
        let [quiz, mix] = quiz(mode, "steady=on");
        let errors = [error_db(&quiz, &expected_quiz), error_db(&mix, &expected_mix)];
        assert!(errors[0] < -30.0 && errors[1] < -100.0, "{mode:?}: {errors:?}");
    }
}

#[test]
fn the_quiz_bypass_and_a_change_of_mode_do_not_click() {
    let mut rig = Rig::with_channels("output=stereo widening=natural mode=sources width=50 position=10", 2);
    let part = [300.0, 200.0].map(|hz| tone(hz, RATE, 14_400)).to_vec();
    let (mut heard, params) = (rig.play(&part), rig.session.project.params.clone());
    for step in 0..8 {
        match step {
            0 => rig.start_quiz(Selection::Input),
            1 => rig.session.set_visible(false),
            2 | 5 => params.set_bypass(step == 2),
            3 | 6 => params.set(Setting::Mode, Mode::Linear.index() as f32),
            _ => params.set(Setting::Mode, if step == 4 { 0.0 } else { 2.0 }),
        }
        rig.session.advance(0.0);
        heard.iter_mut().zip(rig.play(&part)).for_each(|(all, new)| all.extend(new));
    }
    let click = click_db(&Vec::from_iter(heard.iter().map(|own| own[9600..].to_vec())), RATE);
    assert!(click < -80.0, "{click:.1} dBFS");
}
