//! Times, as Widthpot writes them and as spreadsheets respell them. The wall-clock time is kept.

use chrono::{DateTime, Month, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

/// What a cell means if its day comes before its month, and if it comes after. Most spellings leave
/// no doubt, and give the same for both.
pub type Readings = [Option<NaiveDateTime>; 2];

pub fn read(cell: &str) -> Readings {
    if let Ok(time) = DateTime::parse_from_rfc3339(cell) {
        return [Some(time.naive_local()); 2];
    }
    if let Some(time) = serial(cell) {
        return [Some(time); 2];
    }
    let cell = cell.to_lowercase();
    let hour_starts = |colon: usize| cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (date, time) = cell.split_at(cell.find(':').map_or(cell.len(), hour_starts));
    [true, false].map(|day_first| Some(day(date, day_first)?.and_time(clock(time)?)))
}

/// Which of the two readings holds for a whole file. The date in its name settles a doubt.
pub fn order(cells: &[Readings], file_name: &str) -> Option<usize> {
    let named = in_name(file_name).map(|time| time.date());
    let count = |order: usize| cells.iter().filter(|cell| cell[order].is_some()).count();
    let is_named =
        |order: &usize| cells.iter().filter_map(|cell| cell[*order]).any(|time| Some(time.date()) == named);
    match count(0).cmp(&count(1)) {
        std::cmp::Ordering::Greater => Some(0),
        std::cmp::Ordering::Less => Some(1),
        _ if cells.iter().all(|cell| cell[0] == cell[1]) => Some(0),
        _ => (0..2).find(is_named),
    }
}

/// The start of the round, in a log that has kept its name.
pub fn in_name(file_name: &str) -> Option<NaiveDateTime> {
    NaiveDateTime::parse_and_remainder(file_name, "%Y-%m-%d_%H-%M-%S").ok().map(|parsed| parsed.0)
}

/// A spreadsheet's count of days.
fn serial(cell: &str) -> Option<NaiveDateTime> {
    let days =
        cell.replace(',', ".").parse().ok().filter(|days: &f64| (36_526.0..80_000.0).contains(days))?;
    let epoch = NaiveDate::from_ymd_opt(1899, 12, 30)?.and_time(NaiveTime::MIN);
    Some(epoch + TimeDelta::seconds((days * 86_400.0).round() as i64))
}

fn numbers(text: &str) -> Vec<u32> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

fn day(text: &str, day_first: bool) -> Option<NaiveDate> {
    let month =
        text.split(|c: char| !c.is_alphabetic()).find_map(|word| word.get(..3)?.parse::<Month>().ok());
    let (year, month, day) = match (&numbers(text)[..], month.map(|month| month.number_from_month())) {
        (&[year @ (1000..), day], Some(month)) | (&[day, year], Some(month)) => (year, month, day),
        (&[year @ (1000..), month, day], None) => (year, month, day),
        (&[packed @ (10_000_000..)], None) => (packed / 10_000, packed / 100 % 100, packed % 100),
        // No country puts the month first between full stops.
        (&[day, month, year], None) if day_first || text.contains('.') => (year, month, day),
        (&[month, day, year], None) => (year, month, day),
        _ => return None,
    };
    NaiveDate::from_ymd_opt(i32::try_from(if year < 100 { year + 2000 } else { year }).ok()?, month, day)
}

fn clock(text: &str) -> Option<NaiveTime> {
    let digits = text.split(|c: char| !c.is_ascii_digit() && c != ':').next()?;
    let (hour, minute, second) = match numbers(digits)[..] {
        [] => (0, 0, 0),
        [hour, minute] => (hour, minute, 0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let half = ["am", "pm"].iter().position(|half| text.replace('.', "").contains(half));
    NaiveTime::from_hms_opt(half.map_or(hour, |half| hour % 12 + 12 * half as u32), minute, second)
}
