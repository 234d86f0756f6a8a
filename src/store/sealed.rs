//! Files that are written whole or not at all, and that say what they are for. Checkpoints and blocks are such files.
//!
//! `docs/formats.md` has the layout: a magic line, a format version, a description in text, a journal, a state and a
//! CRC-32. The journal only grows, and the state is replaced at each save.

use super::wire::{read_number, write_number};
use crate::error::{Error, ErrorKind, Result};
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::ops::Range;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

const MAGIC: &[u8] = b"spq saved work\n";
const VERSION: u64 = 1;
const CHECKSUM: u64 = 4;
const MAX_DESCRIPTION: u64 = 1 << 20;

/// Some bytes of a file, which stay readable when a newer file takes its name.
#[derive(Clone)]
pub struct Section(Arc<File>, Range<u64>);

impl Read for Section {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = buffer.len().min((self.1.end - self.1.start) as usize);
        self.0
            .read_at(&mut buffer[..wanted], self.1.start)
            .inspect(|&count| self.1.start += count as u64)
    }
}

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

pub type Writer<'a> = Summed<BufWriter<&'a File>>;

pub struct Sealed {
    path: PathBuf,
    description: String,
    /// The journal and the state on the disk.
    saved: Option<(Section, Section)>,
    /// What the next save adds to the journal.
    pub pending: Vec<u8>,
    opened: Instant,
    due: Instant,
}

