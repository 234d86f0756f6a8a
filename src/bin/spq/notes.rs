//! What the command says on standard error besides its failures: options that have no effect, and what ran.

use crate::args::{Common, Source};
use crate::failure::note;
use spq::{Curve, Kernel, Options, Summary, Task, TraceHasher, Usage};
use std::fmt::Display;
use std::path::Path;

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

pub fn no_effect(option: &str, reason: impl Display) {
    warn(format_args!("{option} has no effect: {reason}"));
}

/// Warns of the options that a task does not use.
pub fn about_task(task: &Task, source: &Source) {
    let always_factors = matches!(task, Task::Info | Task::Conductor | Task::Euler(None) | Task::Minimal);
    if !always_factors {
        about_factoring(&source.common);
    }
    let is_quick = always_factors || matches!(task, Task::Hash(_) | Task::Euler(_) | Task::Torsion(_) | Task::Count(_));
    if is_quick && source.checkpoint.is_some() && source.input.is_none() {
        no_effect(
            "--checkpoint",
            "this command saves its work only between the curves of a table",
        );
    }
    let (factors, used) = match task {
        Task::Euler(None) => return about_algorithm(&source.common, "a bad prime has methods of its own"),
        Task::Info | Task::Conductor | Task::Minimal => {
            let reason = "this command counts no points";
            if source.common.kernel.0.is_some() {
                no_effect("--kernel", reason);
            }
            return about_algorithm(&source.common, reason);
        }
        Task::Dirichlet(n, factors) => (factors, 0..=*n),
        Task::Hash(factors) => (factors, TraceHasher::PRIMES),
        _ => return,
    };
    for p in factors.primes().filter(|p| !used.contains(p)) {
        let reason = format!(
            "only the primes from {} to {} are used",
            used.start().max(&2),
            used.end()
        );
        no_effect(&format!("--euler at {p}"), reason);
    }
}

/// For a command that factors only to find a minimal model.
pub fn about_factoring(common: &Common) {
    let reason = "this command factors nothing without --minimal";
    if !common.minimal && !common.primes.is_empty() {
        no_effect("--primes", reason);
    }
    if !common.minimal && common.factor_seconds.is_some() {
        no_effect("--factor-seconds", reason);
    }
}

pub fn about_known_primes(common: &Common, curve: &Curve) {
    for p in common.primes.iter().filter(|p| !(curve.discriminant() % p).is_zero()) {
        no_effect(&format!("--primes {p}"), "it does not divide the discriminant");
    }
}

/// For a command that takes neither a recurrence nor a method.
pub fn about_algorithm(common: &Common, reason: &str) {
    if common.recurrence.0.is_some() {
        no_effect("--recurrence", reason);
    }
    if common.method.0.is_some() {
        no_effect("--method", reason);
    }
}

pub fn about_threads(asked: Option<usize>, options: &Options) {
    let running = options.thread_count();
    if let Some(asked) = asked.filter(|&asked| asked > running) {
        warn(format_args!(
            "there is memory and address space for only {running} of the {asked} threads"
        ));
    }
}

pub fn about_processor(asked: Option<Kernel>) {
    if cfg!(target_arch = "x86_64") && asked.is_none() && Kernel::supported().next() == Some(Kernel::Portable) {
        warn(
            "this processor shows no AVX2 with FMA, so ranges take several times as long. \
             A virtual machine may be hiding them. --kernel portable leaves out this warning",
        );
    }
}

pub fn about_plot(path: &Path) {
    if let Some(ending) = path.extension().filter(|ending| !ending.eq_ignore_ascii_case("svg")) {
        warn(format_args!(
            "{} will be SVG, and not {}: --plot writes no other format",
            path.display(),
            ending.display()
        ));
    }
}

/// With `--verbose`, says what ran.
pub fn report(common: &Common, options: &Options, summary: &Summary) {
    if !common.verbose {
        return;
    }
    let kernel = common
        .kernel
        .0
        .or(Kernel::supported().next())
        .unwrap_or(Kernel::Portable);
    let megabytes = options.memory_limit() >> 20;
    note(format_args!(
        "kernel {}, threads {}, memory limit {megabytes} MB",
        kernel.name(),
        options.thread_count()
    ));
    if summary.titles > 0 {
        note(format_args!(
            "{} of the table's first rows were taken for titles or its header",
            summary.titles
        ));
    }
    for Usage {
        recurrence,
        method,
        primes,
        first,
        last,
        ..
    } in &summary.usage
    {
        let what = match (recurrence, method) {
            (Some(recurrence), Some(method)) => format!("recurrence {}, method {}", recurrence.name(), method.name()),
            (_, Some(method)) => format!("method {}", method.name()),
            (_, None) => "the definition".to_owned(),
        };
        note(format_args!("{what}: {primes} of the primes, from {first} to {last}"));
    }
}
