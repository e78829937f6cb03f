//! Progress, and the teacher's page.

use crate::files::exercises::LONGEST_INSTRUCTIONS;
use crate::files::link::{self, Modules};
use crate::files::log::Logs;
use crate::protocol::{Command, Field, Progress, Teach};
use crate::session::Session;
use crate::store::Store;
use crate::training::progress::{Filter, NOT_AN_EXAM, Report, Section, html};
use crate::training::{Drill, DrillOption, Exercise};

pub fn of_sections<'a>(sections: impl Iterator<Item = &'a Section>, logs: &Logs) -> Progress {
    Progress {
        sections: sections.map(|section| (section.title.clone(), html::section(section))).collect(),
        problems: logs
            .problems
            .iter()
            .map(|problem| format!("{}: {}.", problem.file_name(), problem.cause))
            .collect(),
        is_withheld: false,
    }
}

pub fn of_own(store: &Store) -> Progress {
    let (bookmarks, mut rounds) = (store.own_bookmarks(), store.rounds.clone());
    rounds.retain(|round| !bookmarks.iter().any(|bookmark| bookmark.withholds(round)));
    let report = Report::new(&rounds, &Filter::default());
    let sections = report.trainees.iter().flat_map(|own| [&own.overview].into_iter().chain(&own.sections));
    Progress { is_withheld: rounds.len() < store.rounds.len(), ..of_sections(sections, store.logs()) }
}

fn link_of(session: &Session, draft: &Exercise) -> Result<String, String> {
    if draft.title.trim().is_empty() {
        return Err("Give the exercise a name, and its link appears here.".into());
    } else if !session.is_prepared() {
        return Err("One moment: Widthpot is finding out which widths this music can teach.".into());
    }
    let fitted =
        session.teachable().map_or(draft.clone(), |teachable| draft.clone().fitted_to(teachable, false));
    link::write(&fitted.bounded(), &session.site).map_err(|error| format!("There is no link: {error}."))
}

pub fn teach(session: &Session) -> Teach {
    let (teaching, draft) = (&session.teaching, &session.teaching.draft);
    let drills = Drill::ALL.iter().filter(|drill| drill.about().has_right_answer && drill.asks_questions());
    let drills =
        drills.map(|drill| (drill.name().into(), Command::ChooseProgramme { name: drill.name().into() }));
    let mut fields = vec![Field::list(["Drill", draft.drill.about().task], draft.drill.name(), drills)];
    let music = draft.surroundings.material.as_deref().filter(|_| !draft.drill.offers(DrillOption::Song));
    fields.extend(music.map(|id| session.music_field(id, false)));
    // A link can hold only the built-in song.
    fields.extend(session.option_fields(draft).filter(|field| field.name != "Song"));
    fields.push(Field::switch(
        ["Show each result", "Otherwise results come at the end"],
        draft.feedback,
        Command::ToggleFeedback,
    ));
    let link = link_of(session, draft);
    let code = link
        .clone()
        .and_then(|link| Modules::of(&link).map_err(|error| format!("The link works, but {error}.")));
    Teach {
        title: draft.title.clone(),
        instructions: draft.instructions.clone(),
        longest_instructions: LONGEST_INSTRUCTIONS,
        pass_mark: draft.pass_mark,
        scoring: draft.drill.counts_hits().then(|| (draft.count, draft.tolerance().words())),
        fields,
        link: link.ok(),
        lack: code.as_ref().err().cloned(),
        code: code.ok().map(|code| code.svg()),
        caution: NOT_AN_EXAM.into(),
        files: teaching.files.len(),
        class: teaching.class.clone(),
        gradebook: teaching.gradebook.clone(),
    }
}
