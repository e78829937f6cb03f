use super::*;
use widthpot_engine::internal::analysis::prediction::{Point, Predictor};
use widthpot_training::internal::{Exercise, Round};

const RATE: f32 = 48_000.0;

fn predict(text: &str, input: &Audio, places: &[f32]) -> Vec<Point> {
    let mut predictor = Predictor::new(RATE, settings(text), Feed::Bus(Layout::of_count(input.len())));
    predictor.listen(input);
    predictor.predict(bank(RATE), places.iter().copied()).unwrap()
}

#[test]
fn the_prediction_agrees_with_rendered_audio() {
    let noises = pink_noises(5, 1 << 17, RATE);
    for (text, input) in [
        ("", &noises[..]),
        ("room=studio", &noises[..1]),
        ("output=direct rows=two", &noises[..]),
        ("eq=off", &vec![noises[0].clone(); 5]),
    ] {
        let (text, input) = (format!("output=headphones {text}"), input.to_vec());
        let render = |width| run(RATE, Settings { width, ..settings(&text) }, &input);
        let middle = loudness(&render(30.0), RATE);
        for point in predict(&text, &input, &[1.0, 17.0, 52.0]) {
            let ears = render(point.width);
            let (width, level) = (asw(&ears, RATE), (loudness(&ears, RATE) - middle) as f32);
            assert!(
                (point.asw - width).abs() < 0.02 && (point.loudness - level).abs() < 0.1,
                "{text}: {point:?}, {width}, {level}"
            );
        }
    }
}

#[test]
fn the_perceptual_taper_makes_equal_steps() {
    let input = pink_noises(5, 1 << 17, RATE);
    let widths = [1.0, 12.8, 24.6, 36.4, 48.2, 60.0].map(|width| {
        asw(&run(RATE, Settings { width, ..settings("output=headphones taper=perceptual") }, &input), RATE)
    });
    assert!(widths.windows(2).all(|pair| (pair[1] - pair[0] - widths[5] / 5.0).abs() < 0.03), "{widths:?}");
}

#[test]
fn a_listener_who_hears_only_loudness_does_no_better_than_guessing() {
    // The worst material, and the best such listener: one who knows the level of every width.
    let input = vec![pink_noises(1, 1 << 15, RATE).remove(0); 5];
    let mean_error = |text: &str| {
        let level =
            |width| loudness(&run(RATE, Settings { width: width as f32, ..settings(text) }, &input), RATE);
        let levels: Vec<_> = (1..=60).map(level).collect();
        let mut round = Round::new(Exercise { count: 1000, ..Exercise::default() }, 5);
        while let Some(heard) = round.stimulus().filter(|_| round.can_answer()) {
            let level = levels[heard.width as usize - 1] + f64::from(heard.rove_db);
            let possible: Vec<_> =
                (1..).zip(&levels).filter(|(_, own)| (*own - level).abs() <= 1.0).collect();
            round.set_answer(possible[possible.len() / 2].0 as f32);
            round.submit(None);
            round.advance();
        }
        round.errors().iter().map(|error| error.abs()).sum::<f32>() / 1000.0
    };
    // Always answering 30 is the best blind guess.
    let [matched, unmatched] =
        ["output=headphones match=on", "output=headphones"].map(|text| mean_error(text) / 15.0);
    println!("by loudness alone: {matched:.3} of guessing, and {unmatched:.3} without matching");
    assert!((matched - 1.0).abs() < 0.1 && unmatched < 0.7);
}
