//! Small files that Widthpot keeps for the user. They are replaced in one step, and one that cannot
//! be understood is set aside and never overwritten.

use super::{cause, draft_of};
use anyhow::{Result, anyhow};
use std::io::Write;
use std::path::{Path, PathBuf};

pub const MAX_BYTES: u64 = 1_000_000;

pub fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || {
        let mut draft = draft_of(path)?;
        draft.write_all(contents)?;
        super::sync(draft.as_file())?;
        draft.persist(path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| anyhow!("{} cannot be written: {}", path.display(), cause(&error)))
}

/// As [`replace`], in a folder that may not exist yet. An old file that `is_sound` rejects is kept
/// under another name, which is returned.
pub fn save(path: &Path, contents: &str, is_sound: impl Fn(&Path) -> bool) -> Result<Option<PathBuf>> {
    // If this fails, so does the write, with the better message.
    drop(path.parent().map(std::fs::create_dir_all));
    let aside = (1..)
        .map(|number| path.with_added_extension(format!("damaged-{number}")))
        .find(|aside| !aside.exists());
    let aside = aside.filter(|_| path.exists() && !is_sound(path));
    if let Some(aside) = &aside {
        std::fs::rename(path, aside).map_err(|error| {
            anyhow!("{} is damaged and cannot be moved: {}", path.display(), cause(&error))
        })?;
    }
    replace(path, contents.as_bytes()).map(|()| aside)
}
