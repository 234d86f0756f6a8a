//! `spq merge`: joins the parts of a run into what the unsharded run writes. It checks them all before it writes.

use crate::args::MergeArgs;
use crate::failure::{Failure, Outcome};
use crate::output::{Output, check_distinct};
use crate::part::{LAST_LINE, last_line, parse_first_line};
use spq::{Lines, Shard};
use std::cmp::Ordering;
use std::path::Path;

struct Checked<'a> {
    path: &'a Path,
    shard: Shard,
    run: String,
    bad_lines: u64,
}

/// Reads a part, and passes each line between its first and last to `each`.
fn read<'a>(path: &'a Path, mut each: impl FnMut(&str) -> Outcome) -> Outcome<Checked<'a>> {
    let refused = |cause: &str| Failure::input(format_args!("{} {cause}", path.display()));
    let (mut lines, mut crc) = (Lines::open(path).map_err(Failure::input)?, crc32fast::Hasher::new());
    let first = lines.next().transpose()?.map_or(String::new(), |line| line.text);
    let (shard, run) = parse_first_line(&first).ok_or_else(|| refused("is not the output of a run with --shard"))?;
    crc.update(format!("{first}\n").as_bytes());
    while let Some(line) = lines.next().transpose()? {
        if line.text.starts_with(LAST_LINE) {
            let bad_lines = line
                .text
                .split(' ')
                .nth_back(2)
                .and_then(|count| count.parse().ok())
                .unwrap_or(0);
            if line.text != last_line(crc.finalize(), bad_lines)
                || lines.any(|line| !line.is_ok_and(|line| line.text.trim().is_empty()))
            {
                return Err(refused("is damaged: its last line does not match its content"));
            }
            return Ok(Checked {
                path,
                shard,
                run: run.to_owned(),
                bad_lines,
            });
        }
        let text = line.text + "\n";
        crc.update(text.as_bytes());
        each(&text)?;
    }
    Err(refused("is unfinished: its last line is missing"))
}

/// Compares two fractions.
fn compare((a, b): (u32, u32), (c, d): (u32, u32)) -> Ordering {
    (u64::from(a) * u64::from(d)).cmp(&(u64::from(c) * u64::from(b)))
}

pub fn run(args: &MergeArgs) -> Outcome {
    args.parts
        .iter()
        .try_for_each(|part| check_distinct(&[Some(part), args.output.as_deref()]))?;
    let mut parts = args
        .parts
        .iter()
        .map(|path| read(path, |_| Ok(())))
        .collect::<Outcome<Vec<_>>>()?;
    let start = |part: &Checked| (part.shard.index() - 1, part.shard.count());
    parts.sort_by(|a, b| compare(start(a), start(b)));

    let (mut reached, mut previous) = ((0, 1), parts[0].path.display());
    for part in &parts {
        let (name, shard) = (part.path.display(), part.shard);
        let fault = match compare(start(part), reached) {
            _ if part.run != parts[0].run => Some(format!(
                "{name} and {} are parts of different runs",
                parts[0].path.display()
            )),
            Ordering::Less => Some(format!("{previous} and {name} overlap")),
            Ordering::Greater => Some(format!(
                "there is a gap before {name}: part {}/{} is missing",
                shard.index() - 1,
                shard.count()
            )),
            Ordering::Equal => None,
        };
        fault.map_or(Ok(()), |fault| Err(Failure::Input(fault)))?;
        (reached, previous) = ((shard.index(), shard.count()), name);
    }
    if reached.0 != reached.1 {
        return Err(Failure::input(format_args!(
            "there is a gap after {previous}: part {}/{} is missing",
            reached.0 + 1,
            reached.1
        )));
    }

    let mut output = Output::open(args.output.as_deref())?;
    parts
        .iter()
        .try_for_each(|part| read(part.path, |line| output.write(line)).map(drop))?;
    output.flush()?;
    match parts.iter().fold(0u64, |sum, part| sum.saturating_add(part.bad_lines)) {
        0 => Ok(()),
        count => Err(Failure::input(format_args!(
            "{count} of the table's lines had no results in their shards"
        ))),
    }
}
