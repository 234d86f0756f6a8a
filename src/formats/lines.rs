//! The lines of a text file, however it was saved: UTF-8 or UTF-16, with or without a byte-order mark, and with any
//! line ending. Every reader of text goes through here.

use crate::curve::limits::MAX_TEXT_BYTES;
use crate::error::{Error, ErrorKind, Result};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

/// Room for a curve at its limit and some other fields. The rest of a longer line is not kept.
pub const MAX_LINE: usize = 2 * MAX_TEXT_BYTES;

const LINE_FEED: u16 = b'\n' as u16;
const CARRIAGE_RETURN: u16 = b'\r' as u16;
/// Half of a surrogate pair, which cannot be decoded.
const BROKEN_UNIT: u16 = 0xdc00;
const LONGEST_MARK: u64 = 3;

pub fn too_long() -> Error {
    Error::new(ErrorKind::Limit, "the line is past the limit of 2 MB")
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

/// One line, without its ending.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// From 1.
    pub number: u64,
    /// What could not be decoded is U+FFFD here.
    pub text: String,
    /// Why `text` is not the whole, true line, if it is not.
    pub fault: Option<Error>,
    /// Whether a line ending followed, which only the last line can lack.
    pub terminated: bool,
}

/// An iterator over the [`Line`]s of a file. It holds one at a time.
pub struct Lines {
    reader: Box<dyn BufRead + Send>,
    name: String,
    encoding: Encoding,
    number: u64,
    after_return: bool,
}

impl Lines {
    /// Opens a file.
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| Error::file("read", path.display(), &error))?;
        Self::new(file, &path.display().to_string())
    }

    /// Reads from anywhere. Errors call it by `name`.
    pub fn new(mut reader: impl Read + Send + 'static, name: &str) -> Result<Self> {
        let mut start = Vec::new();
        reader
            .by_ref()
            .take(LONGEST_MARK)
            .read_to_end(&mut start)
            .map_err(|error| Error::file("read", name, &error))?;
        // Text in UTF-8 has no zero bytes, so an ASCII character shows UTF-16 even without its mark.
        let (encoding, mark_length) = match start[..] {
            [0xef, 0xbb, 0xbf] => (Encoding::Utf8, 3),
            [0xff, 0xfe, ..] => (Encoding::Utf16(u16::from_le_bytes), 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16(u16::from_be_bytes), 2),
            [1..=127, 0, ..] => (Encoding::Utf16(u16::from_le_bytes), 0),
            [0, 1..=127, ..] => (Encoding::Utf16(u16::from_be_bytes), 0),
            _ => (Encoding::Utf8, 0),
        };
        let after_mark = io::Cursor::new(start.split_off(mark_length));
        let reader = Box::new(BufReader::new(after_mark.chain(reader)));
        Ok(Self {
            reader,
            name: name.to_owned(),
            encoding,
            number: 0,
            after_return: false,
        })
    }

    /// The name of the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// An error that names this file and a line of it.
    pub fn error(&self, line: u64, cause: impl std::fmt::Display) -> Error {
        Error::new(ErrorKind::BadFile, format!("{}, line {line}: {cause}", self.name))
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        self.reader.by_ref().bytes().next().transpose()
    }

    /// The next code unit.
    fn unit(&mut self) -> io::Result<Option<u16>> {
        let Some(first) = self.byte()? else { return Ok(None) };
        match self.encoding {
            Encoding::Utf8 => Ok(Some(first.into())),
            Encoding::Utf16(join) => Ok(Some(self.byte()?.map_or(BROKEN_UNIT, |second| join([first, second])))),
        }
    }

    fn line(&mut self) -> io::Result<Option<Line>> {
        let mut units = Vec::new();
        let mut terminated = false;
        while !terminated && let Some(unit) = self.unit()? {
            let follows_return = self.after_return;
            self.after_return = unit == CARRIAGE_RETURN;
            match unit {
                LINE_FEED if follows_return => {}
                LINE_FEED | CARRIAGE_RETURN => terminated = true,
                _ if units.len() <= MAX_LINE => units.push(unit),
                _ => {}
            }
        }
        if units.is_empty() && !terminated {
            return Ok(None);
        }
        let text = self.decoded(&units);
        let fault = if units.len() > MAX_LINE {
            Some(too_long())
        } else if text.contains(['\u{fffd}', '\0']) {
            Some(Error::new(
                ErrorKind::Syntax,
                "the line is not text in UTF-8 or UTF-16; save the file as UTF-8",
            ))
        } else {
            None
        };
        self.number += 1;
        // Files that were joined end to end keep their marks.
        let text = text.trim_start_matches('\u{feff}').to_owned();
        Ok(Some(Line {
            number: self.number,
            text,
            fault,
            terminated,
        }))
    }

    fn decoded(&self, units: &[u16]) -> String {
        match self.encoding {
            Encoding::Utf8 => {
                let bytes: Vec<u8> = units.iter().map(|&unit| unit as u8).collect();
                String::from_utf8_lossy(&bytes).into_owned()
            }
            Encoding::Utf16(_) => String::from_utf16_lossy(units),
        }
    }
}

impl Iterator for Lines {
    type Item = Result<Line>;

    fn next(&mut self) -> Option<Result<Line>> {
        self.line()
            .map_err(|error| Error::file("read", &self.name, &error))
            .transpose()
    }
}
