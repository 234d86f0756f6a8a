//! `spq traces`, `spq matrices` and `spq lpolys`.

use crate::args::PrimesArgs;
use crate::failure::{Failure, Outcome};
use crate::format::{Quantity, Style};
use crate::numbers;
use crate::output::Output;
use crate::progress::{Bar, Tally};
use spq::Curve;

pub fn run(quantity: Quantity, args: &PrimesArgs) -> Outcome {
    let (curve, style, bar) = (Curve::parse(&args.curve)?, Style { quantity, format: args.format }, Bar::new());
    let primes = match (&args.range, args.prime) {
        (Some(range), None) => numbers::range(range).map_err(Failure::Input)?,
        (None, Some(p)) => spq::check_prime(p).map(|()| p..=p)?,
        _ => return Err(Failure::input("give either a RANGE or one prime with -p")),
    };
    let options = bar.follow(args.common.options()?);
    let mut range = curve.range(primes.clone(), style.want(), &options)?;
    let (mut output, mut tally, mut first) = (Output::open(args.common.output.as_deref())?, Tally::default(), true);
    let mut text = style.header(&curve, &primes);
    while let Some(record) = range.next().transpose()? {
        tally.add(&record);
        text += &style.line(&record, std::mem::take(&mut first));
        if range.buffered() == 0 {
            bar.aside(|| output.write(&std::mem::take(&mut text)).and_then(|()| output.flush()))?;
        }
    }
    drop(bar);
    output.write(&(text + style.footer()))?;
    tally.report(&args.common, &options);
    output.flush()
}
