//! L_p of a smooth plane quartic, at a batch of primes or at one.

use super::batch::Search;
use super::candidates::{Candidates, Coefficients};
use super::lift::{self, GROUP_FROM, Wanted};
use super::residues::{TRACE_LIFTS_ABOVE, is_within_weil_bound, lpoly_mod_p};
use crate::algebra::fp::Fp;
use crate::algebra::ring::Ring;
use crate::count::zeta::counted_coefficients;
use crate::curve::form::Form;
use crate::error::{Error, Result};
use crate::jacobian::lanes::{Law, Tracked};
use crate::jacobian::parabolas::Affine;
use crate::jacobian::quartic::Jacobian;
use crate::product::sqrt;
use crate::recurrence::list::Recurrence;
use crate::recurrence::local;
use crate::runtime::context::Context;
use crate::simd::lanes::LANES;
use fastrand::Rng;
use std::array::from_fn;
use std::collections::VecDeque;

/// Below this, too few searches in lanes come through, since about 4 sums in p are not typical.
const LANES_FROM: u64 = 29;
/// A prime whose searches were all lost, after this many, goes to the law that is never lost.
const MOST_SEARCHES: u32 = 160;
/// From here on a search is long enough to fill the lanes with its own steps, and does so if it has no company.
const ALONE_FROM: u64 = 1 << 24;

/// A quartic over F_p, with what A_p says of its L-polynomial.
pub struct Unlifted {
    pub field: Fp,
    pub f: Form<u64>,
    pub a1: i64,
    /// Those of a2 and a3.
    pub residues: [u64; 2],
}

/// A prime on its way through the lift.
struct Pending<'a> {
    given: &'a Unlifted,
    candidates: Candidates,
    jacobian: Option<Jacobian>,
    rng: Rng,
    searches: u32,
    /// The class of the last search. It goes into the next, since a small field has few points.
    class: Tracked,
    answer: Option<Coefficients>,
}

impl<'a> Pending<'a> {
    fn new(context: &Context, given: &'a Unlifted, seed: u64) -> Self {
        let Unlifted { field, f, a1, residues } = given;
        let mut rng = Rng::with_seed(seed ^ field.p);
        let has_group = field.p >= GROUP_FROM;
        Self {
            given,
            candidates: Candidates::of_genus_three(field.p, *a1, *residues),
            jacobian: has_group
                .then(|| Jacobian::new(context.isa, field, f, &mut rng))
                .flatten(),
            rng,
            searches: 0,
            class: Tracked::Lost,
            answer: None,
        }
    }

    fn suits_lanes(&self) -> bool {
        let is_possible = self.jacobian.is_some() && !self.candidates.rows.is_empty();
        is_possible && self.given.field.p >= LANES_FROM && self.searches < MOST_SEARCHES
    }

    fn curve(&self) -> Affine {
        self.jacobian.as_ref().expect("a prime in a lane has one").curve
    }

    /// What the next search adds to `class`. The first has twice the osculating class, which needs no point.
    fn fresh_class(&mut self) -> Tracked {
        let jacobian = self.jacobian.as_ref().expect("a prime in a lane has one");
        self.searches += 1;
        if self.class == Tracked::Lost {
            self.class = jacobian.osculating();
        }
        if self.searches == 1 {
            return self.class;
        }
        jacobian
            .random_typical(&mut self.rng)
            .map_or(Tracked::Lost, Tracked::Typical)
    }

    /// From the candidates that a search has `left`, or else from all of them.
    fn finish(&mut self, context: &Context, left: Option<&[Coefficients]>) -> Result<Coefficients> {
        let Unlifted { field, f, .. } = self.given;
        let count = |k: usize| Ok(counted_coefficients(context, field, f, k)?[k - 1]);
        let group = self.jacobian.as_ref();
        match left {
            Some(left) => lift::decide(context, group, &self.candidates, left, &count, &mut self.rng),
            None => lift::lift(context, group, &self.candidates, &count, &mut self.rng),
        }
    }
}

/// The L-polynomials at some primes, which are best near one another. The `seed` changes no answer.
pub fn lift_all(context: &Context, primes: &[Unlifted], seed: u64) -> Result<Vec<Coefficients>> {
    let mut pending: Vec<Pending> = primes.iter().map(|given| Pending::new(context, given, seed)).collect();
    let mut waiting: VecDeque<usize> = (0..pending.len()).filter(|&i| pending[i].suits_lanes()).collect();
    let mut search = Search::default();
    while let Some(&first) = waiting.front() {
        context.check()?;
        if waiting.len() == 1 && primes[first].field.p >= ALONE_FROM {
            break;
        }
        // With fewer primes than lanes, some get several, each with another class.
        let taken = waiting.len().min(LANES);
        let in_lane: [usize; LANES] = from_fn(|lane| waiting[lane % taken]);
        waiting.drain(..taken);

        let law = Law::new(context.isa, in_lane.map(|i| pending[i].curve()));
        let fresh = in_lane.map(|i| pending[i].fresh_class());
        let classes = law.add(fresh.each_ref(), in_lane.map(|i| &pending[i].class));
        let came_through = search.run(&law, in_lane.map(|i| &pending[i].candidates), &classes);
        for (lane, prime) in in_lane.into_iter().enumerate() {
            let prime = &mut pending[prime];
            prime.class = classes[lane];
            if came_through[lane] && prime.answer.is_none() {
                prime.answer = Some(prime.finish(context, Some(&search.survivors[lane]))?);
            }
        }
        let goes_again = |&i: &usize| pending[i].answer.is_none() && pending[i].suits_lanes();
        waiting.extend(in_lane.into_iter().take(taken).filter(goes_again));
    }
    let answer = |prime: &mut Pending| prime.answer.map_or_else(|| prime.finish(context, None), Ok);
    pending.iter_mut().map(answer).collect()
}

/// a1, given its residue: the paper's Remark 2.8.
pub fn first_coefficient(context: &Context, field: &Fp, f: &Form<u64>, residue: u64) -> Result<i64> {
    let p = field.p;
    let a1 = if p > TRACE_LIFTS_ABOVE {
        field.balanced(residue)
    } else {
        counted_coefficients(context, field, f, 1)?[0]
    };
    // A wrong matrix at a large prime would almost never pass this.
    if field.int(a1) != residue || !is_within_weil_bound(p, a1) {
        return Err(Error::internal(format_args!(
            "the trace of A_p at p = {p} is impossible"
        )));
    }
    Ok(a1)
}

/// From the equation alone.
pub fn lpoly(context: &Context, field: &Fp, f: &Form<u64>, wanted: Wanted) -> Result<Coefficients> {
    let matrix = match local::Local::new(field, f, Recurrence::Pencil, false) {
        Some(local) => local.cartier_manin(context, sqrt::or_linear)?,
        None => local::without_a_model(field, f)?,
    };
    let context = context.part(0.0);
    let [r1, r2, r3] = lpoly_mod_p(field, &matrix);
    let a1 = first_coefficient(&context, field, f, r1)?;
    if wanted == Wanted::FirstCoefficient {
        return Ok([a1, 0, 0]);
    }
    let unlifted = Unlifted {
        field: *field,
        f: f.clone(),
        a1,
        residues: [r2, r3],
    };
    Ok(lift_all(&context, &[unlifted], 0)?[0])
}
