//! A run on a table of curves. Threads take whole curves, and only a short window of lines is ever in memory.

use crate::args::Source;
use crate::failure::{Failure, Outcome, note};
use crate::format::Format;
use crate::output::Output;
use crate::part::Part;
use crate::progress::{Bar, Tally};
use crate::task::Task;
use spq::unstable::{Sealed, Summed, read_number, write_number};
use spq::{Entry, Lines, MIN_MEMORY, Options, Table};
use std::io::{self, BufRead};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, SyncSender, TryRecvError};
use std::sync::{Arc, Mutex};

/// The lines that may be under way for each thread.
const WINDOW: usize = 16;
/// The pieces of output that a line may have waiting, each of about this many bytes.
const PIECES: usize = 16;
const PIECE_BYTES: usize = 1 << 14;

enum Message {
    Text(String),
    End(Outcome<Tally>),
}

/// A line's number and its messages, or a failure to read the table.
type Pending = spq::Result<(u64, Receiver<Message>)>;

fn run_entry(task: &Task, entry: &Entry, options: &Options, to: &SyncSender<Message>) -> Outcome<Tally> {
    let ((label, curve), mut tally, mut text) = (entry.parse()?, Tally::default(), String::new());
    let (prefix, skipped) = if task.format == Format::Json {
        (format!("{{\"label\":{},", serde_json::Value::from(label)), 1)
    } else {
        (label + ":", 0)
    };
    task.run(&curve, options, None, &mut tally, &mut |lines, pause| {
        text.extend(lines.split_inclusive('\n').flat_map(|line| [&prefix, &line[skipped..]]));
        if !text.is_empty() && (pause || text.len() > PIECE_BYTES) {
            to.send(Message::Text(std::mem::take(&mut text)))
                .map_err(|_| Failure::ClosedPipe)?;
        }
        Ok(())
    })?;
    Ok(tally)
}

/// Starts the threads, and returns the lines in their order. The threads end with the process.
fn start(
    task: Task,
    entries: impl Iterator<Item = spq::Result<Entry>> + Send + 'static,
    workers: usize,
    options: Options,
) -> Outcome<Receiver<Pending>> {
    let (order, pending) = mpsc::sync_channel(WINDOW * workers);
    let (task, queue) = (Arc::new(task), Arc::new(Mutex::new((entries, order))));
    for _ in 0..workers {
        let (task, queue, options) = (Arc::clone(&task), Arc::clone(&queue), options.clone());
        // A line takes its place in the order under the lock that it is read under.
        let take = move || {
            let (entries, order) = &mut *queue.lock().ok()?;
            let (entry, (to, from)) = (entries.next()?, mpsc::sync_channel(PIECES));
            order
                .send(entry.as_ref().map(|entry| (entry.line, from)).map_err(Clone::clone))
                .ok()?;
            Some((entry.ok()?, to))
        };
        let work = move || {
            std::iter::from_fn(take)
                .try_for_each(|(entry, to)| to.send(Message::End(run_entry(&task, &entry, &options, &to))).ok())
        };
        std::thread::Builder::new()
            .spawn(work)
            .map_err(|error| Failure::Other(format!("cannot start a thread: {error}")))?;
    }
    Ok(pending)
}

/// The next message. If it must be waited for, the output is flushed first.
fn receive<T>(from: &Receiver<T>, part: &mut Part, started: bool) -> Outcome<Option<T>> {
    match from.try_recv() {
        Err(TryRecvError::Empty) if started => part.write("", true).map(|()| from.recv().ok()),
        Err(TryRecvError::Empty) => Ok(from.recv().ok()),
        received => Ok(received.ok()),
    }
}

/// The entries of a file and its checksum, from a first reading.
fn survey(path: &Path) -> Outcome<(u64, u32)> {
    let (count, mut sum) = (
        Table::new(Lines::open(path)?).try_fold(0, |count, entry| entry.map(|_| count + 1))?,
        Summed::new(io::sink()),
    );
    std::fs::File::open(path)
        .and_then(|mut file| io::copy(&mut file, &mut sum))
        .map_err(|error| Failure::input(format_args!("cannot read {}: {error}", path.display())))?;
    Ok((count, sum.crc.finalize()))
}

/// How far a run has got. A checkpoint keeps this as its state, and the output as its journal.
#[derive(Default)]
struct Counts {
    done: u64,
    bad: u64,
}

impl Counts {
    fn resume(file: &Sealed, part: &mut Part) -> Outcome<Self> {
        let Some((journal, mut state)) = file.contents() else {
            return Ok(Self::default());
        };
        let mut number = || read_number(&mut state).map_err(|error| file.unreadable(&error));
        let counts = Self {
            done: number()?,
            bad: number()?,
        };
        journal
            .lines()
            .try_for_each(|line| part.write(&(line.map_err(|error| file.unreadable(&error))? + "\n"), false))?;
        Ok(counts)
    }

