//! Each command: a call of the library, with its progress bar and its last words.

use crate::args::{BlocksArgs, CarriesArgs, Common, LpdataArgs, MergeArgs, Source, VerifyArgs};
use crate::failure::bad_input;
use crate::paths::check_distinct;
use crate::progress::Bar;
use crate::{notes, operands};
use spq::{Curve, Error, ErrorKind, Format, LpdataFlags, LpdataRun, Method, Result, Run, Summary, Task, Verifier};
use std::path::{Path, PathBuf};

/// What a message calls the file at `path`.
fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// The path `-`, if the curve comes from standard input.
fn as_input(curve: Option<&str>) -> Option<&Path> {
    curve.filter(|curve| *curve == "-").map(Path::new)
}

/// Writes some text to a file or to standard output.
pub fn print(path: Option<&Path>, text: &str) -> Result<()> {
    let mut output = Bar::new().output(path)?;
    output.write(text)?;
    output.finish()
}

/// A command on one curve or on a table.
pub fn run(task: Task, format: Format, source: &Source, plot: Option<&Path>) -> Result<()> {
    let output = source.common.output.as_deref();
    let input = source.input.as_deref().or(as_input(source.curve.as_deref()));
    check_distinct(input, &[output, source.checkpoint.as_deref(), plot])?;
    let curve = match (&source.input, &source.curve) {
        (Some(_), _) => None,
        (None, Some(text)) => Some(operands::curve(text)?),
        (None, None) => return Err(bad_input("give a CURVE, or a table with --input")),
    };
    let options = operands::options(&source.common)?;
    let options = options
        .checkpoint(source.checkpoint.clone())
        .shard(source.shard)
        .blocks(source.blocks.clone());
    notes::about_task(&task, source);
    if let Some(curve) = &curve {
        notes::about_known_primes(&source.common, curve);
    }
    if let Some(plot) = plot {
        notes::about_plot(plot);
    }

    let bar = Bar::new();
    let output = bar.output(output)?;
    let picture = plot.map(|path| bar.output(Some(path))).transpose()?;
    let run = Run::new(task, format, &bar.follow(options.clone()))
        .plot(picture)
        .minimal(source.common.minimal);
    let table = source.input.as_deref().unwrap_or(Path::new("-"));
    let summary = match &curve {
        Some(curve) => run.on_curve(curve, output)?,
        None => run.on_table(table, source.column.clone(), output, |fault| bar.note(fault))?,
    };
    bar.clear();
    notes::report(&source.common, &options, &summary);
    if summary.bad_lines == 0 {
        return Ok(());
    }
    let kind = if summary.failed_lines == 0 {
        ErrorKind::BadFile
    } else {
        ErrorKind::File
    };
    let message = format!(
        "{} of the {} lines of {} had no results",
        summary.bad_lines,
        summary.lines,
        name_of(table)
    );
    Err(Error::new(kind, message))
}

/// Warns of the options that mean nothing to a stage before the last.
fn note_unused_in_stage(command: &str, format: Option<Format>, common: &Common) {
    let reason = format!("{command} writes only into its folder");
    if format.is_some() {
        notes::no_effect("--format", &reason);
    }
    if common.output.is_some() {
        notes::no_effect("--output", &reason);
    }
    notes::about_factoring(common);
}

pub fn blocks(args: &BlocksArgs) -> Result<()> {
    let options = operands::options(&args.common)?
        .shard(args.shard)
        .blocks(args.blocks.clone());
    note_unused_in_stage("blocks", args.format, &args.common);
    let curve = operands::model(operands::curve(&args.curve)?, &args.common, &options)?;
    curve.write_block(operands::range(&args.range)?, &options)?;
    notes::report(&args.common, &options, &Summary::default());
    Ok(())
}

