//! The folder that becomes an archive or an installer.

use super::archive::Archive;
use super::notices;
use crate::workspace::Workspace;
use crate::{files, process};
use anyhow::{Context, Result};
use cargo_metadata::MetadataCommand;
use cargo_metadata::semver::Version;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// These keep their paths, so that the manual's links hold.
const FROM_THE_CHECKOUT: &[&str] = &["README.md", "LICENSE", "docs"];

/// One system's files, gathered in `target/dist`. It starts with the manual and the licences; the
/// caller adds the binaries and then writes the archive.
pub struct Package {
    pub folder: PathBuf,
    pub version: Version,
}

impl Package {
    /// `name` is the system and the processor, and `targets` are the triples of its binaries.
    pub fn new(workspace: &Workspace, name: &str, targets: &[&str], has_audio_unit: bool) -> Result<Self> {
        let version = version()?;
        let folder = workspace.target.join("dist").join(format!("Widthpot-{version}-{name}"));
        if folder.exists() {
            fs::remove_dir_all(&folder).with_context(|| format!("cannot clear {}", folder.display()))?;
        }
        let package = Self { folder, version };
        let asset_licences = notices::ASSETS.iter().map(|asset| asset.licence_file);
        for name in FROM_THE_CHECKOUT.iter().copied().chain(asset_licences) {
            package.add(&workspace.root.join(name), name)?;
        }
        package.add(&workspace.root.join("crates/files/presets"), "presets")?;
        let notices = notices::text(workspace, targets, has_audio_unit)?;
        fs::write(package.folder.join("THIRD-PARTY-NOTICES.txt"), notices)?;
        let sysroot =
            process::probe(Command::new("rustc").args(["--print", "sysroot"])).context("no rustc")?;
        let notice = Path::new(sysroot.trim()).join("share/doc/rust").join(notices::STANDARD_LIBRARY);
        package
            .add(&notice, notices::STANDARD_LIBRARY)
            .context("the notice of Rust's standard library comes with a toolchain from rustup")?;
        Ok(package)
    }

    /// Copies in a file or a folder as `name`.
    pub fn add(&self, source: &Path, name: &str) -> Result<()> {
        files::copy(source, &self.folder.join(name))
            .with_context(|| format!("cannot copy {}", source.display()))
    }

    pub fn write_archive(&self) -> Result<()> {
        let path = self.folder.with_added_extension("zip");
        let mut archive = Archive::new(&path)?;
        archive.add(&self.folder, "")?;
        archive.finish()?;
        println!("Wrote {}", path.display());
        Ok(())
    }
}

/// Widthpot's version, from its manifest.
pub fn version() -> Result<Version> {
    let metadata = MetadataCommand::new().no_deps().exec()?;
    let found = metadata.packages.into_iter().find(|package| package.name == crate::bundle::PACKAGE);
    Ok(found.context("the workspace has no Widthpot")?.version)
}

/// The copyright line of the licence.
pub fn copyright() -> &'static str {
    static LICENCE: LazyLock<String> = LazyLock::new(|| {
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../LICENSE"))
            .expect("the checkout has a licence")
    });
    let mut lines = LICENCE.lines();
    lines.find(|line| line.starts_with("Copyright")).expect("the licence has a copyright line")
}
