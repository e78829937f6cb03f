//! Position moves the image, and Input and Balance mend a track.

use super::*;

const RATE: f32 = 48_000.0;

#[test]
fn on_a_pair_a_centred_voice_moves_by_the_sine_cosine_law() {
    let voice = &stems("winds", RATE, 0.5)[..1];
    for (mode, width) in [("instant", 30), ("instant", 5), ("linear", 60), ("sources", 45)] {
        for position in [-180.0, -30.0, -11.0, 4.0, 22.0f32] {
            let settings = insert(&format!("mode={mode} width={width} synthesis=0 position={position}"));
            let output = aligned(RATE, settings, &panned(voice, &[0.0]));
            assert!(
                error_db(&output.concat(), &panned(voice, &[position / 30.0]).concat()) < -100.0,
                "{mode} {position}"
            );
        }
    }
}

#[test]
fn a_moved_image_narrows_so_that_its_edge_stops_at_the_loudspeaker() {
    let edge = panned(&pink_noises(1, 4096, RATE), &[1.0]);
    for position in [3, 15, 30] {
        let output = aligned(RATE, insert(&format!("position={position}")), &edge);
        assert!(energy(&output[0]) < 1e-10 * energy(&output[1]));
    }
}

#[test]
fn on_a_row_the_sources_move_together_and_stop_at_the_last_loudspeaker() {
    let speaker_of = |text: &str, source: usize| {
        run(RATE, settings(text), &impulse(source, 5, 8)).iter().position(|channel| channel[0] > 0.9999)
    };
    assert_eq!([0, 2, 4].map(|source| speaker_of("position=30", source)), [2, 3, 4].map(Some));
    assert_eq!([0, 2, 4].map(|source| speaker_of("position=-180", source)), [0, 0, 1].map(Some));
}

#[test]
fn at_the_ears_a_moved_source_is_the_source_of_that_place() {
    for output in ["headphones", "direct"] {
        let ears = |text: &str, source| {
            run(RATE, settings(&format!("output={output} {text}")), &impulse(source, 5, 1024)).concat()
        };
        assert!(error_db(&ears("position=40", 2), &ears("width=40", 4)) < -100.0, "{output}");
    }
    let direct =
        |text: &str| run(RATE, settings(&format!("output=direct {text}")), &impulse(2, 5, 1024)).concat();
    assert!(error_db(&direct("position=150"), &direct("yaw=-150")) < -100.0);
}

#[test]
fn a_jump_half_way_round_the_head_does_not_click_and_arrives() {
    let step = 16_384;
    let input = vec![tone(300.0, RATE, 5 * step); 5];
    for (id, heard) in [
        ("position", "direct"),
        ("position", "direct eq=off"),
        ("yaw", "direct"),
        ("yaw", "headphones"),
        ("yaw", "headphones room=studio"),
        ("yaw", "headphones follow=anchor"),
        ("yaw", "speakers follow=anchor"),
    ] {
        let all = [0, -160, 10, -90, 90].map(|degrees| settings(&format!("output={heard} {id}={degrees}")));
        let output = run_with(&mut engine(RATE, all[0].output_layout().channels()), &input, &[BLOCK], |at| {
            all[at / step]
        });
        let click = click_db(&output, RATE);
        println!("{id}, {heard}: {click:.1} dBFS");
        assert!(click < if heard.contains("room") { -80.0 } else { -97.0 });
        assert!(
            error_db(&output[0][5 * step - 999..], &run(RATE, all[4], &input)[0][5 * step - 999..]) < -80.0
        );
    }
}

#[test]
fn input_and_balance_mend_a_track() {
    let track = song(RATE, 0.5);
    let scaled = |channel: usize, gain: f32| mix(&track[channel..=channel], &[gain]);
    for (text, broken) in [
        ("input=swap", [scaled(1, 1.0), scaled(0, 1.0)]),
        ("input=invert-left", [scaled(0, -1.0), scaled(1, 1.0)]),
        ("input=invert-right mode=sources", [scaled(0, 1.0), scaled(1, -1.0)]),
        ("balance=6.0206", [scaled(0, 2f32.sqrt()), scaled(1, 0.5f32.sqrt())]),
    ] {
        assert!(error_db(&aligned(RATE, insert(text), &broken).concat(), &track.concat()) < -110.0, "{text}");
    }
    for (side, text) in ["input=left", "input=right"].into_iter().enumerate() {
        assert!(error_db(&aligned(RATE, insert(text), &track).concat(), &track[side].repeat(2)) < -120.0);
    }
}
