//! The plugins in real DAWs, worked by mouse and keyboard on a virtual screen.

mod ardour;
mod audio;
mod desktop;
mod editor;
mod qtractor;
mod surround;
mod window;

use crate::workspace::Workspace;
use crate::{bundle, files, system_packages};
use anyhow::{Context, Result, bail, ensure};
use desktop::{Desktop, Program};
use editor::Editor;
use std::fs;
use std::path::{Path, PathBuf};

const TYPED_WIDTH: u32 = 47;
/// A host and `render` follow a slope in steps of different lengths.
const SWEEP_TOLERANCE_DB: f32 = -70.0;

/// What is checked.
pub struct Product {
    bundles: PathBuf,
    program: PathBuf,
}

/// A project with the song on one stereo track, and Widthpot Stereo on that.
trait Daw {
    /// Whether it tells plugins that an export is a bounce.
    fn announces_bounces(&self) -> bool;
    /// Whether a plugin can resize the host's window.
    fn follows_the_corner(&self) -> bool;
    /// The largest difference allowed in an export, in dBFS.
    fn tolerance_db(&self) -> f32;
    fn create(&self) -> Result<Program>;
    fn reopen(&self) -> Result<Program>;
    fn open_editor(&self) -> Result<()>;
    fn save(&self) -> Result<()>;
    fn quit(&self, running: Program) -> Result<()>;
    /// Holds the pot at 1 for the first half of the song, and at 60 for the second.
    fn reopen_with_automation(&self) -> Result<Program>;
    /// Replaces that automation by an even rise from 1 to 60, and says whether the host could.
    fn sweep_the_pot(&self) -> Result<bool>;
    /// Gives the closed project the Mode at this place in the list, and exports it, if the host can.
    fn export_in_mode(&self, _index: u8) -> Result<Option<PathBuf>> {
        Ok(None)
    }
    fn export(&self) -> Result<PathBuf>;
}

pub fn run(args: &[&str]) -> Result<()> {
    let (hosts, folder) = match args {
        [] => (vec!["ardour", "surround", "qtractor"], None),
        [host @ ("ardour" | "surround" | "qtractor"), folder @ ..] if folder.len() < 2 => {
            (vec![*host], folder.first())
        }
        _ => bail!("usage: cargo xtask host-check [ardour|surround|qtractor [UNPACKED-ARCHIVE]]"),
    };
    system_packages::ensure_debian(&[desktop::PACKAGES, audio::PACKAGES].concat())?;
    let product = match folder {
        Some(folder) => {
            let bundles = fs::canonicalize(folder).with_context(|| format!("cannot read {folder}"))?;
            Product { program: bundles.join("widthpot"), bundles }
        }
        None => {
            let workspace = Workspace::enter()?;
            bundle::release(&workspace)?;
            Product { bundles: workspace.bundles(), program: workspace.program("release") }
        }
    };
    for host in hosts {
        let desktop = Desktop::start(host)?;
        println!("{host}: projects, logs and screenshots are in {}", desktop.home.display());
        let checked = match host {
            "ardour" => check(&desktop, &product, &ardour::Ardour::set_up(&desktop, &product)?),
            "surround" => surround::check(&desktop, &product),
            _ => check(&desktop, &product, &qtractor::Qtractor::set_up(&desktop, &product)?),
        };
        checked.with_context(|| format!("the check in {host} failed"))?;
    }
    Ok(())
}

fn check(desktop: &Desktop, product: &Product, daw: &dyn Daw) -> Result<()> {
    audio::write_song(desktop)?;
    let null = |what: &str, export: &Path, expected: &Path, seconds, tolerance| {
        let error = audio::difference(export, expected, seconds)?;
        println!("  {what}: within {error:.1} dBFS of {}", expected.display());
        ensure!(error < tolerance, "{} differs by more than {tolerance} dBFS", export.display());
        Ok(())
    };
    let compare = |what: &str, width: u32, seconds, export: &Path| {
        let render = audio::render(desktop, &product.program, &["--width", &width.to_string()])?;
        null(what, export, &render, seconds, daw.tolerance_db())
    };
    let open_editor = || daw.open_editor().and_then(|()| Editor::find(desktop, "Widthpot Stereo"));

    let running = daw.create()?;
    let song = desktop.home.join(audio::SONG);
    null("export as inserted", &daw.export()?, &song, audio::WHOLE, daw.tolerance_db())?;
    for _ in 0..3 {
        open_editor()?.close()?;
    }
    let editor = open_editor()?;
    println!("  the editor opens, draws and closes");
    editor.type_width(TYPED_WIDTH)?;
    desktop.screenshot("mix")?;
    editor.answer_questions(3, || answers(desktop))?;
    desktop.screenshot("train")?;
    println!("  three answers are in the log");
    if daw.announces_bounces() {
        compare("export during a question", TYPED_WIDTH, audio::WHOLE, &daw.export()?)?;
    }
    editor.resize_by_frame()?;
    if daw.follows_the_corner() {
        editor.resize_by_corner()?;
    }
    let size = editor.size()?;
    println!("  it is resized to {size:?}");
    editor.close()?;
    daw.save()?;
    daw.quit(running)?;

    let running = daw.reopen()?;
    compare("export of the reopened project", TYPED_WIDTH, audio::WHOLE, &daw.export()?)?;
    let editor = open_editor()?;
    ensure!(editor.size()? == size, "the editor came back at {:?}, not {size:?}", editor.size()?);
    editor.shrink_by_frame()?;
    println!("  it comes back at that size, and can be made smaller");
    editor.close()?;
    daw.save()?;
    daw.quit(running)?;

    for (index, mode) in [(1, "linear"), (2, "sources"), (0, "instant")] {
        if let Some(export) = daw.export_in_mode(index)? {
            let options = [&format!("--width={TYPED_WIDTH}")[..], &format!("--set=mode={mode}")];
            let render = audio::render(desktop, &product.program, &options)?;
            null(mode, &export, &render, audio::WHOLE, daw.tolerance_db())?;
        }
    }

    let _running = daw.reopen_with_automation()?;
    let export = daw.export()?;
    compare("automation, first half", 1, audio::FIRST_HALF, &export)?;
    compare("automation, second half", 60, audio::SECOND_HALF, &export)?;
    if daw.sweep_the_pot()? {
        let render = audio::render(desktop, &product.program, &["--sweep", "width=1..60"])?;
        null("automation, a sweep", &daw.export()?, &render, audio::WHOLE, SWEEP_TOLERANCE_DB)?;
    }
    Ok(())
}

/// The rows in all of the user's logs.
fn answers(desktop: &Desktop) -> usize {
    let logs = files::under(&desktop.data().join("results")).unwrap_or_default();
    logs.iter().flat_map(fs::read_to_string).map(|log| log.lines().skip(1).count()).sum()
}
