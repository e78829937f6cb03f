use super::*;
use widthpot_engine::internal::dsp::biquad::Biquad;

const RATE: f32 = 48_000.0;

fn materials(frames: usize) -> [(&'static str, Audio); 4] {
    let noises = pink_noises(5, frames, RATE);
    let quintet = widthpot_files::internal::built_in::BUILT_IN[0].load(RATE).unwrap();
    [
        ("like", vec![noises[0].clone(); 5]),
        ("spread", noises[..1].into()),
        ("unlike", noises),
        ("quintet", quintet.channels.iter().map(|part| part[48_000..][..6 * frames].into()).collect()),
    ]
}

#[test]
fn loudness_holds_over_the_whole_pot_in_every_mode() {
    for (name, input) in materials(1 << 17) {
        for mode in [
            "output=speakers",
            "output=stereo",
            "output=headphones",
            "output=headphones eq=off",
            "output=headphones room=live",
            "output=direct",
            "output=direct room=studio rows=two height=0.7",
            "output=headphones yaw=40 rows=two",
            "output=stereo follow=anchor",
        ] {
            let base = settings(&format!("{mode} match=on"));
            let levels = [1.0, 12.0, 22.0, 30.0, 44.0, 60.0].map(|width| {
                let output = run(RATE, Settings { width, ..base }, &input);
                loudness(&output.iter().map(|channel| channel[12_000..].into()).collect::<Vec<_>>(), RATE)
            });
            let off = largest(levels.map(|level| (level - levels[3]).abs()));
            println!("{name}, {mode}: {off:.2} LU");
            assert!(off < if name == "quintet" { 0.3 } else { 0.07 }, "{name}, {mode}: {levels:.2?}");
        }
    }
}

#[test]
fn after_a_jump_the_level_is_right_at_once_and_does_not_pump() {
    // One noise on all five, in bursts 20 dB apart.
    let mut noise = pink_noises(1, 1 << 17, RATE).remove(0);
    noise
        .iter_mut()
        .enumerate()
        .filter(|(frame, _)| frame / 12_000 % 2 == 1)
        .for_each(|(_, sample)| *sample *= 0.1);
    let input = vec![noise; 5];
    let output = run_with(&mut engine(RATE, 5), &input, &[100], |frame| {
        settings(if frame < 50_000 { "match=on width=1" } else { "match=on width=60" })
    });
    let power =
        |audio: &Audio, at: usize| audio.iter().map(|channel| energy(&channel[at..at + 480])).sum::<f64>();
    let reference = run(RATE, settings("width=30"), &input);
    for at in (4800..130_000).step_by(480).filter(|at| !(49_500..51_500).contains(at)) {
        assert!(db(power(&output, at) / power(&reference, at)).abs() < 0.1, "at frame {at}");
    }
}

#[test]
fn a_fault_or_a_far_louder_passage_is_soon_forgotten() {
    let noises = pink_noises(5, 1 << 18, RATE);
    for (gain, recovered) in [(1e30, 9600), (30.0, 200_000)] {
        let mut input: Audio =
            noises.iter().map(|noise| noise.iter().map(|sample| 0.01 * sample).collect()).collect();
        let clean = run(RATE, settings("match=on width=1"), &input);
        input
            .iter_mut()
            .for_each(|channel| (2400..4800).for_each(|frame| channel[frame] = gain * noises[0][frame]));
        let after = run(RATE, settings("match=on width=1"), &input);
        let off = db(energy(&after[2][recovered..]) / energy(&clean[2][recovered..]));
        assert!(off.abs() < 0.5, "{off:.2} dB after a gain of {gain}");
    }
}

/// By how many dB the first 10, 50 and 400 ms of `entry` are louder after `before` than after more of itself.
fn overshoot(rate: f32, settings: Settings, before: &Audio, gap: f32, entry: &Audio) -> [f64; 3] {
    let frames = |seconds: f32| (seconds * rate) as usize;
    let bank =
        if rate == RATE { bank(rate) } else { FilterBank::only(&HrirSet::built_in(), rate, &settings) };
    let start = frames(2.0) + frames(gap) + settings.mode.latency(rate);
    let heard = |before: &Audio| {
        let channel = |(before, entry): (&Vec<f32>, &Vec<f32>)| {
            let entry = entry[frames(2.0)..frames(2.55)].iter().copied();
            before[..frames(2.0)].iter().copied().chain(vec![0.0; frames(gap)]).chain(entry).collect()
        };
        let input = before.iter().zip(entry).map(channel).collect();
        let output =
            run_with(&mut Engine::new(bank.clone(), settings.output_layout()), &input, &[BLOCK], |_| {
                settings
            });
        let weighted = output.iter().map(|channel| {
            let mut shelf = Biquad::new([1.585, 1.78, 1.0], 1682.0, 0.707, rate);
            let mut high_pass = Biquad::new([1.0, 0.0, 0.0], 38.1, 0.5, rate);
            Vec::from_iter(
                channel[start - frames(0.1)..].iter().map(|&sample| high_pass.step(shelf.step(sample))),
            )
        });
        let weighted = Vec::from_iter(weighted);
        [0.01, 0.05, 0.4].map(|seconds| {
            weighted.iter().map(|own| energy(&own[frames(0.1)..][..frames(seconds)])).sum::<f64>()
        })
    };
    let (stale, settled) = (heard(before), heard(entry));
    [0, 1, 2].map(|window| db(stale[window] / settled[window]))
}

#[test]
fn an_entry_hardly_overshoots() {
    for (rate, output) in [
        (48_000.0, "stereo"),
        (48_000.0, "speakers"),
        (48_000.0, "headphones"),
        (48_000.0, "direct"),
        (44_100.0, "headphones"),
        (192_000.0, "stereo"),
    ] {
        let [pad, voice] = <[_; 2]>::try_from(pink_noises(2, (2.6 * rate) as usize, rate)).unwrap();
        let music = mid_and_side(&song(rate, 2.6))[0].clone();
        let out_of_phase =
            |signal: &Vec<f32>| vec![signal.clone(), signal.iter().map(|sample| -sample).collect()];
        let cases = [
            ("noise", 1, out_of_phase(&pad), vec![voice.clone(); 2]),
            ("music", 1, out_of_phase(&music), vec![music.clone(); 2]),
            (
                "loose",
                1,
                [1.0, -1.0]
                    .map(|sign| {
                        pad.iter().zip(voice.iter().rev()).map(|(a, b)| sign * a + 0.25 * b).collect()
                    })
                    .into(),
                vec![voice.clone(); 2],
            ),
            ("wide", 60, vec![voice; 2], out_of_phase(&pad)),
        ];
        for (name, width, before, entry) in cases.iter().take(if rate == RATE { 4 } else { 1 }) {
            for matching in ["match=on", "tone=on"] {
                let settings = settings(&format!(
                    "source=spread widening=natural synthesis=0 output={output} width={width} {matching}"
                ));
                let over = [0.0, 0.3].map(|gap| overshoot(rate, settings, before, gap, entry));
                println!("{rate} {output} {name} {matching}: {over:.1?}");
                // With no silence, it takes a moment to tell a new sound from one that wavers.
                let is_hard =
                    *name == "loose" || (matching == "tone=on" && (*name == "wide" || output == "direct"));
                let limits = [if is_hard { [8.0, 2.9, 2.0] } else { [2.0; 3] }, [2.0; 3]];
                assert!(over.concat().iter().zip(limits.concat()).all(|(over, limit)| *over < limit));
            }
        }
    }
}
