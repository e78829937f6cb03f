use super::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use widthpot_testkit::{energy, error_db, largest};

fn random(rng: &mut fastrand::Rng, len: usize) -> Vec<f32> {
    (0..len).map(|_| rng.f32() * 2.0 - 1.0).collect()
}

fn random_responses(rng: &mut fastrand::Rng, taps: usize) -> Responses {
    std::array::from_fn(|_| std::array::from_fn(|_| random(rng, taps)))
}

fn convolver(responses: &Responses) -> Convolver {
    Convolver::new(Arc::new(Filters::new(responses)))
}

/// Every vector path of this processor.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::baseline(), best];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
        ]
        .into_iter()
        .flatten(),
    );
    levels.dedup_by_key(|level| std::mem::discriminant(level));
    levels
}

fn run(convolver: &mut Convolver, inputs: &[Vec<f32>; INPUTS], blocks: &[usize]) -> [Vec<f32>; EARS] {
    let len = inputs[0].len();
    let mut ears = [vec![f32::NAN; len], vec![f32::NAN; len]];
    let mut at = 0;
    for block in blocks.iter().cycle() {
        let end = (at + block).min(len);
        convolver.process(
            inputs.each_ref().map(|input| &input[at..end]),
            ears.each_mut().map(|ear| &mut ear[at..end]),
        );
        at = end;
        if at == len {
            break;
        }
    }
    ears
}

/// Direct convolution in f64 at about 300 frames, which keeps long responses quick.
fn probes(responses: &Responses, inputs: &[Vec<f32>; INPUTS]) -> Vec<(usize, usize, f64)> {
    let len = inputs[0].len();
    let frames = (0..len).step_by((len / 300) | 1).enumerate();
    frames
        .map(|(index, frame)| {
            let ear = index % EARS;
            let paths = responses.iter().zip(inputs);
            let products = paths.flat_map(|(pair, input)| pair[ear].iter().zip(input[..=frame].iter().rev()));
            (ear, frame, products.map(|(&tap, &sample)| f64::from(tap) * f64::from(sample)).sum())
        })
        .collect()
}

fn error_at_probes(ears: &[Vec<f32>; EARS], probes: &[(usize, usize, f64)]) -> f64 {
    assert!(energy(&ears.concat()) > 0.0, "every sample is written, not only those that are probed");
    let (actual, exact): (Vec<_>, Vec<_>) =
        probes.iter().map(|&(ear, frame, exact)| (ears[ear][frame], exact as f32)).unzip();
    error_db(&actual, &exact)
}

fn check(seed: u64, taps: usize, blocks: &[usize]) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let responses = random_responses(&mut rng, taps);
    let inputs = std::array::from_fn(|_| random(&mut rng, taps * 3 / 2 + 700));
    let probes = probes(&responses, &inputs);
    let filters = Arc::new(Filters::new(&responses));
    for level in levels() {
        let mut convolver = Convolver::with_level(filters.clone(), level);
        let error = error_at_probes(&run(&mut convolver, &inputs, blocks), &probes);
        assert!(error < -120.0, "{error:.1} dB with {taps} taps on {level:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn equals_direct_convolution(
        seed: u64,
        taps in prop_oneof![1..200usize, 200..5000usize, 5000..32_000usize],
        blocks in prop::collection::vec(prop_oneof![1..70usize, 70..5000usize], 1..6),
    ) {
        check(seed, taps, &blocks);
    }
}

#[test]
fn lengths_at_which_the_partitions_change_are_exact() {
    for taps in [1, 64, 65, 128, 1728, 1729, 7104, 7105, 28_608, 28_609, 48_000] {
        check(taps as u64, taps, &[441, 0, 37]);
    }
}

#[test]
fn long_blocks_are_exact_and_can_start_and_stop_anywhere() {
    let patterns =
        [&[256][..], &[1024], &[512, 37], &[[256; 20].as_slice(), &[1, 300]].concat(), &[2304, 2304, 5]];
    for (seed, taps) in (0..).zip([257, 512, 702, 1728]) {
        patterns.iter().for_each(|blocks| check(seed, taps, blocks));
    }
}

#[test]
fn block_length_changes_nothing_even_across_silence() {
    let mut rng = fastrand::Rng::with_seed(1);
    let responses = random_responses(&mut rng, 5000);
    let inputs =
        std::array::from_fn(|_| [random(&mut rng, 900), vec![0.0; 15_003], random(&mut rng, 7000)].concat());
    let whole = run(&mut convolver(&responses), &inputs, &[usize::MAX / 2]);
    assert!(error_at_probes(&whole, &probes(&responses, &inputs)) < -120.0);
    for blocks in [&[1][..], &[37], &[735], &[4096], &[5, 300, 64, 1]] {
        let ears = run(&mut convolver(&responses), &inputs, blocks).concat();
        let worst = largest(ears.iter().zip(whole.concat()).map(|(a, b)| (a - b).abs()));
        assert!(worst < 1e-4, "blocks of {blocks:?} differ by {worst}, in a signal of about 50");
    }
}

#[test]
fn sleeps_once_the_tail_has_run_out() {
    let mut convolver = convolver(&random_responses(&mut fastrand::Rng::with_seed(2), 2000));
    run(&mut convolver, &std::array::from_fn(|_| vec![1.0; 10]), &[10]);
    assert!(convolver.is_ringing());
    let ears = run(&mut convolver, &std::array::from_fn(|_| vec![1e-40; 4000]), &[100]);
    assert!(!convolver.is_ringing());
    assert!(ears[0][1900] != 0.0 && ears[0][3900] == 0.0);
}

#[test]
fn swapped_filters_start_clean_and_need_reserved_room() {
    let mut rng = fastrand::Rng::with_seed(3);
    let (short, long) = (random_responses(&mut rng, 900), random_responses(&mut rng, 6000));
    let inputs = std::array::from_fn(|_| random(&mut rng, 9001));
    let mut filters = Arc::new(Filters::new(&long));
    let mut used = convolver(&short);
    assert!(!used.swap(&mut filters));
    used.reserve(&filters);
    for expected in [&long, &short, &long] {
        run(&mut used, &inputs, &[100]);
        assert!(used.swap(&mut filters));
        assert!(run(&mut used, &inputs, &[100]) == run(&mut convolver(expected), &inputs, &[100]));
    }
}

#[test]
fn a_convolver_with_its_filters_takes_a_few_times_the_responses_size() {
    for taps in [128, 257, 512, 1729, 4800, 7105, 28_609, 48_000] {
        let responses = std::array::from_fn(|_| [vec![0.5; taps], vec![0.5; taps]]);
        let (_convolver, bytes) = widthpot_testkit::allocator::bytes_kept(|| convolver(&responses));
        let ratio = bytes as f32 / (40 * taps) as f32;
        println!("{taps} taps: {ratio:.2}");
        // Short ones are kept a second time, for long blocks.
        assert!(ratio < if (257..1729).contains(&taps) { 11.0 } else { 4.0 }, "{taps} taps: {ratio:.2}");
    }
}
