//! `widthpot report`.

mod html;
mod text;

use crate::files::built_in::BuiltIn;
use crate::files::folders::Home;
use crate::files::log::{Logs, Problem};
use crate::files::preferences::Preferences;
use crate::files::{gradebook, store, text::printable};
use crate::training::Drill;
use crate::training::progress::{Choices, Filter, Report, Section, Trainee, shown_name};
use anyhow::{Result, bail, ensure};
use serde_json::{Value, json};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// Logs, or folders of them [default: all of your results]
    #[arg(value_name = "LOG.csv|FOLDER")]
    logs: Vec<PathBuf>,
    /// Print JSON
    #[arg(long, conflicts_with = "html")]
    json: bool,
    /// Write one self-contained page with plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write a table with a row for each exercise and trainee
    #[arg(long, value_name = "FILE.csv")]
    gradebook: Option<PathBuf>,
    /// Only this trainee; Unnamed or "" is the one who gave no name
    #[arg(long, value_name = "NAME")]
    trainee: Option<String>,
    /// Only this drill, such as match or threshold
    #[arg(long, value_parser = drill)]
    drill: Option<Drill>,
    /// Only this exercise, lesson or test, by its title
    #[arg(long, value_name = "TITLE")]
    exercise: Option<String>,
    /// Only this material, by its name, or an id such as quintet
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// Only this output, such as headphones
    #[arg(long, value_name = "MODE")]
    output: Option<String>,
    /// Also count the rounds that are left out in Progress
    #[arg(long)]
    all_rounds: bool,
}

fn drill(name: &str) -> Result<Drill, String> {
    let all: Vec<_> = Drill::ALL.iter().map(|drill| drill.id()).collect();
    Drill::find(name).ok_or_else(|| format!("the drills are {}", all.join(", ")))
}

pub fn run(arguments: Arguments) -> Result<()> {
    let Arguments { mut logs, json, html, gradebook, trainee, drill, exercise, material, output, all_rounds } =
        arguments;
    let home = Home::of_user();
    let preferences = Preferences::load(&home);
    if logs.is_empty() {
        logs = preferences.all_results(&home);
    }
    if let Some(page) = &html {
        let is_page = |log: &PathBuf| same_file(log, page);
        let is_log =
            logs.iter().any(is_page) || page.extension().is_some_and(|end| end.eq_ignore_ascii_case("csv"));
        ensure!(!is_log, "{} is the name of a log; give --html a name such as report.html", page.display());
    }
    let logs = Logs::read(&logs, |_| Ok(()))?;
    let Logs { rounds, problems, .. } = &logs;
    let mut messages: Vec<_> = problems
        .iter()
        .map(|problem| printable(&format!("{}: {}", problem.path.display(), problem.cause)))
        .collect();
    let failure = messages.pop_if(|_| rounds.is_empty());
    messages.iter().for_each(|message| eprintln!("warning: {message}"));
    if let Some(failure) = failure {
        bail!(failure);
    }
    let material = material.map(|name| match BuiltIn::find(&name) {
        Some(built_in) if !Choices::new(rounds).materials.contains(&name) => built_in.name.into(),
        _ => name,
    });
    let is_name =
        |name: &str| rounds.iter().flatten().any(|record| record.trainee.eq_ignore_ascii_case(name));
    let trainee = trainee.map(|name| {
        if name.eq_ignore_ascii_case(shown_name("")) && !is_name(&name) { String::new() } else { name }
    });
    let left_out = if all_rounds { Default::default() } else { preferences.left_out };
    let report =
        Report::of_logs(logs.named(), &Filter { trainee, drill, exercise, material, output, left_out });
    if report.trainees.is_empty()
        && report.left_out == 0
        && let Choices { trainees, drills, exercises, materials, outputs } = Choices::new(rounds)
        && !drills.is_empty()
    {
        let trainees: Vec<_> = trainees.iter().map(|name| shown_name(name)).collect();
        let drills: Vec<_> = drills.into_iter().map(Drill::id).collect();
        eprintln!(
            "warning: nothing fits these filters; the logs have the trainees {trainees:?}, the drills {drills:?}, \
             the exercises {exercises:?}, the materials {materials:?} and the outputs {outputs:?}"
        );
    }
    if let Some(path) = gradebook {
        ensure!(
            !report.assignments.is_empty(),
            "no log is of an exercise with a title, so there is nothing to grade"
        );
        gradebook::write(&path, &report.assignments)?;
    }
    match html {
        Some(page) => store::replace(&page, html::page(&report, problems).as_bytes()),
        None if json => print(&format!("{:#}\n", as_json(&report, problems))),
        None => print(&text::report(&report)),
    }
}

fn same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// A reader that has seen enough, such as `head`, is no failure.
fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn as_json(report: &Report, problems: &[Problem]) -> Value {
    let section = |section: &Section| {
        let mut object = section.data.clone();
        object["title"] = json!(section.title);
        object["sentences"] = json!(section.sentences);
        object
    };
    let trainee = |trainee: &Trainee| {
        let mut object = json!(trainee.score);
        object["name"] = json!(trainee.name);
        object["overview"] = section(&trainee.overview);
        object["sections"] = trainee.sections.iter().map(section).collect();
        object
    };
    let problem =
        |problem: &Problem| json!({ "file": problem.path.to_string_lossy(), "cause": problem.cause });
    let mut object = json!(report.score);
    object["trainees"] = report.trainees.iter().map(trainee).collect();
    object["assignments"] = report.assignments.iter().map(|own| section(&own.section)).collect();
    object["left_out"] = json!(report.left_out);
    object["problems"] = problems.iter().map(problem).collect();
    object
}
