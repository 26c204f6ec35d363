//! A measured ratio of the flow stress to that at rest. It is interpolated as the tables at several rates are.

use super::tables::{Curve, rise};
use super::{Motion, Rate};
use crate::material::block::blocks;
use crate::tensor::{Real, Tabulated};

blocks! {
    504 yield_ratio "yield ratio table" [count: COUNT]
        "then that many pairs (ratio, rate of γ); k is multiplied by the ratio"
    role: Rate, nature: |_| PLAIN,
    install: |material, v, _| {
        let constant = |[ratio, rate]: [Tabulated; 2]| Curve::new([rate], &[1.0, ratio.value, 0.0], Some(&[0.0, ratio.slopes[0], 0.0]));
        set(&mut material.plastic().rate, Rate::Ratios((1..v.len()).step_by(2).map(|at| constant(v.part(at))).collect()))
    };
}

#[inline(always)]
pub fn flow_stress<R: Real>(curves: &[Curve], motion: &Motion<R>) -> R {
    motion.at_rest * (rise(curves, motion) + curves[0].at(R::zero()))
}
