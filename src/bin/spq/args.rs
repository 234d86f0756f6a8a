//! The arguments. Their doc comments are the help and the manual page.

use crate::numbers;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use spq::{Column, Format, Int, Kernel, Method, Recurrence, Shard, Verifier};
use std::path::PathBuf;
use std::time::Duration;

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
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print p,a_p for each prime
    Traces(PrimesArgs),
    /// Print p and the Cartier-Manin matrix for each prime
    Matrices(PrimesArgs),
    /// Print p,a1,a2,a3 of the L-polynomial for each prime
    Lpolys(PrimesArgs),
    /// Print the number of points over the field of Q elements, for any power Q of a good prime
    Count(CountArgs),
    /// Print p and the invariant factors of the group J(F_p) for each prime
    Groups(PrimesArgs),
    /// Print the largest group that embeds in J(F_p) at every odd good prime up to N
    Torsion(TorsionArgs),
    /// Print the equation, the discriminant, the bad primes and the conductor
    Info(ReportArgs),
    /// Print the conductor of the Jacobian
    Conductor(ReportArgs),
    /// Print p, its exponent in the conductor and its Euler factor, for each prime of the discriminant
    Euler(EulerArgs),
    /// Print a model of least discriminant, with small coefficients
    Minimal(ReportArgs),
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
    /// Combine the blocks into the carry that each shard starts from: the middle stage of a sharded range
    Carries(CarriesArgs),
    /// Join the outputs of shards, and check that there is no gap or overlap
    Merge(MergeArgs),
    /// Check every row of a file of results, and compute a random sample again in another way
    Verify(VerifyArgs),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, for man -l
    Manual,
}

/// Where the curves come from, and how the run is split and saved.
#[derive(Args)]
pub struct Source {
    /// A quartic such as 'x^3*y + y^3*z + z^3*x', or a list of 15 coefficients, or - to read it from standard input
    #[arg(allow_hyphen_values = true)]
    pub curve: Option<String>,
    /// In place of CURVE, a table with a curve in each row, or - for standard input
    #[arg(short, long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// The table's column of curves, by its name in the header or by its number from 1
    #[arg(long, value_name = "NAME|NUMBER", requires = "input")]
    pub column: Option<Column>,
    /// Save the work here as it goes, and resume from here if the file exists
    #[arg(long, value_name = "PATH")]
    pub checkpoint: Option<PathBuf>,
    /// Do only part I of N of the table or the range, for spq merge to join; I is from 1 to N
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Take the steps below the shard from this folder, which spq blocks has filled
    #[arg(long, value_name = "FOLDER", requires = "shard", conflicts_with = "input")]
    pub blocks: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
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
    #[arg(long, default_value = "text", value_parser = one_of(Format::ALL, Format::name))]
    pub format: Format,
}

#[derive(Args)]
pub struct ReportArgs {
    #[command(flatten)]
    pub source: Source,
    /// How to write the results
    #[arg(long, default_value = "text", value_parser = one_of(&[Format::Text, Format::Json], Format::name))]
    pub format: Format,
}

#[derive(Args)]
pub struct EulerArgs {
    #[command(flatten)]
    pub report: ReportArgs,
    /// Only this prime, good or bad
    #[arg(short, long, value_name = "P", value_parser = numbers::integer, allow_negative_numbers = true)]
    pub prime: Option<Int>,
}

#[derive(Args)]
pub struct DirichletArgs {
    #[command(flatten)]
    pub report: ReportArgs,
    /// The number of coefficients
    #[arg(allow_negative_numbers = true)]
    pub n: Option<String>,
    /// An Euler factor to use at a bad prime in place of the true one, such as 2:1+T+2*T^2 or 7:1; may be repeated
    #[arg(long, value_name = "P:POLYNOMIAL")]
    pub euler: Vec<String>,
}

#[derive(Args)]
pub struct CountArgs {
    #[command(flatten)]
    pub report: ReportArgs,
    /// The size of the field, such as 8 or 83^3
    #[arg(allow_negative_numbers = true)]
    pub q: Option<String>,
}

#[derive(Args)]
pub struct TorsionArgs {
    #[command(flatten)]
    pub report: ReportArgs,
    /// The bound on the primes [default: 500]
    #[arg(allow_negative_numbers = true)]
    pub n: Option<String>,
}

#[derive(Args)]
pub struct HashArgs {
    #[command(flatten)]
    pub report: ReportArgs,
    /// An Euler factor to use at a bad prime between 2^12 and 2^13 in place of the true one; may be repeated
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
    /// Draw the histogram of a1 under the density for USp(6), as SVG
    #[arg(long, value_name = "FILE.svg", conflicts_with = "input")]
    pub plot: Option<PathBuf>,
}

