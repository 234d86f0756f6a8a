//! The coefficients of the L-series, as the product of 1/L_p(p^−s).

use super::euler::EulerFactors;
use crate::count::zeta::lpoly_coefficients;
use crate::curve::equation::Curve;
use crate::error::{Result, fail};
use crate::request::limits::check_limit;
use crate::request::options::{MIN_MEMORY, Options};
use crate::request::record::Want;

impl Curve {
    /// a_1, ..., a_n of the L-series. Only the primes up to √n need their whole L-polynomials.
    pub fn dirichlet(&self, n: u64, factors: &EulerFactors, options: &Options) -> Result<Vec<i64>> {
        check_limit(n)?;
        let (mut a, left) = (Vec::new(), options.memory_limit().checked_sub(8 * n));
        let Some(left) = left.filter(|&left| left >= MIN_MEMORY / 16 * 15 && a.try_reserve_exact(n as usize).is_ok())
        else {
            fail!(
                Memory,
                "{n} coefficients take {} MB, which does not fit in the memory allowed",
                (8 * n) >> 20
            );
        };
        let options = options
            .for_one_piece()
            .checkpoint(options.checkpoint.clone())
            .memory(left.max(MIN_MEMORY));
        let (context, root) = (options.context()?, n.isqrt());
        factors.check(&context, self, 0..=n)?;
        let mut quiet = options.for_one_piece();
        quiet.progress = None;
        let (small, large) = (
            self.range(0..=root, Want::LPOLY, &quiet)?,
            self.range(n.min(root + 1)..=n, Want::TRACE, &options)?,
        );

        a.resize(n as usize, 1);
        for record in small.chain(large) {
            let record = record?;
            let (p, terms) = (record.p as usize, n.ilog(record.p) as usize);
            let factor: Vec<i128> = match (record.lpoly, record.trace) {
                (Some(a), _) => lpoly_coefficients(record.p, a)[1..].into(),
                (_, Some(trace)) => vec![-i128::from(trace)],
                _ => factors
                    .at(&context, self, record.p, terms)?
                    .into_iter()
                    .map(i128::from)
                    .collect(),
            };
            let mut series = vec![1];
            for power in (1..=terms as u32).map(|k| p.pow(k)) {
                let next: i128 = -factor.iter().zip(series.iter().rev()).map(|(c, a)| c * a).sum::<i128>();
                series.push(next);
                for cofactor in (1..=n as usize / power).filter(|cofactor| cofactor % p != 0) {
                    let entry = &mut a[cofactor * power - 1];
                    let Ok(product) = i64::try_from(next.saturating_mul((*entry).into())) else {
                        fail!(
                            InvalidArgument,
                            "a_{} overflows, so a given Euler factor cannot be right",
                            cofactor * power
                        );
                    };
                    *entry = product;
                }
            }
        }
        Ok(a)
    }
}
