//! One small file for each unfinished round, so that it can go on after Widthpot has closed or crashed.

use crate::folders::Home;
use crate::training::Bookmark;
use crate::{files_in, read_at_most, store};
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Saved {
    version: u32,
    #[serde(flatten)]
    bookmark: Bookmark,
}

pub fn file_name(seed: u64) -> String {
    format!("{seed:016x}.json")
}

fn path_of(home: &Home, seed: u64) -> PathBuf {
    home.bookmarks().join(file_name(seed))
}

pub fn to_json(bookmark: Bookmark) -> Result<String> {
    Ok(serde_json::to_string_pretty(&Saved { version: VERSION, bookmark })?)
}

/// None if this version cannot read it.
pub fn from_json(bytes: &[u8]) -> Option<Bookmark> {
    serde_json::from_slice::<Saved>(bytes)
        .ok()
        .filter(|saved| saved.version <= VERSION)
        .map(|saved| saved.bookmark)
}

pub fn save(home: &Home, bookmark: Bookmark) -> Result<()> {
    store::save(&path_of(home, bookmark.seed), &to_json(bookmark)?, |_| true).map(drop)
}

/// By the seed of its round.
pub fn remove(home: &Home, seed: u64) {
    drop(std::fs::remove_file(path_of(home, seed)));
}

/// Oldest first. One that this version cannot read is passed over, and its answers stay in their log.
pub fn load(home: &Home) -> Vec<Bookmark> {
    let read = |path: &PathBuf| from_json(&read_at_most(path, store::MAX_BYTES).ok()?);
    let mut all = Vec::from_iter(files_in(&home.bookmarks()).unwrap_or_default().iter().filter_map(read));
    all.sort_by_key(Bookmark::begun);
    all
}
