//! What hosts and other plugins do to a plugin, in every mode.

use super::*;
use crate::engine::Setting;
use widthpot_testkit::{click_db, db, energy, error_db, pink_noises, tone};

const MODES: [&str; 9] = [
    "output=stereo source=spread widening=natural width=50 low=50 high=150 bass=100",
    "output=speakers match=on",
    "output=speakers rows=two follow=anchor x=1",
    "output=stereo source=spread follow=align x=-0.4 match=on",
    "output=headphones match=on width=9",
    "output=headphones room=dry source=spread",
    "output=headphones rows=two yaw=70 match=on",
    "output=direct match=on width=50",
    "output=direct room=studio source=ll",
];

#[test]
fn sound_is_back_soon_after_any_faulty_input() {
    let clean = pink_noises(10, 1 << 16, RATE);
    for mode in MODES {
        let expected = Rig::with_channels(mode, 10).play(&clean);
        for fault in [f32::NAN, f32::NEG_INFINITY, f32::MAX, 1e-42] {
            let (mut rig, mut input) = (Rig::with_channels(mode, 10), clean.clone());
            input.iter_mut().for_each(|channel| channel[30_000..30_500].fill(fault));
            let output = rig.play(&input);
            assert!(output.concat().iter().all(|sample| sample.is_finite()), "{mode}, {fault}");
            let from = 30_500 + rig.tail.unwrap().max(4800) + if mode.contains("room") { 512 } else { 0 };
            let [after, usual] = [&output, &expected]
                .map(|audio| audio.iter().flat_map(|channel| &channel[from..]).copied().collect::<Vec<_>>());
            assert!(error_db(&after, &usual) < -40.0, "{mode}, {fault}: {:.1} dB", error_db(&after, &usual));
            let status = &rig.session.project.status;
            let mut readings = status.peaks.iter().chain(&status.products);
            assert!(readings.all(|reading| reading.load(std::sync::atomic::Ordering::Relaxed).abs() < 1e5));
        }
    }
}

#[test]
fn a_new_rate_or_layout_or_a_reset_starts_as_a_new_instance_does() {
    let input = pink_noises(10, 4096, RATE);
    for mode in MODES {
        let mut rig = Rig::with_channels(mode, 10);
        for (rate, channels) in [(44_100.0, 2), (RATE, 6), (44_100.0, 10), (RATE, 5)] {
            let input = input[..channels].to_vec();
            let mut fresh = Rig::new(mode);
            widthpot_testkit::bank(rate);
            [&mut rig, &mut fresh].into_iter().for_each(|rig| {
                rig.processor.activate(rate, Layout::of_count(channels), Layout::of_count(channels))
            });
            let expected = fresh.play(&input);
            assert!(
                energy(&expected.concat()) > 1.0 && rig.play(&input) == expected,
                "{mode}, {rate}, {channels}"
            );
            allocator::without_allocating(|| {
                rig.processor.reset();
                rig.processor.process(&mut [&mut [], &mut []], Transport::default());
                rig.processor.process(&mut [], Transport::default());
            });
            assert!(
                error_db(&rig.play(&input).concat(), &expected.concat()) < -100.0,
                "{mode} after a reset"
            );
        }
    }
}

#[test]
fn a_state_loaded_during_playback_arrives_without_a_click() {
    let gentle =
        |(sample, frame): (&f32, i32)| 0.5 * sample * crate::engine::dsp::fade_curve(frame as f32 / 2000.0);
    let steady = vec![tone(300.0, RATE, 24_000); 10];
    let start = vec![steady[0].iter().zip(0..).map(gentle).collect(); 10];
    let steady: Audio =
        steady.iter().map(|channel| channel.iter().map(|sample| 0.5 * sample).collect()).collect();
    for (before, after) in MODES.iter().zip(MODES.iter().cycle().skip(3)) {
        let (mut rig, mut saved) = (Rig::with_channels(before, 10), Rig::with_channels(after, 10));
        saved.session.project.state.stored.lock().calibration.speakers[2].distance = Some(1.5);
        saved.settle();
        let mut output = rig.play(&start);
        let settings = saved.session.project.params.settings();
        Setting::ALL
            .iter()
            .for_each(|&setting| rig.session.project.params.set(setting, settings.get(setting)));
        rig.session.recall(&saved.saved_fields());
        output.iter_mut().zip(rig.play(&steady)).for_each(|(all, new)| all.extend(new));
        assert!(click_db(&output, RATE) < -70.0, "{before} to {after}: {:.1}", click_db(&output, RATE));
        saved.play(&start);
        let [heard, expected] = [&mut rig, &mut saved].map(|rig| energy(&rig.play(&steady).concat()));
        assert!(db(heard / expected).abs() < 0.3, "{before} to {after}: {:.2} dB", db(heard / expected));
    }
}

#[test]
fn a_loader_that_panics_gives_a_message() {
    let mut job = Some(Job::<()>::start(|_| panic!("a fault, on purpose")));
    let result = std::iter::repeat_with(|| Job::finished(&mut job)).flatten().next().unwrap();
    assert!(result.unwrap_err().to_string().contains("a fault in Widthpot"));
}
