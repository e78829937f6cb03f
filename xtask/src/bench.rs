//! Building the peers and running the benchmarks.

use crate::workspace::Workspace;
use crate::{bundle, face_models, process, system_packages, web};
use anyhow::Result;
use std::process::Command;

pub fn run(workspace: &Workspace, names: &[String]) -> Result<()> {
    if names.is_empty() || names == ["web"] {
        web::bench(workspace)?;
    }
    if names == ["web"] {
        return Ok(());
    }
    system_packages::ensure_debian(&[
        "g++",
        "libzita-convolver-dev",
        "libfftw3-dev",
        "calf-plugins",
        "ffmpeg",
        "time",
    ])?;
    bundle::release(workspace)?;
    if names.is_empty() || names == ["camera"] {
        face_models::bench(workspace)?;
    }
    if names == ["camera"] {
        return Ok(());
    }
    let zita = workspace.target.join("release/zita.so");
    let flags = ["-O2", "-shared", "-fPIC", "benches/zita.cpp", "-lzita-convolver", "-o"];
    process::run(Command::new("g++").args(flags).arg(&zita))?;
    process::run(
        Command::new("cargo")
            .args(["run", "--release", "--package", "widthpot-bench", "--"])
            .args(names)
            .env("WIDTHPOT_ZITA", zita)
            .env("WIDTHPOT_PROGRAM", workspace.program("release"))
            .env("WIDTHPOT_BUNDLES", workspace.bundles()),
    )
}
