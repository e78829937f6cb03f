//! Direct sources, and virtual loudspeakers that hold still as the head turns.

use super::*;
use widthpot_engine::internal::hrir::Direction;

const RATE: f32 = 48_000.0;

/// The error against the set's own response for that direction, at the best common gain.
pub fn error_against_stored(ears: &Audio, parts: &[(Direction, f32)]) -> f64 {
    let (set, mut expected) = (HrirSet::built_in(), vec![0.0; 2 * 512]);
    for &(direction, gain) in parts {
        let stored = set.measurements[set.nearest([direction])[0].0].ears.concat();
        widthpot_engine::internal::hrir::room::add(&mut expected, &stored, gain);
    }
    shape_error_db(&[&ears[0][..512], &ears[1][..512]].concat(), &expected)
}

pub fn response(text: &str, source: usize) -> Audio {
    let settings = settings(&format!("eq=off {text}"));
    run_with(&mut engine(44_100.0, 2), &impulse(source, 5, 1024), &[37], |_| settings)
}

#[test]
fn a_measured_direction_gives_the_measured_response_all_the_way_round() {
    for (text, source, azimuth) in [
        ("output=direct width=35", 4, 35.0),
        ("output=direct width=50", 1, -25.0),
        ("output=direct width=20 yaw=-170", 4, -170.0),
        ("output=direct x=2 y=0 radius=2.222222 width=60 yaw=-86.98721", 2, 45.0),
        ("output=headphones width=60 yaw=25", 0, -85.0),
        ("output=headphones width=60 yaw=180 follow=align", 3, -150.0),
        ("output=headphones x=-1 y=1", 2, 45.0),
    ] {
        let error = error_against_stored(&response(text, source), &[(Direction::level(azimuth), 1.0)]);
        assert!(error < -90.0, "{text}: {error:.1} dB");
    }
}

#[test]
fn at_the_loudspeakers_direct_is_headphones_in_every_room() {
    let input = pink_noises(5, 1 << 14, RATE);
    for rest in ["room=off", "room=dry eq=off", "room=live"] {
        let [direct, fixed] = ["direct", "headphones"]
            .map(|output| run(RATE, settings(&format!("output={output} width=60 {rest}")), &input).concat());
        assert!(error_db(&direct, &fixed) < -100.0, "{rest}");
    }
}

#[test]
fn of_a_long_response_the_start_moves_and_the_rest_stays() {
    let mut set = (*HrirSet::built_in()).clone();
    set.measurements.retain(|measurement| measurement.direction.is_on_ring(0.0));
    for ear in set.measurements.iter_mut().flat_map(|measurement| &mut measurement.ears) {
        *ear = ear.iter().cycle().zip(0..4096).map(|(tap, index)| tap * 0.5f32.powi(index / 512)).collect();
    }
    let set = Arc::new(set);
    let heard = |text: &str| {
        let settings = settings(&format!("eq=off width=60 {text}"));
        let mut engine = Engine::new(FilterBank::only(&set, 44_100.0, &settings), Layout::STEREO);
        run_with(&mut engine, &impulse(3, 5, 4500), &[BLOCK], |_| settings).remove(0)
    };
    let [fixed, direct, turned] = ["output=headphones", "output=direct", "output=direct yaw=60"].map(heard);
    assert!(error_db(&direct, &fixed) < -100.0 && error_db(&turned[1300..], &fixed[1300..]) < -100.0);
    assert!(energy(&turned) > 2.0 * energy(&fixed));
}

fn sweep(input: &Audio, blocks: &[usize], rest: &str) -> Audio {
    let base = settings(&format!("output=direct {rest}"));
    let width = |frame: usize| 1.0 + 59.0 * (frame as f32 / 96_000.0).min(1.0);
    run_with(&mut engine(RATE, 2), input, blocks, |frame| Settings { width: width(frame), ..base })
}

