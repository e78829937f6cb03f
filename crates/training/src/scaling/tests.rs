use super::*;
use crate::statistics::gaussian;
use fastrand::Rng;

const LEVELS: [f32; 10] = [1.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0];

/// From 0 to 1, flattening towards the wide end as the real one does.
fn heard(width: f32) -> f64 {
    let curve = |width: f32| 1.0 - (-f64::from(width - 1.0) / 30.0).exp();
    curve(width) / curve(60.0)
}

fn listener(count: usize, noise: f64, rng: &mut Rng) -> Vec<Judgement> {
    let judge = |_| {
        let mut widths: [f32; 4] = rng.choose_multiple(LEVELS, 4).try_into().unwrap();
        widths.sort_by(f32::total_cmp);
        widths.rotate_left(2 * rng.u64(..2) as usize);
        let [a, b, c, d] = widths.map(heard);
        (widths, (d - c) - (b - a) + noise * gaussian(rng) > 0.0)
    };
    (0..count).map(judge).collect()
}

#[test]
fn the_scale_of_a_simulated_listener_is_recovered() {
    let mut rng = Rng::with_seed(1);
    for (count, noise, tolerance) in [(60, 0.15, 0.1), (180, 0.15, 0.05), (180, 0.3, 0.09), (600, 0.15, 0.03)]
    {
        let fits: Vec<_> = (0..300).filter_map(|_| fit(&listener(count, noise, &mut rng)).ok()).collect();
        let mean = |measure: &dyn Fn(&Fit, usize) -> f64| {
            let inner = fits.iter().flat_map(|fit| (1..9).map(move |level| measure(fit, level)));
            inner.sum::<f64>() / (8 * fits.len()) as f64
        };
        let error = mean(&|fit, level| (fit.shares[level].value - heard(LEVELS[level])).abs());
        let covered = [
            mean(&|fit, level| fit.shares[level].contains(heard(LEVELS[level])).into()),
            mean(&|fit, level| fit.values[level].contains(heard(LEVELS[level]) / noise).into()),
        ];
        println!("{count} answers, noise {noise}: {} fits, error {error:.3}, {covered:.3?}", fits.len());
        assert!(fits.len() > 285 && error < tolerance);
        assert!(covered.iter().all(|share| (0.9..0.99).contains(share)));
    }
}

#[test]
fn flawless_answers_still_give_the_shape() {
    let fit = fit(&listener(120, 0.0, &mut Rng::with_seed(2))).unwrap();
    assert!(fit.is_restrained);
    assert!(fit.shares.iter().zip(LEVELS).all(|(share, level)| (share.value - heard(level)).abs() < 0.08));
}

#[test]
fn poor_answers_are_named() {
    let mut rng = Rng::with_seed(3);
    assert_eq!(fit(&[]), Err(Unfit::TooFew));
    assert_eq!(fit(&listener(20, 0.15, &mut rng)), Err(Unfit::TooFew));
    assert_eq!(fit(&[([1.0, 5.0, 10.0, 20.0], true); 60]), Err(Unfit::TooFew));
    let backwards: Vec<_> = listener(180, 0.15, &mut rng).iter().map(|trial| (trial.0, !trial.1)).collect();
    assert_eq!(fit(&backwards), Err(Unfit::Contradictory));
    let refused = (0..200).filter(|_| fit(&listener(60, 1e3, &mut rng)) == Err(Unfit::Contradictory)).count();
    println!("{refused} of 200 guessers refused");
    assert!(refused >= 192);
}
