//! Widthpot Surround on a 5.1 and a 7.1.4 master bus in Ardour, exported and nulled against `render`.

use super::ardour::Ardour;
use super::desktop::Desktop;
use super::editor::Editor;
use super::{Daw, Product, audio};
use anyhow::{Result, ensure};
use serde_json::json;
use std::path::Path;

/// Its place in Output's list.
const HEADPHONES: u8 = 2;

pub fn check(desktop: &Desktop, product: &Product) -> Result<()> {
    let ardour = Ardour::set_up(desktop, product)?;
    audio::write_song(desktop)?;
    let show_editor = |name: &str| {
        let editor = ardour.open_editor_of_bus().and_then(|()| Editor::find(desktop, "Widthpot Surround"))?;
        desktop.screenshot(name)?;
        editor.close()
    };
    // Ardour's six channels are VST3's 5.1. Of twelve it gives only the count, so 7.1.4 is chosen by its place in the list.
    for (layout, channels, chosen) in [("5.1", 6, 0), ("7.1.4", 12, 5)] {
        let bed = audio::write_bed(desktop, channels)?;
        let null = |what: &str, export: &Path, expected: &str| {
            let error = audio::difference(export, &desktop.home.join(expected), audio::WHOLE)?;
            println!("  {layout}, {what}: within {error:.1} dBFS");
            ensure!(error < ardour.tolerance_db(), "{} differs from {expected}", export.display());
            Ok(())
        };
        let compare = |what: &str, parameters: &[_], input: &str, options: &str| {
            let line = format!("render {input} -o render.wav --set=layout={layout} --width=47 {options}");
            desktop.output(&product.program, &Vec::from_iter(line.split_whitespace()))?;
            ardour.change(parameters)?;
            let running = ardour.reopen()?;
            show_editor(&format!("{layout} {what}"))?;
            let export = ardour.export()?;
            ardour.save()?;
            ardour.quit(running)?;
            if options.contains("headphones") {
                desktop.output(
                    "ffmpeg",
                    &[
                        "-y",
                        "-i",
                        &export.to_string_lossy(),
                        "-af",
                        "pan=stereo|c0=c0|c1=c1",
                        "-c:a",
                        "pcm_f32le",
                        "ears.wav",
                    ],
                )?;
                return null(what, &desktop.home.join("ears.wav"), "render.wav");
            }
            null(what, &export, "render.wav")
        };
        let running = ardour.create_bus(&bed, channels)?;
        show_editor(&format!("{layout} as inserted"))?;
        null("as inserted", &ardour.export()?, &bed)?;
        ardour.save()?;
        ardour.quit(running)?;
        let widened = [
            ("layout", json!({ "i32": chosen })),
            ("width", json!({ "f32": 47 })),
            ("surround", json!({ "f32": 60 })),
        ];
        compare("a bed", &widened, &bed, "--set=surround=60")?;
        compare(
            "on headphones",
            &[("output", json!({ "i32": HEADPHONES }))],
            &bed,
            "--set=surround=60 --output=headphones",
        )?;
        let panned = [
            ("output", json!({ "i32": 0 })),
            ("content", json!({ "i32": 1 })),
            ("wrap", json!({ "f32": 250 })),
            ("height", json!({ "f32": 0.5 })),
        ];
        compare("a stereo track", &panned, audio::SONG, "--set=wrap=250 --set=height=0.5")?;
    }
    Ok(())
}
