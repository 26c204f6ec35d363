//! Measured rate dependence: hardening tables at several rates, or the ratio of the flow stress to that at rest.
//!
//! Both are linear between their rates, or linear in the logarithm, and do not change beyond the ends.

use super::Rate;
use crate::material::Conditions;
use crate::material::block::{Block, block};
use crate::material::table::Table;
use crate::tensor::elementary::ln;
use crate::tensor::{Mask, Real};

pub const HARDENING: Block = block! {
    307 hardening_at_rate "hardening table at a rate" [rate: NOT_NEGATIVE, count: COUNT]
        "then that many pairs (stress, γ), as in block 305; several are interpolated in the rate of γ, which must rise"
    role: Rate, nature: |_| PLAIN, state: [],
    install: |material, v, slot| match material.plastic().rate.get_or_insert(Rate::Tables(Vec::new())) {
        Rate::Tables(tables) => slot.put(tables, (v[0], Table::new(&v[1..]))),
        _ => unreachable!("a material has one rate law"),
    },
};

pub const RATIO: Block = block! {
    504 yield_ratio "yield ratio table" [count: COUNT]
        "then that many pairs (ratio, rate of γ); k is multiplied by the ratio"
    role: Rate, nature: |_| PLAIN, state: [],
    install: |material, v, _| {
        let constant = |&[ratio, rate]: &[f64; 2]| (rate, Table::new(&[1.0, ratio, 0.0]));
        set(&mut material.plastic().rate, Rate::Ratios(v[1..].as_chunks().0.iter().map(constant).collect()))
    },
};

pub const LOGARITHMIC: Block = block! {
    505 logarithmic_rates "logarithmic interpolation of rates" []
        "blocks 307 and 504 are linear in the logarithm of the rate, except from a rate of 0"
    role: Modifier, nature: |_| PLAIN, state: [],
    install: |material, _, _| {
        material.plastic().has_logarithmic_rates = true;
        Ok(())
    },
};

/// Each has its rate, and its value over γ.
pub type Curves = Vec<(f64, Table)>;

pub fn check(curves: &Curves) -> Result<(), String> {
    match curves.windows(2).all(|pair| pair[0].0 < pair[1].0) {
        true => Ok(()),
        false => Err(format!("{HARDENING}: each rate must rise above the one before it")),
    }
}

/// The value after an increment Δγ, less that of the slowest curve, and its slope in Δγ.
#[inline(always)]
pub fn rise<R: Real>(
    curves: &Curves,
    is_logarithmic: bool,
    conditions: &Conditions<'_, R>,
    multiplier: R,
) -> (R, R) {
    let (value, slope) = plain_rise(
        curves,
        is_logarithmic,
        conditions.gamma.value(),
        multiplier.value(),
        conditions.clock.duration,
    );
    (multiplier.chain((value, slope)), R::constant(slope))
}

#[inline(always)]
fn plain_rise<R: Real>(
    curves: &Curves,
    is_logarithmic: bool,
    gamma: R,
    multiplier: R,
    duration: f64,
) -> (R, R) {
    let (gamma, rate) = (gamma + multiplier, multiplier * duration.recip());
    let (mut value, mut slope, mut low) = (R::zero(), R::zero(), curves[0].1.evaluate(gamma));
    for pair in curves.windows(2) {
        let (slow, fast) = (pair[0].0, pair[1].0);
        let is_beyond = rate.above(slow);
        if !is_beyond.any() {
            break;
        }
        let (share, share_slope) = if is_logarithmic && slow > 0.0 {
            let scale = (fast / slow).ln().recip();
            (ln(rate * slow.recip()) * scale, multiplier.recip() * scale)
        } else {
            ((rate - slow) * (fast - slow).recip(), R::splat(((fast - slow) * duration).recip()))
        };
        let (high, is_within) = (pair[1].1.evaluate(gamma), rate.below(fast));
        let (share, share_slope) =
            (R::select(is_within, share, R::one()), R::select(is_within, share_slope, R::zero()));
        let (gap, gap_slope) = (high.0 - low.0, high.1 - low.1);
        value = R::select(is_beyond, gap.fma(share, value), value);
        slope = R::select(is_beyond, gap.fma(share_slope, gap_slope.fma(share, slope)), slope);
        low = high;
    }
    (value, slope)
}
