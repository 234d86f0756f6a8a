//! A_p from its definition, in time p³: for the primes that are too small for any recurrence.

use super::INTERIOR;
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::curve::form::{Form, difference};

pub fn cartier_manin(field: &Fp, f: &Form<u64>) -> Matrix<u64> {
    let power = (2..field.p).fold(f.clone(), |power, _| f.mul(field, &power));
    Matrix::from_fn(3, 3, |r, c| {
        difference(INTERIOR[c].map(|u| u * field.p as usize), INTERIOR[r]).map_or(0, |e| power[e])
    })
}
