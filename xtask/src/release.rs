//! The steps of the release workflow that follow `dist`.

use crate::screen::{self, Picture, Screen};
use crate::workspace::Workspace;
use crate::{dist, files, process, system_packages};
use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use std::env::consts::{EXE_EXTENSION, OS};
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

const CHECKSUMS: &str = "SHA256SUMS.txt";

/// The archives and the installer of this version that are in `target/dist`.
fn packages(workspace: &Workspace) -> Result<Vec<(String, PathBuf)>> {
    let start = format!("Widthpot-{}-", dist::version()?);
    let entries = fs::read_dir(workspace.target.join("dist"))
        .context("there are no packages: run `cargo xtask dist`")?;
    let mut found = Vec::from_iter(
        entries.flatten().map(|entry| (entry.file_name().display().to_string(), entry.path())),
    );
    found.retain(|(name, _)| {
        name.starts_with(&start) && (name.ends_with(".zip") || name.ends_with("-setup.exe"))
    });
    found.sort();
    Ok(found)
}

fn package(workspace: &Workspace, system: &str, end: &str) -> Result<PathBuf> {
    let found =
        packages(workspace)?.into_iter().find(|(name, _)| name.contains(system) && name.ends_with(end));
    Ok(found.with_context(|| format!("there is no {end} for {system} in target/dist"))?.1)
}

/// Gathers every package in `target/release-files`, with checksums that `sha256sum --check` reads.
pub fn gather(workspace: &Workspace, tag: Option<&str>) -> Result<()> {
    let wanted = format!("v{}", dist::version()?);
    ensure!(tag.is_none_or(|tag| tag == wanted), "the tag of this version is {wanted}");
    for (system, end) in
        dist::SYSTEMS.map(|system| (system.0, ".zip")).into_iter().chain([("windows", ".exe")])
    {
        package(workspace, system, end)?;
    }
    let (folder, mut sums) = (workspace.target.join("release-files"), String::new());
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    for (name, path) in packages(workspace)? {
        files::copy(&path, &folder.join(&name))?;
        sums += &format!("{:x}  {name}\n", Sha256::digest(fs::read(path)?));
    }
    print!("{sums}");
    Ok(fs::write(folder.join(CHECKSUMS), sums)?)
}

/// Unpacks this system's archive and uses it. `validators` holds clap-validator and pluginval, or their release archives.
pub fn check(workspace: &Workspace, validators: Option<&Path>) -> Result<()> {
    system_packages::ensure(&[system_packages::BUILD, system_packages::WINDOW])?;
    let (archive, work) = (package(workspace, OS, ".zip")?, tempfile::tempdir()?);
    unpack(&archive, work.path())?;
    let folder = work.path().join(archive.file_stem().context("the archive has no name")?);
    let screen = (OS == "linux")
        .then(|| system_packages::ensure_debian(screen::PACKAGES).and_then(|()| Screen::start("1280x900")));
    let screen = screen.transpose()?;
    let command = |program: &Path| {
        let mut command = Command::new(program);
        command
            .env("WIDTHPOT_HOME", work.path().join("home"))
            .envs(screen.iter().map(|own| ("DISPLAY", &own.display)));
        command
    };
    let program = folder.join("widthpot").with_extension(EXE_EXTENSION);
    process::run(command(&program).arg("doctor"))?;
    process::run(command(&program).args(["demo", "-o"]).arg(work.path().join("sweep.wav")))?;
    for graphics in ["usual", "software"] {
        let screenshot = workspace.target.join(format!("screenshots/{OS}-{graphics}.png"));
        keeps_drawing(command(&program).env("WIDTHPOT_GRAPHICS", graphics), screen.as_ref(), &screenshot)?;
    }
    match validators {
        None => eprintln!("skipped: clap-validator and pluginval, as no folder was named"),
        Some(validators) => {
            let [clap, vst3] = find_validators(validators, &work.path().join("validators"))?;
            process::run(command(&clap).arg("validate").arg(folder.join("Widthpot.clap")))?;
            process::run(
                command(&vst3)
                    .args(["--strictness-level", "5", "--validate"])
                    .arg(folder.join("Widthpot.vst3")),
            )?;
        }
    }
    // These install for the whole user or computer.
    match (OS, std::env::var_os("CI")) {
        ("linux", _) => Ok(()),
        (_, None) => {
            eprintln!("skipped: the installer or the Audio Unit, as CI is not set");
            Ok(())
        }
        ("macos", _) => dist::macos::validate_audio_unit(&folder),
        _ => dist::windows::install_and_uninstall(&package(workspace, OS, ".exe")?),
    }
}

