//! The group law in lanes. Each lane has its own curve and its own prime, or they all have the same.

use super::parabolas::Affine;
use super::residue::{Fields, MOST_PRODUCTS, Vector};
use super::typical::{Divisor, Equation, Linear, Sum};
use crate::simd::bounds;
use crate::simd::isa::Isa;
use crate::simd::lanes::{LANES, Lanes, Line, Simd, two_to};
use crate::simd::modular::{Moduli, dispatch_width};
use std::array::from_fn;

/// Reducing anything smaller gives the residue of least size, so equal classes have equal doubles.
const CANONICAL_BELOW: f64 = two_to(51);

/// A class, as far as the formulas can follow it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tracked {
    Zero,
    Typical(Divisor<f64>),
    /// It is not typical, or came from a sum that the formulas do not give. An idle lane holds this too.
    Lost,
}

pub type Batch = [Tracked; LANES];

pub struct Law {
    isa: Isa,
    curves: [Affine; LANES],
    moduli: Moduli,
    equation: Equation<Line>,
    exponent_bits: Vec<Line>,
}

impl Linear<Line> {
    #[inline(always)]
    fn set(&mut self, lane: usize, value: &Linear<f64>) {
        self.one.0[lane] = value.one;
        self.x.0[lane] = value.x;
        self.y.0[lane] = value.y;
    }
}

/// The typical ones, with zeros in the other lanes.
fn gathered(classes: [&Tracked; LANES]) -> Divisor<Line> {
    let mut lines = Divisor::<Line>::default();
    for (lane, class) in classes.into_iter().enumerate() {
        if let Tracked::Typical(divisor) = class {
            lines.xx.set(lane, &divisor.xx);
            lines.xy.set(lane, &divisor.xy);
            lines.yy.set(lane, &divisor.yy);
        }
    }
    lines
}

impl Sum<Line> {
    fn in_lane(&self, lane: usize) -> Option<Tracked> {
        let is_valid = self.witness.0[lane] != 0.0;
        is_valid.then(|| Tracked::Typical(self.divisor.map(|line| line.0[lane])))
    }
}

impl Law {
    /// For primes from 5 up to 2^38.
    pub fn new(isa: Isa, curves: [Affine; LANES]) -> Self {
        let primes = curves.map(|curve| curve.field.p);
        let moduli = Moduli::new(&primes);
        let largest = primes.into_iter().max().expect("there are lanes");
        let reduced = bounds::reduced(largest);
        let longest_sum = if moduli.is_narrow() {
            Some(MOST_PRODUCTS as f64 * reduced * reduced)
        } else {
            bounds::after_mul(largest, reduced, MOST_PRODUCTS as f64 * reduced).map(|size| MOST_PRODUCTS as f64 * size)
        };
        assert!(longest_sum.is_some_and(|size| size < CANONICAL_BELOW));

        let line = |coefficient: &dyn Fn(&Equation<u64>) -> u64| {
            Line(curves.map(|curve| curve.field.to_double(coefficient(&curve.equation))))
        };
        let has_bit = |bit: u32| Line(primes.map(|p| ((p - 2) >> bit & 1) as f64));
        Self {
            isa,
            curves,
            moduli,
            equation: Equation {
                f: from_fn(|power| line(&|equation| equation.f[power])),
                g: from_fn(|power| line(&|equation| equation.g[power])),
            },
            exponent_bits: (0..=largest.ilog2()).map(has_bit).collect(),
        }
    }

    fn by_formulas(&self, first: &Divisor<Line>, second: Option<&Divisor<Line>>) -> Sum<Line> {
        dispatch_width!(self.isa, self.moduli.is_narrow(), group_law(self, first, second))
    }

    pub fn negate(&self, lane: usize, class: &Tracked) -> Tracked {
        match class {
            Tracked::Typical(divisor) => self.curves[lane]
                .negate(divisor)
                .map_or(Tracked::Lost, Tracked::Typical),
            other => *other,
        }
    }

    /// The sum of two classes for which the formulas failed.
    fn zero_or_lost(&self, lane: usize, a: &Divisor<f64>, b: &Divisor<f64>) -> Tracked {
        let are_opposite = a.xx == b.xx && self.curves[lane].negate(a) == Some(*b);
        if are_opposite { Tracked::Zero } else { Tracked::Lost }
    }

    pub fn double(&self, classes: [&Tracked; LANES]) -> Batch {
        if !classes.iter().any(|class| matches!(class, Tracked::Typical(_))) {
            return classes.map(|class| *class);
        }
        let sum = self.by_formulas(&gathered(classes), None);
        from_fn(|lane| match classes[lane] {
            Tracked::Typical(a) => sum.in_lane(lane).unwrap_or_else(|| self.zero_or_lost(lane, a, a)),
            other => *other,
        })
    }