#[test]
fn a_sweep_leaves_a_tone_clean() {
    let (fourier, input) = (Fourier::covering(4096), vec![tone(1000.0, RATE, 96_000); 5]);
    let window = |index: usize| (std::f32::consts::PI * index as f32 / 4096.0).sin().powi(4);
    for (block, rest, limit) in [(1, "", -75.0), (BLOCK, "", -75.0), (BLOCK, "eq=off", -66.0)] {
        let mut worst = f64::MIN;
        for part in sweep(&input, &[block], rest).iter().flat_map(|ear| ear[2048..].chunks_exact(4096)) {
            let windowed: Vec<_> =
                part.iter().enumerate().map(|(index, sample)| sample * window(index)).collect();
            let bins = fourier.forward(&windowed).into_iter().zip(fourier.frequencies(RATE));
            let mut powers = [0.0; 2];
            bins.for_each(|(bin, hz)| {
                powers[usize::from((hz - 1000.0).abs() > 200.0)] += f64::from(bin.norm_sqr())
            });
            worst = worst.max(db(powers[1] / powers[0]));
        }
        println!("blocks of {block} {rest}: {worst:.1} dB beyond 200 Hz");
        assert!(worst < limit);
    }
}

#[test]
fn the_itd_moves_without_steps() {
    let mut input = vec![vec![0.0; 96_000]; 5];
    input[4] = tone(500.0, RATE, 96_000);
    let ears = sweep(&input, &[BLOCK], "");
    // Over two periods at a time.
    let phase = |part: &[f32]| {
        let turned = |(frame, &sample): (usize, &f32)| {
            widthpot_engine::internal::dsp::spectrum::Complex32::from_polar(
                sample,
                std::f32::consts::TAU * frame as f32 / 96.0,
            )
        };
        part.iter().enumerate().map(turned).sum::<widthpot_engine::internal::dsp::spectrum::Complex32>()
    };
    let microseconds =
        |(left, right): (&[f32], &[f32])| (phase(left) / phase(right)).arg() / std::f32::consts::TAU * 2000.0;
    let itds: Vec<_> = ears[0].chunks(192).zip(ears[1].chunks(192)).skip(10).map(microseconds).collect();
    let step = largest(itds.windows(2).map(|pair| (pair[1] - pair[0]).abs()));
    println!("ITD from {:.0} to {:.0} µs, by {step:.1} at most", itds[0], itds[itds.len() - 1]);
    assert!(step < 2.0 && itds[itds.len() - 1] > 550.0);
}

#[test]
fn what_has_sounded_rings_out_from_where_it_was() {
    let [before, after] = ["width=10", "width=60"].map(|text| settings(&format!("output=direct {text}")));
    let moved =
        run_with(
            &mut engine(RATE, 2),
            &impulse(4, 5, 2048),
            &[16],
            |frame| if frame < 16 { before } else { after },
        );
    assert!(error_db(&moved.concat(), &run(RATE, before, &impulse(4, 5, 2048)).concat()) < -120.0);
}

#[test]
fn block_length_changes_nothing_while_the_head_spins() {
    let input = pink_noises(5, 8192, RATE);
    let spinning = |frame: usize| Settings {
        yaw: widthpot_engine::internal::panning::pan::turn(0.0, 170.0 + 50.0 * (frame / (37 * 21)) as f32),
        ..settings("output=headphones rows=two")
    };
    let [ones, others @ ..] = [&[1][..], &[37], &[21], &[3, 31, 3]]
        .map(|blocks| run_with(&mut engine(RATE, 2), &input, blocks, spinning));
    others.iter().for_each(|other| assert!(error_db(&other.concat(), &ones.concat()) < -120.0));
}

#[test]
fn a_turn_through_the_back_goes_the_short_way() {
    let mut input = vec![vec![0.0; 9600]; 5];
    input[2] = tone(3000.0, RATE, 9600);
    let turning =
        |frame| Settings { yaw: if frame < 4800 { 179.5 } else { -179.5 }, ..settings("output=direct") };
    let ears = run_with(&mut engine(RATE, 2), &input, &[BLOCK], turning);
    assert!(
        ears[0].chunks(48).zip(ears[1].chunks(48)).skip(40).all(|(left, right)| db(
            energy(left) / energy(right)
        )
        .abs()
            < 1.0)
    );
}
