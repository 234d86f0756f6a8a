//! A run on one curve.

use crate::args::{BlocksArgs, Source};
use crate::failure::{Failure, Outcome};
use crate::numbers;
use crate::output::Output;
use crate::part::Part;
use crate::progress::{Bar, Tally};
use crate::task::{Task, Work};
use spq::{Curve, Lines, MAX_TEXT_BYTES};

/// The curve of an argument, where `-` stands for all of standard input.
pub fn read_curve(argument: &str) -> Outcome<Curve> {
    if argument != "-" {
        return Ok(Curve::parse(argument)?);
    }
    let (mut lines, mut text) = (
        Lines::new(
            std::io::Read::take(std::io::stdin(), 4 * MAX_TEXT_BYTES as u64),
            "standard input",
        )?,
        Vec::new(),
    );
    while let Some(line) = lines.next().transpose()? {
        text.push(line.fault.map_or(Ok(line.text), Err)?);
    }
    Ok(Curve::parse(&text.join("\n"))?)
}

pub fn run(task: &Task, source: &Source) -> Outcome {
    if (source.shard.is_some() || source.blocks.is_some()) && !matches!(task.work, Work::Primes { .. }) {
        return Err(Failure::input(
            "this command can be sharded only over a table, with --input",
        ));
    }
    let curve = read_curve(
        source
            .curve
            .as_deref()
            .ok_or_else(|| Failure::input("give a CURVE, or a table with --input"))?,
    )?;
    let (bar, mut tally) = (Bar::new(), Tally::default());
    let options = bar
        .follow(source.common.options()?)
        .checkpoint(source.checkpoint.clone())
        .shard(source.shard)
        .blocks(source.blocks.clone());
    let mut part = Part::new(
        Output::open(source.common.output.as_deref())?,
        source.shard,
        &format!("{}: {curve}", task.description()),
    );
    task.run(&curve, &options, source.shard, &mut tally, &mut |text, flush| {
        if flush {
            bar.aside(|| part.write(text, true))
        } else {
            part.write(text, false)
        }
    })?;
    drop(bar);
    tally.report(&source.common, &options);
    part.finish(0)
}

pub fn write_block(args: &BlocksArgs) -> Outcome {
    let options = args.common.options()?.shard(args.shard).blocks(args.blocks.clone());
    Ok(read_curve(&args.curve)?.write_block(numbers::range(&args.range).map_err(Failure::Input)?, &options)?)
}
