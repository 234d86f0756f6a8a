//! The output of one shard: a first line that says which part of which run it is, and a last line that seals it.
//!
//! ```text
//! # spq part 2/8: traces 1..1000 text: x^4+y^4+z^4
//! # spq end: crc32 0a1b2c3d, 0 bad lines
//! ```

use crate::failure::Outcome;
use crate::output::Output;
use spq::Shard;

pub const FIRST_LINE: &str = "# spq part ";
pub const LAST_LINE: &str = "# spq end: ";

/// The shard and the run that a first line names.
pub fn parse_first_line(text: &str) -> Option<(Shard, &str)> {
    let (shard, run) = text.strip_prefix(FIRST_LINE)?.split_once(": ")?;
    Some((crate::numbers::shard(shard).ok()?, run))
}

/// The checksum is that of all the lines before this one.
pub fn last_line(crc: u32, bad_lines: u64) -> String {
    format!("{LAST_LINE}crc32 {crc:08x}, {bad_lines} bad lines")
}

/// An output that is a part if there is a shard, and otherwise plain.
pub struct Part {
    output: Output,
    /// Until it is written.
    first_line: Option<String>,
    crc: Option<crc32fast::Hasher>,
}

impl Part {
    /// `run` is the same for all the shards of one run, and for no other.
    pub fn new(output: Output, shard: Option<Shard>, run: &str) -> Self {
        Self {
            output,
            first_line: shard.map(|shard| format!("{FIRST_LINE}{shard}: {run}\n")),
            crc: shard.map(|_| crc32fast::Hasher::new()),
        }
    }

    pub fn write(&mut self, text: &str, flush: bool) -> Outcome {
        for text in self.first_line.take().as_deref().into_iter().chain([text]) {
            self.crc.iter_mut().for_each(|crc| crc.update(text.as_bytes()));
            self.output.write(text)?;
        }
        if flush { self.output.flush() } else { Ok(()) }
    }

    pub fn finish(mut self, bad_lines: u64) -> Outcome {
        self.write("", false)?;
        let last = self
            .crc
            .take()
            .map_or(String::new(), |crc| last_line(crc.finalize(), bad_lines) + "\n");
        self.write(&last, true)
    }
}
