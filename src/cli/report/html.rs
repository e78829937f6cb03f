//! A report as one page, with no script and nothing to fetch.

use super::text::NOTHING;
use crate::files::log::Problem;
use crate::training::progress::html::{STYLE, each, element, section};
use crate::training::progress::{Report, left_out_sentence, shown_name};

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Widthpot progress</title>"#;

pub fn page(report: &Report, problems: &[Problem]) -> String {
    let mut page = format!(
        "{HEAD}\n<style>\n{}{STYLE}</style>\n<body class=\"report\">\n<h1>Widthpot progress</h1>\n",
        include_str!("page.css")
    );
    let names = || report.trainees.iter().map(|trainee| shown_name(&trainee.name)).enumerate();
    match report.trainees.len() {
        0 => page += &element("p", "", NOTHING),
        1 => {}
        _ => {
            let links =
                each(names(), |(index, name)| element("a", &format!(" href=\"#trainee-{index}\""), name));
            page += &format!("<nav>{links}</nav>\n");
        }
    }
    page.extend(left_out_sentence(report.left_out).map(|sentence| element("p", "", &sentence)));
    if !problems.is_empty() {
        let items = each(problems, |problem| {
            element("li", "", &format!("{}: {}", problem.file_name(), problem.cause))
        });
        page += &format!("<section class=\"problems\"><h3>Not read in full</h3><ul>{items}</ul></section>\n");
    }
    if report.class_sections().next().is_some() {
        page += &format!("<h2>The class</h2>\n{}", each(report.class_sections(), section));
    }
    for ((index, name), trainee) in names().zip(&report.trainees) {
        page += &element("h2", &format!(" id=\"trainee-{index}\""), name);
        page += &each([&trainee.overview].into_iter().chain(&trainee.sections), section);
    }
    page + "</html>\n"
}
