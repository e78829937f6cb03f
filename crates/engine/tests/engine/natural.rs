//! Natural widening, on recorded music and on noise.

use super::*;
use widthpot_engine::internal::dsp::spectrum::Complex32;

const RATE: f32 = 48_000.0;
const RATES: [f32; 6] = [44_100.0, 48_000.0, 88_200.0, 96_000.0, 176_400.0, 192_000.0];
pub const EVERYTHING: &str = "width=60 synthesis=100 bass=120 low=40 mid=150 high=200";

pub fn natural(text: &str) -> Settings {
    settings(&format!("widening=natural source=spread output=stereo {text}"))
}

/// One bank for many runs at a rate.
pub fn widener(rate: f32) -> impl FnMut(Settings, &Audio) -> Audio {
    let mut engine = Engine::new(FilterBank::only(&HrirSet::built_in(), rate, &natural("")), Layout::STEREO);
    move |settings, input| {
        engine.reset();
        run_with(&mut engine, input, &[BLOCK, 37], |_| settings)
    }
}

/// The sum of `of` over the bins of two signals between two frequencies.
pub fn band_sum(
    pair: &[Vec<f32>],
    rate: f32,
) -> impl Fn(f32, f32, fn(Complex32, Complex32) -> f32) -> f64 + use<> {
    let fourier = Fourier::covering(pair[0].len());
    let spectra = fourier.forward(&pair[0]).into_iter().zip(fourier.forward(&pair[1]));
    let bins: Vec<_> = fourier.frequencies(rate).zip(spectra).collect();
    move |from, to, of| {
        bins.iter().filter(|(hz, _)| (from..to).contains(hz)).map(|&(_, (a, b))| f64::from(of(a, b))).sum()
    }
}

/// Scales the side in the three default bands, with no filter of the engine's.
pub fn with_side_scaled(pair: &Audio, rate: f32, gains_db: [f32; 3]) -> Audio {
    let ([mid, side], fourier) = (mid_and_side(pair), Fourier::covering(pair[0].len()));
    let gain = |hz: f32| {
        widthpot_engine::internal::dsp::db_to_gain(
            gains_db[usize::from(hz >= 250.0) + usize::from(hz >= 4000.0)],
        )
        .into()
    };
    let side = fourier.filter(&side, &fourier.frequencies(rate).map(gain).collect::<Vec<_>>());
    [1.0, -1.0].map(|sign| mid.iter().zip(&side).map(|(mid, side)| mid + sign * side).collect()).into()
}

#[test]
fn at_30_the_output_is_the_input_bit_for_bit() {
    for rate in RATES {
        let mut widen = widener(rate);
        for input in [song(rate, 0.5), pink_noises(2, 8192, rate)] {
            assert!(widen(natural(""), &input) == input, "{rate}");
            // A host's rounding changes nothing, and the long way through the pan law is as good.
            assert!(widen(natural("width=30.000002 low_hz=900"), &input) == input, "{rate}");
            let error = error_db(&widen(natural("follow=align"), &input).concat(), &input.concat());
            assert!(error < -135.0, "{rate}: {error:.1} dB");
        }
        let mono = pink_noises(1, 4096, rate);
        assert!(widen(natural(""), &mono) == [mono[0].clone(), mono[0].clone()]);
    }
    assert_eq!(engine(RATE, 2).tail(&natural(""), Feed::Bus(Layout::STEREO)), 0);
}

#[test]
fn it_is_the_input_again_once_the_pot_is_back_at_30() {
    let (input, away) = (song(RATE, 2.0), natural(EVERYTHING));
    let output =
        run_with(&mut engine(RATE, 2), &input, &[100], |at| if at < 9000 { away } else { natural("") });
    assert!(error_db(&output[0][16_000..], &input[0][16_000..]) < -135.0);
    assert!(output[1][60_000..] == input[1][60_000..]);
}

fn random_settings(rng: &mut fastrand::Rng) -> Settings {
    let mut settings = natural("");
    for &setting in Setting::ALL
        .iter()
        .filter(|&&own| own.applies() == Applies::Natural && own.is_automatable() || own == Setting::Width)
    {
        let (min, max) = setting.bounds();
        settings.set(setting, min + (max - min) * (1.4 * rng.f32() - 0.2));
    }
    settings
}

