//! Baby steps and giant steps with one prime in each lane: reason 1 of "From L_p modulo p to L_p" in `docs/algorithms.md`.
//!
//! For a class c put B = p·c. Raising a3 by p adds B to L_p(1)·c, and raising a2 by p adds (p + 1)·B. So the candidates lie
//! on a grid, and the giant steps wind through its rows. A class and its negative share their first conic, so the babies
//! 0, B, ..., m·B serve for 2m + 1 columns.

use super::candidates::{Candidates, Coefficients, Row};
use crate::jacobian::lanes::{Batch, Law, Tracked};
use crate::jacobian::typical::Divisor;
use crate::simd::lanes::LANES;
use std::array::from_fn;

/// The babies of one lane by their first conic, with open addressing. A slot holds a multiple of B, or 0 if it is free.
#[derive(Default)]
struct Index(Vec<u32>);

/// Where a giant step lands: a2 is `row` times p above that of the first candidate, and a3 is `column` times p above.
#[derive(Clone, Copy, PartialEq)]
struct Place {
    row: i64,
    column: i64,
}

/// The room that the searches work in, which each takes over from the one before.
#[derive(Default)]
pub struct Search {
    /// 0, B, 2·B and so on.
    babies: Vec<Batch>,
    indices: [Index; LANES],
    paths: [Vec<Place>; LANES],
    /// For each lane, the candidates whose order kills its class, and perhaps a few more.
    pub survivors: [Vec<Coefficients>; LANES],
}

impl Index {
    /// The slot that has this first conic, or else the free one where it belongs.
    fn slot(&self, babies: &[Batch], lane: usize, divisor: &Divisor<f64>) -> usize {
        const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
        let conic = &divisor.xx;
        let mixed = [conic.one, conic.x, conic.y]
            .iter()
            .fold(0, |hash, &c| (hash ^ c as i64 as u64).wrapping_mul(MIXER));
        let mut slot = (mixed >> 32) as usize;
        loop {
            slot &= self.0.len() - 1;
            match &babies[self.0[slot] as usize][lane] {
                Tracked::Typical(baby) if baby.xx != *conic => slot += 1,
                _ => return slot,
            }
        }
    }
}

fn place_of(candidates: &Candidates, row: &Row) -> Place {
    let p = candidates.q as i64;
    let origin = candidates.rows[0].first;
    Place {
        row: (row.first[1] - origin[1]) / p,
        column: (row.first[2] - origin[2]) / p,
    }
}

/// A path that comes within `reach` columns of each candidate. Each step goes one row down, or 2·`reach` + 1 columns.
fn plan_path(candidates: &Candidates, reach: i64, path: &mut Vec<Place>) {
    let stride = 2 * reach + 1;
    let mut here = Place { row: 0, column: reach };
    path.clear();
    path.push(here);
    for row in &candidates.rows {
        let start = place_of(candidates, row);
        while here.row < start.row {
            here.row += 1;
            path.push(here);
        }
        let nearest = |column: i64| column.div_euclid(stride) * stride + reach;
        let mut ends = [nearest(start.column), nearest(start.column + row.count as i64 - 1)];
        ends.sort_by_key(|end| end.abs_diff(here.column));
        for end in ends {
            while here.column != end {
                here.column += stride * (end - here.column).signum();
                path.push(here);
            }
        }
    }
}

