//! The gains on loudspeakers, and bypass.

use crate::host::{RATE, widthpot};
use crate::paper;
use crate::signal::{noise, solo};

#[test]
fn gains_are_the_papers_from_the_first_sample() {
    // Running instances share their filters, so this one saves building them for every width.
    let _holder = widthpot(&[]).start(RATE);
    let mut worst = 0.0_f64;
    for width in (2..=120).map(|halves| f64::from(halves) / 2.0) {
        let mut running = widthpot(&[("Width Pot", &width.to_string())]).start(RATE);
        for source in 0..5 {
            let output = running.render(&solo(source, 5, vec![1.0, 0.0, 0.0, 0.0]));
            for (channel, gain) in output.iter().zip(paper::gains(width, source)) {
                let error = (f64::from(channel[0]) - gain).abs();
                assert!(error < 2e-7, "width {width}, source {source}: {} is not {gain}", channel[0]);
                assert_eq!(channel[1..], [0.0; 3], "a gain has no memory");
                worst = worst.max(error);
            }
        }
    }
    println!("largest gain error: {worst:.1e}");
}

#[test]
fn at_full_width_the_signal_is_untouched() {
    let input = noise(5, 2000);
    assert_eq!(widthpot(&[("Width Pot", "60")]).start(RATE).render(&input), input);
}

#[test]
fn bypass_gives_the_input_back_exactly() {
    let input = noise(6, 12_000);
    let settings = [("Output", "Headphones"), ("Output Gain", "-12")];
    let plugin = || widthpot(&settings).in_layout(1);
    assert_eq!(plugin().with(&[("Bypass", "On")]).start(RATE).render(&input), input);

    let mut running = plugin().start(RATE);
    let bypass = running.plugin.change(1000, "Bypass", "On");
    assert_ne!(running.render_with(&input, &[512], &[bypass]), input);
    assert_eq!(running.render(&input), input);
}