#[test]
fn the_mono_sum_never_changes() {
    let (mut rng, mut worst) = (fastrand::Rng::with_seed(1), f64::MIN);
    for rate in RATES {
        let bank = FilterBank::only(&HrirSet::built_in(), rate, &natural(""));
        for input in [song(rate, 0.4), pink_noises(2, 1 << 14, rate)] {
            // Each setting holds for a while, and they glide from one to the next.
            for hold in [700, 5000, usize::MAX] {
                let all: Vec<_> = (0..120).map(|_| random_settings(&mut rng)).collect();
                let output = run_with(&mut Engine::new(bank.clone(), Layout::STEREO), &input, &[100], |at| {
                    all[at / hold]
                });
                worst = worst.max(mono_sum_error_db(&output, &input));
            }
        }
    }
    println!("the mono sum is within {worst:.1} dB");
    assert!(worst < -138.0);
}

#[test]
fn the_side_rises_all_the_way() {
    for rate in [44_100.0, 192_000.0] {
        let mut widen = widener(rate);
        for (input, synthesis) in
            [(song(rate, 0.7), 0), (song(rate, 0.7), 50), (pink_noises(2, 1 << 14, rate), 50)]
        {
            let side = |pair: &Audio| energy(&mid_and_side(pair)[1]);
            let level = |width| {
                db(side(&widen(natural(&format!("width={width} synthesis={synthesis}")), &input))
                    / side(&input))
            };
            let levels: Vec<_> = (1..=60).map(level).collect();
            println!("side at 1 and 60 with {synthesis} % added: {:.1}, {:+.1} dB", levels[0], levels[59]);
            assert!(levels[0] < -29.0 && levels[59] > 5.3 && levels.is_sorted_by(|a, b| a < b), "{levels:?}");
        }
    }
}

#[test]
fn a_mono_click_becomes_wide_flat_even_and_stays_short() {
    let (mut correlation, mut lean, mut ripple, mut milliseconds) = (0.0f64, 0.0f64, 0.0f64, 0.0f32);
    for rate in RATES {
        let output =
            widener(rate)(natural("width=60 synthesis=100"), &vec![impulse(0, 1, 1 << 16).remove(0); 2]);
        let sum = band_sum(&output, rate);
        for centre in [500.0, 1000.0, 2000.0, 4000.0, 8000.0] {
            let (from, to) = (centre / 2f32.sqrt(), centre * 2f32.sqrt());
            let [left, right] =
                [sum(from, to, |left, _| left.norm_sqr()), sum(from, to, |_, right| right.norm_sqr())];
            let both = sum(from, to, |left, right| (left * right.conj()).re);
            correlation = largest([correlation, both.abs() / (left * right).sqrt()]);
            lean = lean.max(db(left / right).abs());
        }
        let fourier = Fourier::covering(1 << 16);
        let highs: Vec<_> = fourier.frequencies(rate).map(|hz| f32::from(hz > 1000.0).into()).collect();
        for channel in &output {
            let levels = third_octaves(std::slice::from_ref(channel), rate, &centres(400.0, 12_500.0));
            let mean = mean(&levels);
            ripple = ripple.max(largest(levels.iter().map(|level| (level - mean).abs())));
            // The filter rings ahead of the click too, and that counts as early.
            let mut passed = fourier.filter(channel, &highs);
            passed.rotate_right(4096);
            let (whole, mut so_far) = (energy(&passed), 0.0);
            let late = passed.iter().position(|&sample| {
                so_far += f64::from(sample * sample);
                so_far > 0.95 * whole
            });
            milliseconds = milliseconds.max((late.unwrap() - 4096) as f32 * 1000.0 / rate);
        }
    }
    println!("correlation {correlation:.3}, lean {lean:.2} dB, ripple ±{ripple:.2} dB, {milliseconds:.2} ms");
    assert!(correlation < 0.02 && lean < 0.5 && ripple < 0.4 && milliseconds < 1.6);
}

