//! What the browser keeps. Its keys are the paths of the plugin's data folder, and its values are in the plugin's formats.

use crate::files::bookmarks;
use crate::files::correction::Headphones;
use crate::files::folders::Home;
use crate::files::log::{self, Log, Logs};
use crate::files::preferences::Preferences;
use crate::song::Song;
use crate::training::chart::Chart;
use crate::training::progress::{Answers, html};
use crate::training::{Bookmark, BookmarkChange, Record, Standing};
use anyhow::{Result, bail, ensure};
use chrono::{FixedOffset, NaiveDate};
use std::collections::BTreeMap;
use std::sync::Arc;

const SETTINGS: &str = "settings.json";
pub const SONG: &str = "song";
const RESULTS: &str = "results/";
const UNFINISHED: &str = "unfinished/";

/// The log of the round that is being played.
#[derive(Default)]
struct Present {
    rows: Vec<Record>,
    key: Option<String>,
    /// The log that it goes on from, which is removed with the next answer.
    replaced: Option<String>,
}

#[derive(Default)]
pub struct Store {
    pub preferences: Preferences,
    pub song: Option<Song>,
    /// With its curve as SVG.
    pub headphones: Option<(Arc<Headphones>, String)>,
    logs: BTreeMap<String, Log>,
    bookmarks: BTreeMap<String, Bookmark>,
    present: Present,
    /// For the page to carry out. None removes the key.
    pub writes: Vec<(String, Option<Vec<u8>>)>,
    /// The rest is out of date.
    is_stale: bool,
    read: Logs,
    /// The user's own rounds, oldest first, all under their present name.
    pub rounds: Vec<Vec<Record>>,
    pub standing: Option<Standing>,
}

impl Store {
    /// As it was found in the browser, or as another tab has written it. No bytes mean that it has been removed.
    pub fn take_up(&mut self, key: String, bytes: &[u8]) {
        self.is_stale = true;
        if key == SETTINGS {
            self.preferences = serde_json::from_slice(bytes).unwrap_or_default();
        } else if key == SONG {
            self.song = Song::from_bytes(bytes);
        } else if key == Home::HEADPHONES {
            self.headphones = Headphones::from_json(bytes).map(|own| {
                let chart = html::chart(&Chart::of_correction(&own.applied(true), &own.applied(false)));
                (own.into(), chart)
            });
        } else if bytes.is_empty() {
            self.logs.remove(&key);
            self.bookmarks.remove(&key);
        } else if let Some(name) = key.strip_prefix(RESULTS) {
            self.logs.insert(key.clone(), Log::of(bytes, name));
        } else if key.starts_with(UNFINISHED) {
            self.bookmarks.extend(bookmarks::from_json(bytes).map(|bookmark| (key, bookmark)));
        }
    }

    fn write(&mut self, key: String, bytes: Option<Vec<u8>>) {
        self.take_up(key.clone(), bytes.as_deref().unwrap_or_default());
        self.writes.push((key, bytes));
    }

    pub fn keep_song(&mut self, song: Song) {
        self.write(SONG.into(), Some(song.to_bytes()));
    }

    pub fn keep_headphones(&mut self, headphones: Option<&Headphones>) {
        self.write(Home::HEADPHONES.into(), headphones.map(|own| own.to_json().into_bytes()));
    }

    /// Whether that is the log of the present round.
    pub fn is_present(&self, key: &str) -> bool {
        [&self.present.key, &self.present.replaced].iter().any(|own| own.as_deref() == Some(key))
    }

    pub fn change_preferences(&mut self, change: impl FnOnce(&mut Preferences)) {
        let name = self.preferences.trainee.clone();
        change(&mut self.preferences);
        self.is_stale |= name != self.preferences.trainee;
        self.writes.extend(self.preferences.written().map(|json| (SETTINGS.into(), Some(json.into_bytes()))));
    }

    pub fn change_bookmarks(&mut self, change: BookmarkChange) {
        let key = |seed| format!("{UNFINISHED}{}", bookmarks::file_name(seed));
        match change {
            BookmarkChange::Add(own) => {
                self.write(key(own.seed), bookmarks::to_json(*own).ok().map(String::into_bytes))
            }
            BookmarkChange::Remove(seed) => self.write(key(seed), None),
        }
    }

