//! Text files, however an editor or a spreadsheet has encoded them.

use anyhow::{Context, Result, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Anything else is taken for the
/// legacy code page that fits it best.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let text = match (bytes, Encoding::for_bom(bytes)) {
        ([0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..], _) => utf_32(bytes, u32::from_le_bytes)?,
        ([0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..], _) => utf_32(bytes, u32::from_be_bytes)?,
        (_, Some((encoding, _))) => encoding.decode(bytes).0.into_owned(),
        (_, None) => unmarked(bytes).decode(bytes).0.into_owned(),
    };
    // A crash can leave zeros at the end of a file, and DOS programs end theirs with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\u{1A}']);
    ensure!(!text.starts_with("PK\u{3}\u{4}"), "it is a workbook or an archive, and not plain text");
    ensure!(!text.contains('\0'), "it is not a text file");
    Ok(text.into())
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let characters = bytes.as_chunks().0.iter().map(|&bytes| char::from_u32(unit(bytes)));
    characters.collect::<Option<_>>().context("it is not a text file")
}

fn unmarked(bytes: &[u8]) -> &'static Encoding {
    // Our files are mostly ASCII, which in UTF-16 has a zero in every other byte.
    let pairs = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let has_zeros_at = |side: usize| {
        2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len()
    };
    match std::str::from_utf8(bytes) {
        _ if has_zeros_at(1) => UTF_16LE,
        _ if has_zeros_at(0) => UTF_16BE,
        // No length means that the file was only cut off within a character.
        Err(error) if error.error_len().is_some() || bytes[..error.valid_up_to()].is_ascii() => {
            let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            detector.guess(None, chardetng::Utf8Detection::Deny)
        }
        _ => UTF_8,
    }
}

/// Control characters, which could steer a terminal, become spaces.
pub fn printable(text: &str) -> String {
    let reorders = |letter| matches!(letter, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.replace(|letter: char| letter.is_control() || reorders(letter), " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let text = "trainee,width\r\nZoë 🎧,30°\r\n";
        for marked in [text.into(), format!("\u{FEFF}{text}")] {
            let forms: [Vec<u8>; 5] = [
                marked.bytes().collect(),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
                marked.chars().flat_map(|letter| u32::from(letter).to_be_bytes()).collect(),
            ];
            forms.iter().for_each(|bytes| assert_eq!(decode(bytes).unwrap(), text));
        }
    }

    #[test]
    fn code_pages_are_told_apart() {
        for (encoding, name) in [
            (encoding_rs::WINDOWS_1252, "Flûte à bec, Bläser"),
            (encoding_rs::WINDOWS_1251, "Струнный квинтет"),
            (encoding_rs::SHIFT_JIS, "弦楽のための練習"),
        ] {
            let text = format!("question,material\n1,{name}\n");
            assert_eq!(decode(&encoding.encode(&text).0).unwrap(), text);
        }
    }

    #[test]
    fn other_files_are_refused() {
        assert!(decode(b"PK\x03\x04\x14\0\x06\0").unwrap_err().to_string().contains("workbook"));
        assert!(decode(b"RIFF\x24\x08\0\0WAVEfmt ").is_err());
    }
}
