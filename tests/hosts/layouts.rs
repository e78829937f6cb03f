//! The channel layouts on offer.

use crate::host::{RATE, widthpot};
use crate::signal::noise;
use widthpot_testkit::peak;

#[test]
fn five_channels_come_first_and_six_second() {
    let mut plugin = widthpot(&[]);
    assert_eq!(plugin.layouts()[..2], [(5, 5), (6, 6)]);
    assert_eq!(plugin.channels(), (5, 5));
    assert_eq!(plugin.in_layout(1).channels(), (6, 6));
}

#[test]
fn the_spare_channel_passes_and_leaves_the_others_alone() {
    for (order, spare) in [("LL L C R RR", 5), ("L R C LL RR", 3)] {
        let settings = [("Channel Order", order), ("Width Pot", "40"), ("Output Gain", "-6")];
        let mut input = noise(6, 1000);
        let mut output = widthpot(&settings).in_layout(1).start(RATE).render(&input);
        assert_eq!(output.remove(spare), input.remove(spare), "{order}");
        assert_eq!(output, widthpot(&settings).start(RATE).render(&input), "{order}");
    }
}

#[test]
fn two_channel_modes_silence_the_other_outputs() {
    for mode in ["Stereo", "Headphones"] {
        let output = widthpot(&[("Output", mode)]).in_layout(1).start(RATE).render(&noise(6, 1000));
        let sounding: Vec<_> = output.iter().map(|channel| peak(channel) > 0.0).collect();
        assert_eq!(sounding, [true, true, false, false, false, false], "{mode}");
    }
}

#[test]
fn ten_channels_come_third_and_carry_two_rows() {
    let input = noise(10, 1000);
    let row = widthpot(&[]).start(RATE).render(&input[..5].to_vec());
    let mut plugin = widthpot(&[("Speaker Rows", "Two"), ("Height", "0.5")]).in_layout(2);
    assert_eq!(plugin.channels(), (10, 10));
    let ratio = 10f32.powf((0.66 + 0.1437) / 0.1065 / 20.0);
    for (index, feed) in plugin.start(RATE).render(&input).iter().enumerate() {
        let share = [ratio, 1.0][index / 5] / ratio.hypot(1.0);
        assert!(feed.iter().zip(&row[index % 5]).all(|(own, whole)| (own - share * whole).abs() < 1e-6));
    }
}

#[test]
fn a_new_widthpot_surround_gives_every_bed_back_bit_for_bit() {
    let plugin = || crate::host::Library::built().plugin("Widthpot Surround");
    let whole = Vec::from_iter(
        plugin().layouts().into_iter().enumerate().filter(|(_, (inputs, outputs))| inputs == outputs),
    );
    assert_eq!(Vec::from_iter(whole.iter().map(|(_, (inputs, _))| *inputs)), [16, 5, 6, 8, 10, 12, 4, 9, 16]);
    for (index, (channels, _)) in whole {
        let bed = noise(channels as usize, 1000);
        assert!(plugin().in_layout(index).start(RATE).render(&bed) == bed, "{channels}");
    }
}
