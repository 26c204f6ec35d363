//! Hardening tables at several rates. They are linear between their rates, or linear in the logarithm, and do not change
//! beyond the ends. The slowest is part of k at rest.

use super::{Motion, Rate};
use crate::material::block::blocks;
use crate::material::table::Table;
use crate::tensor::elementary::ln;
use crate::tensor::{Mask, Real};

blocks! {
    307 hardening_at_rate "hardening table at a rate" [rate: NOT_NEGATIVE, count: COUNT]
        "then that many pairs (stress, γ), as in block 305; several are interpolated in the rate of γ, which must rise"
    role: Rate, nature: |_| PLAIN,
    install: |material, v, slot| match material.plastic().rate.get_or_insert(Rate::Tables(Vec::new())) {
        Rate::Tables(tables) => slot.put(tables, (v[0], Table::new(&v[1..]))),
        _ => unreachable!("a material has one rate law"),
    },
    settle: Some(|material| match &material.plastic().rate {
        Some(Rate::Tables(tables)) if tables.is_sorted_by(|slow, fast| slow.0 < fast.0) => Ok(()),
        _ => Err(": each rate must rise above the one before it".to_owned()),
    });

    505 logarithmic_rates "logarithmic interpolation of rates" []
        "blocks 307 and 504 are linear in the logarithm of the rate, except from a rate of 0"
    role: Modifier, nature: |_| PLAIN,
    install: |material, _, _| set(&mut material.plastic().has_logarithmic_rates, true);
}

/// Each has its rate, and its value over γ.
pub type Curves = Vec<(f64, Table)>;

#[inline(always)]
pub fn flow_stress<R: Real>(curves: &Curves, motion: &Motion<R>) -> R {
    rise(curves, motion).fma(motion.softening, motion.at_rest)
}

/// Above the slowest curve.
#[inline(always)]
pub fn rise<R: Real>(curves: &Curves, &Motion { gamma, rate, is_logarithmic, .. }: &Motion<R>) -> R {
    let (mut sum, mut low) = (R::zero(), curves[0].1.evaluate(gamma));
    for pair in curves.windows(2) {
        let (slow, fast) = (pair[0].0, pair[1].0);
        if !rate.above(slow).any() {
            break;
        }
        let share = match is_logarithmic && slow > 0.0 {
            true => ln(rate * slow.recip()) * (fast / slow).ln().recip(),
            false => (rate - slow) * (fast - slow).recip(),
        };
        let (high, share) = (pair[1].1.evaluate(gamma), R::select(rate.below(fast), share, R::one()));
        (sum, low) = (R::select(rate.above(slow), (high - low).fma(share, sum), sum), high);
    }
    sum
}
