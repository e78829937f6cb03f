use super::*;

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
