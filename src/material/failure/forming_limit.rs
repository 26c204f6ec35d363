//! A sheet's forming limit curve. With ε1 ≥ ε2 the logarithms of its stretches, ω is the largest ε1/major(ε2) so far.

use super::{Criterion, Loading};
use crate::material::block::blocks;
use crate::material::table::Table;
use crate::tensor::Real;

blocks! {
    655 forming_limit "forming limit curve" [count: COUNT]
        "then that many pairs (major strain, minor strain); linear between and beyond them; plane stress only"
    role: Failure, nature: |_| SHEET_ONLY, state: &["OMEGA_FORMING_LIMIT"],
    install: |material, v, slot| Criterion::FormingLimit(extended(&v)).put(material, slot);
}

/// The curve, with its end slopes carried on beyond any strain.
fn extended(values: &[f64]) -> Table {
    let points = values[1..].as_chunks::<2>().0;
    let beyond = |end: [f64; 2], inner: [f64; 2], reach: f64| {
        [
            end[0] + if end == inner { 0.0 } else { reach * (end[0] - inner[0]) / (end[1] - inner[1]) },
            end[1] + reach,
        ]
    };
    let last = points.len() - 1;
    let ends = [
        beyond(points[0], points[last.min(1)], -16.0),
        beyond(points[last], points[last.saturating_sub(1)], 16.0),
    ];
    Table::new(&[&[values[0] + 2.0][..], &ends[0], &values[1..], &ends[1]].concat())
}

#[inline(always)]
pub fn after<R: Real>(
    curve: &Table,
    omega: R,
    &Loading { sheet_strains: [major, minor], .. }: &Loading<R>,
) -> R {
    omega.no_less_than(major / curve.held(minor).no_less_than(R::splat(1e-6)))
}
