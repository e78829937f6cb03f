//! Matching a reference song, judged on what is really rendered.

use super::natural::{band_sum, natural, widener, with_side_scaled};
use super::*;
use widthpot_engine::internal::analysis::width_spectrum::{WidthAnalyzer, WidthSpectrum};
use widthpot_engine::internal::width_match::{output_spectrum, solve};
use widthpot_files::internal::audio::{Stream, resampled};
use widthpot_files::internal::built_in::BuiltIn;

const RATE: f32 = 48_000.0;
const MODES: [&str; 4] = ["", "steady=on", "mode=linear", "mode=sources"];

fn spectrum(pair: &Audio, rate: f32) -> WidthSpectrum {
    let (mut analyzer, mut sum) = (WidthAnalyzer::new(rate), WidthSpectrum::default());
    analyzer.push(&pair[0], &pair[1], |frame| sum.add(frame));
    analyzer.finish(|frame| sum.add(frame));
    sum
}

/// It fades in and out, and ends in silence for the latency and the tails.
fn finished(mut pair: Audio, rate: f32) -> Audio {
    for channel in &mut pair {
        let len = channel.len();
        for (frame, sample) in channel.iter_mut().enumerate() {
            *sample *= dsp::fade_curve(frame.min(len - frame) as f32 / (0.1 * rate));
        }
        channel.resize(len + (0.3 * rate) as usize, 0.0);
    }
    pair
}

/// Side over mid in each third octave that has sound, by one transform of the whole.
fn curve(pair: &Audio, rate: f32) -> Vec<Option<f64>> {
    let sum = band_sum(&mid_and_side(pair), rate);
    let whole = sum(20.0, 20_000.0, |mid, side| mid.norm_sqr() + side.norm_sqr());
    let width = |(_, from, to)| {
        let (mid, side) = (sum(from, to, |mid, _| mid.norm_sqr()), sum(from, to, |_, side| side.norm_sqr()));
        (mid + side > 2e-8 * whole).then(|| db(side / mid).max(-60.0))
    };
    WidthSpectrum::third_octaves().map(width).collect()
}

/// The song, the song with a mono bass, and mixes of the stems. `WIDTHPOT_SONGS` may list more files, as PATH does.
fn songs() -> Vec<(String, Audio)> {
    let mixed = |id: &str, mode: &str| {
        let stems = BuiltIn::find(id).unwrap().load(RATE).unwrap();
        let stems = stems.channels.iter().map(|stem| stem[48_000..][..240_000].to_vec()).collect();
        (id.to_owned(), run(RATE, settings(mode), &stems))
    };
    let mut songs = vec![
        ("song".to_owned(), song(RATE, 5.0)),
        ("mono bass".to_owned(), with_side_scaled(&song(RATE, 5.0), RATE, [-30.0, -6.0, 0.0])),
        mixed("band", "output=stereo width=25"),
        mixed("percussion", "output=stereo width=60"),
        mixed("quintet", "output=headphones width=45 room=studio"),
    ];
    for path in std::env::var_os("WIDTHPOT_SONGS").iter().flat_map(std::env::split_paths) {
        let pair = resampled(Stream::open(&path).unwrap(), RATE as u32).unwrap().read(480_000).unwrap();
        songs.push((path.display().to_string(), pair));
    }
    songs.into_iter().map(|(name, pair)| (name, finished(pair, RATE))).collect()
}