    /// A round that goes on gets a new log, so that another tab that still plays it cannot write over its answers.
    pub fn begin_round(&mut self, resumed: Option<(Bookmark, Vec<Record>)>) {
        let (bookmark, rows) = resumed.unzip();
        let is_its = |log: &Log| {
            log.records.first().zip(bookmark.as_ref()).is_some_and(|(first, own)| {
                own.marks(&Record { trainee: own.trainee.clone(), ..first.clone() })
            })
        };
        let replaced = self
            .logs
            .iter()
            .find(|(_, log)| is_its(log) && Some(log.records.len()) == rows.as_ref().map(Vec::len));
        self.present = Present {
            replaced: replaced.map(|(key, _)| key.clone()),
            rows: rows.unwrap_or_default(),
            key: None,
        };
    }

    /// `tag` keeps the name apart from that of a round in another tab.
    pub fn record(&mut self, record: Record, zone: FixedOffset, tag: u16) {
        self.present.rows.push(record);
        let Present { rows, key, replaced } = &mut self.present;
        let key = key.get_or_insert_with(|| {
            format!("{RESULTS}{}_{tag}.csv", log::stem_of(rows[0].time.unwrap_or_default()))
        });
        let (key, replaced) = (key.clone(), replaced.take().filter(|old| old != key));
        if let Ok(csv) = log::to_csv(rows, true, |_| Some(zone)) {
            self.write(key, Some(csv));
            replaced.into_iter().for_each(|old| self.write(old, None));
        }
    }

    /// It is kept as it came, with any columns of the user's own. False if it was there already.
    pub fn import(&mut self, name: &str, bytes: &[u8]) -> Result<bool> {
        ensure!(bytes.len() as u64 <= log::MAX_BYTES, "it is too large to be a log");
        let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let new = Log::of(bytes, name);
        if new.records.is_empty() {
            bail!("{}", new.warnings.first().map_or("it holds no answers", String::as_str));
        }
        let is_new = !self.logs.values().any(|log| log.records == new.records);
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let mut keys = (1..).map(|count| {
            format!("{RESULTS}{stem}{}.csv", if count > 1 { format!("_{count}") } else { String::new() })
        });
        keys.find(|key| !self.logs.contains_key(key))
            .filter(|_| is_new)
            .into_iter()
            .for_each(|key| self.write(key, Some(bytes.into())));
        Ok(is_new)
    }

    /// A device is one person's, but a school's may be shared. So answers with no name are everyone's, and someone with no name
    /// has all the answers.
    pub fn is_own(&self, trainee: &str) -> bool {
        let name = &self.preferences.trainee;
        name.is_empty() || trainee.is_empty() || trainee.to_lowercase() == name.to_lowercase()
    }

    pub fn own_bookmarks(&self) -> Vec<Bookmark> {
        let mut own = Vec::from_iter(
            self.bookmarks.values().filter(|bookmark| self.is_own(&bookmark.trainee)).cloned(),
        );
        own.iter_mut().for_each(|bookmark| bookmark.trainee.clone_from(&self.preferences.trainee));
        own.sort_by_key(Bookmark::begun);
        own
    }

    /// Works out the rounds and the standing, if anything has changed. True if it has.
    pub fn refresh(&mut self, today: NaiveDate) -> bool {
        if !std::mem::take(&mut self.is_stale) && self.standing.is_some() {
            return false;
        }
        self.read = Logs::of(self.logs.iter().map(|(key, log)| (key.into(), log.clone())));
        let renamed =
            |record: &Record| Record { trainee: self.preferences.trainee.clone(), ..record.clone() };
        let own = |round: &Vec<Record>| {
            Vec::from_iter(round.iter().filter(|record| self.is_own(&record.trainee)).map(renamed))
        };
        self.rounds = self.read.rounds.iter().map(own).filter(|round| !round.is_empty()).collect();
        let rounds = Vec::from_iter(self.rounds.iter().map(Answers::from_iter));
        self.standing = Some(Standing::new(&rounds, &self.own_bookmarks(), today));
        true
    }

    pub fn logs(&self) -> &Logs {
        &self.read
    }
}
