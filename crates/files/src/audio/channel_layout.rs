//! Core Audio's channel layouts, as CAF, AIFF and MOV files state them. The numbers are those of CoreAudioBaseTypes.h.

use super::Stream;
use super::section::number;

/// Each loudspeaker's name, its label, and its bit in WAV's channel mask.
const SPEAKERS: [(&str, u64, u8); 26] = [
    ("L", 1, 0),
    ("R", 2, 1),
    ("C", 3, 2),
    ("LFE", 4, 3),
    ("Ls", 5, 4),
    ("Rs", 6, 5),
    ("Lc", 7, 6),
    ("Rc", 8, 7),
    ("Cs", 9, 8),
    ("Lsd", 10, 9),
    ("Rsd", 11, 10),
    ("Ts", 12, 11),
    ("Vhl", 13, 12),
    ("Vhc", 14, 13),
    ("Vhr", 15, 14),
    ("Tbl", 16, 15),
    ("Tbc", 17, 16),
    ("Tbr", 18, 17),
    ("Rls", 33, 4),
    ("Rrs", 34, 5),
    ("Ltr", 52, 15),
    ("Rtr", 54, 17),
    ("Lss", 55, 9),
    ("Rss", 56, 10),
    ("Lts", 60, 15),
    ("Rts", 61, 17),
];

const BY_LABELS: u64 = 0;
const BY_MASK: u64 = 1;
/// In no place, Ambisonic, and unknown.
const UNPLACED: [u64; 3] = [147, 190, 0xFFFF];
const MPEG_7_1_C: u64 = 128;
const WAVE_7_1: u64 = 189;

/// The tags of three to six, eight, ten and twelve channels that WAV has places for.
fn order_of(tag: u64) -> Option<&'static str> {
    Some(match tag {
        108 | 132 => "L R Ls Rs",
        109 | 118 => "L R Ls Rs C",
        110 | 139 => "L R Ls Rs C Cs",
        113 => "L R C",
        114 => "C L R",
        115 => "L R C Cs",
        116 => "C L R Cs",
        117 => "L R C Ls Rs",
        119 => "L C R Ls Rs",
        120 => "C L R Ls Rs",
        121 => "L R C LFE Ls Rs",
        122 => "L R Ls Rs C LFE",
        123 => "L C R Ls Rs LFE",
        124 => "C L R Ls Rs LFE",
        126 => "L R C LFE Ls Rs Lc Rc",
        127 => "C Lc Rc L R Ls Rs LFE",
        128 => "L R C LFE Ls Rs Rls Rrs",
        129 => "L R Ls Rs C LFE Lc Rc",
        134 => "L R LFE Cs",
        135 => "L R LFE Ls Rs",
        136 => "L R C LFE",
        137 => "L R C LFE Cs",
        138 => "L R Ls Rs LFE",
        141 => "C L R Ls Rs Cs",
        144 => "C L R Ls Rs Rls Rrs Cs",
        151 => "L C R Cs",
        152 => "L C R LFE",
        153 => "L R Cs LFE",
        154 => "L C R Cs LFE",
        155 => "L C R Ls Rs Cs",
        160 => "L C R Ls Rs LFE Rls Rrs",
        161 => "L C R Ls Rs LFE Lc Rc",
        162 => "L C R Ls Rs LFE Lsd Rsd",
        164 => "L C R Ls Rs LFE Vhl Vhr",
        165 => "L C R Ls Rs LFE Cs Ts",
        166 => "L C R Ls Rs LFE Cs Vhc",
        167 => "L C R Ls Rs LFE Ts Vhc",
        168 => "C L R LFE",
        169 => "C L R Cs LFE",
        170 => "Lc Rc L R Ls Rs",
        171 => "C L R Rls Rrs Ts",
        172 => "C Cs L R Rls Rrs",
        177 => "Lc C Rc L R Ls Rs LFE",
        178 => "Lc Rc L R Ls Rs Rls Rrs",
        179 => "Lc C Rc L R Ls Cs Rs",
        183 => "C L R Ls Rs Rls Rrs LFE",
        184 => "C L R Ls Rs LFE Vhl Vhr",
        185 => "L R Rls Rrs",
        186 => "L R C Rls Rrs",
        187 => "L R C LFE Rls Rrs",
        189 => "L R C LFE Rls Rrs Ls Rs",
        192 => "L R C LFE Ls Rs Rls Rrs Vhl Vhr Ltr Rtr",
        195 => "L R C LFE Ls Rs Vhl Vhr Ltr Rtr",
        197 => "L R Cs C",
        198 => "L R Ls Rs Cs C",
        201 => "L R Ls Rs Rls Rrs C LFE",
        202 => "L R Rls Rrs Ls Rs C LFE Vhl Vhr Ltr Rtr",
        205 => "L R C LFE Ls Rs Vhl Vhr",
        207 => "L R C LFE Ls Rs Vhl Vhr Lts Rts",
        210 => "L R C LFE Rls Rrs Lss Rss Vhl Vhr Ltr Rtr",
        212 => "L C R Rls Rrs",
        213 => "L C R Rls Rrs LFE",
        215 => "L C R Ls Rs Rls Rrs LFE",
        216 => "L R Rls Rrs C",
        217 => "L R Rls Rrs C LFE",
        219 => "L R Rls Rrs Ls Rs C LFE",
        _ => return None,
    })
}

