//! The `spq` command.

mod args;
mod failure;
mod format;
mod info;
mod lpdata;
mod numbers;
mod output;
mod primes;
mod progress;

use args::Command;
use failure::Outcome;
use format::Quantity;
use std::process::ExitCode;

fn run() -> Outcome {
    match args::parse()? {
        Command::Traces(args) => primes::run(Quantity::Traces, &args),
        Command::Matrices(args) => primes::run(Quantity::Matrices, &args),
        Command::Lpolys(args) => primes::run(Quantity::Lpolys, &args),
        Command::Info(args) => info::run(&args),
        Command::Lpdata(args) => lpdata::run(&args),
        Command::Completions { shell } => {
            let (mut script, mut output) = (Vec::new(), output::Output::open(None)?);
            clap_complete::generate(shell, &mut <args::Cli as clap::CommandFactory>::command(), "spq", &mut script);
            output.write(&String::from_utf8_lossy(&script)).and_then(|()| output.flush())
        }
    }
}

fn main() -> ExitCode {
    run().map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