    pub fn add(&self, first: [&Tracked; LANES], second: [&Tracked; LANES]) -> Batch {
        // Neither formula runs unless some lane needs it.
        let mut sum = None;
        let mut doubled = None;
        from_fn(|lane| match (first[lane], second[lane]) {
            (Tracked::Lost, _) | (_, Tracked::Lost) => Tracked::Lost,
            (Tracked::Zero, other) | (other, Tracked::Zero) => *other,
            (Tracked::Typical(a), Tracked::Typical(b)) if a == b => {
                doubled.get_or_insert_with(|| self.double(first))[lane]
            }
            (Tracked::Typical(a), Tracked::Typical(b)) => sum
                .get_or_insert_with(|| self.by_formulas(&gathered(first), Some(&gathered(second))))
                .in_lane(lane)
                .unwrap_or_else(|| self.zero_or_lost(lane, a, b)),
        })
    }

    /// In each lane, the sum of up to three classes times their factors. The doublings are shared, after Straus.
    pub fn combination<const N: usize>(&self, classes: [&Batch; N], factors: [[u128; LANES]; N]) -> Batch {
        const MOST_TERMS: usize = 3;
        let mut of_subset = [[Tracked::Zero; LANES]; 1 << MOST_TERMS];
        for subset in 1..1usize << N {
            let lowest = subset.trailing_zeros() as usize;
            of_subset[subset] = self.add(of_subset[subset & (subset - 1)].each_ref(), classes[lowest].each_ref());
        }
        let all_bits = factors.as_flattened().iter().fold(0, |bits, factor| bits | factor);
        let mut total = [Tracked::Zero; LANES];
        for bit in (0..u128::BITS - all_bits.leading_zeros()).rev() {
            let subset = |lane: usize| (0..N).map(|i| (factors[i][lane] >> bit & 1) << i).sum::<u128>() as usize;
            total = self.double(total.each_ref());
            total = self.add(total.each_ref(), from_fn(|lane| &of_subset[subset(lane)][lane]));
        }
        total
    }
}

#[inline(always)]
fn load<'a, S: Simd, const NARROW: bool>(fields: &'a Fields<S, NARROW>, line: &Line) -> Vector<'a, S, NARROW> {
    let value = fields.modulus.simd.load(line);
    Vector { value, fields }
}

#[inline(always)]
fn load_linear<'a, S: Simd, const NARROW: bool>(
    fields: &'a Fields<S, NARROW>,
    lines: &Linear<Line>,
) -> Linear<Vector<'a, S, NARROW>> {
    Linear::new(load(fields, &lines.one), load(fields, &lines.x), load(fields, &lines.y))
}

#[inline(always)]
fn load_divisor<'a, S: Simd, const NARROW: bool>(
    fields: &'a Fields<S, NARROW>,
    lines: &Divisor<Line>,
) -> Divisor<Vector<'a, S, NARROW>> {
    Divisor {
        xx: load_linear(fields, &lines.xx),
        xy: load_linear(fields, &lines.xy),
        yy: load_linear(fields, &lines.yy),
    }
}

#[inline(always)]
fn stored<S: Simd, const NARROW: bool>(linear: Linear<Vector<S, NARROW>>) -> Linear<Line> {
    Linear::new(linear.one.value.line(), linear.x.value.line(), linear.y.value.line())
}

/// Without a `second` divisor, it doubles the first.
#[inline(always)]
fn group_law<S: Simd, const NARROW: bool>(
    simd: S,
    law: &Law,
    first: &Divisor<Line>,
    second: Option<&Divisor<Line>>,
) -> Sum<Line> {
    let fields = &Fields {
        modulus: law.moduli.load::<S, NARROW>(simd),
        exponent_bits: &law.exponent_bits,
    };
    let Equation { f, g } = &law.equation;
    let equation = Equation {
        f: [
            load(fields, &f[0]),
            load(fields, &f[1]),
            load(fields, &f[2]),
            load(fields, &f[3]),
            load(fields, &f[4]),
        ],
        g: [load(fields, &g[0]), load(fields, &g[1]), load(fields, &g[2])],
    };
    let first = load_divisor(fields, first);
    // A closure would be compiled without the instruction set.
    #[allow(clippy::manual_map)]
    let second = match second {
        Some(second) => Some(load_divisor(fields, second)),
        None => None,
    };
    let sum = equation.add(&first, second.as_ref());
    Sum {
        divisor: Divisor {
            xx: stored(sum.divisor.xx),
            xy: stored(sum.divisor.xy),
            yy: stored(sum.divisor.yy),
        },
        witness: sum.witness.value.line(),
    }
}
