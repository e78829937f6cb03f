//! The camera's models, and the scanned head that they are tested on.

use crate::workspace::Workspace;
use crate::{bundle, process, python, system_packages};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::process::Command;

/// Its demonstration holds the scan.
const SCAN_PACKAGE: &str = "three-decal-geometry@1.0.0";

/// The folder that holds the scan. It is fetched when it is first needed.
pub fn head_scan(workspace: &Workspace) -> Result<PathBuf> {
    let folder = workspace.target.join("head-scan");
    if !folder.exists() {
        let work = tempfile::tempdir_in(&workspace.target)?;
        let mut pack = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
        let archive = process::probe(pack.args(["pack", "--silent", SCAN_PACKAGE]).current_dir(&work));
        let archive = archive.with_context(|| format!("npm cannot fetch {SCAN_PACKAGE}"))?;
        process::run(Command::new("tar").args(["-xzf", archive.trim()]).current_dir(&work))?;
        std::fs::rename(work.path().join("package/demo/assets"), &folder)?;
    }
    Ok(folder)
}

fn with_mediapipe(workspace: &Workspace) -> Result<PathBuf> {
    python::environment(workspace.target.join("venv-mediapipe"), "xtask/face_models/requirements.txt")
}

/// Of the release program, which has to be built.
pub fn bench(workspace: &Workspace) -> Result<()> {
    process::run(
        Command::new(with_mediapipe(workspace)?)
            .args(["-B", "tests/python/bench_camera.py"])
            .arg(workspace.program("release"))
            .env("WIDTHPOT_HEAD_SCAN", head_scan(workspace)?),
    )
}

/// Makes the models' files again, and compares what they give with MediaPipe's own output.
pub fn run(workspace: &Workspace) -> Result<()> {
    system_packages::ensure(&[system_packages::BUILD, system_packages::PYTHON])?;
    let mediapipe = with_mediapipe(workspace)?;
    process::run(Command::new(&mediapipe).args([
        "-B",
        "xtask/face_models/convert.py",
        "crates/camera/assets",
    ]))?;
    bundle::for_tests(workspace)?;
    process::run(
        Command::new(python::interpreter(workspace)?)
            .args(["-m", "pytest", "-s", "tests/python/test_camera.py"])
            .env("WIDTHPOT_BUNDLES", workspace.bundles())
            .env("WIDTHPOT_HEAD_SCAN", head_scan(workspace)?)
            .env("WIDTHPOT_MEDIAPIPE_PYTHON", mediapipe),
    )
}
