//! Reads one log, which may have been through a spreadsheet.

use super::columns::{self, COMMON, Fill, OCCASIONAL, REQUIRED, SINCE_VERSION_2, SINCE_VERSION_3};
use super::dates;
use crate::text::{self, printable};
use crate::training::Record;
use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::StringRecord;

pub const MAX_ANSWERS: usize = 1_000_000;
/// How far down the headings are looked for.
const MAX_TITLE_LINES: usize = 50;
/// Each cell of a line costs many times its bytes, and no real row is nearly this long.
const LONGEST_LINE: usize = 100_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Log {
    pub records: Vec<Record>,
    /// What had to be left out of a log that is otherwise sound.
    pub warnings: Vec<String>,
}

impl Log {
    /// A file that cannot be read has no records, and the cause as its warning. A gradebook has neither.
    pub fn of(bytes: &[u8], file_name: &str) -> Self {
        parse(bytes, file_name).unwrap_or_else(|error| match crate::gradebook::is_one(bytes) {
            true => Self::default(),
            false => Self::failed(error),
        })
    }

    pub(super) fn failed(error: anyhow::Error) -> Self {
        Self { records: Vec::new(), warnings: vec![format!("{error:#}")] }
    }
}

pub fn parse(bytes: &[u8], file_name: &str) -> Result<Log> {
    let text = text::decode(bytes)?.replace("\r\n", "\n").replace('\r', "\n");
    ensure!(!text.trim().is_empty(), "it is empty");
    ensure!(text.lines().nth(MAX_ANSWERS).is_none(), "it has more than the limit of {MAX_ANSWERS} rows");
    ensure!(text.lines().all(|line| line.len() <= LONGEST_LINE), "it has a line too long to be a log's");
    let header = Header::find(&text)?;
    let row_at = |offset: usize| {
        // The csv reader counts the empty lines before a row as part of it.
        let start = text.len() - text[offset..].trim_start_matches('\n').len();
        text[..start].matches('\n').count() + 1
    };
    let (mut log, mut times, mut first_times) = (Log::default(), Vec::new(), [None, None]);
    let (mut rows, mut row) = (rows(&text[header.end..], header.delimiter), StringRecord::new());
    let mut unanswered = Vec::new();
    while rows.read_record(&mut row)? {
        let offset = header.end + row.position().map_or(0, |position| position.byte() as usize);
        if header.holds_no_answer(&row) || (log.records.is_empty() && header.holds_units(&row)) {
            continue;
        }
        let is_open_ended =
            !text.ends_with('\n') && header.end + rows.position().byte() as usize == text.len();
        if is_open_ended && row.len() < header.names.len() {
            log.warnings.push(format!("row {} is cut off, and was left out", row_at(offset)));
            break;
        }
        let record = header.read(&row).map_err(|error| anyhow!("row {}: {error}", row_at(offset)))?;
        if record.answer.is_none() && record.drill.scores_answers() && !record.several_images {
            unanswered.push(offset);
            continue;
        }
        let time = header.time.map_or("", |place| cell(&row, place));
        let readings = dates::read(time);
        if !time.is_empty() && (readings[0].is_none() || readings[0] != readings[1]) {
            first_times[usize::from(readings != [None; 2])].get_or_insert_with(|| (offset, quoted(time)));
        }
        times.push(readings);
        log.records.push(record);
    }
    if let Some(&first) = unanswered.first() {
        let count = unanswered.len();
        log.warnings.push(format!("row {} has no answer, and was left out ({count} in all)", row_at(first)));
    }
    ensure!(!log.records.is_empty() || !log.warnings.is_empty(), "it has headings but no answers");
    let [unreadable, doubtful] = first_times.map(|first| first.map(|(offset, time)| (row_at(offset), time)));
    let mut undated = |cell: Option<(usize, String)>, why: &str| {
        let advice = "the answers count, but without a date until it is written year first, as 2030-01-31";
        log.warnings.extend(cell.map(|(row, time)| format!("row {row}: time {time} {why}; {advice}")));
    };
    undated(unreadable, "is not a date");
    match dates::order(&times, file_name) {
        Some(order) => log.records.iter_mut().zip(times).for_each(|(record, time)| record.time = time[order]),
        None => undated(doubtful, "could have the day or the month first"),
    }
    Ok(log)
}

