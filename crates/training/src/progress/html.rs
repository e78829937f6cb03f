//! The sections of a report as HTML, for `report --html` and for the web page.

pub use super::svg::{chart, element};
use super::{Section, Table};

/// For sections and charts inside an element of the class `report`. The page gives the colours.
pub const STYLE: &str = include_str!("sections.css");

pub fn each<T>(items: impl IntoIterator<Item = T>, markup: impl Fn(T) -> String) -> String {
    items.into_iter().map(markup).collect()
}

pub fn section(section: &Section) -> String {
    let figure = |(name, value): &(&str, String)| {
        format!("<div>{}{}</div>", element("dt", "", name), element("dd", "", value))
    };
    format!(
        "<section>{}{}<dl>{}</dl>\n<div class=\"grid\">{}{}</div></section>\n",
        element("h3", "", &section.title),
        each(&section.sentences, |sentence| element("p", "", sentence)),
        each(&section.figures, figure),
        each(&section.charts, chart),
        each(&section.tables, table),
    )
}

fn table(table: &Table) -> String {
    format!(
        "<div class=\"table\" tabindex=\"0\"><table><tr>{}</tr>{}</table></div>\n",
        each(&table.headings, |heading| element("th", "", heading)),
        each(&table.rows, |row| format!("<tr>{}</tr>", each(row, |cell| element("td", "", cell)))),
    )
}
