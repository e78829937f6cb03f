//! A and B, and the true-peak meter.

use super::history::{LateHost, UNDO};
use super::*;
use crate::engine::Setting;
use std::sync::atomic::Ordering::Relaxed;
use widthpot_testkit::{loudness, song, true_peak_db};

const INSERT: &str = "source=spread output=stereo widening=natural steady=on";

fn insert(more: &str) -> Rig {
    Rig::with_channels(&format!("{INSERT} {more}"), 2)
}

#[test]
fn a_and_b_keep_their_settings_in_a_saved_project_and_a_copy_can_be_undone() {
    let mut first = insert("width=12.5");
    first.session.send(Command::SwitchSides);
    first.turn(Setting::Width, 50.0);
    let mut rig = insert("width=50");
    rig.session.recall(&first.saved_fields());
    let widths = [
        Command::SwitchSides,
        Command::CopyToOtherSide,
        UNDO,
        Command::SwitchSides,
        Command::CopyToOtherSide,
        Command::SwitchSides,
    ]
    .map(|command| {
        rig.session.send(command);
        rig.session.project.settings().width
    });
    assert_eq!(widths, [12.5, 12.5, 12.5, 50.0, 50.0, 50.0]);
    assert!(!rig.session.project.stored().comparison.is_on_b);
}

#[test]
fn switching_faster_than_the_host_answers_loses_neither_side() {
    let (mut rig, host) = (insert("width=12.5"), LateHost::default());
    rig.session.send(Command::SwitchSides);
    rig.turn(Setting::Width, 50.0);
    for (switches, width) in [(2, 50.0), (3, 12.5), (1, 50.0)] {
        (0..switches).for_each(|_| host.send(&mut rig, Command::SwitchSides));
        host.catch_up(&mut rig);
        assert_eq!(rig.session.project.settings().width, width);
    }
}

#[test]
fn the_sides_are_heard_equally_loud_but_a_bounce_a_recording_and_a_closed_window_have_the_mix() {
    let input = song(RATE, 2.0);
    let late = |audio: Audio| Vec::from_iter(audio.iter().map(|channel| channel[24_000..].to_vec()));
    for b in [
        &[(Setting::Width, 60.0), (Setting::Synthesis, 100.0)][..],
        &[(Setting::Width, 1.0), (Setting::Gain, -4.0)],
        &[(Setting::Output, 2.0), (Setting::Gain, 3.0)],
    ] {
        let mut rig = insert("");
        rig.session.send(Command::SwitchSides);
        b.iter().for_each(|&(setting, plain)| rig.turn(setting, plain));
        let both = |rig: &mut Rig| {
            [(); 2].map(|()| {
                rig.session.send(Command::SwitchSides);
                rig.session.update(0.0);
                rig.processor.reset();
                late(rig.play(&input))
            })
        };
        let gap = |[a, b]: &[Audio; 2]| (loudness(a, RATE) - loudness(b, RATE)).abs();
        let mix = both(&mut rig);
        rig.session.send(Command::Edit(Edit::CompareAtSameLoudness(true)));
        rig.session.update(0.0);
        while rig.session.comparison.is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(2));
            rig.session.update(0.0);
        }
        let matched = both(&mut rig);
        println!("{:.2} LU apart, and {:.2} matched", gap(&mix), gap(&matched));
        assert!(gap(&mix) > 1.0 && gap(&matched) < 0.2);
        rig.offline = true;
        assert!(both(&mut rig) == mix);
        (rig.offline, rig.is_recording) = (false, true);
        assert!(both(&mut rig) == mix);
        rig.is_recording = false;
        rig.session.set_visible(false);
        assert!(widthpot_testkit::peak_error_db(&both(&mut rig).concat(), &mix.concat()) < -120.0);
    }
}

/// The tone of EBU Tech 3341 whose samples all lie 3 dB under its peaks.
fn quarter_rate_tone(level: f32) -> Audio {
    let sample = |frame: usize| level * (std::f32::consts::FRAC_PI_4 * (2 * (frame % 4) + 1) as f32).sin();
    vec![
        (0..4800).map(|frame| sample(frame) * crate::engine::dsp::fade_curve(frame as f32 / 480.0)).collect();
        2
    ]
}

#[test]
fn the_meter_reads_true_peaks_as_ebur128_does() {
    let clipped = song(RATE, 2.0)
        .iter()
        .map(|side| side.iter().map(|x| (30.0 * x).clamp(-0.9, 0.9)).collect())
        .collect();
    for input in [song(RATE, 3.0), clipped, quarter_rate_tone(1.2)] {
        let mut rig = insert("");
        let output = rig.play(&input);
        rig.session.update(0.0);
        let (held, expected) = (f64::from(rig.session.peak.held.unwrap()), true_peak_db(&output, RATE));
        println!("{held:.3} against {expected:.3} dBTP");
        assert!((held - expected).abs() < 0.15);
    }
}

#[test]
fn nothing_is_metered_with_the_window_closed_and_opening_it_makes_no_over() {
    let (mut rig, level) = (insert(""), vec![vec![0.98; 1000]; 2]);
    rig.session.set_visible(false);
    rig.play(&quarter_rate_tone(1.2));
    rig.play(&level);
    assert_eq!(rig.session.project.status.highest_peak.load(Relaxed), 0.0);
    rig.session.set_visible(true);
    rig.play(&level);
    rig.session.update(0.0);
    assert!((rig.session.peak.held.unwrap() + 0.175).abs() < 0.01);
}

#[test]
fn an_over_is_held_until_one_trim_brings_it_to_the_ceiling() {
    let (mut rig, input) = (insert("width=60 gain=12"), song(RATE, 2.0));
    let input = Vec::from_iter(input.iter().map(|side| Vec::from_iter(side.iter().map(|x| 2.0 * x))));
    assert!(true_peak_db(&rig.play(&input), RATE) > 1.0);
    for _ in 0..10 {
        rig.session.update(1.0);
    }
    assert!(rig.session.peak.is_over());
    rig.session.send(Command::TrimOver);
    rig.session.update(1.0);
    rig.processor.reset();
    let after = true_peak_db(&rig.play(&input), RATE);
    rig.session.update(0.0);
    assert!((-1.2..-0.9).contains(&after) && !rig.session.peak.is_over(), "{after}");
    rig.session.send(UNDO);
    assert_eq!(rig.session.project.settings().gain, 12.0);
}
