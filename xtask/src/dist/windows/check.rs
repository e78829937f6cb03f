//! Working the installer under Wine: install, load in a host, upgrade, render, train and uninstall.

use super::installer::{self, Compression};
use super::{CLAP, COMMAND_LINE, TRAINER, VST3};
use crate::dist::package::{self, Package};
use crate::screen::Picture;
use crate::wine::Wine;
use crate::workspace::Workspace;
use crate::{files, process};
use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::semver::Version;
use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

const HOST: &str = "tests/python/installed_host.py";
const APPS_KEY: &str = r"HKLM\Software\Microsoft\Windows\CurrentVersion\Uninstall\Widthpot";
const PROGRAM_FOLDER: &str = "Program Files/Widthpot";
const SHORTCUT: &str = "ProgramData/Microsoft/Windows/Start Menu/Programs/Widthpot Trainer.lnk";
/// In the first lesson.
const QUESTIONS: usize = 12;
const EXIT_IN_USE: i32 = 3;
const EXIT_CANNOT_WRITE: i32 = 4;

/// Checks the installer that `dist windows` has made.
pub fn run(workspace: &Workspace) -> Result<()> {
    let version = package::version()?;
    let folder = workspace.target.join(format!("dist/Widthpot-{version}-windows-x86_64"));
    let new = Package { folder, version };
    let new_installer = super::installer_path(&new);
    ensure!(new_installer.exists(), "there is no installer yet: run `cargo xtask dist windows`");
    let work = tempfile::tempdir()?;
    let old = Package { folder: work.path().join("old"), version: Version::new(0, 0, 1) };
    old.add(&workspace.root.join("LICENSE"), "LICENSE")?;
    old.add(&workspace.root.join("README.md"), "docs/dropped-page.md")?;
    super::add_binaries(workspace, &old)?;
    let old_installer = installer::write(&old, Compression::None)?;

    let computer = Computer { wine: Wine::start(workspace)?, host: workspace.root.join(HOST) };
    let result = computer.data_folder()?.join("results/installer-check.csv");
    let added = computer.path(PROGRAM_FOLDER).join("presets/mine.toml");

    computer.set_up(&old_installer, 0)?;
    computer.expect_installed(&old)?;
    for file in [&result, &added] {
        files::copy(&workspace.root.join("LICENSE"), file)?;
    }
    println!("ok: a first install");

    let before = computer.files()?;
    let host = computer.load_plugin()?;
    computer.set_up(&new_installer, EXIT_IN_USE)?;
    computer.uninstall(work.path(), EXIT_IN_USE)?;
    close(host)?;
    ensure!(computer.files()? == before, "files were changed while a host had the plugin loaded");
    computer.expect_installed(&old)?;
    println!("ok: with the plugin in a host, an upgrade and an uninstall stop and change nothing");

    let obstacle = computer.path(PROGRAM_FOLDER).join(format!("{TRAINER}.new"));
    fs::create_dir(&obstacle)?;
    computer.set_up(&new_installer, EXIT_CANNOT_WRITE)?;
    fs::remove_dir(obstacle)?;
    ensure!(computer.files()? == before, "an upgrade that could not write its last binary changed files");
    println!("ok: an upgrade that cannot write changes nothing");

    computer.set_up(&new_installer, 0)?;
    computer.expect_installed(&new)?;
    close(computer.load_plugin()?)?;
    let program = computer.path(PROGRAM_FOLDER).join(COMMAND_LINE);
    let said = process::probe(computer.wine.command(&program).arg("--version")).unwrap_or_default();
    ensure!(said.trim() == format!("widthpot {}", new.version), "`widthpot --version` said {said:?}");
    println!("ok: after an upgrade the VST3 nulls at 30 and widens at 60, and the program runs");
    computer.render(&program, work.path())?;
    computer.play_a_round(&workspace.target.join("wine/round.png"))?;

    computer.uninstall(work.path(), 0)?;
    let left: Vec<_> = computer.files()?.into_keys().collect();
    ensure!(left == [added], "the uninstaller should leave the user's one file, but left {left:?}");
    ensure!(!computer.installed_path("Widthpot.vst3").exists(), "the VST3's folder is still there");
    ensure!(computer.listed_version().is_none(), "Widthpot is still in the Apps list");
    ensure!(fs::read(&result)? == fs::read(workspace.root.join("LICENSE"))?, "the results have changed");
    println!("ok: an uninstall leaves only the user's files");
    Ok(())
}

/// The Wine prefix, as the computer that Widthpot is installed on.
struct Computer {
    wine: Wine,
    host: PathBuf,
}

impl Computer {
    fn path(&self, name: &str) -> PathBuf {
        self.wine.drive_c().join(name)
    }

    /// Where the VST3 and CLAP specifications, and Windows' custom, put a file of the package.
    fn installed_path(&self, name: &str) -> PathBuf {
        let folder = match name {
            VST3 | "Widthpot.vst3" => "Program Files/Common Files/VST3",
            CLAP => "Program Files/Common Files/CLAP",
            _ => PROGRAM_FOLDER,
        };
        self.path(folder).join(name)
    }

