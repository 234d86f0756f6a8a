//! `spq info`.

use crate::args::InfoArgs;
use crate::failure::Outcome;
use crate::format::joined;
use crate::output::Output;
use spq::Curve;

pub fn run(args: &InfoArgs) -> Outcome {
    let curve = Curve::parse(&args.curve)?;
    let coefficients = joined(curve.coefficients(), ",");
    let mut output = Output::open(args.common.output.as_deref())?;
    output.write(&format!(
        "equation: {curve}\ncoefficients: [{coefficients}]\ndiscriminant: {}\n",
        curve.discriminant()
    ))?;
    output.flush()
}
