//! Statistics of the normalised coefficients a_i / p^(i/2) of the L-polynomials.

use crate::curve::equation::Curve;
use crate::error::{Result, fail};
use crate::request::options::Options;
use crate::request::record::Want;
use std::ops::RangeInclusive;

/// The highest moment that is computed.
pub const MAX_MOMENT: usize = 12;
/// Weil's bound on the normalised a1.
pub const A1_BOUND: f64 = 6.0;
/// The bins of the histogram of a1, which cover −6 to 6.
const BINS: usize = 120;

/// Statistics over the good primes of a range.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moments {
    /// The number of good primes.
    pub primes: u64,
    /// The share of them with a_p = 0.
    pub zero_traces: f64,
    /// Entry k of row i is the mean of the k-th power of the normalised a_(i+1).
    pub moments: Vec<[f64; MAX_MOMENT + 1]>,
    /// The share of the primes whose normalised a1 is in each of some equal bins from −6 to 6, leaving out a1 = 0.
    pub histogram: Vec<f64>,
}

impl Curve {
    /// The moments of the first `coefficients` of a1, a2 and a3. With 1, no L-polynomial is needed.
    pub fn moments(&self, primes: RangeInclusive<u64>, coefficients: usize, options: &Options) -> Result<Moments> {
        if !(1..=3).contains(&coefficients) {
            fail!(
                InvalidArgument,
                "the number of coefficients must be 1, 2 or 3, and not {coefficients}"
            );
        }
        let want = if coefficients == 1 { Want::TRACE } else { Want::LPOLY };
        let mut sums = Moments {
            primes: 0,
            zero_traces: 0.0,
            moments: vec![[0.0; MAX_MOMENT + 1]; coefficients],
            histogram: vec![0.0; BINS],
        };
        for record in self.range(primes.clone(), want, options)? {
            let record = record?;
            if let Some(a) = record.lpoly.or(record.trace.map(|trace| [-trace, 0, 0])) {
                sums.add(record.p, a);
            }
        }
        if sums.primes == 0 {
            fail!(
                InvalidArgument,
                "there is no good prime from {} to {}",
                primes.start(),
                primes.end()
            );
        }
        Ok(sums.into_means())
    }
}

impl Moments {
    /// While the primes come in, each field holds a sum.
    fn add(&mut self, p: u64, a: [i64; 3]) {
        let normalised = [1, 2, 3].map(|i| a[i as usize - 1] as f64 / (p as f64).sqrt().powi(i));
        for (row, value) in self.moments.iter_mut().zip(normalised) {
            for (k, sum) in (0..).zip(row) {
                *sum += value.powi(k);
            }
        }
        self.primes += 1;
        if a[0] == 0 {
            self.zero_traces += 1.0;
        } else {
            let bin = (normalised[0] + A1_BOUND) / (2.0 * A1_BOUND) * BINS as f64;
            self.histogram[(bin as usize).min(BINS - 1)] += 1.0;
        }
    }

    fn into_means(mut self) -> Self {
        let primes = self.primes as f64;
        for sum in self.moments.iter_mut().flatten().chain(&mut self.histogram) {
            *sum /= primes;
        }
        self.zero_traces /= primes;
        self
    }
}
