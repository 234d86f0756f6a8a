//! The arguments. Their doc comments are the help.

use crate::failure::{Failure, Outcome};
use crate::format::Format;
use crate::numbers;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, Parser, Subcommand, ValueEnum};
use spq::{Kernel, Method, Options, Recurrence, Shard};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Count points on smooth plane quartics
#[derive(Parser)]
#[command(
    name = "spq",
    version,
    args_override_self = true,
    after_help = "Example: spq traces 'x^3*y + y^3*z + z^3*x' 1000"
)]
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
    /// Print the equation, the discriminant and the bad primes
    Info(ReportArgs),
    /// Print n,a_n of the L-series for n up to N
    Dirichlet(DirichletArgs),
    /// Print the trace hash by which the LMFDB compares L-functions
    Hash(HashArgs),
    /// Print the moments of the normalised a1, a2 and a3, beside those for USp(6)
    Moments(MomentsArgs),
    /// Write the file that smalljac's lpdata would
    Lpdata(LpdataArgs),
    /// Write one shard's block of steps: the first stage of a sharded range
    Blocks(BlocksArgs),
    /// Join the outputs of shards, and check that there is no gap or overlap
    Merge(MergeArgs),
    /// Compute a random sample of a file of results again, in another way
    Verify(VerifyArgs),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
}

/// Where the curves come from, and how the run is split and saved.
#[derive(Args)]
pub struct Source {
    /// A quartic such as 'x^3*y + y^3*z + z^3*x', or a list of 15 coefficients, or - to read it from standard input
    #[arg(allow_hyphen_values = true)]
    pub curve: Option<String>,
    /// In place of CURVE, a table with a curve on each line, or - for standard input
    #[arg(short, long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Save the work here as it goes, and resume from here if the file exists
    #[arg(long, value_name = "PATH")]
    pub checkpoint: Option<PathBuf>,
    /// Do only part I of N of the table or the range, for spq merge to join; I is from 1 to N
    #[arg(long, value_name = "I/N", value_parser = numbers::shard)]
    pub shard: Option<Shard>,
    /// Take the steps below the shard from this folder, which spq blocks has filled
    #[arg(long, value_name = "FOLDER", requires = "shard", conflicts_with = "input")]
    pub blocks: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

impl Source {
    /// The operand after CURVE. With a table there is no CURVE, so it comes in that place.
    pub fn operand<'a>(&'a self, second: Option<&'a str>) -> Outcome<Option<&'a str>> {
        match (&self.input, second) {
            (None, _) => Ok(second),
            (Some(_), None) => Ok(self.curve.as_deref()),
            (Some(_), Some(_)) => Err(Failure::input("give either a CURVE or a table with --input")),
        }
    }

    pub fn no_operand(&self) -> Outcome {
        self.operand(self.curve.as_deref()).map(drop)
    }
}

#[derive(Args)]
pub struct PrimesArgs {
    #[command(flatten)]
    pub source: Source,
    /// N for the primes up to N, or A..B with both ends included; numbers may be 2^30+3 or 1e6
    #[arg(allow_negative_numbers = true)]
    pub range: Option<String>,
    /// One prime, in place of RANGE
    #[arg(short, long, value_name = "P", value_parser = numbers::number, allow_negative_numbers = true)]
    pub prime: Option<u64>,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub struct ReportArgs {
    #[command(flatten)]
    pub source: Source,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
}

#[derive(Args)]
pub struct DirichletArgs {
    #[command(flatten)]
    pub report: ReportArgs,
    /// The number of coefficients
    #[arg(allow_negative_numbers = true)]
    pub n: Option<String>,
    /// The Euler factor at a prime whose square divides the discriminant, such as 2:1+T+2*T^2 or 7:1; may be repeated
    #[arg(long, value_name = "P:POLYNOMIAL")]
    pub euler: Vec<String>,
}

#[derive(Args)]
pub struct HashArgs {
    #[command(flatten)]
    pub report: ReportArgs,
    /// The Euler factor at a prime between 2^12 and 2^13 whose square divides the discriminant; may be repeated
    #[arg(long, value_name = "P:POLYNOMIAL")]
    pub euler: Vec<String>,
}

#[derive(Args)]
pub struct MomentsArgs {
    #[command(flatten)]
    pub report: ReportArgs,
    /// N for the primes up to N, or A..B
    #[arg(allow_negative_numbers = true)]
    pub range: Option<String>,
    /// Leave out a2 and a3, which is faster
    #[arg(long)]
    pub a1_only: bool,
    /// Draw the histogram of a1 under the density for USp(6)
    #[arg(long, value_name = "FILE.svg", conflicts_with = "input")]
    pub plot: Option<PathBuf>,
}

#[derive(Args)]
pub struct BlocksArgs {
    /// The curve, or - to read it from standard input
    #[arg(allow_hyphen_values = true)]
    pub curve: String,
    /// The whole range, as the second stage will have it
    pub range: String,
    /// Which block to write; I is from 1 to N
    #[arg(long, value_name = "I/N", value_parser = numbers::shard)]
    pub shard: Shard,
    /// The folder that all the shards share
    #[arg(long, value_name = "FOLDER")]
    pub blocks: PathBuf,
    /// No effect: it lets both stages take the same options
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct MergeArgs {
    /// The outputs of all the shards, in any order
    #[arg(required = true)]
    pub parts: Vec<PathBuf>,
    /// Write to FILE in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// Traces, matrices or L-polynomials of one curve, as text, json or lpdata
    pub file: PathBuf,
    /// The curve, unless the file names it
    #[arg(allow_hyphen_values = true)]
    pub curve: Option<String>,
    /// How many rows to compute again
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u64).range(1..))]
    pub sample: u64,
    /// Choose the same rows each time [default: different ones]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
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

const RECURRENCES: &[Recurrence] = &[
    Recurrence::Compressed,
    Recurrence::Uncompressed,
    Recurrence::Deformation,
    Recurrence::Pencil,
];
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
        let options = options
            .recurrence(self.recurrence.0)
            .method(self.method.0)
            .kernel(self.kernel.0);
        options.check()?;
        Ok(options)
    }

    pub fn kernel(&self) -> Kernel {
        self.kernel.0.or(Kernel::supported().next()).unwrap_or(Kernel::Portable)
    }
}

/// `-j4` as two arguments. Joined, it would be taken for a curve that begins with a minus sign, which it cannot be.
fn detached(arg: OsString) -> Vec<OsString> {
    match arg.to_str().and_then(|text| text.split_at_checked(2)) {
        Some((flag @ ("-j" | "-p"), value)) if numbers::number(value).is_ok() => vec![flag.into(), value.into()],
        _ => vec![arg],
    }
}

pub fn parse() -> Outcome<Command> {
    let mut args: Vec<OsString> = std::env::args_os().flat_map(detached).collect();
    // Through a link named lpdata, this is that program.
    if args
        .first()
        .is_some_and(|program| Path::new(program).file_name() == Some("lpdata".as_ref()))
    {
        args.splice(..1, ["spq".into(), "lpdata".into()]);
    }
    Cli::try_parse_from(args)
        .map(|cli| cli.command)
        .map_err(|error| match error.kind() {
            ErrorKind::DisplayHelp
            | ErrorKind::DisplayVersion
            | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => error.exit(),
            _ => {
                let text = error.to_string();
                let cause = text
                    .lines()
                    .take_while(|line| !line.is_empty())
                    .map(str::trim)
                    .collect::<Vec<_>>()
                    .join(" ");
                Failure::input(cause.trim_start_matches("error: "))
            }
        })
}
