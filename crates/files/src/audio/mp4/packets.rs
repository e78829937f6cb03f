//! Where a track's packets lie, by its tables and then by its fragments.

use super::boxes::{Index, field, find, named};
use crate::audio::section::number;
use std::ops::Range;

/// Five days of AAC.
const MAX_PACKETS: usize = 20_000_000;

pub struct Packets {
    pub ranges: Vec<Range<u64>>,
    /// Of one frame of plain samples. Their packets need not be told apart, so those that touch are joined.
    frame_bytes: Option<u64>,
}

impl Packets {
    /// None if the tables are damaged, or list too many. The ranges may reach beyond a file that is cut off.
    pub fn read(index: &Index, movie: &[u8], track: &[u8], frame_bytes: Option<u64>) -> Option<Self> {
        let mut packets = Self { ranges: Vec::new(), frame_bytes };
        packets.add_listed(find(track, &[b"mdia", b"minf", b"stbl"])?)?;
        let header = find(track, &[b"tkhd"])?;
        let id = field(header, if header.first() == Some(&1) { 20 } else { 12 }, 4)?;
        index
            .fragments
            .iter()
            .try_for_each(|(at, fragment)| packets.add_fragment(movie, id, *at, fragment))?;
        Some(packets)
    }

    /// Gives where they end.
    fn add(&mut self, start: u64, count: u64, size: u64) -> Option<u64> {
        let end = start.checked_add(count.checked_mul(size)?)?;
        match self.ranges.last_mut() {
            _ if start == end => {}
            Some(last) if self.frame_bytes.is_some() && last.end == start => last.end = end,
            _ if self.frame_bytes.is_some() => self.ranges.push(start..end),
            _ if count > MAX_PACKETS as u64 => return None,
            _ => self
                .ranges
                .extend((0..count).map(|packet| start + packet * size..start + (packet + 1) * size)),
        }
        (self.ranges.len() <= MAX_PACKETS).then_some(end)
    }

    fn add_listed(&mut self, tables: &[u8]) -> Option<()> {
        let entries =
            |name, start: usize, width: usize| Some(find(tables, &[name])?.get(start..)?.chunks_exact(width));
        let starts =
            entries(b"stco", 8, 4).or_else(|| entries(b"co64", 8, 8))?.map(|start| number(start, true));
        let mut runs = entries(b"stsc", 8, 12)?
            .map(|run| [&run[..4], &run[4..8]].map(|part| number(part, true)))
            .peekable();
        let sizes = find(tables, &[b"stsz"])?;
        // Old QuickTime files give 1 as the size of a frame.
        let usual = field(sizes, 4, 4).map(|size| self.frame_bytes.filter(|_| size == 1).unwrap_or(size))?;
        let (mut left, mut sizes, mut in_chunk) = (field(sizes, 8, 4)?, entries(b"stsz", 12, 4)?, 0);
        for (chunk, mut at) in (1..).zip(starts) {
            while let Some([_, count]) = runs.next_if(|run| run[0] <= chunk) {
                in_chunk = count;
            }
            let count = in_chunk.min(left);
            left -= count;
            if usual > 0 {
                self.add(at, count, usual)?;
                continue;
            }
            for _ in 0..count {
                at = self.add(at, 1, number(sizes.next()?, true))?;
            }
        }
        (left == 0).then_some(())
    }

    /// Each flag of a header says that one more field follows.
    fn add_fragment(&mut self, movie: &[u8], id: u64, start: u64, fragment: &[u8]) -> Option<()> {
        let mut end = start;
        for part in named(fragment, b"traf") {
            let header = find(part, &[b"tfhd"])?;
            let (flags, own_id) = (field(header, 0, 4)?, field(header, 4, 4)?);
            let base = match flags {
                _ if flags & 1 != 0 => field(header, 8, 8)?,
                _ if flags & 0x2_0000 != 0 => start,
                _ => end,
            };
            let defaults =
                named(find(movie, &[b"mvex"])?, b"trex").find(|own| field(own, 4, 4) == Some(own_id));
            let usual = match flags & 0x10 {
                0 => defaults.and_then(|defaults| field(defaults, 16, 4)),
                _ => field(header, 8 + 8 * (flags as usize & 1) + 4 * (flags & 0xA).count_ones() as usize, 4),
            };
            end = base;
            for run in named(part, b"trun") {
                let (flags, count) = (field(run, 0, 4)?, field(run, 4, 4)?);
                if flags & 1 != 0 {
                    end = base.checked_add_signed((field(run, 8, 4)? as i32).into())?;
                }
                let mut add = |at: u64, count: u64, size: u64| {
                    if own_id == id { self.add(at, count, size) } else { at.checked_add(count * size) }
                };
                if flags & 0x200 == 0 {
                    end = add(end, count, usual?)?;
                    continue;
                }
                let [before, width, skipped] =
                    [0x5, 0xF00, 0x100].map(|fields| 4 * (flags & fields).count_ones() as usize);
                for packet in 0..count as usize {
                    end = add(end, 1, field(run, 8 + before + packet * width + skipped, 4)?)?;
                }
            }
        }
        Some(())
    }
}
