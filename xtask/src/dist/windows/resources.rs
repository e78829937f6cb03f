//! Giving a linked Windows binary its icon and version, so that building needs no resource compiler.

use crate::dist::{icon, package};
use anyhow::{Context, Result, ensure};
use cargo_metadata::semver::Version;
use editpe::constants::{CODE_PAGE_ID_EN_US, IMAGE_SUBSYSTEM_WINDOWS_GUI, LANGUAGE_ID_EN_US};
use editpe::types::{FixedFileInfo, VersionU16, VersionU32};
use editpe::{Image, VersionInfo, VersionStringTable};
use std::fs;
use std::path::Path;

const VFT_APP: u32 = 1;
const VFT_DLL: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Plugin,
    CommandLine,
    /// The same program, marked so that Windows opens no console for it.
    Trainer,
}

pub fn stamp(path: &Path, kind: Kind, version: &Version) -> Result<()> {
    let bytes = fs::read(path)?;
    for library in goblin::pe::PE::parse(&bytes)?.libraries {
        ensure!(!is_mingw_runtime(library), "{} needs {library}, which Windows lacks", path.display());
    }
    let mut image = Image::parse(bytes)?;
    let mut resources = image.resource_directory().cloned().unwrap_or_default();
    resources.set_version_info(&version_info(kind, version)?)?;
    if kind != Kind::Plugin {
        resources.set_main_icon(icon::ico()?)?;
    }
    image.set_resource_directory(resources)?;
    if kind == Kind::Trainer {
        image.set_subsystem(IMAGE_SUBSYSTEM_WINDOWS_GUI);
    }
    fs::write(path, image.data()).with_context(|| format!("cannot write {}", path.display()))
}

/// MinGW's libraries all start so, and none of Windows' own does.
fn is_mingw_runtime(library: &str) -> bool {
    library.to_lowercase().starts_with("lib")
}

fn version_info(kind: Kind, version: &Version) -> Result<VersionInfo> {
    let word = |number| u16::try_from(number).map(u32::from);
    let number = VersionU32 {
        major: word(version.major)? << 16 | word(version.minor)?,
        minor: word(version.patch)? << 16,
    };
    let (description, file_type) = match kind {
        Kind::Plugin => ("Widthpot", VFT_DLL),
        Kind::CommandLine => ("Widthpot command line", VFT_APP),
        Kind::Trainer => ("Widthpot Trainer", VFT_APP),
    };
    let text = version.to_string();
    let strings = [
        ("FileDescription", description),
        ("FileVersion", &text),
        ("LegalCopyright", package::copyright()),
        ("ProductName", "Widthpot"),
        ("ProductVersion", &text),
    ];
    Ok(VersionInfo {
        info: FixedFileInfo {
            file_version: number,
            product_version: number,
            file_type,
            ..Default::default()
        },
        strings: vec![VersionStringTable {
            key: format!("{LANGUAGE_ID_EN_US:04X}{CODE_PAGE_ID_EN_US:04X}"),
            strings: strings.into_iter().map(|(key, value)| (key.into(), value.into())).collect(),
        }],
        vars: vec![VersionU16 { major: LANGUAGE_ID_EN_US, minor: CODE_PAGE_ID_EN_US }],
    })
}
