//! An exercise as a link to the web trainer, and as a QR code.
//!
//! After `#exercise=` comes the text of the exercise's file, packed by zlib and written in Base64 for URLs. A browser
//! sends nothing after `#` to a server.

use super::exercises;
use crate::training::Exercise;
use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use qrcodegen::{QrCode, QrCodeEcc};

const MARK: &str = "#exercise=";
/// Of a link, and of the text in it. The longest instructions take a tenth of that.
const MAX_BYTES: usize = 100_000;
/// Light modules around a code, which scanners need.
const QUIET_ZONE: i32 = 4;

/// Where a release has published the web trainer, or else where `cargo xtask web` serves it.
pub const USUAL_SITE: &str = match option_env!("WIDTHPOT_SITE") {
    Some(site) if !site.is_empty() => site,
    _ => "http://localhost:8060/",
};

/// Everyone who opens it gets the same questions, in an order of their own. An empty `site` is the usual one.
pub fn write(exercise: &Exercise, site: &str) -> Result<String> {
    let site = site.split('#').next().map(str::trim).filter(|site| !site.is_empty()).unwrap_or(USUAL_SITE);
    let is_address =
        ["http://", "https://"].iter().any(|start| site.starts_with(start) && site.len() > start.len());
    ensure!(
        is_address && !site.contains(char::is_whitespace),
        "the address has to begin with https:// or http://, and have no spaces"
    );
    let seed = exercise.seed.unwrap_or_else(|| seed_of(&exercises::to_text(exercise)));
    let text = exercises::to_text(&Exercise { seed: Some(seed), shuffle: true, ..exercise.clone() });
    exercises::from_text(&text, "", None).map_err(|error| anyhow::anyhow!("{}", error.root_cause()))?;
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9);
    Ok(format!("{site}{MARK}{}", BASE64_URL_SAFE_NO_PAD.encode(packed)))
}

/// So that one exercise always gives one link.
fn seed_of(text: &str) -> u64 {
    text.bytes().fold(0u32, |seed, byte| seed.wrapping_mul(31).wrapping_add(byte.into())).into()
}

/// It takes a link as mail and chat programs leave it: broken into lines, escaped, or with punctuation after it.
pub fn read(link: &str) -> Result<Exercise> {
    ensure!(link.len() <= MAX_BYTES, "it is too long to be a link to an exercise");
    let link = percent_encoding::percent_decode_str(link).decode_utf8_lossy();
    let link = link.replace(|letter: char| letter.is_whitespace() || letter == '\u{200b}', "");
    let (_, code) = link.split_once(MARK).context("it holds no exercise; copy the whole link")?;
    let code = code.split(|letter: char| !letter.is_ascii_alphanumeric() && !"-_".contains(letter)).next();
    let packed = code.and_then(|code| BASE64_URL_SAFE_NO_PAD.decode(code).ok());
    let text = packed
        .and_then(|packed| miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&packed, MAX_BYTES).ok());
    let text = text
        .and_then(|text| String::from_utf8(text).ok())
        .context("it is cut off or damaged; copy the whole link")?;
    exercises::from_text(&text, "Exercise", None)
}

/// The dark modules of a link's QR code.
pub struct Modules {
    /// Of the square, with its light margin.
    pub side: i32,
    pub dark: Vec<[i32; 2]>,
}

impl Modules {
    pub fn of(link: &str) -> Result<Self> {
        let code = QrCode::encode_text(link, QrCodeEcc::Low)
            .ok()
            .context("it is too long for a QR code; shorten the instructions")?;
        let all = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| [x, y]));
        let dark = all.filter(|&[x, y]| code.get_module(x, y)).map(|place| place.map(|own| own + QUIET_ZONE));
        Ok(Self { side: code.size() + 2 * QUIET_ZONE, dark: dark.collect() })
    }

    pub fn svg(&self) -> String {
        let (side, path) =
            (self.side, String::from_iter(self.dark.iter().map(|[x, y]| format!("M{x} {y}h1v1h-1z"))));
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {side} {side}" shape-rendering="crispEdges"><path d="M0 0h{side}v{side}H0z" fill="white"/><path d="{path}"/></svg>"#
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::training::{Drill, Round, Side};

    fn homework() -> Exercise {
        Exercise {
            title: "Größe <b>".into(),
            instructions: "Listen.\nTwice.".into(),
            count: 12,
            ..Exercise::default()
        }
    }

    #[test]
    fn a_link_of_the_first_format_opens() {
        let exercise = read(include_str!("../../../tests/formats/link-1.txt")).unwrap();
        assert_eq!(
            exercise,
            Exercise { title: "Week 6".into(), seed: Some(6), shuffle: true, ..Exercise::default() }
        );
    }

    #[test]
    fn every_drill_comes_back_from_its_link_however_that_was_passed_on() {
        for &drill in Drill::ALL {
            let exercise =
                Exercise { title: homework().title, seed: Some(3), shuffle: true, ..Exercise::of(drill) };
            let link = write(&exercise, " http://localhost/a/#old ").unwrap();
            let (start, end) = link.split_at(60);
            let escaped = link.replace('#', "%23").replace('=', "%3D");
            for text in [
                format!("Do <{link}>."),
                format!("{start}\r\n {end}"),
                format!("http://localhost/?url={escaped}&data=1"),
            ] {
                assert_eq!(read(&text).unwrap(), exercise, "{text}");
            }
            assert!(link.starts_with("http://localhost/a/#exercise="));
        }
    }

    #[test]
    fn a_link_that_is_cut_off_or_changed_anywhere_is_refused_or_the_same() {
        let link = write(&homework(), "").unwrap();
        for place in USUAL_SITE.len() + MARK.len()..link.len() {
            assert!(read(&link[..place]).unwrap_err().to_string().contains("cut off"), "{place}");
            let changed = read(&format!("{}A{}", &link[..place], &link[place + 1..]));
            assert!(changed.is_err() || changed.ok() == read(&link).ok(), "{place}");
        }
    }

    #[test]
    fn a_link_names_no_file() {
        let mut own = homework();
        own.surroundings.material = Some(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/song.ogg").into());
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(exercises::to_text(&own).as_bytes(), 1);
        let forged = read(&format!("{MARK}{}", BASE64_URL_SAFE_NO_PAD.encode(packed)));
        for error in [write(&own, "").unwrap_err(), forged.unwrap_err()] {
            assert!(format!("{error:#}").contains("only built-in music"), "{error:#}");
        }
        assert!(write(&homework(), "localhost").is_err() && read(&"x".repeat(MAX_BYTES + 1)).is_err());
    }

    #[test]
    fn each_student_gets_the_same_questions_in_an_order_of_their_own() {
        let exercise = read(&write(&homework(), "").unwrap()).unwrap();
        let [mut first, mut second] = [1, 2].map(|seed| {
            let mut round = Round::new(exercise.clone(), seed);
            let mut question = |_| {
                round.listen(Side::First);
                let reference = round.submit(None).unwrap().reference as u32;
                round.advance();
                reference
            };
            Vec::from_iter((0..12).map(&mut question))
        });
        assert_ne!(first, second);
        first.sort();
        second.sort();
        assert_eq!(first, second);
    }
}
