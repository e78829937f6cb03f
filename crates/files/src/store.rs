//! Small files that Widthpot keeps for the user. They are replaced in one step, and one that cannot
//! be understood is set aside and never overwritten.

use super::disk::{Draft, cause};
use anyhow::{Result, anyhow};
use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};

pub const MAX_BYTES: u64 = 1_000_000;

pub fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || {
        let draft = Draft::of(path)?;
        draft.file().write_all(contents)?;
        super::sync(draft.file())?;
        draft.finish()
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

/// The keys of a JSON file that a newer version has added, at any depth.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct UnknownKeys(Vec<UnknownKey>);

#[derive(Clone, Debug, PartialEq)]
struct UnknownKey {
    /// The JSON pointer of the object that holds it, and that object's name if it has one.
    owner: (String, Option<Value>),
    key: String,
    value: Value,
}

impl UnknownKeys {
    /// Those that were `read`, and are missing from what this version would write back.
    pub fn find(read: &Value, written: &Value) -> Self {
        let mut unknown = Self::default();
        unknown.collect(read, written, "");
        unknown
    }

    fn collect(&mut self, read: &Value, written: &Value, pointer: &str) {
        if let (Value::Array(read), Value::Array(written)) = (read, written) {
            for (index, (read, written)) in read.iter().zip(written).enumerate() {
                self.collect(read, written, &format!("{pointer}/{index}"));
            }
        }
        for (key, value) in read.as_object().filter(|_| written.is_object()).into_iter().flatten() {
            match written.get(key) {
                Some(written) => self.collect(value, written, &format!("{pointer}/{key}")),
                None => {
                    let owner = (pointer.into(), written.get("name").cloned());
                    self.0.push(UnknownKey { owner, key: key.clone(), value: value.clone() })
                }
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// An object that now has another name, such as another head, does not get the old one's keys.
    pub fn put_back(&self, written: &mut Value) {
        for UnknownKey { owner: (pointer, name), key, value } in &self.0 {
            if let Some(Value::Object(owner)) = written.pointer_mut(pointer)
                && (name.is_none() || owner.get("name") == name.as_ref())
            {
                owner.insert(key.clone(), value.clone());
            }
        }
    }
}
