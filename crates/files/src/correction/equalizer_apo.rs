//! Equalizer APO's configuration, which AutoEq and Room EQ Wizard write too. Where its reference is silent, this follows
//! what that program plays: the default widths, and which shelves are given by their corner.

use crate::engine::correction::{Band, Correction, Curve, DESIGN_RATE, Shape};
use anyhow::{Context, Result, bail, ensure};
use std::f32::consts::{FRAC_1_SQRT_2, LN_2, TAU};

/// For each ear.
const MAX_BANDS: usize = 128;
const MAX_POINTS: usize = 10_000;
const MAX_DB: f32 = 60.0;

#[derive(Default)]
struct Parser {
    ears: [Curve; 2],
    /// The ears that the present section leaves out.
    is_skipped: [bool; 2],
    /// Room EQ Wizard begins with the user's notes and the name of a measurement.
    is_in_heading: bool,
    is_in_table: bool,
}

pub fn parse(text: &str) -> Result<Correction> {
    let mut parser = Parser::default();
    for (index, line) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
        let line = line.split('#').next().unwrap_or_default().replace(['−', '–'], "-").to_lowercase();
        parser.line(&tokens(&line)).with_context(|| format!("line {}", index + 1))?;
    }
    ensure!(parser.has_filters(), "it holds no filter that is on");
    Ok(Correction(parser.ears))
}

/// Words and numbers, also where no space parts them, and any other sign alone.
fn tokens(line: &str) -> Vec<&str> {
    let is_numeric = |letter: char| letter.is_ascii_digit() || ".,+-".contains(letter);
    let (mut tokens, mut rest) = (Vec::new(), line.trim_start());
    while let Some(first) = rest.chars().next() {
        let goes_on = |letter: char| {
            if first.is_alphabetic() {
                letter.is_alphabetic()
            } else {
                is_numeric(first) && is_numeric(letter)
            }
        };
        let (token, after) =
            rest.split_at(rest.find(|letter| !goes_on(letter)).unwrap_or(rest.len()).max(first.len_utf8()));
        tokens.extend(Some(token).filter(|token| ![":", "_"].contains(token)));
        rest = after.trim_start();
    }
    tokens
}

fn number(token: &str) -> Result<f32> {
    let value = token.replace(',', ".").parse().ok().filter(|value: &f32| value.is_finite());
    value.with_context(|| format!("\"{}\" is not a number", shortened(token)))
}

fn shortened(token: &str) -> String {
    crate::text::printable(token).chars().take(24).collect()
}

fn decibels(token: &str) -> Result<f32> {
    let db = number(token)?;
    ensure!(db.abs() <= MAX_DB, "a gain of {db} dB is beyond the limit of {MAX_DB}");
    Ok(db)
}

/// Room EQ Wizard marks thousands with a point, a comma or a space.
fn hertz(parts: &[&str]) -> Result<f32> {
    let is_grouped =
        parts.iter().skip(1).all(|part| part.split(['.', ',']).next().is_some_and(|group| group.len() == 3));
    ensure!(is_grouped, "its frequency is not one number");
    let text = parts.concat();
    match text.split(['.', ',']).collect::<Vec<_>>()[..] {
        [thousands, rest] if rest.len() == 3 && (1.0..24.0).contains(&number(&text)?) => {
            number(&[thousands, rest].concat())
        }
        [thousands, rest, decimals] if rest.len() == 3 => number(&format!("{thousands}{rest}.{decimals}")),
        _ => number(&text),
    }
}

impl Parser {
    fn has_filters(&self) -> bool {
        self.ears.iter().any(|ear| !ear.bands.is_empty() || !ear.graphs.is_empty())
    }

    fn change(&mut self, change: impl Fn(&mut Curve)) -> Result<()> {
        self.is_in_heading = false;
        for (ear, _) in self.ears.iter_mut().zip(self.is_skipped).filter(|ear| !ear.1) {
            change(ear);
            let points: usize = ear.graphs.iter().map(Vec::len).sum();
            ensure!(
                ear.bands.len() + ear.graphs.len() <= MAX_BANDS,
                "there are more than {MAX_BANDS} filters for one ear"
            );
            ensure!(points <= MAX_POINTS, "there are more than {MAX_POINTS} points for one ear");
            ensure!(ear.gain_db.abs() <= MAX_DB, "the preamps add up to more than {MAX_DB} dB");
        }
        Ok(())
    }

