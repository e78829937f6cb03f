//! The loudspeakers as heard through the built-in head.

use crate::host::{RATE, Running, widthpot};
use crate::paper;
use crate::signal::{noise, solo};
use widthpot_testkit::{Audio, peak, peak_error_db};

fn headphones(eq: &str, rate: f64) -> Running {
    widthpot(&[("Output", "Headphones"), ("HRIR EQ", eq), ("Width Pot", "40")]).start(rate)
}

#[test]
fn there_is_no_latency_and_the_reported_tail_holds_the_whole_response() {
    for rate in [22_050.0, 44_100.0, 48_000.0, 96_000.0, 192_000.0] {
        let mut running = headphones("On", rate);
        let mut impulse = vec![0.0; 16_384];
        impulse[0] = 1.0;
        let ear = running.render(&solo(2, 5, impulse)).remove(0);
        assert_eq!(running.latency(), 0);

        // The stored responses take about a millisecond to arrive.
        let loudest = peak(&ear);
        let onset = ear.iter().position(|sample| sample.abs() > 0.1 * loudest).unwrap();
        assert!(onset as f64 / rate < 0.0012, "at {rate} Hz the sound starts at frame {onset}");

        let tail = running.tail();
        assert!(peak(&ear[tail + 1..]) < 1e-6 * loudest, "at {rate} Hz it rings beyond {tail} frames");
        assert!(peak(&ear[tail / 2..]) > 1e-6 * loudest, "at {rate} Hz {tail} frames are far too many");
    }
}

#[test]
fn block_lengths_do_not_change_the_output() {
    let input = noise(5, 12_000);
    for rate in [44_100.0, 192_000.0] {
        let expected = headphones("On", rate).render(&input);
        for blocks in [&[1][..], &[37], &[735], &[4096], &[3, 1000, 64, 1, 4096, 129, 511]] {
            let error = peak_error_db(&headphones("On", rate).render_with(&input, blocks, &[]), &expected);
            println!("blocks of {blocks:?} at {rate} Hz: {error:.1} dB");
            assert!(error < -90.0, "blocks of {blocks:?} at {rate} Hz: {error:.1} dB");
        }
    }
}

#[test]
fn a_reset_forgets_what_was_ringing() {
    let (input, mut running) = (noise(5, 3000), headphones("On", RATE));
    let first = running.render(&input);
    assert_ne!(running.render(&input), first);
    running.reset();
    assert_eq!(running.render(&input), first);
}

#[test]
fn without_eq_it_is_direct_convolution_with_the_stored_responses() {
    let input = noise(5, 4000);
    let actual = headphones("Off", 44_100.0).render(&input);
    let mut expected = convolve_directly(&input, 40.0);

    let dot = |a: &Audio, b: &Audio| -> f64 {
        a.iter().flatten().zip(b.iter().flatten()).map(|(&a, &b)| f64::from(a) * f64::from(b)).sum()
    };
    let gain = (dot(&actual, &expected) / dot(&expected, &expected)) as f32;
    expected.iter_mut().flatten().for_each(|sample| *sample *= gain);
    let error = peak_error_db(&actual[..2], &expected);
    println!("against direct convolution: {error:.1} dB, with a common gain of {gain:.3}");
    assert!(gain > 0.0 && error < -90.0, "{error:.1} dB, with a common gain of {gain}");
}

fn convolve_directly(sources: &Audio, width: f64) -> Audio {
    let frames = sources[0].len();
    let mut ears = vec![vec![0.0; frames]; 2];
    for (speaker, responses) in stored_responses().iter().enumerate() {
        let gains: Vec<_> = (0..5).map(|source| paper::gains(width, source)[speaker]).collect();
        for frame in 0..frames {
            let feed: f64 = sources.iter().zip(&gains).map(|(x, gain)| f64::from(x[frame]) * gain).sum();
            for (ear, response) in ears.iter_mut().zip(responses) {
                ear[frame..].iter_mut().zip(response).for_each(|(sum, &tap)| *sum += feed * f64::from(tap));
            }
        }
    }
    ears.iter().map(|ear| ear.iter().map(|&sample| sample as f32).collect()).collect()
}

/// By loudspeaker, then ear.
fn stored_responses() -> [Audio; 5] {
    let sofa = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/kemar.sofa")).unwrap();
    let file = hdf5_pure::File::from_bytes(sofa).unwrap();
    let read = |name| file.dataset(name).unwrap().read_f32().unwrap();
    let (positions, responses) = (read("SourcePosition"), read("Data.IR"));
    let taps = responses.len() / (positions.len() / 3) / 2;
    paper::SPEAKER_ANGLES.map(|angle| {
        // SOFA's azimuth is positive to the left.
        let wanted = [(360.0 - angle as f32) % 360.0, 0.0];
        let index = positions.chunks(3).position(|position| position[..2] == wanted).unwrap();
        responses.chunks(taps).skip(2 * index).take(2).map(Vec::from).collect()
    })
}
