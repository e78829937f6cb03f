//! The manual, which is published with the web trainer.

use super::{Page, Session, View};
use crate::files::link::USUAL_SITE;

/// The page, and the place in it, about what the window shows.
fn topic(view: View, page: Page, has_layout: bool) -> (&'static str, &'static str) {
    match (view, page) {
        (View::Mix, _) if has_layout => ("surround", ""),
        (View::Mix, _) => ("widening", ""),
        (View::Train, _) => ("training", ""),
        (View::Progress, _) => ("progress", ""),
        (_, Page::Material) => ("material", ""),
        (_, Page::Headphones) => ("heads", ""),
        (_, Page::Correction) => ("heads", "your-headphones"),
        (_, Page::Listener) => ("space", ""),
        (_, Page::Tracking) => ("space", "tracking"),
        (_, Page::Scale) => ("mixing", "taper"),
        (_, Page::Outputs) => ("mixing", "channels"),
        (_, Page::Group) => ("mixing", "linked-stems"),
        (_, Page::SoundCard) => ("install", "if-something-does-not-work"),
    }
}

impl Session {
    pub fn manual_address(&self) -> String {
        let (page, place) = topic(self.interface.view, self.interface.page, self.project.layout().is_set());
        format!("{}/manual-{page}.html#{place}", USUAL_SITE.trim_end_matches('/'))
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::{Setting, Settings};
    use crate::training::{Drill, LESSONS};

    fn path_of(page: &str) -> String {
        format!("{}/docs/{page}.md", env!("CARGO_MANIFEST_DIR"))
    }

    fn parameter_row(&setting: &Setting) -> String {
        let values = setting.values();
        let [usual, inserted] =
            [Settings::default(), Settings::stereo_insert()].map(|all| setting.write(all.get(setting)));
        let default = if usual == inserted { usual } else { format!("{usual} ({inserted})") };
        let mark = if setting.is_automatable() { "" } else { "†" };
        format!("| `{}` | {}{mark} | {values} | {default} |\n", setting.id(), setting.name())
    }

    #[test]
    fn the_reference_follows_the_declarations() {
        let drill_row =
            |drill: &Drill| format!("| `{}` | {} | {} |\n", drill.id(), drill.name(), drill.about().task);
        let lesson_row = |lesson: &crate::training::Lesson| {
            let own = lesson.exercise();
            format!(
                "| `{}` | {} | {} | {} of {} |\n",
                lesson.id,
                lesson.title,
                own.drill.name(),
                own.pass_mark.unwrap(),
                own.count
            )
        };
        let text = format!(
            "<!-- Written by a test in src/app/manual.rs. -->\n\n# Reference\n\n## Parameters\n\n\
             The ids are for `--set` and presets. A default in brackets is that of Widthpot Stereo, and † cannot be automated. \
             Hosts also get Bypass.\n\n\
             |Id|Name|Values|Default|\n|-|-|-|-|\n{}\n## Drills\n\n|Id|Name|Task|\n|-|-|-|\n{}\n\
             ## Lessons\n\n|Id|Title|Drill|To pass|\n|-|-|-|-|\n{}",
            String::from_iter(Setting::ALL.iter().map(parameter_row)),
            String::from_iter(Drill::ALL.iter().map(drill_row)),
            String::from_iter(LESSONS.iter().map(lesson_row)),
        );
        if std::fs::read_to_string(path_of("reference")).unwrap_or_default().replace('\r', "") != text {
            std::fs::write(path_of("reference"), text).unwrap();
            panic!("docs/reference.md was out of date, and has been written anew");
        }
    }
}
