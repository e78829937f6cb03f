//! The macOS bundles' identity and signatures, and their universal archive.

use super::icon;
use super::package::{self, Package};
use crate::bundle::{self, PACKAGE};
use crate::process;
use crate::workspace::Workspace;
use anyhow::{Context, Result};
use cargo_metadata::semver::Version;
use std::fs;
use std::path::Path;
use std::process::Command;

const TARGETS: [&str; 2] = ["aarch64-apple-darwin", "x86_64-apple-darwin"];
/// cpal names functions of macOS 14.2 for recording, which Widthpot never calls. Linked weakly, they
/// do not keep an older system from loading it.
const WEAK_CORE_AUDIO: &str = r#"build.rustflags=["-Clink-arg=-Wl,-weak_framework,CoreAudio"]"#;

struct Bundle {
    name: &'static str,
    /// Released: macOS files permissions and preferences under it.
    identifier: &'static str,
    package_type: &'static str,
}

const BUNDLES: [Bundle; 3] = [
    Bundle { name: "Widthpot.vst3", identifier: "widthpot.widthpot.vst3", package_type: "BNDL" },
    Bundle { name: "Widthpot.clap", identifier: "widthpot.widthpot.clap", package_type: "BNDL" },
    Bundle { name: "Widthpot.app", identifier: "widthpot.widthpot.trainer", package_type: "APPL" },
];

pub fn build(workspace: &Workspace) -> Result<()> {
    process::run(Command::new("rustup").args(["target", "add"]).args(TARGETS))?;
    let args = ["bundle-universal", PACKAGE, "--release", "--config", WEAK_CORE_AUDIO];
    bundle::run(workspace, &args.map(String::from))
}

pub fn pack(workspace: &Workspace) -> Result<()> {
    let package = Package::new(workspace, "macos-universal", &TARGETS)?;
    for Bundle { name, .. } in BUNDLES {
        package.add(&workspace.bundles().join(name), name)?;
        let copy = package.folder.join(name);
        let binary = copy.join("Contents/MacOS/Widthpot");
        process::run(Command::new("lipo").arg(binary).args(["-verify_arch", "arm64", "x86_64"]))?;
        process::run(Command::new("codesign").args(["--verify", "--strict"]).arg(copy))?;
    }
    // Outside its bundle the program needs a signature of its own.
    package.add(&workspace.bundles().join("Widthpot.app/Contents/MacOS/Widthpot"), "widthpot")?;
    sign(&package.folder.join("widthpot"))?;
    package.write_archive()
}

/// Replaces the identifier and version that nice-plug's bundler gives every plugin, and signs again.
pub fn identify(bundles: &Path) -> Result<()> {
    let version = package::version()?;
    for bundle in &BUNDLES {
        let path = bundles.join(bundle.name);
        // A build for another system, or of the library alone, leaves some of them out.
        if path.join("Contents/MacOS").is_dir() {
            describe(&path, bundle, &version)
                .with_context(|| format!("cannot write in {}", path.display()))?;
            sign(&path)?;
        }
    }
    Ok(())
}

/// An ad-hoc signature, without which Apple silicon loads nothing.
fn sign(path: &Path) -> Result<()> {
    process::run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(path))
}

fn describe(path: &Path, bundle: &Bundle, version: &Version) -> Result<()> {
    // These keys take three numbers and no suffix.
    let version = format!("{}.{}.{}", version.major, version.minor, version.patch);
    let mut plist =
        String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\">\n<dict>\n");
    for (key, value) in [
        ("CFBundleExecutable", "Widthpot"),
        ("CFBundleIconFile", "Widthpot.icns"),
        ("CFBundleIdentifier", bundle.identifier),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", "Widthpot"),
        ("CFBundlePackageType", bundle.package_type),
        ("CFBundleShortVersionString", &version),
        ("CFBundleSignature", "????"),
        ("CFBundleVersion", &version),
        ("NSHumanReadableCopyright", package::copyright()),
    ] {
        plist += &format!("  <key>{key}</key><string>{value}</string>\n");
    }
    plist += "  <key>NSHighResolutionCapable</key><true/>\n</dict>\n</plist>\n";
    fs::create_dir_all(path.join("Contents/Resources"))?;
    fs::write(path.join("Contents/Resources/Widthpot.icns"), icon::icns()?)?;
    Ok(fs::write(path.join("Contents/Info.plist"), plist)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pythons_plist_reader_finds_our_identifiers_version_and_icon() {
        const READ: &str = "import plistlib, sys\n\
            info = plistlib.load(open('Info.plist', 'rb'))\n\
            icon = open('Resources/' + info['CFBundleIconFile'], 'rb').read()\n\
            assert icon[:4] == b'icns' and int.from_bytes(icon[4:8], 'big') == len(icon)\n\
            print(*(info['CFBundle' + key] for key in sys.argv[1:]))";
        let python = std::env::var_os("WIDTHPOT_PYTHON").unwrap_or("python3".into());
        let expected = ["vst3 BNDL", "clap BNDL", "trainer APPL"];
        for (bundle, expected) in BUNDLES.iter().zip(expected) {
            let folder = tempfile::tempdir().unwrap();
            describe(folder.path(), bundle, &"2.3.4-beta.1".parse().unwrap()).unwrap();
            let mut read = Command::new(&python);
            read.current_dir(folder.path().join("Contents")).args(["-c", READ]);
            read.args(["Identifier", "PackageType", "Version", "ShortVersionString", "Executable"]);
            let found = process::probe(&mut read).unwrap();
            assert_eq!(found.trim(), format!("widthpot.widthpot.{expected} 2.3.4 2.3.4 Widthpot"));
        }
    }
}
