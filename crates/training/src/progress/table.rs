//! Figures in rows and columns.

const LISTED_ROUNDS: usize = 8;

#[derive(Debug)]
pub struct Table {
    pub headings: Vec<&'static str>,
    /// The first cell names the row, and the others are figures.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// One row for each of the latest of so many rounds. The first column numbers them.
    pub(super) fn of_rounds(
        count: usize,
        headings: &[&'static str],
        row: impl Fn(usize) -> Vec<String>,
    ) -> Self {
        let first = if count > LISTED_ROUNDS { "Latest rounds" } else { "Round" };
        let numbered = |index: usize| [vec![(index + 1).to_string()], row(index)].concat();
        Self {
            headings: [&[first], headings].concat(),
            rows: (count.saturating_sub(LISTED_ROUNDS)..count).map(numbered).collect(),
        }
    }
}
