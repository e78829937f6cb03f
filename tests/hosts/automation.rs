//! Changes land on their own sample, and make no click.

use crate::host::{RATE, widthpot};
use crate::paper;
use crate::signal::{first_difference, noise, solo};
use widthpot_testkit::{click_db, peak_error_db, tone};

#[test]
fn a_change_starts_on_its_own_sample() {
    let input = noise(5, 2048);
    let steady = widthpot(&[]).start(RATE).render(&input);
    for (name, text) in [("Width Pot", "50"), ("Output Gain", "-20"), ("Output", "Stereo"), ("Bypass", "On")]
    {
        for frame in [1, 300, 511, 512, 1337] {
            let mut running = widthpot(&[]).start(RATE);
            let change = running.plugin.change(frame, name, text);
            let output = running.render_with(&input, &[512], &[change]);
            assert_eq!(first_difference(&output, &steady), Some(frame), "{name}");
        }
    }
}

#[test]
fn a_sweep_is_the_same_in_any_blocks_and_ends_on_the_papers_gains() {
    let input = solo(4, 5, vec![1.0; 12_000]);
    let [short, long] = [37, 4096].map(|block| {
        let mut running = widthpot(&[]).start(RATE);
        let step = |width: usize| running.plugin.change(width * 101, "Width Pot", &width.to_string());
        let changes: Vec<_> = (1..=40).map(step).collect();
        running.render_with(&input, &[block], &changes)
    });
    assert!(peak_error_db(&short, &long) < -120.0);
    for (channel, gain) in long.iter().zip(paper::gains(40.0, 4)) {
        assert!((f64::from(channel[11_999]) - gain).abs() < 1e-6);
    }
}

#[test]
fn a_jump_from_5_to_60_does_not_click() {
    for mode in ["Speakers", "Stereo", "Headphones"] {
        let mut running = widthpot(&[("Width Pot", "5"), ("Output", mode)]).start(RATE);
        // At a crest of the tone, where a step would be largest.
        let jump = running.plugin.change(4840, "Width Pot", "60");
        let output = running.render_with(&solo(4, 5, tone(300.0, RATE as f32, 9600)), &[512], &[jump]);
        let click = click_db(&output, RATE as f32);
        println!("5 to 60 on {mode}: {click:.1} dBFS above 4 kHz");
        assert!(click < -100.0, "{mode}: {click:.1} dBFS");
    }
}

#[test]
fn no_parameter_clicks() {
    // Each change falls on a crest of the tone.
    let frame = |step: usize| 4840 + 3200 * step;
    // An instance plays on through the filters that it has until the rest are built, which would hide
    // their changes. A bounce builds them all, and instances share them.
    let mut holder = widthpot(&[("Output", "Headphones")]);
    holder.announce_a_bounce();
    let mut holder = holder.start(RATE);
    let room = holder.plugin.change(0, "Room", "Live");
    holder.render_with(&noise(5, 512), &[512], &[room]);
    for mode in ["Speakers", "Headphones"] {
        for parameter in widthpot(&[]).parameters() {
            let values = parameter.values().into_iter().chain([parameter.min]);
            let changes: Vec<_> =
                values.enumerate().map(|(i, value)| parameter.at(frame(i), value)).collect();
            let input = solo(3, 5, tone(300.0, RATE as f32, frame(changes.len())));
            let output = widthpot(&[("Output", mode)]).start(RATE).render_with(&input, &[512], &changes);
            if mode == "Headphones" && ["Room", "HRIR EQ", "Head Yaw"].contains(&parameter.name.as_str()) {
                let steady = widthpot(&[("Output", mode)]).start(RATE).render(&input);
                assert!(peak_error_db(&output, &steady) > -20.0, "{} was not heard", parameter.name);
            }
            let click = click_db(&output, RATE as f32);
            println!("{} on {mode}: {click:.1} dBFS above 4 kHz", parameter.name);
            assert!(click < -86.0, "{} on {mode}: {click:.1} dBFS", parameter.name);
        }
    }
}