fn unpack(archive: &Path, folder: &Path) -> Result<()> {
    zip::ZipArchive::new(File::open(archive)?)?
        .extract(folder)
        .with_context(|| format!("cannot unpack {}", archive.display()))
}

/// clap-validator's zip files hold a tar file on Linux and macOS.
fn find_validators(given: &Path, work: &Path) -> Result<[PathBuf; 2]> {
    files::copy(given, work)?;
    let with = |end: &str| {
        Ok::<_, anyhow::Error>(Vec::from_iter(
            files::under(work)?.into_iter().filter(|file| file.to_string_lossy().ends_with(end)),
        ))
    };
    with(".zip")?.iter().try_for_each(|archive| unpack(archive, work))?;
    for archive in with(".tar.gz")? {
        process::run(Command::new("tar").arg("-xzf").arg(archive).arg("-C").arg(work))?;
    }
    let find = |name: &str| {
        let wanted = Path::new(name).with_extension(EXE_EXTENSION);
        let program = files::under(work)?.into_iter().find(|file| file.ends_with(&wanted));
        let program = program.with_context(|| format!("{} holds no {name}", given.display()))?;
        process::probe(Command::new("chmod").arg("+x").arg(&program));
        Ok::<_, anyhow::Error>(program)
    };
    Ok([find("clap-validator")?, find("pluginval")?])
}

/// The program fails if the editor draws no frame in its last second.
fn keeps_drawing(program: &mut Command, screen: Option<&Screen>, screenshot: &Path) -> Result<()> {
    let mut editor = program.args(["doctor", "--editor", "15"]).stdout(Stdio::piped()).spawn()?;
    let mut lines =
        BufReader::new(editor.stdout.take().context("it has no output")?).lines().map_while(Result::ok);
    // It comes with the first frame.
    println!("{}", lines.next().context("the editor did not open")?);
    std::thread::sleep(Duration::from_secs(3));
    screenshot.parent().map(fs::create_dir_all).transpose()?;
    match screen {
        Some(screen) => Picture::take(&screen.display, [1280, 900])?.save(screenshot)?,
        None if OS == "macos" => process::run(Command::new("screencapture").arg("-x").arg(screenshot))?,
        None => process::run(
            Command::new("powershell")
                .args(["-NoProfile", "-Command", WINDOWS_SCREENSHOT])
                .env("PICTURE", screenshot),
        )?,
    }
    lines.for_each(|line| println!("{line}"));
    ensure!(editor.wait()?.success(), "the editor did not keep drawing");
    println!("Wrote {}", screenshot.display());
    Ok(())
}

const WINDOWS_SCREENSHOT: &str = "$ErrorActionPreference = 'Stop'; \
    Add-Type -AssemblyName System.Windows.Forms, System.Drawing; \
    $area = [Windows.Forms.SystemInformation]::VirtualScreen; \
    $picture = New-Object Drawing.Bitmap $area.Width, $area.Height; \
    [Drawing.Graphics]::FromImage($picture).CopyFromScreen($area.Location, [Drawing.Point]::Empty, $area.Size); \
    $picture.Save($env:PICTURE)";

#[test]
fn a_release_needs_its_tag_and_every_package_and_gets_their_checksums() {
    let folder = tempfile::tempdir().unwrap();
    let workspace = Workspace { root: folder.path().into(), target: folder.path().into() };
    let (version, dist) = (dist::version().unwrap(), folder.path().join("dist"));
    fs::create_dir(&dist).unwrap();
    fs::write(dist.join("Widthpot-0.0.1-linux-x86_64.zip"), "older").unwrap();
    let names = ["linux-x86_64.zip", "macos-universal.zip", "windows-x86_64-setup.exe", "windows-x86_64.zip"];
    for name in names {
        assert!(gather(&workspace, None).unwrap_err().to_string().starts_with("there is no ."));
        fs::write(dist.join(format!("Widthpot-{version}-{name}")), "abc").unwrap();
    }
    assert!(gather(&workspace, Some("v0.0.1")).is_err());
    gather(&workspace, Some(&format!("v{version}"))).unwrap();
    // The first example of FIPS 180-2.
    let sum = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    let expected = names.map(|name| format!("{sum}  Widthpot-{version}-{name}\n")).concat();
    assert_eq!(fs::read_to_string(folder.path().join("release-files").join(CHECKSUMS)).unwrap(), expected);
}