    fn data_folder(&self) -> Result<PathBuf> {
        let said = process::probe(self.wine.command("cmd").args(["/c", "echo", "%APPDATA%"]));
        let folder =
            said.as_deref().and_then(|said| said.trim().strip_prefix(r"C:\")).context("no APPDATA")?;
        Ok(self.path(&folder.replace('\\', "/")).join("Widthpot/data"))
    }

    /// Every file in the places that the installer writes to, with its contents.
    fn files(&self) -> Result<BTreeMap<PathBuf, Vec<u8>>> {
        let mut found = BTreeMap::new();
        for place in
            [PROGRAM_FOLDER, "Program Files/Common Files/VST3", "Program Files/Common Files/CLAP", SHORTCUT]
        {
            if self.path(place).exists() {
                for file in files::under(&self.path(place))? {
                    found.insert(file.clone(), fs::read(file)?);
                }
            }
        }
        Ok(found)
    }

    fn listed_version(&self) -> Option<String> {
        let said =
            process::probe(self.wine.command("reg").args(["query", APPS_KEY, "/v", "DisplayVersion"]))?;
        said.split_whitespace().last().map(String::from)
    }

    fn set_up(&self, installer: &Path, code: i32) -> Result<()> {
        let status = process::status(self.wine.command(installer).arg("/S"))?;
        ensure!(status.code() == Some(code), "the installer should exit with {code} ({status})");
        Ok(())
    }

    /// An uninstaller starts a copy of itself and returns at once. Starting the copy gives its exit code.
    fn uninstall(&self, work: &Path, code: i32) -> Result<()> {
        let copy = work.join("Uninstall.exe");
        fs::copy(self.path(PROGRAM_FOLDER).join("Uninstall.exe"), &copy)?;
        // NSIS takes the rest of the line as the folder, and no quotes.
        let status =
            process::status(self.wine.command(&copy).args(["/S", r"_?=C:\Program", r"Files\Widthpot"]))?;
        ensure!(status.code() == Some(code), "the uninstaller should exit with {code} ({status})");
        Ok(())
    }

    fn expect_installed(&self, package: &Package) -> Result<()> {
        let installed = self.files()?;
        for file in files::under(&package.folder)? {
            let path = self.installed_path(&file.strip_prefix(&package.folder)?.to_string_lossy());
            ensure!(
                installed.get(&path) == Some(&fs::read(&file)?),
                "{} is missing or differs",
                path.display()
            );
        }
        let shortcut = installed.get(&self.path(SHORTCUT)).context("there is no Start-menu entry")?;
        ensure!(
            String::from_utf8_lossy(shortcut).contains(TRAINER),
            "the Start menu does not open the trainer"
        );
        let listed = self.listed_version();
        ensure!(listed == Some(package.version.to_string()), "the Apps list has the version {listed:?}");
        Ok(())
    }

    fn render(&self, program: &Path, work: &Path) -> Result<()> {
        let [song, narrow] = ["song.wav", "narrow.wav"].map(|name| work.join(name));
        process::run(self.wine.command(program).args(["demo", "-o", &Wine::path(&song)]))?;
        let mut render = self.wine.command(program);
        render.args([
            "render",
            &Wine::path(&song),
            "--output",
            "stereo",
            "--set",
            "widening=natural",
            "--width",
            "10",
        ]);
        process::run(render.args(["-o", &Wine::path(&narrow)]))?;
        let side_db = |path: &Path| -> Result<f32> {
            let samples: Vec<f32> = hound::WavReader::open(path)?.into_samples().collect::<Result<_, _>>()?;
            Ok(10.0 * samples.chunks(2).map(|frame| (frame[0] - frame[1]).powi(2)).sum::<f32>().log10())
        };
        let change = side_db(&narrow)? - side_db(&song)?;
        ensure!((-20.0..-6.0).contains(&change), "a render at 10 changed the side by {change} dB");
        println!("ok: a render at 10 lowers the side by {:.1} dB", -change);
        Ok(())
    }

    /// Enter alone leads through the first lesson.
    fn play_a_round(&self, screenshot: &Path) -> Result<()> {
        let results = self.data_folder()?.join("results");
        let lines = || {
            let logs = files::under(&results).unwrap_or_default();
            logs.iter().map(|log| fs::read_to_string(log).unwrap_or_default().lines().count()).sum::<usize>()
        };
        let (before, start) = (lines(), Instant::now());
        let mut trainer = self.wine.command(self.path(PROGRAM_FOLDER).join(TRAINER)).spawn()?;
        let xdotool =
            |commands: &str| process::probe(self.wine.in_prefix("xdotool").args(commands.split(' ')));
        // The new log has a line of headings too.
        while lines() <= before + QUESTIONS {
            ensure!(trainer.try_wait()?.is_none(), "the trainer has ended");
            ensure!(
                start.elapsed() < Duration::from_secs(300),
                "the log has only {} lines",
                lines() - before
            );
            xdotool("search --onlyvisible --name ^Widthpot$ windowfocus key --window 0 Return");
            std::thread::sleep(Duration::from_secs(1));
        }
        Picture::take(&self.wine.screen.display, [1200, 800])?.save(screenshot)?;
        process::run(self.wine.command("taskkill").args(["/im", TRAINER]))?;
        ensure!(trainer.wait()?.success(), "the trainer failed as it closed");
        println!("ok: the trainer logged {QUESTIONS} answers, and {} shows the last", screenshot.display());
        Ok(())
    }

    fn load_plugin(&self) -> Result<Child> {
        let mut python = self.wine.command(self.wine.python()?);
        python
            .arg(Wine::path(&self.host))
            .arg(r"C:\Program Files\Common Files\VST3\".to_owned() + &VST3.replace('/', r"\"));
        // Under Wine, Python cannot start on a standard stream that is a file.
        let mut host = python.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let mut line = String::new();
        BufReader::new(host.stdout.as_mut().context("the host has no output")?).read_line(&mut line)?;
        if line.trim() != "loaded" {
            let said = host.wait_with_output()?.stderr;
            bail!("the installed VST3 failed in pedalboard:\n{}", String::from_utf8_lossy(&said));
        }
        Ok(host)
    }
}

/// Waiting closes the host's input, which is its cue to leave.
fn close(mut host: Child) -> Result<()> {
    let status = host.wait()?;
    ensure!(status.success(), "the host failed as it closed ({status})");
    Ok(())
}