impl Sealed {
    /// Checks all of the file at `path`, if there is one. `description` is lines of "key: value", and must be the file's.
    pub fn open(path: &Path, description: &str) -> Result<Self> {
        let now = Instant::now();
        let mut sealed = Self {
            path: path.to_owned(),
            description: description.to_owned(),
            saved: None,
            pending: Vec::new(),
            opened: now,
            due: now,
        };
        match fs::metadata(path).and_then(|metadata| metadata.is_file().then(|| File::open(path)).transpose()) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(sealed.unreadable(&error)),
            Ok(None) => return Err(sealed.refused("it is not a regular file")),
            Ok(Some(file)) => {
                sealed.saved = Some(
                    sealed
                        .sections(Arc::new(file))
                        .map_err(|error| sealed.unreadable(&error))??,
                )
            }
        }
        Ok(sealed)
    }

    fn refused(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(
            ErrorKind::BadFile,
            format!("{} is refused and left alone: {cause}", self.path.display()),
        )
    }

    /// The error for a failure to read or to understand the file.
    pub fn unreadable(&self, error: &io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => {
                self.refused(format_args!("it is damaged ({error})"))
            }
            _ => Error::file("read", self.path.display(), error),
        }
    }

    /// The error for a failure to write the file.
    pub fn unwritable(&self) -> impl Fn(io::Error) -> Error + use<> {
        let name = self.path.display().to_string();
        move |error| Error::file("write", &name, &error)
    }

    fn sections(&self, file: Arc<File>) -> io::Result<Result<(Section, Section)>> {
        let length = file.metadata()?.len();
        let (mut rest, mut magic) = (
            Section(Arc::clone(&file), 0..length.saturating_sub(CHECKSUM)),
            Vec::new(),
        );
        let mut whole = rest.clone();
        rest.by_ref().take(MAGIC.len() as u64).read_to_end(&mut magic)?;
        if magic != MAGIC {
            return Ok(Err(self.refused("it is not a checkpoint or a block of spq")));
        }
        let (mut summed, mut stored) = (Summed::new(io::sink()), [0; CHECKSUM as usize]);
        io::copy(&mut BufReader::with_capacity(1 << 16, &mut whole), &mut summed)?;
        file.read_exact_at(&mut stored, length - CHECKSUM)?;
        if summed.crc.finalize().to_le_bytes() != stored {
            return Ok(Err(self.refused("it is damaged (its checksum is wrong)")));
        }
        let version = read_number(&mut rest)?;
        if version != VERSION {
            return Ok(Err(self.refused(format_args!(
                "it has format version {version}, and this spq reads {VERSION}"
            ))));
        }
        let (mut description, size) = (String::new(), read_number(&mut rest)?);
        rest.by_ref()
            .take(size.min(MAX_DESCRIPTION))
            .read_to_string(&mut description)?;
        if description != self.description {
            let theirs = description
                .lines()
                .find(|line| !self.description.lines().any(|ours| ours == *line));
            return Ok(Err(self.refused(format_args!(
                "it belongs to another run ({:.200})",
                theirs.unwrap_or("another kind").escape_debug().to_string()
            ))));
        }
        let journal = read_number(&mut rest)?;
        let Range { start, end } = rest.1;
        Ok(match start.checked_add(journal).filter(|&middle| middle <= end) {
            Some(middle) => Ok((Section(Arc::clone(&file), start..middle), Section(file, middle..end))),
            None => Err(self.refused("it is damaged (its journal is too long)")),
        })
    }

    /// Readers of the journal and of the state, if the file exists.
    pub fn contents(&self) -> Option<(BufReader<Section>, BufReader<Section>)> {
        self.saved
            .clone()
            .map(|(journal, state)| (BufReader::new(journal), BufReader::with_capacity(1 << 16, state)))
    }

    /// Whether it is time to save: often at first, then every minute, and never for over a twentieth of the time.
    pub fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    /// Replaces the file in one step. After a failure the old one is still there.
    pub fn save(&mut self, state: impl FnOnce(&mut Writer) -> Result<()>) -> Result<()> {
        let (started, unwritable) = (Instant::now(), self.unwritable());
        let mut name = self.path.clone().into_os_string();
        name.push(".spq-new");
        let temporary = PathBuf::from(name);
        let file = Arc::new(claim(&temporary).map_err(&unwritable)?);
        let (journal, state) = self
            .fill(&file, state)
            .inspect_err(|_| drop(fs::remove_file(&temporary)))?;
        fs::rename(&temporary, &self.path).map_err(&unwritable)?;
        // The new name lasts through a power cut only once the folder is written. Not every file system can do that.
        let _ = File::open(self.path.with_file_name(".")).and_then(|folder| folder.sync_all());
        self.saved = Some((Section(Arc::clone(&file), journal), Section(file, state)));
        self.pending.clear();
        let interval = (self.opened.elapsed() / 50).clamp(Duration::from_millis(100), Duration::from_secs(60));
        self.due = Instant::now() + interval.max(20 * started.elapsed());
        Ok(())
    }

    /// Where the journal and the state went.
    fn fill(&self, file: &File, state: impl FnOnce(&mut Writer) -> Result<()>) -> Result<(Range<u64>, Range<u64>)> {
        let (mut out, mut old) = (
            Summed::new(BufWriter::with_capacity(1 << 16, file)),
            self.saved.clone().map(|saved| saved.0),
        );
        let length = old.as_ref().map_or(0, |old| old.1.end - old.1.start) + self.pending.len() as u64;
        let mut head = || {
            out.write_all(MAGIC)?;
            write_number(&mut out, VERSION)?;
            write_number(&mut out, self.description.len() as u64)?;
            out.write_all(self.description.as_bytes())?;
            write_number(&mut out, length)?;
            old.iter_mut().try_for_each(|old| io::copy(old, &mut out).map(drop))?;
            out.write_all(&self.pending)
        };
        head().map_err(self.unwritable())?;
        let middle = out.bytes;
        state(&mut out)?;
        let Summed { mut inner, crc, bytes } = out;
        inner
            .write_all(&crc.finalize().to_le_bytes())
            .and_then(|()| inner.flush())
            .and_then(|()| file.sync_all())
            .map_err(self.unwritable())?;
        Ok((middle - length..middle, middle..bytes))
    }
}

/// Opens and empties the temporary file, unless another run is writing it.
fn claim(path: &Path) -> io::Result<File> {
    let file = OpenOptions::new()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)?;
    // The other run may have renamed it between our opening and our locking.
    if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))
        || fs::metadata(path)?.ino() != file.metadata()?.ino()
    {
        return Err(io::Error::other("another run is writing it"));
    }
    file.set_len(0).map(|()| file)
}