pub fn carries(args: &CarriesArgs) -> Result<()> {
    let options = operands::options(&args.common)?;
    note_unused_in_stage("carries", args.format, &args.common);
    let curve = operands::model(operands::curve(&args.curve)?, &args.common, &options)?;
    let range = operands::range(&args.range)?;
    let is_written = curve.write_carries(range, args.shards, &args.blocks, &Bar::new().follow(options.clone()))?;
    if !is_written {
        notes::warn("no shard's carry fits in this memory, so each shard will read all the blocks below it");
    }
    notes::report(&args.common, &options, &Summary::default());
    Ok(())
}

pub fn merge(args: &MergeArgs) -> Result<()> {
    check_distinct(args.parts.iter().map(PathBuf::as_path), &[args.output.as_deref()])?;
    match spq::merge(&args.parts, Bar::new().output(args.output.as_deref())?)? {
        0 => Ok(()),
        count => Err(bad_input(format_args!(
            "{count} of the table's lines had no results in their shards"
        ))),
    }
}

pub fn verify(args: &VerifyArgs) -> Result<()> {
    let curve_input = as_input(args.curve.as_deref());
    if curve_input == Some(&args.file) {
        return Err(bad_input("standard input cannot be both the results and the curve"));
    }
    let inputs = [Some(&*args.file), args.input.as_deref(), curve_input];
    check_distinct(inputs.into_iter().flatten(), &[args.common.output.as_deref()])?;
    let options = operands::options(&args.common)?;
    notes::about_algorithm(&args.common, "verify chooses its own, to differ from the run's");

    let bar = Bar::new();
    let verified = Verifier::new(&bar.follow(options.clone()))
        .curve(args.curve.as_deref().map(operands::curve).transpose()?)
        .table(args.input.clone(), args.column.clone())
        .range(args.range.as_deref().map(operands::range).transpose()?)
        .euler_factors(operands::euler_factors(&args.euler, args.input.is_some())?)
        .minimal(args.common.minimal)
        .sample(args.sample, args.seed)
        .verify(&args.file)?;
    bar.clear();
    notes::report(&args.common, &options, &Summary::default());
    let name = name_of(&args.file);
    let verdict = format!(
        "{name}: {} of its {} results were computed again, and agree\n",
        verified.recomputed, verified.results
    );
    print(args.common.output.as_deref(), &verdict)
}

pub fn lpdata(args: &LpdataArgs) -> Result<()> {
    // smalljac takes `[A..B]` too, and reads `BeK` as B to the power K.
    let bare_range = args
        .range
        .strip_prefix('[')
        .and_then(|text| text.strip_suffix(']'))
        .unwrap_or(&args.range);
    let primes = operands::range(&bare_range.replace(['e', 'E'], "^"))?;
    let flags = LpdataFlags::from_bits_truncate(args.flags);
    let options = operands::options(&args.common)?;
    notes::about_factoring(&args.common);
    let mut text = args.curve.clone();
    if args.common.minimal {
        text = operands::model(Curve::parse_smalljac(&text)?, &args.common, &options)?.to_string();
    }
    let mut run = LpdataRun::new(&text, primes, flags)?;
    if let (Some(jobs), Some(job)) = (args.jobs, args.job) {
        run = run.job(jobs, job)?;
    }
    check_distinct([], &[Some(&run.path(&args.prefix)), args.common.output.as_deref()])?;
    if flags.contains(LpdataFlags::HW_DISABLE) && args.common.method.0.is_some_and(|method| method != Method::Sqrt) {
        notes::no_effect("--method", "the flag 16 chooses sqrt");
    }
    if flags.contains(LpdataFlags::A1_ONLY | LpdataFlags::A1_ONLY_SQRT) {
        notes::no_effect("the flag 2", "the flag 8 says where a1 is enough");
    }

    let bar = Bar::new();
    let written = run.write(&args.prefix, &bar.follow(options.clone()))?;
    bar.clear();
    notes::report(&args.common, &options, &written.summary);
    let mut text = format!("trace sum is {}\n", written.trace_sum);
    text += &format!("Processed {} primes\n", written.rows);
    text += &format!("Output written to file {}\n", written.path.display());
    print(args.common.output.as_deref(), &text)
}