#[test]
fn added_width_fades_in_above_30() {
    for rate in RATES {
        let (mut widen, noise) = (widener(rate), pink_noises(1, 1 << 16, rate));
        let mut side_over_mid = |text| side_over_mid_db(&widen(natural(text), &noise));
        assert!(side_over_mid("width=29") < -130.0 && side_over_mid("width=60 synthesis=0") < -130.0);
        let [half, whole] = ["width=45", "width=60"].map(side_over_mid);
        println!("mono pink noise at 60: {whole:.1} dB");
        assert!((-8.0..-7.0).contains(&whole) && (whole - half - 6.02).abs() < 0.05, "{half}, {whole}");
    }
}

/// The gain in dB that a click in the side gets at each frequency.
fn side_response<const N: usize>(rate: f32, text: &str, frequencies: [f32; N]) -> [f64; N] {
    let mut click = impulse(0, 2, 1 << 17);
    click[1][0] = -1.0;
    let [_, side] = mid_and_side(&widener(rate)(natural(text), &click));
    frequencies.map(|hz| {
        let turn = |at: usize| (std::f64::consts::TAU * f64::from(hz / rate) * at as f64).sin_cos();
        let sums = side.iter().enumerate().fold([0.0; 2], |[sin, cos], (at, &sample)| {
            [sin + f64::from(sample) * turn(at).0, cos + f64::from(sample) * turn(at).1]
        });
        db(sums[0].powi(2) + sums[1].powi(2))
    })
}

#[test]
fn each_band_scales_its_own_part_of_the_side() {
    for rate in [44_100.0, 192_000.0] {
        for (text, expected) in [
            ("low=50", [-6.02, 0.0, 0.0]),
            ("mid=200", [0.0, 6.02, 0.0]),
            ("high=50", [0.0, 0.0, -6.02]),
            ("low=200 mid=50 high=150 low_hz=100 high_hz=6000", [6.02, -6.02, 3.52]),
        ] {
            let levels = side_response(rate, text, [25.0, 1000.0, 19_000.0]);
            assert!(levels.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.35), "{text}: {levels:?}");
        }
        let [at_crossover] = side_response(rate, "low=0 low_hz=400", [400.0]);
        assert!((at_crossover + 3.01).abs() < 0.05, "{at_crossover}");
    }
}

#[test]
fn mono_below_takes_24_db_an_octave_out_of_the_side() {
    for (rate, hz) in [(44_100.0, 500.0), (RATE, 120.0), (192_000.0, 20.0)] {
        let levels =
            side_response(rate, &format!("bass={hz}"), [0.25, 0.5, 1.0, 4.0].map(|share| share * hz));
        assert!(
            levels[0] < -48.0 && levels[1] < -24.0 && (levels[2] + 6.02).abs() < 0.05 && levels[3] > -0.05,
            "{levels:?}"
        );
    }
}

#[test]
fn every_setting_jumps_without_a_click() {
    let fade_in = |samples: Vec<f32>| -> Vec<_> {
        (0..)
            .zip(samples)
            .map(|(at, sample)| sample * widthpot_engine::internal::dsp::fade_curve(at as f32 / 2000.0))
            .collect()
    };
    let input = vec![fade_in(tone(300.0, RATE, 19_200)), fade_in(tone(110.0, RATE, 19_200))];
    let mut loudest = f64::MIN;
    for base in ["", "width=50 low=30 high=160 bass=90"] {
        let ends = "width=1 width=60 synthesis=0 synthesis=100 bass=off bass=20 bass=500 low=0 low=200 mid=0 \
            mid=200 high=0 high=200 low_hz=40 low_hz=2000 high_hz=500 high_hz=16000 widening=classic \
            output=headphones output=speakers output=direct source=c match=on";
        for end in ends.split_whitespace() {
            let both = [natural(base), natural(&format!("{base} {end}"))];
            for first in 0..2 {
                let settings_at = |at: usize| both[(first + usize::from((9011..14_000).contains(&at))) % 2];
                let click = click_db(&run_with(&mut engine(RATE, 5), &input, &[53], settings_at), RATE);
                assert!(click < -80.0, "{end} from \"{base}\": {click:.1} dBFS");
                loudest = loudest.max(click);
            }
        }
    }
    println!("the loudest click is {loudest:.1} dBFS");
}

