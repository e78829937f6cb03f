//! Which of macOS's libraries holds a symbol, as the crates that bind them say. The objc2 crates are
//! generated from Apple's headers, one crate for each framework.

use crate::files;
use anyhow::{Result, bail, ensure};
use cargo_metadata::MetadataCommand;
use regex::Regex;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

pub const SYSTEM: &str = "libSystem";
pub const OBJC: &str = "libobjc";

/// The library of each C function and constant that a crate declares. They have no underscore in front.
pub struct Owners(pub BTreeMap<String, String>);

impl Owners {
    pub fn of_dependencies(target: &str) -> Result<Self> {
        let metadata =
            MetadataCommand::new().other_options(["--filter-platform".into(), target.into()]).exec()?;
        let mut owners = BTreeMap::new();
        for package in metadata.packages.iter().filter(|package| package.source.is_some()) {
            let mut folder = package.manifest_path.with_file_name("src");
            // The rest of such a crate also declares what it takes from other libraries.
            if folder.join("generated").is_dir() {
                folder.push("generated");
            }
            let sources = files::under(folder.as_ref()).unwrap_or_default();
            let text =
                String::from_iter(sources.iter().filter_map(|file| std::fs::read_to_string(file).ok()));
            if let Some(library) = library(&package.name, &text) {
                for name in declared(&text).filter(|name| could_hold(&library, name)) {
                    let other = owners.insert(name.into(), library.clone()).filter(|other| *other != library);
                    ensure!(other.is_none(), "crates put {name} into both {library} and {other:?}");
                }
            }
        }
        Ok(Self(owners))
    }

    /// `symbol` is as in a binary.
    pub fn of(&self, symbol: &str) -> Result<&str> {
        let name = symbol.strip_prefix('_').unwrap_or(symbol);
        match self.0.get(name) {
            Some(library) => Ok(library),
            None if could_hold("", name) || could_hold(OBJC, name) => {
                bail!("no crate says which framework holds {symbol}")
            }
            // The compiler and the standard library call these, and link nothing else.
            None => Ok(SYSTEM),
        }
    }
}

/// By Apple's conventions for names. A crate that binds one library may also declare `free` or `dlopen`.
fn could_hold(library: &str, name: &str) -> bool {
    static NAMES: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        ["^k?[A-Z]", "^(objc|class|object|sel|method|ivar|protocol|property|imp)_"]
            .map(|names| Regex::new(names).expect("it is valid"))
    });
    library == SYSTEM || NAMES[usize::from(library == OBJC)].is_match(name)
}

/// The one library that a crate binds.
fn library(name: &str, source: &str) -> Option<String> {
    static LINK: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"link\(name = "(\w+)", kind = "framework"\)"#).expect("it is valid"));
    let linked = BTreeSet::from_iter(LINK.captures_iter(source).map(|found| found[1].to_owned()));
    match name {
        "libc" => Some(SYSTEM.into()),
        "objc2" | "objc-sys" => Some(OBJC.into()),
        _ if linked.len() == 1 => linked.into_iter().next(),
        _ => None,
    }
}

/// Only a declaration in an `extern` block ends with a semicolon and has no value.
fn declared(source: &str) -> impl Iterator<Item = &str> {
    static BLOCK: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?:extern "C(?:-unwind)?"|extern_c\w*!) \{((?:[^{}]|\{[^{}]*\})*)\}"#)
            .expect("it is valid")
    });
    static ITEM: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?m)^\s*(?:pub(?:\(\w+\))? )?(?:fn|static(?: mut)?) (\w+)").expect("it is valid")
    });
    let blocks = BLOCK.captures_iter(source).map(|block| block.extract::<1>().1[0]);
    blocks.flat_map(|block| ITEM.captures_iter(block).map(|item| item.extract::<1>().1[0]))
}

/// Where the system's loader finds it.
pub fn install_name(library: &str) -> String {
    match library {
        SYSTEM => "/usr/lib/libSystem.B.dylib".into(),
        OBJC => "/usr/lib/libobjc.A.dylib".into(),
        _ => {
            let version = if ["AppKit", "Foundation"].contains(&library) { "C" } else { "A" };
            format!("/System/Library/Frameworks/{library}.framework/Versions/{version}/{library}")
        }
    }
}

#[test]
fn symbols_go_where_apples_documentation_has_them() {
    let owners = Owners::of_dependencies(super::TARGETS[0]).unwrap();
    for (symbol, library) in [
        ("_AudioComponentFindNext", "AudioToolbox"),
        ("_AudioObjectGetPropertyData", "CoreAudio"),
        ("_CCRandomGenerateBytes", SYSTEM),
        ("_CFRelease", "CoreFoundation"),
        ("_CFStringGetCStringPtr", "CoreFoundation"),
        ("__NSGetArgc", SYSTEM),
        ("_dlerror", SYSTEM),
        ("_dlopen", SYSTEM),
        ("_free", SYSTEM),
        ("_pthread_main_np", SYSTEM),
        ("_NSAccessibilityPostNotification", "AppKit"),
        ("_NSPointInRect", "Foundation"),
        ("_class_addMethod", OBJC),
        ("_close", SYSTEM),
        ("_kCFRunLoopCommonModes", "CoreFoundation"),
        ("_objc_msgSend", OBJC),
        ("_sinf", SYSTEM),
    ] {
        assert_eq!(owners.of(symbol).unwrap(), library, "{symbol}");
    }
    assert!(owners.of("_kNoSuchConstant").is_err());
}
