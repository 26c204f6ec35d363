//! What Hosford's and Barlat's surfaces share: φᵃ is a sum of powers |x|ᵃ of principal values.
//!
//! All x are first divided by the largest, so that no exponent overflows.

use super::potential::Potential;
use crate::tensor::elementary::{exp, ln};
use crate::tensor::{Eigensystem, Map, Mask, Real, Sym, Tabulated, array};

#[derive(Clone, Copy, Debug)]
pub struct Exponent {
    a: Tabulated,
    /// a − 2, if that is a whole number at all temperatures.
    whole: Option<u32>,
}

/// |x|ᵃ and its derivatives, the latter divided by a.
#[derive(Clone, Copy)]
pub struct Power<R> {
    pub x: R,
    pub value: R,
    pub slope: R,
    pub curvature: R,
}

impl<R: Real> Power<R> {
    /// The sum of three powers.
    #[inline(always)]
    pub fn total([a, b, c]: [Self; 3]) -> Self {
        let (value, slope) = (a.value + b.value + c.value, a.slope + b.slope + c.slope);
        Self { x: a.x + b.x + c.x, value, slope, curvature: a.curvature + b.curvature + c.curvature }
    }

    /// The power of −x.
    #[inline(always)]
    pub fn reversed(self) -> Self {
        Self { x: -self.x, slope: -self.slope, ..self }
    }
}

impl Exponent {
    /// For a ≥ 2.
    pub fn new(a: Tabulated) -> Self {
        Self {
            a,
            whole: (a.value.fract() == 0.0 && a.slopes == [0.0])
                .then_some((a.value as u32).saturating_sub(2)),
        }
    }

    /// The powers of the values scaled to at most 1, and the scale.
    #[inline(always)]
    pub fn powers<R: Real, const N: usize>(&self, values: [R; N]) -> ([Power<R>; N], R) {
        let mut scale = R::splat(1e-150);
        for value in values {
            scale = value.abs().no_less_than(scale);
        }
        let (inverse, mut x, mut base, mut reduced) = (scale.recip(), values, values, [R::one(); N]);
        for i in 0..N {
            x[i] = values[i] * inverse;
            base[i] = x[i].abs();
        }
        // |x|ᵃ⁻², by repeated squaring where that is possible.
        if self.whole == Some(6) {
            for i in 0..N {
                let square = x[i] * x[i];
                reduced[i] = square * square * square;
            }
        } else if let Some(mut bits) = self.whole {
            while bits > 0 {
                for i in 0..N {
                    reduced[i] = if bits & 1 == 1 { reduced[i] * base[i] } else { reduced[i] };
                    base[i] = base[i] * base[i];
                }
                bits >>= 1;
            }
        } else {
            for i in 0..N {
                reduced[i] = exp(ln(base[i].no_less_than(R::splat(1e-300))) * R::tabulated(self.a - 2.0));
            }
        }
        let mut powers = [Power { x: scale, value: scale, slope: scale, curvature: scale }; N];
        for i in 0..N {
            let slope = reduced[i] * x[i];
            powers[i] =
                Power { x: x[i], value: slope * x[i], slope, curvature: reduced[i] * (self.a.value - 1.0) };
        }
        (powers, scale)
    }

    /// Σ (slope(x) − slope(y))/(x − y) over pairs that all lie the same x − y apart.
    #[inline(always)]
    pub fn divided_difference<R: Real, const N: usize>(&self, x: [Power<R>; N], y: [Power<R>; N]) -> R {
        let gap = x[0].x - y[0].x;
        let (mut rise, mut curvatures) = (R::zero(), R::zero());
        for i in 0..N {
            rise = rise + (x[i].slope - y[i].slope);
            curvatures = curvatures + (x[i].curvature + y[i].curvature);
        }
        // The quotient and the mean curvature meet here, where each is right to about 1e-11.
        let close = gap.abs().below(2e-5 / self.a.value);
        if close.any() { R::select(close, curvatures * 0.5, rise / gap) } else { rise / gap }
    }

    /// The potential of φ = scale (sum/count)^(1/a), from the derivatives of sum/a in scaled stress.
    #[inline(always)]
    pub fn potential<R: Real, const N: usize>(
        &self,
        scale: R,
        count: f64,
        sum: R,
        slope: &Sym<R, N>,
        curvature: &Map<R, N>,
    ) -> Potential<R, N> {
        let sum = sum.no_less_than(R::splat(1e-100));
        let mean = sum * (1.0 / count);
        let root = if self.whole == Some(6) {
            mean.sqrt().sqrt().sqrt()
        } else {
            exp(ln(mean) * R::tabulated(self.a.recip()))
        };
        let factor = root / sum;
        let (equivalent, normal) = (scale * root, *slope * factor);
        let hessian =
            curvature.scaled(root * factor).plus_dyad(&(normal * R::splat(2.0 - self.a.value)), &normal);
        Potential { equivalent, gradient: normal * equivalent, hessian: hessian.mirrored() }
    }
}

/// A tensor's components in the Mandel basis of its eigenvectors, and that basis: the three vᵢ ⊗ vᵢ, then the shears.
///
/// Eigenvectors have no slopes where two values are equal. So they are held, and the shears, which are zero, get the slopes.
#[inline(always)]
pub fn in_eigenbasis<R: Real>(tensor: &Sym<R>, system: &Eigensystem<R::Plain>) -> ([R; 6], [Sym<R>; 6]) {
    let (map, values) = (Map::transformation(&system.vectors), Sym::diagonal(system.values));
    (
        array![a < 6 => tensor.chain(values[a], map.column(a))],
        array![a < 6 => Sym::constant(&Sym(map.column(a)))],
    )
}
