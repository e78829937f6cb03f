//! What each of the macOS bundles is, and its `Info.plist`.

use super::{LIBRARY, OLDEST_SYSTEM, PROGRAM, signing};
use crate::dist::{icon, package};
use anyhow::{Context, Result};
use cargo_metadata::semver::Version;
use plist::{Dictionary, Value};
use std::fs;
use std::path::Path;

pub const EXECUTABLE: &str = "Contents/MacOS/Widthpot";
/// Type, subtype and maker. Released: Logic's projects name the plugin by them.
pub const AUDIO_UNIT_CODES: [&str; 3] = ["aufx", "WpSt", "Wdpt"];
/// clap-wrapper's entry for the CLAP factory's second plugin, Widthpot Stereo. The wrapper keeps only a plugin's first
/// layout, and Logic has no bus for those of the other two.
const AUDIO_UNIT_FACTORY: &str = "GetPluginFactoryAUV2_1";

pub struct Bundle {
    pub name: &'static str,
    /// Released: macOS files permissions and preferences under it.
    pub identifier: &'static str,
    /// The file of a build that goes into it.
    pub binary: &'static str,
    /// What its host looks up.
    pub exports: &'static [&'static str],
}

pub const APP: Bundle =
    Bundle { name: "Widthpot.app", identifier: "widthpot.widthpot.trainer", binary: PROGRAM, exports: &[] };
pub const AUDIO_UNIT: Bundle = Bundle {
    name: "Widthpot.component",
    identifier: "widthpot.widthpot.component",
    binary: "audio-unit.dylib",
    exports: &[AUDIO_UNIT_FACTORY],
};
pub const BUNDLES: [Bundle; 4] = [
    Bundle {
        name: "Widthpot.vst3",
        identifier: "widthpot.widthpot.vst3",
        binary: LIBRARY,
        exports: &["GetPluginFactory", "bundleEntry", "bundleExit"],
    },
    Bundle {
        name: "Widthpot.clap",
        identifier: "widthpot.widthpot.clap",
        binary: LIBRARY,
        exports: &["clap_entry"],
    },
    APP,
    AUDIO_UNIT,
];

/// Replaces the identifier and version that nice-plug's bundler gives every plugin, and signs again.
pub fn identify(bundles: &Path) -> Result<()> {
    let version = package::version()?;
    for bundle in &BUNDLES {
        let path = bundles.join(bundle.name);
        // A build for another system, or of the library alone, leaves some of them out.
        if path.join(EXECUTABLE).exists() {
            bundle
                .describe(&path, &version)
                .with_context(|| format!("cannot write in {}", path.display()))?;
            signing::Signer::AdHoc.sign(&path)?;
        }
    }
    Ok(())
}

fn dictionary<const N: usize>(texts: [(&str, &str); N]) -> Dictionary {
    texts.into_iter().map(|(key, text)| (key, Value::from(text))).collect()
}

impl Bundle {
    pub fn is_program(&self) -> bool {
        self.binary == PROGRAM
    }

    pub fn describe(&self, path: &Path, version: &Version) -> Result<()> {
        // These keys take three numbers and no suffix.
        let numbers = format!("{}.{}.{}", version.major, version.minor, version.patch);
        let package_type = if self.is_program() { "APPL" } else { "BNDL" };
        let mut info = dictionary([
            ("CFBundleExecutable", "Widthpot"),
            ("CFBundleIconFile", "Widthpot.icns"),
            ("CFBundleIdentifier", self.identifier),
            ("CFBundleInfoDictionaryVersion", "6.0"),
            ("CFBundleName", "Widthpot"),
            ("CFBundlePackageType", package_type),
            ("CFBundleShortVersionString", &numbers),
            ("CFBundleSignature", "????"),
            ("CFBundleVersion", &numbers),
            ("LSMinimumSystemVersion", OLDEST_SYSTEM),
            ("NSHumanReadableCopyright", package::copyright()),
        ]);
        info.insert("NSHighResolutionCapable".into(), true.into());
        if self.is_program() {
            let reason = "Widthpot follows your head, to keep the sound in its place. No picture is stored or leaves this Mac.";
            info.insert("NSCameraUsageDescription".into(), reason.into());
        }
        if self.name == AUDIO_UNIT.name {
            info.insert("AudioComponents".into(), vec![audio_component(version).into()].into());
        }
        fs::create_dir_all(path.join("Contents/Resources"))?;
        fs::write(path.join("Contents/Resources/Widthpot.icns"), icon::icns()?)?;
        fs::write(path.join("Contents/PkgInfo"), format!("{package_type}????"))?;
        Ok(Value::from(info).to_file_xml(path.join("Contents/Info.plist"))?)
    }
}

fn audio_component(version: &Version) -> Dictionary {
    let [kind, subtype, maker] = AUDIO_UNIT_CODES;
    let mut component = dictionary([
        ("name", "Widthpot: Widthpot Stereo"),
        ("description", "Width panner"),
        ("factoryFunction", AUDIO_UNIT_FACTORY),
        ("type", kind),
        ("subtype", subtype),
        ("manufacturer", maker),
    ]);
    component.insert("version".into(), (version.major << 16 | version.minor << 8 | version.patch).into());
    // For GarageBand's sandbox. Presets and songs are files, and a head tracker sends to a port.
    let uses =
        ["temporary-exception.files.all.read-write", "network.client"].map(|key| (key, Value::from(true)));
    component.insert("resourceUsage".into(), Dictionary::from_iter(uses).into());
    component
}

#[test]
fn pythons_plist_reader_finds_our_identifiers_version_icon_and_audio_unit() {
    const READ: &str = "import plistlib, sys\n\
        info = plistlib.load(open('Info.plist', 'rb'))\n\
        icon = open('Resources/' + info['CFBundleIconFile'], 'rb').read()\n\
        assert icon[:4] == b'icns' and int.from_bytes(icon[4:8], 'big') == len(icon)\n\
        units = ['{type} {subtype} {manufacturer} {version:x}'.format(**unit) for unit in info.get('AudioComponents', [])]\n\
        print(*units, *(info['CFBundle' + key] for key in sys.argv[1:]))";
    let python = std::env::var_os("WIDTHPOT_PYTHON").unwrap_or("python3".into());
    let expected = [
        ("", "vst3 BNDL"),
        ("", "clap BNDL"),
        ("", "trainer APPL"),
        ("aufx WpSt Wdpt 20304 ", "component BNDL"),
    ];
    for (bundle, (unit, expected)) in BUNDLES.iter().zip(expected) {
        let folder = tempfile::tempdir().unwrap();
        bundle.describe(folder.path(), &"2.3.4-beta.1".parse().unwrap()).unwrap();
        let mut read = std::process::Command::new(&python);
        read.current_dir(folder.path().join("Contents")).args(["-c", READ]);
        read.args(["Identifier", "PackageType", "Version", "ShortVersionString", "Executable"]);
        let found = crate::process::probe(&mut read).unwrap();
        assert_eq!(found.trim(), format!("{unit}widthpot.widthpot.{expected} 2.3.4 2.3.4 Widthpot"));
    }
}