#[derive(Args)]
pub struct BlocksArgs {
    /// The curve, or - to read it from standard input
    #[arg(allow_hyphen_values = true)]
    pub curve: String,
    /// The whole range, as the last stage will have it
    pub range: String,
    /// Which block to write; I is from 1 to N
    #[arg(long, value_name = "I/N")]
    pub shard: Shard,
    /// The folder that all the shards share
    #[arg(long, value_name = "FOLDER")]
    pub blocks: PathBuf,
    /// Accepted with a warning, so that all stages can take the same options
    #[arg(long, value_parser = one_of(Format::ALL, Format::name))]
    pub format: Option<Format>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct CarriesArgs {
    /// The curve, or - to read it from standard input
    #[arg(allow_hyphen_values = true)]
    pub curve: String,
    /// The whole range, as the other stages have it
    pub range: String,
    /// How many shards there are
    #[arg(long, value_name = "N")]
    pub shards: u32,
    /// The folder that spq blocks has filled
    #[arg(long, value_name = "FOLDER")]
    pub blocks: PathBuf,
    /// Accepted with a warning, so that all stages can take the same options
    #[arg(long, value_parser = one_of(Format::ALL, Format::name))]
    pub format: Option<Format>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct MergeArgs {
    /// The outputs of all the shards, in any order; one may be - for standard input
    #[arg(required = true)]
    pub parts: Vec<PathBuf>,
    /// Write to FILE in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// The output of any command but info, moments and minimal, in any format, or - for standard input
    pub file: PathBuf,
    /// The curve, unless the file names it
    #[arg(allow_hyphen_values = true)]
    pub curve: Option<String>,
    /// In place of CURVE, the table that the results are of, unless their labels are curves
    #[arg(short, long, value_name = "TABLE")]
    pub input: Option<PathBuf>,
    /// The table's column of curves, by its name in the header or by its number from 1
    #[arg(long, value_name = "NAME|NUMBER", requires = "input")]
    pub column: Option<Column>,
    /// The primes that the file must cover, as N or A..B, unless the file names them
    #[arg(long, value_name = "RANGE")]
    pub range: Option<String>,
    /// An Euler factor that was given to dirichlet or hash; may be repeated
    #[arg(long, value_name = "P:POLYNOMIAL")]
    pub euler: Vec<String>,
    /// How many rows to compute again
    #[arg(long, value_name = "N", default_value_t = Verifier::DEFAULT_SAMPLE, value_parser = clap::value_parser!(u64).range(1..))]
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
pub struct Choice<T>(pub Option<T>);

fn one_of<T: Copy + Send + Sync + 'static>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |text: String| values.iter().copied().find(|&value| name(value) == text);
    PossibleValuesParser::new(values.iter().copied().map(name)).map(move |text| named(text).expect("it was checked"))
}

fn choice<T: Copy + Send + Sync + 'static>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = Choice<T>> {
    let names = ["auto"].into_iter().chain(values.iter().map(|&value| name(value)));
    PossibleValuesParser::new(names).map(move |text| Choice(values.iter().copied().find(|&value| name(value) == text)))
}

#[derive(Args)]
pub struct Common {
    /// Write to FILE in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The number of threads [default: one for each CPU]
    #[arg(short = 'j', long, value_name = "N")]
    pub threads: Option<usize>,
    /// The most memory to use, such as 2G [default: three quarters of what there is]
    #[arg(long, value_name = "SIZE", value_parser = numbers::size)]
    pub memory: Option<u64>,
    /// Which matrices to multiply
    #[arg(long, default_value = "auto", value_parser = choice(Recurrence::ALL, Recurrence::name))]
    pub recurrence: Choice<Recurrence>,
    /// How to multiply them
    #[arg(long, default_value = "auto", value_parser = choice(Method::ALL, Method::name))]
    pub method: Choice<Method>,
    /// The vector instructions to use
    #[arg(long, default_value = "auto", value_parser = choice(Kernel::ALL, Kernel::name))]
    pub kernel: Choice<Kernel>,
    /// Work on the minimal model, so that a prime which is bad only for the equation gets an answer
    #[arg(long)]
    pub minimal: bool,
    /// Primes that are known to divide the discriminant, so that they need not be found
    #[arg(long, value_name = "P,Q", value_delimiter = ',', value_parser = numbers::integer)]
    pub primes: Vec<Int>,
    /// The longest time for factoring a discriminant [default: 60, or about 1 for info]
    #[arg(long, value_name = "SECONDS", value_parser = numbers::seconds, allow_negative_numbers = true)]
    pub factor_seconds: Option<Duration>,
    /// Say on standard error what ran
    #[arg(short, long)]
    pub verbose: bool,
}
