//! Refusing bundles that are older than the source, as a test of those proves nothing.

use std::fs;
use std::path::Path;
use std::time::{Duration, SystemTime};

/// `cargo xtask` writes `sources.txt` with the bundles. Its paths are relative to `root`.
pub fn check(root: &Path, bundles: &Path) -> Result<(), String> {
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified());
    let list = bundles.join("sources.txt");
    let (Ok(bundled), Ok(sources)) = (modified(&list), fs::read_to_string(&list)) else {
        return Err(format!("{} is missing", list.display()));
    };
    for source in sources.lines() {
        if !modified(&root.join(source)).is_ok_and(|changed| changed <= bundled) {
            return Err(format!("{source} has changed since the bundles were built"));
        }
    }
    Ok(())
}

#[test]
fn only_a_changed_or_removed_source_makes_the_bundles_stale() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    let write = |name: &str, text: &str, minutes_ago: u64| {
        fs::write(root.join(name), text).unwrap();
        let file = fs::File::options().write(true).open(root.join(name)).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(60 * minutes_ago)).unwrap();
    };
    assert!(check(root, root).unwrap_err().contains("sources.txt"));
    write("lib.rs", "", 3);
    write("sources.txt", "lib.rs\n", 2);
    write("tests.rs", "", 1);
    assert_eq!(check(root, root), Ok(()));
    write("lib.rs", "", 1);
    assert!(check(root, root).unwrap_err().contains("lib.rs"));
    fs::remove_file(root.join("lib.rs")).unwrap();
    assert!(check(root, root).unwrap_err().contains("lib.rs"));
}
