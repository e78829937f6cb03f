//! A report for the terminal. The reader has already taken control characters out of names.

use crate::training::progress::{Report, Section, Table, left_out_sentence, shown_name};

pub const NOTHING: &str = "There are no answers to report.";

pub fn report(report: &Report) -> String {
    let mut parts: Vec<_> = report.class_sections().map(|class| section("", class)).collect();
    for trainee in &report.trainees {
        let is_alone = report.trainees.len() == 1 && trainee.name.is_empty();
        let name = if is_alone { String::new() } else { format!("{}: ", shown_name(&trainee.name)) };
        parts.extend([&trainee.overview].into_iter().chain(&trainee.sections).map(|own| section(&name, own)));
    }
    if parts.is_empty() {
        parts.push(format!("{NOTHING}\n"));
    }
    parts.extend(
        left_out_sentence(report.left_out).map(|count| format!("{count} --all-rounds counts every round.\n")),
    );
    parts.join("\n")
}

fn section(name: &str, section: &Section) -> String {
    let figures: Vec<_> = section.figures.iter().map(|(name, value)| format!("{name} {value}")).collect();
    let mut lines = section.sentences.clone();
    lines.push(figures.join("   "));
    let mut text = format!("{name}{}\n  {}\n", section.title, lines.join("\n  "));
    text.extend(section.tables.iter().map(table));
    text
}

fn table(table: &Table) -> String {
    let headings: Vec<_> = table.headings.iter().map(ToString::to_string).collect();
    let rows = || [&headings].into_iter().chain(&table.rows);
    let widest = |column: usize| rows().map(|row| row[column].chars().count()).max().unwrap_or(0).min(40);
    let widths: Vec<_> = (0..headings.len()).map(widest).collect();
    let mut text = String::from("\n");
    for row in rows() {
        text += &format!("  {:1$}", row[0], widths[0]);
        text.extend(row.iter().zip(&widths).skip(1).map(|(cell, width)| format!("   {cell:>width$}")));
        text.push('\n');
    }
    text
}