/// None if WAV has no place of its own for each.
fn bits_of(names: &[&str]) -> Option<Vec<u8>> {
    // Beside a rear pair, the surround pair stands at the sides.
    let has_rear = names.contains(&"Rls");
    let bit = |name: &&str| {
        let bit = SPEAKERS.iter().find(|speaker| speaker.0 == *name)?.2;
        Some(if has_rear && ["Ls", "Rs"].contains(name) { bit + 5 } else { bit })
    };
    let bits = names.iter().map(bit).collect::<Option<Vec<_>>>()?;
    (bits.iter().fold(0u32, |mask, bit| mask | 1 << bit).count_ones() as usize == bits.len()).then_some(bits)
}

/// Puts the channels into WAV's order, and labels them. ffmpeg writes 7.1 in WAV's order, under a tag that means another.
pub fn apply(mut stream: Stream, layout: &[u8], is_by_ffmpeg: bool) -> Stream {
    let Some((start, described)) = layout.split_first_chunk::<12>() else { return stream };
    let labels = described.as_chunks::<20>().0.iter().map(|own| number(&own[..4], true));
    let name = |label| SPEAKERS.iter().find(|speaker| speaker.1 == label).map_or("", |speaker| speaker.0);
    let names: Vec<_> = match number(&start[..2], true) {
        tag if UNPLACED.contains(&tag) => return stream,
        BY_MASK => return stream.labelled(number(&start[4..8], true)),
        // Unused, discrete, Ambisonic or unknown.
        BY_LABELS if labels.clone().all(|label| label == 0 || label >= 400) => return stream,
        BY_LABELS => labels.map(name).collect(),
        tag => order_of(if tag == MPEG_7_1_C && is_by_ffmpeg { WAVE_7_1 } else { tag })
            .unwrap_or_default()
            .split(' ')
            .collect(),
    };
    let channels = stream.format.channels;
    let Some(bits) = bits_of(&names).filter(|bits| bits.len() == channels) else {
        let warning =
            "its channels are named in a way that Widthpot does not know, and are taken as they lie";
        stream.warnings.extend((channels > 2).then(|| warning.into()));
        return stream;
    };
    let mut order = Vec::from_iter(0..channels);
    order.sort_by_key(|&channel| bits[channel]);
    let stream = stream.through(move |next| {
        Ok(next()?
            .map(|mut chunk| order.iter().map(|&channel| std::mem::take(&mut chunk[channel])).collect()))
    });
    stream.labelled(bits.iter().map(|bit| 1 << bit).sum())
}

#[test]
fn every_tag_has_a_place_for_each_channel() {
    for order in (0..300).filter_map(order_of) {
        assert!(bits_of(&Vec::from_iter(order.split(' '))).is_some(), "{order}");
    }
}
