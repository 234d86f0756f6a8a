//! The arguments. Their doc comments are the help.

use crate::failure::{Failure, Outcome};
use crate::format::Format;
use crate::numbers;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, Parser, Subcommand};
use spq::{Kernel, Method, Options, Recurrence};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Count points on smooth plane quartics
#[derive(Parser)]
#[command(name = "spq", version, after_help = "Example: spq traces 'x^3*y + y^3*z + z^3*x' 1000")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print p,a_p for each prime
    Traces(PrimesArgs),
    /// Print p and the Cartier-Manin matrix for each prime
    Matrices(PrimesArgs),
    /// Print p,a1,a2,a3 of the L-polynomial for each prime
    Lpolys(PrimesArgs),
    /// Print the equation and the discriminant
    Info(InfoArgs),
    /// Write the file that smalljac's lpdata would
    Lpdata(LpdataArgs),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct PrimesArgs {
    /// A quartic, such as 'x^3*y + y^3*z + z^3*x', or a list of 15 coefficients
    #[arg(allow_hyphen_values = true)]
    pub curve: String,
    /// N for the primes up to N, or A..B with both ends included; numbers may be 2^30+3 or 1e6
    #[arg(allow_negative_numbers = true)]
    pub range: Option<String>,
    /// One prime, in place of RANGE
    #[arg(short, long, value_name = "P", value_parser = numbers::number, allow_negative_numbers = true)]
    pub prime: Option<u64>,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct InfoArgs {
    /// A quartic, such as 'x^3*y + y^3*z + z^3*x', or a list of 15 coefficients
    #[arg(allow_hyphen_values = true)]
    pub curve: String,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct LpdataArgs {
    /// The file is PREFIX_lpdata.txt, or PREFIX_lpdata_JOBS_JOBID.txt
    pub prefix: String,
    /// A plane quartic as smalljac writes it, or f(x) for the Picard curve y^3 = f(x)
    #[arg(allow_hyphen_values = true)]
    pub curve: String,
    /// N, A..B or [A..B], where BeK is B to the power K
    pub range: String,
    /// A sum of 1 (good primes only), 2 (a1 only), 4 (no effect), 8 (a1 only past the square root), 16 (no forest)
    #[arg(default_value_t = 0, value_parser = clap::value_parser!(u8).range(0..32))]
    pub flags: u8,
    /// The number of jobs that share the range, a power of 2
    #[arg(requires = "job")]
    pub jobs: Option<u64>,
    /// This job takes the primes with floor(p/2) mod JOBS = JOBID
    #[arg(value_name = "JOBID")]
    pub job: Option<u64>,
    #[command(flatten)]
    pub common: Common,
}

/// `auto`, or one of the values.
#[derive(Clone, Copy)]
pub struct Choice<T>(Option<T>);

fn choice<T: Copy + Send + Sync + 'static>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = Choice<T>> {
    let names = ["auto"].into_iter().chain(values.iter().map(|&value| name(value)));
    PossibleValuesParser::new(names).map(move |text| Choice(values.iter().copied().find(|&value| name(value) == text)))
}

const RECURRENCES: &[Recurrence] =
    &[Recurrence::Compressed, Recurrence::Uncompressed, Recurrence::Deformation, Recurrence::Pencil];
const METHODS: &[Method] = &[Method::Linear, Method::Sqrt, Method::Forest, Method::Count];
const KERNELS: &[Kernel] = &[Kernel::Portable, Kernel::Avx2, Kernel::Avx512];

#[derive(Args)]
pub struct Common {
    /// Write to FILE in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The number of threads [default: one for each CPU]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<usize>,
    /// The most memory to use, such as 2G [default: three quarters of what there is]
    #[arg(long, value_name = "SIZE", value_parser = numbers::size)]
    memory: Option<u64>,
    /// Which matrices to multiply
    #[arg(long, default_value = "auto", value_parser = choice(RECURRENCES, Recurrence::name))]
    recurrence: Choice<Recurrence>,
    /// How to multiply them
    #[arg(long, default_value = "auto", value_parser = choice(METHODS, Method::name))]
    method: Choice<Method>,
    /// The vector instructions to use
    #[arg(long, default_value = "auto", value_parser = choice(KERNELS, Kernel::name))]
    kernel: Choice<Kernel>,
    /// Say on standard error what ran
    #[arg(short, long)]
    pub verbose: bool,
}

impl Common {
    pub fn options(&self) -> Outcome<Options> {
        let options = Options::new().threads(self.threads.unwrap_or(0)).memory(self.memory);
        let options = options.recurrence(self.recurrence.0).method(self.method.0).kernel(self.kernel.0);
        options.check()?;
        Ok(options)
    }

    pub fn kernel(&self) -> Kernel {
        self.kernel.0.or(Kernel::supported().next()).unwrap_or(Kernel::Portable)
    }
}

pub fn parse() -> Outcome<Command> {
    let mut args: Vec<OsString> = std::env::args_os().collect();
    // Through a link named lpdata, this is that program.
    if args.first().is_some_and(|program| Path::new(program).file_name() == Some("lpdata".as_ref())) {
        args.splice(..1, ["spq".into(), "lpdata".into()]);
    }
    Cli::try_parse_from(args).map(|cli| cli.command).map_err(|error| match error.kind() {
        ErrorKind::DisplayHelp | ErrorKind::DisplayVersion | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            error.exit()
        }
        _ => {
            let text = error.to_string();
            let cause = text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect::<Vec<_>>().join(" ");
            Failure::input(cause.trim_start_matches("error: "))
        }
    })
}
