//! The CRC-32 of what is written.

use std::io::{self, Write};

/// A writer that keeps the checksum and the count of what passes through it.
pub struct Summed<W> {
    pub inner: W,
    pub crc: crc32fast::Hasher,
    pub bytes: u64,
}

impl<W> Summed<W> {
    pub fn new(inner: W) -> Self {
        Self {
            inner,
            crc: crc32fast::Hasher::new(),
            bytes: 0,
        }
    }
}

impl<W: Write> Write for Summed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.inner.write(bytes)?;
        self.crc.update(&bytes[..count]);
        self.bytes += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