fn rows(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

fn cell(row: &StringRecord, place: usize) -> &str {
    row.get(place).unwrap_or_default().trim()
}

fn quoted(cell: &str) -> String {
    format!("\"{}\"", printable(&cell.chars().take(40).collect::<String>()))
}

struct Header {
    delimiter: u8,
    /// Where the rows start in the text.
    end: usize,
    names: Vec<String>,
    fills: Vec<(usize, Fill)>,
    /// Those that versions 2 and 3 added.
    later_fills: [Vec<(usize, Fill)>; 2],
    version: Option<usize>,
    required: [usize; 3],
    time: Option<usize>,
    fewest_cells: usize,
}

impl Header {
    fn find(text: &str) -> Result<Self> {
        let (mut end, mut missing) = (0, REQUIRED.to_vec());
        for line in text.split_inclusive('\n').take(MAX_TITLE_LINES) {
            end += line.len();
            for delimiter in b",;\t|".iter().copied().filter(|&mark| line.contains(char::from(mark))) {
                let row = rows(line, delimiter).records().next().transpose()?.unwrap_or_default();
                let names: Vec<_> = row.iter().map(columns::heading).collect();
                let lacks: Vec<_> =
                    REQUIRED.into_iter().filter(|name| !names.iter().any(|has| has == name)).collect();
                if lacks.is_empty() {
                    return Self::new(names, delimiter, end);
                } else if lacks.len() < missing.len() {
                    missing = lacks;
                }
            }
        }
        bail!("it has no column named {}", missing.join(" or "))
    }

    fn new(mut names: Vec<String>, delimiter: u8, end: usize) -> Result<Self> {
        while names.pop_if(|name| name.is_empty()).is_some() {}
        let place = |wanted: &str| names.iter().position(|name| name == wanted);
        let fills = |columns: &[(&str, Fill)]| {
            let mut fills = Vec::new();
            for &(wanted, fill) in columns {
                ensure!(
                    names.iter().filter(|name| *name == wanted).count() < 2,
                    "it has two columns named {wanted}"
                );
                fills.extend(place(wanted).map(|place| (place, fill)));
            }
            Ok(fills)
        };
        Ok(Self {
            delimiter,
            end,
            fills: [fills(COMMON)?, fills(OCCASIONAL)?].concat(),
            later_fills: [
                fills(SINCE_VERSION_2)?,
                SINCE_VERSION_3.iter().filter_map(|&(wanted, fill)| Some((place(wanted)?, fill))).collect(),
            ],
            version: place("version"),
            required: REQUIRED.map(|name| place(name).unwrap_or_default()),
            time: place("time"),
            fewest_cells: 1 + COMMON
                .iter()
                .filter_map(|column| place(column.0))
                .max()
                .context("it has no columns")?,
            names,
        })
    }

    /// An empty row, a note, or the headings once more.
    fn holds_no_answer(&self, row: &StringRecord) -> bool {
        let [question, reference, answer] = self.required.map(|place| cell(row, place));
        let is_note = !question.starts_with(|letter: char| letter.is_ascii_digit());
        (is_note && reference.is_empty() && answer.is_empty())
            || reference.eq_ignore_ascii_case("reference")
            || row.get(0).is_some_and(|first| first.starts_with("# "))
    }

    /// A second row of headings, such as "-, degrees, degrees".
    fn holds_units(&self, row: &StringRecord) -> bool {
        self.required.iter().all(|&place| !cell(row, place).contains(char::is_numeric))
    }

    fn read(&self, row: &StringRecord) -> Result<Record> {
        let has_surplus = row.iter().skip(self.names.len()).any(|cell| !cell.trim().is_empty());
        let (cells, headings) = (row.len(), self.names.len());
        ensure!(cells >= self.fewest_cells && !has_surplus, "it has {cells} cells under {headings} headings");
        let is_row = |line: &str| line.split(char::from(self.delimiter)).count() >= self.fewest_cells;
        let has_swallowed_rows = row.iter().any(|cell| cell.lines().skip(1).any(is_row));
        ensure!(!has_swallowed_rows, "a quotation mark is never closed");
        let mut record = Record::default();
        let version = columns::version(self.version.map_or("", |place| cell(row, place)));
        let later = self.later_fills.iter().take((version as usize).saturating_sub(1)).flatten();
        for &(place, fill) in self.fills.iter().chain(later) {
            let cell = cell(row, place);
            if !cell.is_empty() {
                fill(&mut record, cell)
                    .map_err(|why| anyhow!("{} {} is {why}", self.names[place], quoted(cell)))?;
            }
        }

        ensure!(
            !record.drill.scores_answers() || !cell(row, self.required[1]).is_empty(),
            "the reference is missing"
        );
        Ok(record)
    }
}
