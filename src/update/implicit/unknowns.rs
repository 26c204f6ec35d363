//! The unknowns of the general return, from the innermost to the outermost. The first six are the stress ξ,
//! with its pressure apart, so that the deviator keeps its digits beside any pressure.
//!
//! Each of the others has a residual that is negative below its root and positive above, once those before it are solved.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::tensor::elementary::exp;
use crate::tensor::{Real, Sym};

/// The strain that plane stress adds along the normal.
pub const THICKNESS: usize = 6;
/// ln g, of an energy that stiffens.
pub const STIFFNESS: usize = 7;
/// The flow rule's own.
pub const OWN: usize = 8;
/// Δγ of creep that is apart from plasticity.
pub const CREEP: usize = 9;
/// Of the temperature, in this increment.
pub const RISE: usize = 10;
/// 2G Δγ/k, or Δγ with a linear term.
pub const FLUIDITY: usize = 11;
pub const COUNT: usize = FLUIDITY + 1;

pub type Unknowns<R> = [R; COUNT];

/// A steep law's root may be smaller than any number. Below this it is as good as zero.
pub const SMALLEST: f64 = 1e-200;

const ROOT_OF_A_THIRD: f64 = 0.577_350_269_189_625_8;
const ROOT_OF_A_SIXTH: f64 = ROOT_OF_A_THIRD * FRAC_1_SQRT_2;

/// A tensor in an orthonormal basis: the identity's direction, and five deviators.
#[inline(always)]
pub fn coordinates<R: Real>(tensor: &Sym<R>) -> [R; 6] {
    let Sym([a, b, c, d, e, f]) = *tensor;
    [(a + b + c) * ROOT_OF_A_THIRD, (a - b) * FRAC_1_SQRT_2, ((a - c) + (b - c)) * ROOT_OF_A_SIXTH, d, e, f]
}

/// The reverse, as the mean and the deviator.
#[inline(always)]
pub fn parts<R: Real>([mean, first, second, d, e, f]: [R; 6]) -> (R, Sym<R>) {
    let (first, second) = (first * FRAC_1_SQRT_2, second * ROOT_OF_A_SIXTH);
    (mean * ROOT_OF_A_THIRD, Sym([second + first, second - first, second * -2.0, d, e, f]))
}

/// Such an unknown may lie in any decade, or rest at zero while its residual is positive.
#[inline(always)]
pub fn is_positive(place: usize) -> bool {
    matches!(place, OWN | CREEP | FLUIDITY)
}

#[inline(always)]
pub fn ceiling(place: usize) -> f64 {
    match place {
        STIFFNESS => 250.0,
        OWN => 1.0,
        _ => f64::INFINITY,
    }
}

/// After a step of Newton's. One that is positive goes down by a factor, which never overshoots a power law's root.
#[inline(always)]
pub fn moved<R: Real>(place: usize, x: R, step: R) -> R {
    let linear = (x + step).no_more_than((x + ceiling(place)) * 0.5);
    if !is_positive(place) {
        return linear;
    }
    R::select(step.below(0.0), (x * exp(step / x)).no_less_than(R::splat(SMALLEST)), linear)
}

/// Those that a material has.
#[derive(Clone, Copy)]
pub struct Active {
    pub count: usize,
    places: [usize; COUNT],
    /// The reverse of `places`.
    columns: [Option<usize>; COUNT],
}

impl Active {
    #[inline(always)]
    pub fn new(has: impl Fn(usize) -> bool) -> Self {
        let mut active = Self { count: 0, places: [0; COUNT], columns: [None; COUNT] };
        for place in (0..COUNT).filter(|&place| place < 6 || has(place)) {
            (active.places[active.count], active.columns[place]) = (place, Some(active.count));
            active.count += 1;
        }
        active
    }

    #[inline(always)]
    pub fn column(&self, place: usize) -> Option<usize> {
        if place < 6 { Some(place) } else { self.columns[place] }
    }

    #[inline(always)]
    pub fn places(&self) -> &[usize] {
        &self.places[..self.count]
    }
}