#[test]
fn every_pair_of_songs_comes_nearer_and_no_third_octave_or_mono_bass_pays_for_it() {
    let (songs, mut widen) = (songs(), widener(RATE));
    let measured = Vec::from_iter(songs.iter().map(|(_, pair)| (spectrum(pair, RATE), curve(pair, RATE))));
    let (mut gains, mut worsenings, mut claims, mut basses) = (vec![], vec![], vec![], vec![]);
    let pairs = (0..songs.len()).flat_map(|a| (0..songs.len()).filter(move |&b| b != a).map(move |b| (a, b)));
    for (index, (a, b)) in pairs.enumerate() {
        let ((own, began), (aim, wanted)) = (&measured[a], &measured[b]);
        // Steady, and each of the others in turn.
        for mode in [MODES[1], MODES[[0, 2, 3][index % 3]]] {
            let fit = solve(own, aim, &natural(mode), 1.0, RATE).unwrap();
            let ended = curve(&widen(fit.settings, &songs[a].1), RATE);
            let errors =
                (0..ended.len()).filter_map(|at| Some([began[at]? - wanted[at]?, ended[at]? - wanted[at]?]));
            let [before, after] = [0, 1]
                .map(|when| mean(&Vec::from_iter(errors.clone().map(|error| error[when].powi(2)))).sqrt());
            let worsening = largest(errors.map(|[before, after]| after.abs() - before.abs()));
            let mono = (0..10).filter(|&at| began[at].is_some_and(|db| db < -21.0));
            let bass = largest(mono.filter_map(|at| Some(ended[at]? - began[at]?.max(-45.0))).chain([0.0]));
            let said = fit.after.rms_db;
            println!(
                "{} to {}, {mode}: {before:.1} to {after:.1}, said {said:.1}; {worsening:.1}, {bass:.1}",
                songs[a].0, songs[b].0
            );
            gains.push(before - after);
            worsenings.push(worsening);
            claims.push((after - f64::from(said)).abs());
            basses.push(bass);
        }
    }
    let (gain, least) = (mean(&gains), smallest(gains));
    let [worsening, claim, bass] = [worsenings, claims, basses].map(largest);
    println!("gain {gain:.1}, least {least:.2}, worsening {worsening:.2}, claim {claim:.2}, bass {bass:.2}");
    assert!(gain > 4.0 && least > 0.0 && worsening < 3.0 && claim < 0.5 && bass < 1.0);
}

#[test]
fn the_predicted_curve_is_the_rendered_one_in_each_mode() {
    let mut errors = Vec::new();
    for rate in [44_100.0, 96_000.0] {
        let (input, mut widen) = (finished(song(rate, 4.0), rate), widener(rate));
        let own = spectrum(&input, rate);
        for mode in MODES {
            for change in
                ["width=55 synthesis=100 low=20 high=150", "width=15 low=200 mid=30 low_hz=90", "bass=70"]
            {
                let mut settings = natural(&format!("{mode} {change}"));
                settings.width = if settings.mode == Mode::Sources { 30.0 } else { settings.width };
                let predicted = output_spectrum(&own, &settings, rate);
                let rendered = spectrum(&widen(settings, &input), rate);
                let error = |(hz, from, to)| {
                    let rendered = rendered.width_db(from, to).filter(|&db| db > -30.0)?;
                    Some(((predicted.width_db(from, to)? - rendered).abs(), hz))
                };
                let (error, hz): (f32, f32) = largest(WidthSpectrum::third_octaves().filter_map(error));
                println!("{rate}, {mode} {change}: {error:.2} dB at {hz:.0} Hz");
                errors.push(error);
            }
        }
    }
    assert!(largest(errors) < 1.3);
}

#[test]
fn a_song_whose_bands_were_altered_is_matched_back_by_the_amount() {
    let (original, mut widen) = (finished(song(RATE, 5.0), RATE), widener(RATE));
    let (aim, expected) = (spectrum(&original, RATE), curve(&original, RATE));
    let mut misses = Vec::new();
    for gains in [[6.0, -4.0, 3.0], [0.0, 0.0, -5.0], [12.0, 9.0, 15.0]] {
        let altered = with_side_scaled(&original, RATE, gains);
        let (own, began) = (spectrum(&altered, RATE), curve(&altered, RATE));
        for (start, amount) in [("synthesis=0 low=7", 1.0), ("taper=perceptual", 1.0), ("", 0.5)] {
            let fit = solve(&own, &aim, &natural(start), amount, RATE).unwrap();
            let (ended, amount) = (curve(&widen(fit.settings, &altered), RATE), f64::from(amount));
            let miss =
                |at: usize| Some((ended[at]? - amount * expected[at]? - (1.0 - amount) * began[at]?).powi(2));
            misses.push(mean(&Vec::from_iter((0..ended.len()).filter_map(miss))).sqrt());
        }
    }
    println!("{misses:.2?}");
    assert!(largest(misses) < 1.0);
    assert_eq!(solve(&aim, &aim, &natural("width=50 mid=20"), 1.0, RATE).unwrap().settings, natural(""));
}
