//! The 6×6 products of a single point. It has no lanes to fill, so here vectors hold the rows.
//!
//! Inlined, the compiler would take the rows apart again.

use fearless_simd::{SimdBase, SimdFloat, SimdInto, f64x8};

use super::fused::{Detected, Fused};
use crate::tensor::{PAIRS, Real, array, compiled};

type Rows<S> = [f64x8<S>; 6];

#[inline(always)]
fn row<S: Detected>([a, b, c, d, e, f]: [Fused<S>; 6]) -> f64x8<S> {
    [a.0, b.0, c.0, d.0, e.0, f.0, 0.0, 0.0].simd_into(S::proof())
}

#[inline(always)]
pub fn entries<S: Detected>(rows: &Rows<S>) -> [[Fused<S>; 6]; 6] {
    array![a < 6 => array![b < 6 => Fused::splat(rows[a][b])]]
}

/// Σ factorₖ rowₖ.
#[inline(always)]
fn combination<S: Detected>(factors: [Fused<S>; 6], rows: &Rows<S>) -> f64x8<S> {
    let mut sum = rows[0] * factors[0].0;
    let _ = array![k < 5 => sum = rows[k + 1].mul_add(factors[k + 1].0, sum)];
    sum
}

/// `Real::dyads`.
#[inline(never)]
pub fn dyads<S: Detected, const N: usize>(left: &[[Fused<S>; 6]; N], right: &[[Fused<S>; 6]; N]) -> Rows<S> {
    compiled!(Fused<S>, {
        let mut sum = [f64x8::splat(S::proof(), 0.0); 6];
        for (left, right) in left.iter().zip(right) {
            let right = row(*right);
            sum = array![a < 6 => right.mul_add(left[a].0, sum[a])];
        }
        sum
    })
}

/// `Real::carried`, as Zᵀ (M Z).
#[inline(never)]
pub fn carried<S: Detected>(moduli: &[[Fused<S>; 6]; 6], carrier: &[[Fused<S>; 3]; 3]) -> Rows<S> {
    compiled!(Fused<S>, {
        let first = array![k < 3 => row(array![a < 6 => carrier[PAIRS[a].0][k]])];
        let second = array![k < 3 => row(array![a < 6 => carrier[PAIRS[a].1][k]])];
        let map = array![b < 6 => {
            let (k, l) = PAIRS[b];
            if k == l { first[k] * second[k] } else { first[k].mul_add(second[l], first[l] * second[k]) }
        }];
        let half = array![b < 6 => combination(moduli[b], &map)];
        // From memory an entry fills a vector at no cost; from a register it takes a shuffle.
        let stored = std::hint::black_box(&map);
        array![a < 6 => combination(array![b < 6 => Fused::splat(stored[b][a])], &half)]
    })
}
