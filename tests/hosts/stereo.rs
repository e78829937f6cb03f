//! Widthpot Stereo, on stereo and mono tracks.

use crate::host::{RATE, widthpot, widthpot_stereo};
use crate::paper;
use crate::signal::noise;
use widthpot_testkit::{peak, peak_error_db, side_over_mid_db};

const STEREO: usize = 0;
const MONO: usize = 1;
const THREE_PAIRS: usize = 2;

#[test]
fn it_differs_from_widthpot_only_by_starting_on_spread_stereo_natural_and_steady() {
    let (mut five, mut stereo) = (widthpot(&[]), widthpot_stereo(&[]));
    let shown = five.parameters().into_iter().map(|p| (five.shown(&p.name), stereo.shown(&p.name)));
    let differing: Vec<_> = shown.filter(|(five, stereo)| five != stereo).map(|(_, stereo)| stereo).collect();
    assert_eq!(differing, ["Stereo", "Spread", "Natural", "On"]);

    // A host's "reset to default" has to lead back there too.
    for parameter in stereo.parameters() {
        assert_eq!(stereo.value_to_text(&parameter, parameter.default), stereo.shown(&parameter.name));
    }
}

#[test]
fn a_new_instance_gives_the_track_back_bit_for_bit() {
    let (mut running, input) = (widthpot_stereo(&[]).start(RATE), noise(2, 5000));
    assert!(running.render_with(&input, &[512, 37, 1], &[]) == input);
    assert_eq!(running.latency(), 0);
}

#[test]
fn the_host_is_told_each_modes_latency_and_bypass_keeps_to_it() {
    let input = noise(2, 12_000);
    for (mode, expected) in [("Linear", 2304), ("Sources", 4096)] {
        for settings in [&[("Mode", mode)][..], &[("Mode", mode), ("Width Pot", "55"), ("Bypass", "On")]] {
            let mut running = widthpot_stereo(settings).start(48_000.0);
            assert_eq!(running.latency() as usize, expected);
            for (output, input) in running.render_with(&input, &[512, 37, 1], &[]).iter().zip(&input) {
                assert!(peak(&output[..expected]) == 0.0 && output[expected..] == input[..12_000 - expected]);
            }
            assert!(running.tail() >= expected);
        }
    }
}

#[test]
fn stereo_comes_first_then_mono_then_three_pairs() {
    let buses = |layout| widthpot_stereo(&[]).in_layout(layout).buses();
    assert_eq!(widthpot_stereo(&[]).buses(), buses(STEREO));
    assert_eq!(buses(STEREO), [[2], [2]]);
    assert_eq!(buses(MONO), [[1], [2]]);
    assert_eq!(buses(THREE_PAIRS), [vec![2], vec![2, 2, 2]]);
}

#[test]
fn a_mono_signal_is_narrow_at_1_and_wide_at_60() {
    let mono = noise(1, 48_000).remove(0);
    for (layout, channels) in [(MONO, 1), (STEREO, 2)] {
        let [narrow, wide] = ["1", "60"].map(|width| {
            let mut running = widthpot_stereo(&[("Width Pot", width)]).in_layout(layout).start(RATE);
            side_over_mid_db(&running.render(&vec![mono.clone(); channels]))
        });
        println!("side over mid, {channels} in: {narrow:.1} dB at 1 and {wide:.1} dB at 60");
        assert!(narrow < -25.0 && wide > -10.0, "{channels} in: {narrow} and {wide} dB");
    }
}

#[test]
fn three_pairs_carry_the_five_feeds_in_the_channel_order() {
    let orders = [("LL L C R RR", [0, 1, 2, 3, 4], 5), ("L R C LL RR", [4, 0, 2, 1, 5], 3)];
    for (order, places, spare) in orders {
        for (source, name) in ["LL only", "L only", "C only", "R only", "RR only"].into_iter().enumerate() {
            let settings =
                [("Output", "Speakers"), ("Width Pot", "40"), ("Source", name), ("Channel Order", order)];
            let mut running = widthpot_stereo(&settings).in_layout(THREE_PAIRS).start(RATE);
            let output = running.render(&vec![vec![1.0]; 2]);
            for (place, gain) in places.into_iter().zip(paper::gains(40.0, source)) {
                assert!((f64::from(output[place][0]) - gain).abs() < 1e-6, "{order}, {name}: {output:?}");
            }
            assert_eq!(output[spare], [0.0], "{order}, {name}");
        }
    }
}

#[test]
fn three_pairs_spread_a_track_as_six_channels_do() {
    let input = noise(2, 6000);
    let mut six = input.clone();
    six.resize(6, vec![0.0; 6000]);
    let expected =
        widthpot(&[("Source", "Spread"), ("Widening", "Natural")]).in_layout(1).start(RATE).render(&six);
    let output = widthpot_stereo(&[("Output", "Speakers")]).in_layout(THREE_PAIRS).start(RATE).render(&input);
    assert!(peak_error_db(&output, &expected) < -120.0);
}

#[test]
fn two_channel_modes_silence_the_extra_pairs() {
    for mode in ["Stereo", "Headphones"] {
        let render = |layout| {
            widthpot_stereo(&[("Output", mode)]).in_layout(layout).start(RATE).render(&noise(2, 2000))
        };
        let output = render(THREE_PAIRS);
        assert!(peak_error_db(&output[..2], &render(STEREO)) < -120.0, "{mode}");
        assert_eq!(peak(&output[2..].concat()), 0.0, "{mode}");
    }
}

#[test]
fn what_a_layout_cannot_carry_falls_back_and_stays_chosen() {
    for (layout, channels) in [(MONO, 1), (STEREO, 2)] {
        let input = noise(channels, 4000);
        let expected = widthpot_stereo(&[]).in_layout(layout).start(RATE).render(&input);
        for (name, text) in [("Output", "Speakers"), ("Source", "Five sources")] {
            let mut running = widthpot_stereo(&[(name, text)]).in_layout(layout).start(RATE);
            assert!(peak_error_db(&running.render(&input), &expected) < -120.0, "{text}, {channels} in");
            assert_eq!(running.plugin.shown(name), text);
        }
    }
}

#[test]
fn bypass_centres_mono_and_leaves_the_extra_pairs_silent() {
    let bypassed = |layout| widthpot_stereo(&[("Bypass", "On")]).in_layout(layout).start(RATE);
    let (mono, stereo) = (noise(1, 2000), noise(2, 2000));
    assert_eq!(bypassed(MONO).render(&mono), [mono[0].clone(), mono[0].clone()]);
    assert_eq!(bypassed(STEREO).render(&stereo), stereo);
    assert_eq!(bypassed(THREE_PAIRS).render(&stereo), [stereo.clone(), vec![vec![0.0; 2000]; 4]].concat());
}
