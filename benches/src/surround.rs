//! A 7.1.4 bed on headphones: the plugin beside zita-convolver, and `render` beside ffmpeg's `sofalizer`.

use crate::host::Plugin;
use crate::plugin::{HEADPHONES, TAPS, playing_on, with_all_filters};
use crate::timing::{Contender, race, responses};
use crate::{peers, render};
use std::path::Path;

const CHANNELS: [&str; 12] = ["FL", "FR", "FC", "LFE", "BL", "BR", "SL", "SR", "TFL", "TFR", "TBL", "TBR"];

pub fn tables() {
    println!(
        "\n| block | 7.1.4, Headphones | less Speakers | zita-convolver, 11 inputs | lead | less Speakers |\n{}|",
        "| --- ".repeat(6)
    );
    for block in [64, 128, 512, 1024] {
        let own = [&[][..], &[HEADPHONES]]
            .map(|settings| playing_on::<12>(with_all_filters::<12>(Plugin::surround(settings)), block));
        let zita = peers::zita_of::<11>(&responses(TAPS), block)
            .into_iter()
            .map(|process| Contender::new(process, block));
        let times = race(&mut Vec::from_iter(own.into_iter().chain(zita)));
        let (whole, part, zita) =
            (times[1], times[1] - times[0], times[2..].iter().copied().fold(f64::MAX, f64::min));
        println!(
            "| {block} | {whole:.1} | {part:.1} | {zita:.1} | {:.2}× | {:.2}× |",
            zita / whole,
            zita / part
        );
    }

    let (widthpot, ffmpeg, desk) =
        (crate::built("WIDTHPOT_PROGRAM"), Path::new("ffmpeg"), tempfile::tempdir().unwrap());
    let spread: String =
        (0..CHANNELS.len()).map(|channel| format!("|c{channel}=0.1*c{}", channel % 2)).collect();
    let filters = format!("aloop=loop=-1:size=882000,atrim=end=240,pan={}{spread}", CHANNELS.join("+"));
    render::run(desk.path(), ffmpeg, &format!("-v error -i SONG -af {filters} -ar 44100 in.wav"));
    let best = |program: &Path, arguments: String| {
        let seconds = |_| {
            let seconds = render::run(desk.path(), program, &arguments).seconds;
            std::fs::remove_file(desk.path().join("out.wav")).unwrap();
            seconds
        };
        (0..5).map(seconds).fold(f64::MAX, f64::min)
    };
    let own = best(&widthpot, "render in.wav -o out.wav --output headphones --set layout=7.1.4".into());
    let sofalizer = |size| {
        format!(
            "-v error -i in.wav -af sofalizer=sofa=HEAD:type=freq:framesize={size} -c:a pcm_f32le out.wav"
        )
    };
    let peer = [1024, 3584, 7680, 15_872]
        .map(|size| best(ffmpeg, sofalizer(size)))
        .into_iter()
        .fold(f64::MAX, f64::min);
    println!(
        "\nFour minutes take `render` {own:.2} s and `sofalizer` {peer:.2} s: a lead of {:.2}×.",
        peer / own
    );
}