    fn add(&mut self, filter: &[&str]) -> Result<()> {
        let band = band(filter)?;
        self.change(|ear| ear.bands.extend(band))
    }

    fn line(&mut self, line: &[&str]) -> Result<()> {
        match line {
            [] | ["compound", "filters"] => {}
            ["filter", "settings", ..]
            | ["room", "eq", ..]
            | ["notes" | "dated" | "equaliser" | "equalizer", ..] => self.is_in_heading = true,
            ["preamp", gain] | ["preamp", gain, "db"] => {
                let db = decibels(gain)?;
                self.change(|ear| ear.gain_db += db)?
            }
            ["preamp", ..] => bail!("a preamp is one gain, such as -6.2 dB"),
            ["filter", "off", ..] | ["filter", _, "off", ..] => self.is_in_heading = false,
            ["filter", "on", filter @ ..] | ["filter", _, "on", filter @ ..] => self.add(filter)?,
            ["filter", ..] => bail!("the filter is neither ON nor OFF"),
            ["graphiceq", points @ ..] => {
                let graph = graph(points)?;
                self.change(|ear| ear.graphs.push(graph.clone()))?
            }
            ["channel", names @ ..] => self.is_skipped = skipped_ears(names)?,
            ["device", ..] => {
                ensure!(!self.has_filters(), "a second device begins here; keep only your headphones' part")
            }
            ["number", "enabled", "control", "type", ..] => {
                (self.is_in_heading, self.is_in_table) = (false, true)
            }
            [_, "false", ..] | [_, "true", _, "none", ..] if self.is_in_table => {}
            [_, "true", _, kind @ "pk", hz, gain, q, ..]
            | [_, "true", _, kind @ ("ls" | "hs"), "q", hz, gain, q, ..]
                if self.is_in_table =>
            {
                self.add(&[kind, "q", "fc", hz, "hz", "gain", gain, "db", "q", q])?
            }
            [_, "true", ..] if self.is_in_table => {
                bail!("of a table's filters, only PK, LS_Q and HS_Q are read")
            }
            _ if self.is_in_heading && !line.contains(&"fc") => {}
            ["include" | "convolution", ..] => bail!("it names another file; load that file itself"),
            ["delay", time, ..] if number(time)? == 0.0 => {}
            [
                command @ ("copy" | "delay" | "eval" | "if" | "stage" | "vstplugin" | "loudnesscorrection"),
                ..,
            ] => {
                bail!("Widthpot takes only gains and filters, and not \"{command}\"")
            }
            ["frequency" | "freq", ..] => {
                bail!("this is a measurement; load the ParametricEQ.txt that was made from it")
            }
            [word, ..] => bail!("\"{}\" is not Preamp, Filter, GraphicEQ or Channel", shortened(word)),
        }
        Ok(())
    }
}

fn skipped_ears(names: &[&str]) -> Result<[bool; 2]> {
    ensure!(!names.is_empty(), "it names no channel");
    let mut is_skipped = [true; 2];
    for name in names.iter().flat_map(|name| name.split(',')) {
        match name {
            "l" | "1" => is_skipped[0] = false,
            "r" | "2" => is_skipped[1] = false,
            "all" => is_skipped = [false; 2],
            // Loudspeakers that headphones do not have.
            "" | "c" | "sub" | "lfe" | "rl" | "rr" | "rc" | "sl" | "sr" | "3" | "4" | "5" | "6" | "7"
            | "8" => {}
            _ => bail!("\"{}\" is not a channel such as L, R or all", shortened(name)),
        }
    }
    Ok(is_skipped)
}

fn graph(tokens: &[&str]) -> Result<Vec<[f32; 2]>> {
    let point = |point: &[&str]| {
        let [hz, db] = point else {
            bail!("each point has to be a frequency and a gain, with a semicolon after it")
        };
        ensure!(number(hz)? > 0.0, "a frequency has to be above 0");
        Ok([number(hz)?, decibels(db)?])
    };
    let points = tokens.split(|token| *token == ";").filter(|point| !point.is_empty()).map(point);
    let mut points = points.collect::<Result<Vec<_>>>()?;
    ensure!(!points.is_empty(), "it has no points");
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Ok(points)
}

/// What a filter's line states.
#[derive(Default)]
struct Stated {
    hz: Option<f32>,
    gain_db: Option<f32>,
    q: Option<f32>,
    octaves: Option<f32>,
    /// The Cookbook's S, which is 1 for 12 dB an octave.
    slope: Option<f32>,
}

