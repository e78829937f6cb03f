//! `widthpot report`.

mod html;
mod markup;
mod svg;
mod text;

use crate::files::built_in::BuiltIn;
use crate::files::folders::Home;
use crate::files::log::{Logs, Problem};
use crate::files::preferences::Preferences;
use crate::files::{store, text::printable};
use crate::training::Drill;
use crate::training::progress::{Choices, Filter, Report, Section, Trainee};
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
    /// Only this trainee; "" is the unnamed one
    #[arg(long, value_name = "NAME")]
    trainee: Option<String>,
    /// Only this drill, such as match or threshold
    #[arg(long, value_parser = drill)]
    drill: Option<Drill>,
    /// Only this material, by its name, or an id such as quintet
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// Only this output, such as headphones
    #[arg(long, value_name = "MODE")]
    output: Option<String>,
}

fn drill(name: &str) -> Result<Drill, String> {
    let all: Vec<_> = Drill::ALL.iter().map(|drill| drill.id()).collect();
    Drill::find(name).ok_or_else(|| format!("the drills are {}", all.join(", ")))
}

pub fn run(arguments: Arguments) -> Result<()> {
    let Arguments { mut logs, json, html, trainee, drill, material, output } = arguments;
    if logs.is_empty() {
        let home = Home::of_user();
        logs = Preferences::load(&home).all_results(&home);
    }
    if let Some(page) = &html {
        let is_page = |log: &PathBuf| same_file(log, page);
        let is_log =
            logs.iter().any(is_page) || page.extension().is_some_and(|end| end.eq_ignore_ascii_case("csv"));
        ensure!(!is_log, "{} is the name of a log; give --html a name such as report.html", page.display());
    }
    let Logs { rounds, problems } = Logs::read(&logs, |_| Ok(()))?;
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
        Some(built_in) if !Choices::new(&rounds).materials.contains(&name) => built_in.name.into(),
        _ => name,
    });
    let report = Report::new(&rounds, &Filter { trainee, drill, material, output });
    if report.trainees.is_empty()
        && let Choices { trainees, drills, materials, outputs } = Choices::new(&rounds)
        && !drills.is_empty()
    {
        let drills: Vec<_> = drills.into_iter().map(Drill::id).collect();
        eprintln!(
            "warning: nothing fits these filters; the logs have the trainees {trainees:?}, the drills {drills:?}, \
             the materials {materials:?} and the outputs {outputs:?}"
        );
    }
    match html {
        Some(page) => store::replace(&page, html::page(&report, &problems).as_bytes()),
        None if json => print(&format!("{:#}\n", as_json(&report, &problems))),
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
        object["sections"] = trainee.sections.iter().map(section).collect();
        object
    };
    let problem =
        |problem: &Problem| json!({ "file": problem.path.to_string_lossy(), "cause": problem.cause });
    let mut object = json!(report.score);
    object["trainees"] = report.trainees.iter().map(trainee).collect();
    object["problems"] = problems.iter().map(problem).collect();
    object
}
