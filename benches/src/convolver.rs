//! The convolver against its peers, and against itself under awkward conditions.

use crate::peers;
use crate::timing::{Contender, PASSES, race, responses};
use fearless_simd::Level;
use std::time::Instant;

fn ours(taps: usize, block: usize) -> Contender {
    Contender::new(peers::ours(&responses(taps), Level::new()), block)
}

/// The times of `own`, and then the best time of zita, sofar and fft-convolver.
pub fn against_peers(own: Vec<Contender>, taps: usize, block: usize) -> (Vec<f64>, [f64; 3]) {
    let teams =
        [peers::zita_of::<5>, peers::sofar, peers::fft_convolver].map(|peer| peer(&responses(taps), block));
    let (own_count, sizes) = (own.len(), teams.each_ref().map(Vec::len));
    let mut all = own;
    all.extend(teams.into_iter().flatten().map(|process| Contender::new(process, block)));
    let mut times = race(&mut all).into_iter();

    // A peer that was set up wrongly, or with latency, would be no fair opponent.
    let mut exact = ours(taps, block);
    exact.pass(|call| call());
    let expected = exact.sample();
    for peer in &mut all[own_count..] {
        let error = peer.sample().iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(error < 1e-3, "a peer's output differs by {error} at {taps} / {block}");
    }
    (
        times.by_ref().take(own_count).collect(),
        sizes.map(|size| times.by_ref().take(size).fold(f64::MAX, f64::min)),
    )
}

pub fn fastest(peers: [f64; 3]) -> f64 {
    peers.into_iter().fold(f64::MAX, f64::min)
}

pub fn peer_table() {
    // Most users have no AVX-512, so the next best path runs too.
    #[cfg(target_arch = "x86_64")]
    let narrower = Level::new().as_avx2().map_or(Level::new(), Level::Avx2);
    #[cfg(not(target_arch = "x86_64"))]
    let narrower = Level::new();
    println!(
        "\n| taps / block | Widthpot | zita-convolver | sofar | fft-convolver | lead | lead with AVX2 at most |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for (taps, block) in [(128, 64), (512, 64), (512, 128), (512, 512), (48_000, 128)] {
        let own = vec![ours(taps, block), Contender::new(peers::ours(&responses(taps), narrower), block)];
        let (own, peers @ [zita, sofar, fft]) = against_peers(own, taps, block);
        let [lead, narrow_lead] = [own[0], own[1]].map(|time| fastest(peers) / time);
        println!(
            "| {taps} / {block} | {:.1} | {zita:.1} | {sofar:.1} | {fft:.1} | {lead:.2}× | {narrow_lead:.2}× |",
            own[0]
        );
    }
}

pub fn awkward_blocks() {
    println!(
        "\n| taps | 37 against 64 | 441 against 512 | random up to 512 against 512 |\n| --- | --- | --- | --- |"
    );
    let mut rng = fastrand::Rng::with_seed(1);
    for taps in [128, 512, 48_000] {
        let mut all = [37, 64, 441, 512, 512].map(|block| ours(taps, block));
        all[4].blocks = (0..500).map(|_| rng.usize(1..=512)).collect();
        let times = race(&mut all);
        println!(
            "| {taps} | {:.2}× | {:.2}× | {:.2}× |",
            times[0] / times[1],
            times[2] / times[3],
            times[4] / times[3]
        );
    }
}

pub fn long_responses() {
    let mut all = [4800, 48_000, 48_000, 48_000, 48_000].map(|taps| ours(taps, 128));
    for input in &mut all[2].inputs {
        // Falls through the subnormal numbers to nothing, again and again.
        input.iter_mut().enumerate().for_each(|(frame, sample)| *sample *= (-(frame as f32) / 70.0).exp());
    }
    all[3].inputs.iter_mut().for_each(|input| input[1..].fill(0.0));
    all[4].inputs.iter_mut().for_each(|input| input.fill(0.0));
    let times = race(&mut all);
    println!("\n| At block 128 | |\n| --- | --- |");
    println!("| 48000 taps against 4800 | {:.2}× |", times[1] / times[0]);
    for (name, time) in
        ["Decaying input", "Silence while the tail rings", "Silence after the tail"].iter().zip(&times[2..])
    {
        println!("| {name}, against music | {:.2}× |", time / times[1]);
    }
}

pub fn spikes() {
    println!(
        "\n| 99.9th-percentile block against the mean | as timed | without interrupts |\n| --- | --- | --- |"
    );
    // The control does the same work in every block, so it shows what the machine alone adds.
    for (name, mut contender) in
        [("48000 taps, block 128", ours(48_000, 128)), ("Control: 512 taps, block 768", ours(512, 768))]
    {
        let mut passes = vec![Vec::new(); 8 * PASSES];
        for pass in &mut passes {
            contender.pass(|call| {
                let start = Instant::now();
                call();
                pass.push(start.elapsed().as_nanos() as f64);
            });
        }
        // Every pass repeats the same work block for block, so the least of each is free of interrupts.
        let least = (0..passes[0].len())
            .map(|block| passes.iter().map(|pass| pass[block]).fold(f64::MAX, f64::min))
            .collect();
        let [timed, least] = [passes[1..].concat(), least].map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[times.len() * 999 / 1000] * times.len() as f64 / times.iter().sum::<f64>()
        });
        println!("| {name} | {timed:.2}× | {least:.2}× |");
    }
}