fn stated(mut rest: &[&str]) -> Result<Stated> {
    let mut stated = Stated::default();
    loop {
        let (slot, value, after) = match rest {
            // A modal filter's T60 only says how its Q was chosen.
            [] | ["t", "60", ..] => return Ok(stated),
            ["fc", after @ ..] => {
                match after.split_at(after.iter().position(|unit| unit.ends_with("hz")).unwrap_or(0)) {
                    ([value], ["khz", after @ ..]) => (&mut stated.hz, 1000.0 * number(value)?, after),
                    (parts, ["hz", after @ ..]) => (&mut stated.hz, hertz(parts)?, after),
                    _ => bail!("its frequency has to be a number and Hz"),
                }
            }
            ["gain", value, "db", after @ ..] => (&mut stated.gain_db, decibels(value)?, after),
            ["q", value, after @ ..] => (&mut stated.q, number(value)?, after),
            ["bw", "oct", value, after @ ..] => (&mut stated.octaves, number(value)?, after),
            [value, "db", after @ ..] => (&mut stated.slope, number(value)? / 12.0, after),
            [word, ..] => bail!("the filter is not understood from \"{}\" on", shortened(word)),
        };
        ensure!(slot.replace(value).is_none(), "the filter states a value twice");
        rest = after;
    }
}

/// None for an empty place among the filters.
fn band(filter: &[&str]) -> Result<Option<Band>> {
    // Room EQ Wizard writes "LS Q" for the shelf that Equalizer APO calls LSC.
    let (name, is_named_q, rest) = match filter {
        ["none", ..] => return Ok(None),
        [name, "q", rest @ ..] if rest.first() == Some(&"fc") => (*name, true, rest),
        [name, rest @ ..] => (*name, false, rest),
        [] => bail!("the filter has no type"),
    };
    let shape = match name {
        "pk" | "peq" | "modal" => Shape::Peak,
        "ls" | "lsc" | "lsq" => Shape::LowShelf,
        "hs" | "hsc" | "hsq" => Shape::HighShelf,
        "lp" | "lpq" => Shape::LowPass,
        "hp" | "hpq" => Shape::HighPass,
        "bp" => Shape::BandPass,
        "no" | "notch" => Shape::Notch,
        "ap" => bail!("an all-pass changes only the phase, which Widthpot does not correct"),
        _ => bail!("filters of type {} are not read", shortened(name).to_uppercase()),
    };
    let Stated { hz, gain_db, q, octaves, slope } = stated(rest)?;
    let is_shelf = matches!(shape, Shape::LowShelf | Shape::HighShelf);
    let mut hz = hz.context("the filter has no frequency")?;
    let gain_db =
        if is_shelf || shape == Shape::Peak { gain_db.context("the filter has no gain")? } else { 0.0 };
    let spread = 2.0 * (gain_db / 40.0 * std::f32::consts::LN_10).cosh();
    let of_slope = |slope: f32| (spread * (1.0 / slope - 1.0) + 2.0).sqrt().recip();
    let is_at_corner = ["ls", "hs"].contains(&name) && !is_named_q && q.or(slope).is_some();
    let q = match (q, octaves, slope) {
        (Some(q), None, None) => q,
        (None, Some(octaves), None) if !is_shelf => {
            let angle = TAU * hz / DESIGN_RATE;
            0.5 / (LN_2 / 2.0 * octaves * angle / angle.sin()).sinh()
        }
        (None, None, slope) if is_shelf => of_slope(slope.unwrap_or(0.9)),
        (None, None, None) if shape == Shape::Notch => 30.0,
        (None, None, None) if shape != Shape::Peak => FRAC_1_SQRT_2,
        _ => bail!("the filter needs one width that suits its type, such as Q 1.4"),
    };
    if is_at_corner {
        let way = if shape == Shape::LowShelf { 1.0 } else { -1.0 };
        hz *= 10f32.powf(way * gain_db.abs() / 80.0 * ((q.powi(-2) - 2.0) / spread + 1.0));
    }
    ensure!((1.0..DESIGN_RATE / 2.0).contains(&hz), "a frequency of {hz} Hz is not between 1 Hz and 24 kHz");
    ensure!((0.01..=100.0).contains(&q), "the filter's width is not that of a Q from 0.01 to 100");
    Ok(Some(Band { shape, hz, gain_db, q }))
}