    fn save(&self, file: &mut Sealed) -> Outcome {
        let unwritable = file.unwritable();
        Ok(file.save(|out| {
            write_number(out, self.done)
                .and_then(|()| write_number(out, self.bad))
                .map_err(unwritable)
        })?)
    }
}

pub fn run(task: Task, path: &Path, source: &Source) -> Outcome {
    let (options, is_stdin) = (source.common.options()?, path.as_os_str() == "-");
    if !matches!(task.format, Format::Text | Format::Json) {
        return Err(Failure::input(
            "only the formats text and json have room for a table's labels",
        ));
    }
    task.check(&options)?;
    let lines = if is_stdin {
        Lines::new(io::stdin(), "standard input")
    } else {
        Lines::open(path)
    }
    .map_err(Failure::input)?;
    let (name, surveyed) = (
        lines.name().to_owned(),
        (!is_stdin && path.is_file()).then(|| survey(path)).transpose()?,
    );
    if surveyed.is_none() && (source.shard.is_some() || source.checkpoint.is_some()) {
        return Err(Failure::input(
            "--shard and --checkpoint need the table to be a regular file",
        ));
    }
    let (total, crc) = surveyed.unwrap_or((u64::MAX, 0));
    let (own, run) = (
        source.shard.map_or(0..total, |shard| shard.of(total)),
        format!("{}: a table of {total} lines, crc32 {crc:08x}", task.description()),
    );
    let description = format!("kind: table\nrun: {run}\nlines: {}..{}\n", own.start, own.end);
    let mut checkpoint = source
        .checkpoint
        .as_deref()
        .map(|path| Sealed::open(path, &description))
        .transpose()?;
    let mut part = Part::new(Output::open(source.common.output.as_deref())?, source.shard, &run);
    let mut counts = checkpoint
        .as_ref()
        .map_or(Ok(Counts::default()), |file| Counts::resume(file, &mut part))?;

    // The threads and the memory are divided among the curves that run side by side.
    let (left, threads, memory) = (
        (own.end - own.start).saturating_sub(counts.done),
        options.thread_count() as u64,
        options.memory_limit(),
    );
    let workers = threads.min(left).min(memory / 2 / MIN_MEMORY).max(1);
    let share = options
        .clone()
        .threads((threads / workers) as usize)
        .memory((memory / 8 * 7 / workers).max(MIN_MEMORY));
    let entries = Table::new(lines)
        .skip(own.start.saturating_add(counts.done) as usize)
        .take(left as usize);
    let pending = start(task, entries, workers as usize, share)?;

    let (bar, mut tally, mut started, mut only_input_faults) = (Bar::new(), Tally::default(), false, true);
    while let Some((line, messages)) = receive(&pending, &mut part, started)?.transpose()? {
        loop {
            match receive(&messages, &mut part, started)? {
                Some(Message::Text(text)) => {
                    checkpoint.iter_mut().for_each(|file| file.pending.extend(text.bytes()));
                    let on_screen = bar.is_visible();
                    bar.aside(|| part.write(&text, on_screen))?;
                    started = true;
                    continue;
                }
                Some(Message::End(Ok(own))) => tally.merge(own),
                Some(Message::End(Err(Failure::Input(cause)))) => {
                    bar.aside(|| note(format_args!("{name}, line {line}: {cause}")));
                    counts.bad += 1;
                }
                // Another try may succeed, so a checkpoint must not record this line as done.
                Some(Message::End(Err(Failure::Other(cause)))) if checkpoint.is_none() => {
                    bar.aside(|| note(format_args!("{name}, line {line}: {cause}")));
                    (counts.bad, only_input_faults) = (counts.bad + 1, false);
                }
                Some(Message::End(Err(Failure::Other(cause)))) => {
                    return Err(Failure::Other(format!("{name}, line {line}: {cause}")));
                }
                _ => return Err(Failure::Other(format!("internal error at {name}, line {line}"))),
            }
            break;
        }
        counts.done += 1;
        bar.set(counts.done as f64 / (own.end - own.start) as f64);
        checkpoint
            .iter_mut()
            .filter(|file| file.is_due() || file.pending.len() > 1 << 22)
            .try_for_each(|file| counts.save(file))?;
    }
    drop(bar);
    checkpoint.iter_mut().try_for_each(|file| counts.save(file))?;
    tally.report(&source.common, &options);
    part.finish(counts.bad)?;
    let summary = format!("{} of the {} lines of {name} had no results", counts.bad, counts.done);
    match counts.bad {
        0 => Ok(()),
        _ if only_input_faults => Err(Failure::Input(summary)),
        _ => Err(Failure::Other(summary)),
    }
}
