//! A teacher's exercise as they write it, and the files that their class has handed in. Neither is stored.

use crate::files::built_in::BUILT_IN;
use crate::files::gradebook;
use crate::files::log::{Log, Logs};
use crate::protocol::{Progress, TextFile};
use crate::training::Exercise;
use crate::training::progress::{Filter, Report};
use std::path::PathBuf;

pub struct Teaching {
    pub draft: Exercise,
    pub files: Vec<(PathBuf, Log)>,
    pub class: Progress,
    pub gradebook: Option<TextFile>,
}

impl Default for Teaching {
    fn default() -> Self {
        let mut teaching = Self {
            draft: Exercise::default(),
            files: Vec::new(),
            class: Progress::default(),
            gradebook: None,
        };
        teaching.choose(Exercise::easiest());
        teaching
    }
}

impl Teaching {
    /// It keeps the teacher's words. Music and room are always named, so that everyone hears the same.
    pub fn choose(&mut self, mut exercise: Exercise) {
        let Exercise { title, instructions, pass_mark, surroundings, .. } = std::mem::take(&mut self.draft);
        exercise
            .surroundings
            .material
            .get_or_insert_with(|| surroundings.material.unwrap_or(BUILT_IN[0].id.into()));
        exercise.surroundings.room.get_or_insert_with(|| "off".into());
        let pass_mark = pass_mark.map(|mark| mark.min(exercise.count));
        self.draft =
            Exercise { title, instructions, pass_mark, output: Some("headphones".into()), ..exercise };
    }

    pub fn add(&mut self, name: String, bytes: &[u8]) {
        let file = (PathBuf::from(&name), Log::of(bytes, &name));
        if !self.files.contains(&file) {
            self.files.push(file);
        }
    }

    pub fn clear(&mut self) {
        self.files.clear();
        self.review();
    }

    pub fn review(&mut self) {
        let logs = Logs::of(self.files.clone());
        let report = Report::of_logs(logs.named(), &Filter::default());
        let sections = report.assignments.iter().map(|own| &own.section).chain(&report.class);
        self.class = crate::screens::reports::of_sections(sections, &logs);
        let text = gradebook::to_csv(&report.assignments).ok().filter(|_| !report.assignments.is_empty());
        self.gradebook = text.map(|text| TextFile { name: "Gradebook.csv".into(), text });
    }
}
