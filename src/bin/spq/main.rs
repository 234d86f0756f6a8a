//! The `spq` command.

mod args;
mod failure;
mod format;
mod lpdata;
mod merge;
mod numbers;
mod output;
mod part;
mod plot;
mod progress;
mod reports;
mod single;
mod table;
mod task;
mod verify;

use args::{Cli, Command, Source};
use clap::CommandFactory;
use failure::Outcome;
use format::Quantity;
use output::Output;
use std::process::ExitCode;
use task::Task;

fn run_task(task: Task, source: &Source) -> Outcome {
    output::check_distinct(&[
        source.input.as_deref(),
        source.common.output.as_deref(),
        source.checkpoint.as_deref(),
        task.plot(),
    ])?;
    match &source.input {
        Some(path) => table::run(task, path, source),
        None => single::run(&task, source),
    }
}

fn run() -> Outcome {
    match args::parse()? {
        Command::Traces(args) => run_task(Task::primes(Quantity::Traces, &args)?, &args.source),
        Command::Matrices(args) => run_task(Task::primes(Quantity::Matrices, &args)?, &args.source),
        Command::Lpolys(args) => run_task(Task::primes(Quantity::Lpolys, &args)?, &args.source),
        Command::Info(args) => run_task(Task::info(&args)?, &args.source),
        Command::Dirichlet(args) => run_task(Task::dirichlet(&args)?, &args.report.source),
        Command::Hash(args) => run_task(Task::hash(&args)?, &args.report.source),
        Command::Moments(args) => run_task(Task::moments(&args)?, &args.report.source),
        Command::Lpdata(args) => lpdata::run(&args),
        Command::Blocks(args) => single::write_block(&args),
        Command::Merge(args) => merge::run(&args),
        Command::Verify(args) => verify::run(&args),
        Command::Completions { shell } => {
            let (mut script, mut output) = (Vec::new(), Output::open(None)?);
            clap_complete::generate(shell, &mut Cli::command(), "spq", &mut script);
            output
                .write(&String::from_utf8_lossy(&script))
                .and_then(|()| output.flush())
        }
    }
}

fn main() -> ExitCode {
    run().map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