impl Search {
    /// Says of each lane whether it came through. Each lane must have some candidates.
    pub fn run(&mut self, law: &Law, candidates: [&Candidates; LANES], classes: &Batch) -> [bool; LANES] {
        let most = candidates.iter().map(|candidates| candidates.count()).max();
        let reach = (most.expect("there are lanes") / 2).isqrt().max(1) as usize;
        for (candidates, path) in candidates.iter().zip(&mut self.paths) {
            plan_path(candidates, reach as i64, path);
        }

        let primes = candidates.map(|candidates| u128::from(candidates.q));
        let times_p = law.combination([classes], [primes]);
        let times_p_squared = law.combination([&times_p], [primes]);
        let first_orders: [u128; LANES] =
            from_fn(|lane| candidates[lane].order(&candidates[lane].rows[0].first) + reach as u128 * primes[lane]);
        let digits = [
            from_fn(|lane| first_orders[lane] % primes[lane]),
            from_fn(|lane| first_orders[lane] / primes[lane] % primes[lane]),
            from_fn(|lane| first_orders[lane] / primes[lane].pow(2)),
        ];
        let mut giants = law.combination([classes, &times_p, &times_p_squared], digits);
        if giants == [Tracked::Lost; LANES] {
            return [false; LANES];
        }

        self.take_baby_steps(law, &times_p, reach, &mut giants);
        let right = law.add(self.babies[reach].each_ref(), self.babies[reach + 1].each_ref());
        let left: Batch = from_fn(|lane| law.negate(lane, &right[lane]));
        let down = law.add(times_p.each_ref(), times_p_squared.each_ref());

        self.survivors.iter_mut().for_each(Vec::clear);
        for step in 0..self.paths.iter().map(Vec::len).max().expect("there are lanes") {
            for (lane, giant) in giants.iter().enumerate() {
                self.look_up(candidates[lane], lane, step, giant);
            }
            let moves = from_fn(|lane| match self.paths[lane].get(step..step + 2) {
                Some([from, to]) if to.row > from.row => &down[lane],
                Some([from, to]) if to.column > from.column => &right[lane],
                Some(_) => &left[lane],
                None => &Tracked::Zero,
            });
            giants = law.add(giants.each_ref(), moves);
        }
        giants.map(|giant| giant != Tracked::Lost)
    }

    /// A lane is given up if two babies agree up to sign. One more than `reach` is taken, so that none has order 2 either.
    fn take_baby_steps(&mut self, law: &Law, step: &Batch, reach: usize, giants: &mut Batch) {
        const SLOTS_FOR_EACH: usize = 4;
        for index in &mut self.indices {
            index.0.clear();
            index.0.resize((SLOTS_FOR_EACH * (reach + 1)).next_power_of_two(), 0);
        }
        self.babies.clear();
        self.babies.push([Tracked::Zero; LANES]);
        for multiple in 1..=reach + 1 {
            let babies = law.add(self.babies[multiple - 1].each_ref(), step.each_ref());
            for (lane, index) in self.indices.iter_mut().enumerate() {
                let free_slot = match &babies[lane] {
                    Tracked::Typical(baby) => {
                        Some(index.slot(&self.babies, lane, baby)).filter(|&slot| index.0[slot] == 0)
                    }
                    _ => None,
                };
                match free_slot {
                    Some(slot) => index.0[slot] = multiple as u32,
                    None => giants[lane] = Tracked::Lost,
                }
            }
            self.babies.push(babies);
        }
    }

    /// Keeps the candidate at which a giant step and a baby step cancel, if there is one.
    fn look_up(&mut self, candidates: &Candidates, lane: usize, step: usize, giant: &Tracked) {
        let Some(place) = self.paths[lane].get(step) else {
            return;
        };
        let offset = match giant {
            Tracked::Lost => return,
            Tracked::Zero => 0,
            Tracked::Typical(divisor) => {
                let index = &self.indices[lane];
                match index.0[index.slot(&self.babies, lane, divisor)] {
                    0 => return,
                    multiple if self.babies[multiple as usize][lane] == *giant => -i64::from(multiple),
                    multiple => i64::from(multiple),
                }
            }
        };
        let p = candidates.q as i64;
        let [a1, a2, a3] = candidates.rows[0].first;
        let a = [a1, a2 + place.row * p, a3 + (place.column + offset) * p];
        if candidates.contains(&a) && !self.survivors[lane].contains(&a) {
            self.survivors[lane].push(a);
        }
    }
}
