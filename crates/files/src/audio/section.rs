//! A range of a file's bytes, read as if it were the whole file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;

/// Sections of one file share its cursor, so they are used by one thread at a time.
#[derive(Clone)]
pub struct Section {
    file: Arc<File>,
    range: Range<u64>,
    position: u64,
    /// Two bytes that are read in place of the file's own, and where.
    patch: Option<(u64, [u8; 2])>,
}

impl Section {
    pub fn whole(file: File) -> io::Result<Self> {
        Ok(Self { range: 0..(&file).seek(SeekFrom::End(0))?, file: file.into(), position: 0, patch: None })
    }

    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// As much of `range` as there is.
    pub fn part(&self, range: Range<u64>) -> Self {
        let [start, end] = [range.start, range.end].map(|at| self.range.start + at.min(self.len()));
        Self { file: self.file.clone(), range: start..end.max(start), position: 0, patch: None }
    }

    pub fn patched(self, at: u64, bytes: [u8; 2]) -> Self {
        Self { patch: Some((at, bytes)), ..self }
    }

    /// Fewer at the end.
    pub fn bytes(&self, at: u64, count: usize) -> io::Result<Vec<u8>> {
        let mut part = self.part(at..at.saturating_add(count as u64));
        let mut bytes = vec![0; part.len() as usize];
        part.read_exact(&mut bytes).map(|()| bytes)
    }
}

impl Read for Section {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = self.len().saturating_sub(self.position).min(buffer.len() as u64) as usize;
        if wanted == 0 {
            return Ok(0);
        }
        (&*self.file).seek(SeekFrom::Start(self.range.start + self.position))?;
        let count = (&*self.file).read(&mut buffer[..wanted])?;
        for (at, byte) in self.patch.into_iter().flat_map(|(at, bytes)| (at..).zip(bytes)) {
            if (self.position..self.position + count as u64).contains(&at) {
                buffer[(at - self.position) as usize] = byte;
            }
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Section {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(at) => Some(at),
            SeekFrom::End(by) => self.len().checked_add_signed(by),
            SeekFrom::Current(by) => self.position.checked_add_signed(by),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl symphonia::core::io::MediaSource for Section {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.len())
    }
}

pub fn number(bytes: &[u8], big_endian: bool) -> u64 {
    let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
}
