//! Which of five stems is which source, by their names.

use crate::engine::panning::pan::SOURCES;
use std::path::{Path, PathBuf};

/// How far from the middle a name puts a stem.
const INNER: i8 = 1;
const PLAIN: i8 = 2;
const OUTER: i8 = 3;

/// Puts five stems in the order LL, L, C, R, RR by their names. Those whose names say nothing fill
/// the places that are left, alphabetically.
pub fn order_by_name(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    if paths.len() != SOURCES {
        return paths;
    }
    paths.sort();
    let mut places: [Option<PathBuf>; SOURCES] = Default::default();
    let unplaced = |(source, path): (Option<usize>, PathBuf)| match source.map(|source| &mut places[source]) {
        Some(place @ None) => place.replace(path),
        _ => Some(path),
    };
    let mut rest = Vec::from_iter(sources(&paths).into_iter().zip(paths).filter_map(unplaced)).into_iter();
    places.into_iter().filter_map(|place| place.or_else(|| rest.next())).collect()
}

/// Whether the names give each source once, in another order than this one.
pub fn are_out_of_order(paths: &[PathBuf]) -> bool {
    name_every_source(paths) && !sources(paths).is_sorted()
}

pub fn name_every_source(paths: &[PathBuf]) -> bool {
    let named = sources(paths);
    (0..SOURCES).all(|source| named.contains(&Some(source)))
}

fn sources(paths: &[PathBuf]) -> Vec<Option<usize>> {
    let positions = Vec::from_iter(paths.iter().map(|path| position(path)));
    let source = |position: i8| {
        let side = position.signum();
        // Beside a "Left Centre", "Left" is the outer one.
        let is_outer =
            position.abs() == OUTER || (position.abs() == PLAIN && positions.contains(&Some(side * INNER)));
        (2 + side * if is_outer { 2 } else { 1 }) as usize
    };
    positions.iter().map(|position| position.map(source)).collect()
}

/// Negative on the left. The last such word counts, as the song's name comes first.
fn position(path: &Path) -> Option<i8> {
    let words = words(&path.file_stem()?.to_string_lossy());
    let alone = |word: &str| match word {
        "ll" | "ls" | "lw" | "sl" | "farleft" => Some(-OUTER),
        "l" | "left" | "fl" => Some(-PLAIN),
        "lc" => Some(-INNER),
        "c" | "centre" | "center" | "fc" => Some(0),
        "rc" => Some(INNER),
        "r" | "right" | "fr" => Some(PLAIN),
        "rr" | "rs" | "rw" | "sr" | "farright" => Some(OUTER),
        _ => None,
    };
    let last = words.iter().rposition(|word| alone(word).is_some())?;
    let ends_in_centre = matches!(&words[last.saturating_sub(1)..=last], [side, centre]
        if matches!(&**side, "left" | "right") && centre.starts_with("cent"));
    let at = last - usize::from(ends_in_centre);
    let position = alone(&words[at])?;
    let has_beside = |known: &[&str]| {
        [at.wrapping_sub(1), at + 1]
            .iter()
            .filter_map(|&at| words.get(at))
            .any(|word| known.contains(&&**word))
    };
    Some(match position.abs() {
        PLAIN if has_beside(&["far", "outer", "wide", "hard", "surround", "rear", "back"]) => {
            position.signum() * OUTER
        }
        PLAIN if has_beside(&["centre", "center", "inner", "mid", "half", "near"]) => {
            position.signum() * INNER
        }
        _ => position,
    })
}

/// In lower case. A capital after a small letter begins a word too.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut before) = (Vec::<String>::new(), ' ');
    for letter in name.chars() {
        if letter.is_alphabetic()
            && (!before.is_alphabetic() || (before.is_lowercase() && letter.is_uppercase()))
        {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphabetic()) {
            word.extend(letter.to_lowercase());
        }
        before = letter;
    }
    words
}

#[test]
fn stems_are_placed_by_name() {
    let ordered = |names: [&str; 5]| order_by_name(names.map(PathBuf::from).into());
    for named in [
        ["Song in C_LL.wav", "Song in C-l.flac", "03 centre.wav", "R violin.wav", "take2.RR.aif"],
        ["Far Left.wav", "Left.wav", "Centre.wav", "Right.wav", "Far Right.wav"],
        ["z FarLeft", "a Left", "Center", "z Right", "a far-right"],
        ["Left", "Left Centre", "Centre", "Centre Right", "Right"],
        ["Left Wide", "Left", "Song in C Center", "Right", "Outer Right"],
        ["Mix.Ls.wav", "Mix.L.wav", "Mix.C.wav", "Mix.R.wav", "Mix.Rs.wav"],
    ] {
        let shuffled = [3, 1, 4, 0, 2].map(|index| named[index]);
        assert_eq!(ordered(shuffled), named.map(PathBuf::from));
        assert!(
            are_out_of_order(&shuffled.map(PathBuf::from)) && !are_out_of_order(&named.map(PathBuf::from))
        );
    }
    assert_eq!(ordered(["d", "b", "x_LL", "y_LL", "a"]), ["x_LL", "a", "b", "d", "y_LL"].map(PathBuf::from));
}
