//! What a command does for each curve, whether that is the only one or a line of a table.

use crate::args::{DirichletArgs, HashArgs, MomentsArgs, PrimesArgs, ReportArgs, ReportFormat, Source};
use crate::failure::{Failure, Outcome};
use crate::format::{Format, Quantity, Style};
use crate::progress::Tally;
use crate::{numbers, reports};
use spq::unstable::Primes;
use spq::{Curve, EulerFactors, Options, Shard, TraceHasher};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// Takes whole lines of output. The flag says that more will not come at once.
pub type Sink<'a> = &'a mut dyn FnMut(&str, bool) -> Outcome;

pub enum Work {
    Primes {
        style: Style,
        primes: RangeInclusive<u64>,
    },
    Info,
    Dirichlet {
        n: u64,
        factors: EulerFactors,
    },
    Hash {
        hasher: TraceHasher,
        factors: EulerFactors,
    },
    Moments {
        primes: RangeInclusive<u64>,
        coefficients: usize,
        plot: Option<PathBuf>,
    },
}

pub struct Task {
    pub work: Work,
    pub format: Format,
}

fn range_of(text: &str) -> Outcome<RangeInclusive<u64>> {
    numbers::range(text).map_err(Failure::Input)
}

fn factors_of(given: &[String], source: &Source) -> Outcome<EulerFactors> {
    if source.input.is_some() && !given.is_empty() {
        return Err(Failure::input(
            "an Euler factor belongs to one curve, so --euler cannot go with --input",
        ));
    }
    let mut factors = EulerFactors::new();
    for text in given {
        let (p, polynomial) = text
            .split_once([':', '='])
            .ok_or_else(|| Failure::input(format_args!("'{text}' is not a prime and a polynomial, such as 2:1+T")))?;
        factors.insert_text(numbers::number(p).map_err(Failure::Input)?, polynomial)?;
    }
    Ok(factors)
}

impl Task {
    pub fn primes(quantity: Quantity, args: &PrimesArgs) -> Outcome<Self> {
        let primes = match (args.source.operand(args.range.as_deref())?, args.prime) {
            (Some(range), None) => range_of(range)?,
            (None, Some(p)) => spq::check_prime(p).map(|()| p..=p)?,
            _ => return Err(Failure::input("give either a RANGE or one prime with -p")),
        };
        Ok(Self {
            work: Work::Primes {
                style: Style {
                    quantity,
                    format: args.format,
                },
                primes,
            },
            format: args.format,
        })
    }

    fn report(work: Work, args: &ReportArgs) -> Self {
        Self {
            work,
            format: if args.format == ReportFormat::Json {
                Format::Json
            } else {
                Format::Text
            },
        }
    }

    pub fn info(args: &ReportArgs) -> Outcome<Self> {
        args.source.no_operand().map(|()| Self::report(Work::Info, args))
    }

    pub fn dirichlet(args: &DirichletArgs) -> Outcome<Self> {
        let source = &args.report.source;
        let n = source
            .operand(args.n.as_deref())?
            .ok_or_else(|| Failure::input("give the number of coefficients, N"))?;
        Ok(Self::report(
            Work::Dirichlet {
                n: numbers::number(n).map_err(Failure::Input)?,
                factors: factors_of(&args.euler, source)?,
            },
            &args.report,
        ))
    }

    pub fn hash(args: &HashArgs) -> Outcome<Self> {
        let source = &args.report.source;
        source.no_operand()?;
        Ok(Self::report(
            Work::Hash {
                factors: factors_of(&args.euler, source)?,
                hasher: TraceHasher::new(&source.common.options()?)?,
            },
            &args.report,
        ))
    }

    pub fn moments(args: &MomentsArgs) -> Outcome<Self> {
        let primes = range_of(
            args.report
                .source
                .operand(args.range.as_deref())?
                .ok_or_else(|| Failure::input("give a RANGE"))?,
        )?;
        Ok(Self::report(
            Work::Moments {
                primes,
                coefficients: if args.a1_only { 1 } else { 3 },
                plot: args.plot.clone(),
            },
            &args.report,
        ))
    }

    pub fn plot(&self) -> Option<&Path> {
        if let Work::Moments { plot, .. } = &self.work {
            plot.as_deref()
        } else {
            None
        }
    }

    /// All that the output depends on, apart from the curves.
    pub fn description(&self) -> String {
        let range = |primes: &RangeInclusive<u64>| format!("{}..{}", primes.start(), primes.end());
        let command = match &self.work {
            Work::Primes { style, primes } => format!("{} {}", style.quantity.name(), range(primes)),
            Work::Info => "info".to_owned(),
            Work::Dirichlet { n, .. } => format!("dirichlet {n}"),
            Work::Hash { .. } => "hash".to_owned(),
            Work::Moments {
                primes, coefficients, ..
            } => format!("moments {} {coefficients}", range(primes)),
        };
        format!("{command} {}", self.format.name())
    }

    /// Fails if the arguments would be refused for every curve alike.
    pub fn check(&self, options: &Options) -> Outcome {
        let (primes, want) = match &self.work {
            Work::Primes { style, primes } => (primes.clone(), style.want()),
            Work::Moments {
                primes,
                coefficients: 3,
                ..
            } => (primes.clone(), spq::Want::LPOLY),
            Work::Moments { primes, .. } => (primes.clone(), spq::Want::TRACE),
            Work::Dirichlet { n, .. } => (0..=*n, spq::Want::TRACE),
            Work::Info | Work::Hash { .. } => return Ok(()),
        };
        Curve::parse("x^4+y^4+z^4")?.range(primes, want, options)?;
        Ok(())
    }

    /// `shard` is the one in the options, whose output is its part of the whole.
    pub fn run(
        &self,
        curve: &Curve,
        options: &Options,
        shard: Option<Shard>,
        tally: &mut Tally,
        sink: Sink,
    ) -> Outcome {
        let json = self.format == Format::Json;
        match &self.work {
            Work::Primes { style, primes } => {
                let mut range = curve.range(primes.clone(), style.want(), options)?;
                let least = Primes::new(*primes.start(), *primes.end()).next();
                let mut text = if shard.is_none_or(|shard| shard.index() == 1) {
                    style.header(curve, primes)
                } else {
                    String::new()
                };
                while let Some(record) = range.next().transpose()? {
                    tally.add(&record);
                    text += &style.line(&record, Some(record.p) == least);
                    if range.buffered() == 0 || text.len() > 1 << 16 {
                        sink(&std::mem::take(&mut text), range.buffered() == 0)?;
                    }
                }
                sink(
                    &(text
                        + if shard.is_none_or(|shard| shard.index() == shard.count()) {
                            style.footer()
                        } else {
                            ""
                        }),
                    true,
                )
            }
            Work::Info => sink(&reports::info(curve, json), true),
            Work::Dirichlet { n, factors } => reports::dirichlet(&curve.dirichlet(*n, factors, options)?, json, sink),
            Work::Hash { hasher, factors } => sink(&reports::hash(hasher.hash(curve, factors, options)?, json), true),
            Work::Moments {
                primes,
                coefficients,
                plot,
            } => {
                let mut picture = plot
                    .as_deref()
                    .map(|path| crate::output::Output::open(Some(path)))
                    .transpose()?;
                let moments = curve.moments(primes.clone(), *coefficients, options)?;
                if let Some(picture) = &mut picture {
                    picture
                        .write(&crate::plot::svg(curve, primes, &moments))
                        .and_then(|()| picture.flush())?;
                }
                sink(&reports::moments(&moments, json), true)
            }
        }
    }
}
