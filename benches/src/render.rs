//! `widthpot render` beside ffmpeg's filters, from a 16-bit WAV file to a float one.

use crate::widening::SONG;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const HEAD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/kemar.sofa");
const NATURAL: &str = "--output stereo --set widening=natural --width 60";

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    cpu_seconds: f64,
    megabytes: f64,
}

/// Through GNU `time`, because a child's peak memory starts at that of its parent.
pub fn run(desk: &Path, program: &Path, arguments: &str) -> Cost {
    let start = Instant::now();
    let status = Command::new("time")
        .current_dir(desk)
        .args(["--format", "%U %S %M", "--output", "cost.txt"])
        .arg(program)
        .args(arguments.split(' ').map(|word| word.replace("HEAD", HEAD).replace("SONG", SONG)))
        .status()
        .unwrap();
    let seconds = start.elapsed().as_secs_f64();
    assert!(status.success(), "{arguments}");
    let cost = std::fs::read_to_string(desk.join("cost.txt")).unwrap();
    let cost = Vec::from_iter(cost.split_whitespace().map(|figure| figure.parse::<f64>().unwrap()));
    Cost { seconds, cpu_seconds: cost[0] + cost[1], megabytes: cost[2] / 1000.0 }
}

pub fn table() {
    let (widthpot, ffmpeg, desk) =
        (crate::built("WIDTHPOT_PROGRAM"), Path::new("ffmpeg"), tempfile::tempdir().unwrap());
    let best = |program: &Path, settings: &[String], passes: usize| {
        let cost = |arguments: &String| {
            let cost = run(desk.path(), program, arguments);
            std::fs::remove_file(desk.path().join("out.wav")).unwrap();
            cost
        };
        let all = (0..passes)
            .flat_map(|_| settings.iter().enumerate())
            .map(|(index, arguments)| (index, cost(arguments)));
        all.min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds)).unwrap()
    };
    let make = |channels: usize, minutes: usize, name: &str| {
        let pan = if channels == 5 { ",pan=5.0|c0=c0|c1=c1|c2=c0|c3=c1|c4=c0" } else { "" };
        let filters = format!("aloop=loop=-1:size=882000,atrim=end={},volume=0.5{pan}", 60 * minutes);
        run(desk.path(), ffmpeg, &format!("-v error -y -i SONG -af {filters} -ar 44100 {name}"));
    };
    let filtered = |filter: String| format!("-v error -i in.wav -af {filter} -c:a pcm_f32le out.wav");
    let sofalizer = |size| filtered(format!("sofalizer=sofa=HEAD:type=freq:framesize={size}"));
    let cases = [
        (
            "Headphones",
            "sofalizer",
            5,
            "--output headphones --set order=l-r-c-ll-rr".into(),
            Vec::from([1024, 3584, 7680, 15_872].map(sofalizer)),
        ),
        (
            "Natural, the side alone",
            "stereotools",
            2,
            format!("{NATURAL} --set synthesis=0"),
            vec![filtered("stereotools=slev=1.848".into())],
        ),
        (
            "Natural, with Added Width",
            "stereotools",
            2,
            NATURAL.into(),
            vec![filtered("stereotools=slev=1.848".into())],
        ),
    ];
    println!(
        "\n| `render` | minutes | seconds | MB | ffmpeg's filter | seconds | MB | lead |\n{}|",
        "| --- ".repeat(8)
    );
    for (name, filter, channels, options, mut theirs) in cases {
        for (minutes, passes) in [(4, 5), (40, 2)] {
            make(channels, minutes, "in.wav");
            let (_, own) = best(&widthpot, &[format!("render in.wav -o out.wav {options}")], passes);
            let (winner, peer) = best(ffmpeg, &theirs, passes);
            theirs = vec![theirs.swap_remove(winner)];
            let [own_cells, peer_cells] =
                [own, peer].map(|cost| format!("{:.2} | {:.0}", cost.seconds, cost.megabytes));
            println!(
                "| {name} | {minutes} | {own_cells} | `{filter}` | {peer_cells} | {:.2}× |",
                peer.seconds / own.seconds
            );
        }
    }
    std::fs::create_dir(desk.path().join("songs")).unwrap();
    (0..8).for_each(|song| make(2, 4, &format!("songs/{song}.flac")));
    let Cost { seconds, cpu_seconds, .. } =
        run(desk.path(), &widthpot, &format!("render songs -o wide --format flac {NATURAL}"));
    let cores = std::thread::available_parallelism().unwrap();
    println!(
        "\nEight FLAC files of four minutes take {seconds:.1} s, and keep {:.1} of {cores} cores busy.",
        cpu_seconds / seconds
    );
}
