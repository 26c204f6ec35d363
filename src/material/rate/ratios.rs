//! A measured ratio of the flow stress to that at rest. It is interpolated as the tables at several rates are.

use super::tables::{Curves, rise};
use super::{Motion, Rate};
use crate::material::block::blocks;
use crate::material::table::Table;
use crate::tensor::Real;

blocks! {
    504 yield_ratio "yield ratio table" [count: COUNT]
        "then that many pairs (ratio, rate of γ); k is multiplied by the ratio"
    role: Rate, nature: |_| PLAIN,
    install: |material, v, _| {
        let constant = |&[ratio, rate]: &[f64; 2]| (rate, Table::new(&[1.0, ratio, 0.0]));
        set(&mut material.plastic().rate, Rate::Ratios(v[1..].as_chunks().0.iter().map(constant).collect()))
    };
}

#[inline(always)]
pub fn flow_stress<R: Real>(curves: &Curves, motion: &Motion<R>) -> R {
    motion.at_rest * (rise(curves, motion) + curves[0].1.evaluate(0.0))
}
