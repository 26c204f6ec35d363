//! Hardening tables at several rates. They are linear between their rates, or linear in the logarithm, and do not change
//! beyond the ends. The slowest is part of k at rest.

use super::{Motion, Rate};
use crate::material::block::blocks;
use crate::material::table::Table;
use crate::tensor::elementary::ln;
use crate::tensor::{Mask, Real, Tabulated, tabulated};

blocks! {
    307 hardening_at_rate "hardening table at a rate" [rate: NOT_NEGATIVE, count: COUNT]
        "then that many pairs (stress, γ), as in block 305; several are interpolated in the rate of γ, which must rise"
    role: Rate, nature: |_| PLAIN,
    install: |material, v, slot| match material.plastic().rate.get_or_insert(Rate::Tables(Vec::new())) {
        Rate::Tables(tables) => slot.put(tables, Curve::new(v.part(0), &v[1..], v.1.get(1..))),
        _ => unreachable!("a material has one rate law"),
    },
    settle: Some(|material| match &material.plastic().rate {
        Some(Rate::Tables(tables)) if tables.is_sorted_by(|slow, fast| slow.rate.value < fast.rate.value) => Ok(()),
        _ => Err(": each rate must rise above the one before it".to_owned()),
    });

    505 logarithmic_rates "logarithmic interpolation of rates" []
        "blocks 307 and 504 are linear in the logarithm of the rate, except from a rate of 0"
    role: Modifier, nature: |_| PLAIN,
    install: |material, _, _| set(&mut material.plastic().has_logarithmic_rates, true);
}

/// Over γ, at one rate.
#[derive(Clone, Debug)]
pub struct Curve {
    rate: Tabulated,
    pub values: Table,
    /// In temperature.
    slopes: Option<Table>,
}

impl Curve {
    /// From a count and its pairs, and their slopes if they have any.
    pub fn new([rate]: [Tabulated; 1], values: &[f64], slopes: Option<&[f64]>) -> Self {
        let on_points =
            |slopes: &[f64]| Vec::from_iter((0..values.len()).map(|at| [values, slopes][at % 2][at]));
        Self { rate, values: Table::new(values), slopes: slopes.map(|it| Table::new(&on_points(it))) }
    }

    #[inline(always)]
    pub fn at<R: Real>(&self, gamma: R) -> R {
        let value = self.values.evaluate(gamma);
        if let Some(slopes) = &self.slopes {
            value + R::warming() * R::constant(slopes.evaluate(gamma.value()))
        } else {
            value
        }
    }
}

#[inline(always)]
pub fn flow_stress<R: Real>(curves: &[Curve], motion: &Motion<R>) -> R {
    rise(curves, motion).fma(motion.softening, motion.at_rest)
}

/// Above the slowest curve.
#[inline(always)]
pub fn rise<R: Real>(curves: &[Curve], &Motion { gamma, rate, is_logarithmic, .. }: &Motion<R>) -> R {
    let (mut sum, mut low) = (R::zero(), curves[0].at(gamma));
    for pair in curves.windows(2) {
        let [slow, fast] = tabulated::<R, _>(&[pair[0].rate, pair[1].rate]);
        if !slow.less(rate).any() {
            break;
        }
        let share = match is_logarithmic && pair[0].rate.value > 0.0 {
            true => ln(rate / slow) / ln(fast / slow),
            false => (rate - slow) / (fast - slow),
        };
        let (high, share) = (pair[1].at(gamma), R::select(rate.less(fast), share, R::one()));
        (sum, low) = (R::select(slow.less(rate), (high - low).fma(share, sum), sum), high);
    }
    sum
}
