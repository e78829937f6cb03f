//! Certificates and passwords, which the release workflow passes in the environment.

use anyhow::{Context, Result, ensure};
use base64::prelude::*;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A secret that the repository lacks arrives as an empty text.
pub fn text(name: &str) -> Result<String> {
    std::env::var(name).ok().filter(|text| !text.is_empty()).with_context(|| format!("{name} is not set"))
}

/// Writes a secret that is in Base64 to `path`. None if it is not set.
pub fn file(name: &str, path: &Path) -> Result<Option<PathBuf>> {
    let Ok(text) = text(name) else {
        eprintln!("skipped: what needs {name}, as that is not set");
        return Ok(None);
    };
    let bytes = BASE64_STANDARD.decode(String::from_iter(text.split_whitespace()));
    std::fs::write(path, bytes.ok().with_context(|| format!("{name} is not Base64"))?)?;
    Ok(Some(path.into()))
}

/// Runs a command without showing its arguments, and gives what it prints.
pub fn run(command: &mut Command) -> Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start `{program}`"))?;
    ensure!(output.status.success(), "`{program}` failed ({})", output.status);
    Ok(output.stdout)
}
