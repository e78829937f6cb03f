use super::mix::natural;
use super::*;
use crate::app::tests::RATE;
use crate::engine::dsp::solo::Solo;
use widthpot_testkit::{click_db, db, energy, error_db, pink_noises, tone};

pub const SOLOS: [Solo; 5] = [Solo::Mid, Solo::Side, Solo::Band(0), Solo::Band(1), Solo::Band(2)];

#[test]
fn each_solo_plays_its_part_alone() {
    let mut window = natural("");
    let noises = pink_noises(2, 24_000, RATE);
    for (name, sign) in [("Mono check", 1.0), ("Side only", -1.0)] {
        window.click(name);
        let part: Vec<_> =
            noises[0].iter().zip(&noises[1]).map(|(left, right)| 0.5 * (left + sign * right)).collect();
        for channel in window.rig().play(&noises) {
            assert!(error_db(&channel[12_000..], &part[12_000..]) < -120.0, "{name}");
        }
    }
    window.click("Frequency");
    for (band, name) in ["low", "mid", "high"].into_iter().enumerate() {
        window.click(&format!("Solo the {name} band"));
        window.expect(&format!("You hear only the {name} band"));
        for (own, hz) in [60.0, 1000.0, 15_000.0].into_iter().enumerate() {
            let input = vec![tone(hz, RATE, 24_000); 2];
            let gain = db(energy(&window.rig().play(&input)[1][12_000..]) / energy(&input[1][12_000..]));
            assert!(
                if own == band { gain.abs() < 0.1 } else { gain < -47.0 },
                "{name} at {hz} Hz: {gain} dB"
            );
        }
    }
}

#[test]
fn solos_and_their_crossovers_change_without_a_click() {
    let (mut window, mut rng) = (natural(""), fastrand::Rng::with_seed(1));
    let (rig, mut output) = (window.rig(), vec![Vec::new(); 2]);
    let (signal, mut at) = (tone(300.0, RATE, 600_000), 0);
    while at < 580_000 {
        rig.session.send(Command::ToggleSolo(*rng.choice(&SOLOS).unwrap()));
        rig.session.project.params.set(Setting::LowHz, 40.0 + 1960.0 * rng.f32());
        rig.session.update(0.0);
        let piece = &signal[at..at + rng.usize(100..12_000)];
        at += piece.len();
        let played =
            rig.play(&[0.5, -0.2].map(|gain| piece.iter().map(|sample| gain * sample).collect()).into());
        output.iter_mut().zip(played).for_each(|(all, piece)| all.extend(piece));
    }
    let click = click_db(&output, RATE);
    assert!(click < -100.0, "{click} dBFS");
}

#[test]
fn a_solo_is_never_saved_or_bounced_and_ends_with_the_view() {
    let noises = pink_noises(2, 8192, RATE);
    for solo in SOLOS {
        let mut window = natural("");
        let rig = window.rig();
        let saved = rig.saved_fields();
        let is_whole =
            |rig: &mut Rig, from: usize| error_db(&rig.play(&noises)[0][from..], &noises[0][from..]) < -120.0;
        let leave: [fn(&mut Session); 2] =
            [|session| session.interface.view = View::Progress, |session| session.set_visible(false)];
        for leave in leave {
            rig.session.send(Command::ToggleSolo(solo));
            rig.session.update(0.0);
            assert!(!is_whole(rig, 6000) && rig.saved_fields() == saved);
            rig.offline = true;
            assert!(is_whole(rig, 0), "{solo:?} is in a bounce");
            rig.offline = false;
            assert!(!is_whole(rig, 6000));
            leave(&mut rig.session);
            rig.session.update(0.0);
            rig.session.interface.view = View::Mix;
            rig.session.update(0.0);
            assert!(is_whole(rig, 6000), "{solo:?} has come back");
        }
    }
}
