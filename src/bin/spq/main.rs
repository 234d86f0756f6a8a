//! The `spq` command: arguments, progress and the exit status. It uses only the public interface of the library.

mod args;
mod commands;
mod failure;
mod line;
mod manual;
mod notes;
mod numbers;
mod operands;
mod paths;
mod progress;

use args::{Cli, Command, PrimesArgs, ReportArgs};
use clap::CommandFactory;
use spq::{Quantity, Result, Task};
use std::process::ExitCode;

fn rows(quantity: Quantity, args: &PrimesArgs) -> Result<()> {
    commands::run(operands::primes(quantity, args)?, args.format, &args.source, None)
}

fn report(task: Task, args: &ReportArgs) -> Result<()> {
    commands::run(task, args.format, &args.source, None)
}

fn of_curve_alone(task: Task, args: &ReportArgs) -> Result<()> {
    operands::check_no_second(&args.source)?;
    report(task, args)
}

fn run() -> Result<()> {
    match line::parse()? {
        Command::Traces(args) => rows(Quantity::Traces, &args),
        Command::Matrices(args) => rows(Quantity::Matrices, &args),
        Command::Lpolys(args) => rows(Quantity::Lpolys, &args),
        Command::Count(args) => report(operands::count(&args)?, &args.report),
        Command::Groups(args) => rows(Quantity::Groups, &args),
        Command::Torsion(args) => report(operands::torsion(&args)?, &args.report),
        Command::Info(args) => of_curve_alone(Task::Info, &args),
        Command::Conductor(args) => of_curve_alone(Task::Conductor, &args),
        Command::Euler(args) => of_curve_alone(Task::Euler(args.prime), &args.report),
        Command::Minimal(args) => of_curve_alone(Task::Minimal, &args),
        Command::Dirichlet(args) => report(operands::dirichlet(&args)?, &args.report),
        Command::Hash(args) => report(operands::hash(&args)?, &args.report),
        Command::Moments(args) => commands::run(
            operands::moments(&args)?,
            args.report.format,
            &args.report.source,
            args.plot.as_deref(),
        ),
        Command::Lpdata(args) => commands::lpdata(&args),
        Command::Blocks(args) => commands::blocks(&args),
        Command::Carries(args) => commands::carries(&args),
        Command::Merge(args) => commands::merge(&args),
        Command::Verify(args) => commands::verify(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "spq", &mut script);
            commands::print(None, &String::from_utf8_lossy(&script))
        }
        Command::Manual => commands::print(None, &manual::page()),
    }
}

fn main() -> ExitCode {
    failure::exit_status(run())
}