#[test]
fn at_30_left_and_right_play_from_the_loudspeakers_at_30_degrees() {
    let input = song(RATE, 0.3);
    let silence = vec![0.0; input[0].len()];
    let five = vec![silence.clone(), input[0].clone(), silence.clone(), input[1].clone(), silence];
    assert!(error_db(&run(RATE, natural("output=speakers"), &input).concat(), &five.concat()) < -135.0);
    // At 60 each of five sources has a loudspeaker to itself.
    let ears = run(RATE, settings("output=headphones width=60"), &five);
    assert!(error_db(&run(RATE, natural("output=headphones"), &input).concat(), &ears.concat()) < -125.0);
}

#[test]
fn left_stays_left_and_a_centred_voice_stays_centred() {
    let noise = pink_noises(1, 1 << 15, RATE).remove(0);
    let (silence, mut least, mut most) = (vec![0.0; noise.len()], f64::MAX, 0.0f64);
    for output in ["stereo", "speakers", "headphones", "direct"] {
        for width in [1, 10, 20, 30, 40, 50, 60] {
            let left_over_right = |input: [&Vec<f32>; 2]| {
                let settings = natural(&format!("output={output} width={width} synthesis=100"));
                left_over_right_db(&run(RATE, settings, &input.map(Clone::clone).into()))
            };
            let leans = [left_over_right([&noise, &silence]), -left_over_right([&silence, &noise])];
            assert!(
                leans.iter().all(|&lean| lean > if width < 20 { 0.0 } else { 2.5 }),
                "{output} at {width}: {leans:?}"
            );
            least = if width < 20 { least } else { least.min(leans[0]).min(leans[1]) };
            most = most.max(left_over_right([&noise, &noise]).abs());
        }
    }
    println!("from 20 up a side stays {least:.1} dB louder, and the centre is within {most:.2} dB");
    assert!(most < 0.5);
}

#[test]
fn loudness_match_holds_the_loudness_of_the_untouched_track() {
    let (input, mut worst) = (song(RATE, 6.0), 0.0f64);
    let level = |text: &str| {
        let output = run(RATE, natural(text), &input);
        loudness(&output.iter().map(|channel| channel[48_000..].to_vec()).collect::<Vec<_>>(), RATE)
    };
    for output in ["stereo", "speakers", "headphones", "direct"] {
        let untouched = level(&format!("output={output}"));
        assert!((level(&format!("output={output} {EVERYTHING}")) - untouched).abs() > 2.0);
        for text in ["width=1", "width=60", EVERYTHING] {
            worst = worst.max((level(&format!("output={output} match=on {text}")) - untouched).abs());
        }
    }
    println!("within {worst:.2} LU");
    assert!(worst < 0.15);
}

#[test]
fn the_tail_holds_all_that_rings() {
    for text in ["width=60 synthesis=100", "bass=20", "low=0 low_hz=40", "width=60 bass=20 low=200 low_hz=40"]
    {
        let tail = engine(RATE, 2).tail(&natural(text), Feed::Bus(Layout::STEREO));
        let output = run(RATE, natural(text), &impulse(0, 2, 60_000));
        assert!(db(energy(&output[0][tail..])) < -120.0 && energy(&output[0][50_000..]) == 0.0, "{text}");
    }
}

#[test]
fn the_prediction_follows_added_width() {
    let (input, base) = (pink_noises(1, 1 << 16, RATE), natural("output=headphones"));
    let mut predictor =
        widthpot_engine::internal::analysis::prediction::Predictor::new(RATE, base, Feed::Bus(Layout::MONO));
    predictor.listen(&input);
    for point in predictor.predict(bank(RATE), [10.0, 45.0, 60.0]).unwrap() {
        let measured = asw(&run(RATE, Settings { width: point.width, ..base }, &input), RATE);
        assert!((point.asw - measured).abs() < 0.02, "{point:?} against {measured}");
    }
}
