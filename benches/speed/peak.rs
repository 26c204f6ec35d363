//! The processor's peak rates, on its widest vectors. A "point" here is one operation on one number.

use std::hint::black_box;

use fearless_simd::{Level, Simd, SimdBase, SimdFloat, dispatch};

use crate::workloads::Workload;

/// Enough independent chains to hide each operation's latency.
const CHAINS: usize = 12;
const OPERATIONS: usize = 8 * CHAINS * 4000;

#[inline(always)]
fn repeat<S: Simd, const DIVIDE: bool>(simd: S) {
    let factor = S::f64s::splat(simd, black_box(1.000_001));
    let mut chains = black_box([factor; CHAINS]);
    for _ in 0..OPERATIONS / (CHAINS * S::f64s::LEN) {
        for chain in &mut chains {
            *chain = if DIVIDE { *chain / factor } else { chain.mul_add(factor, factor) };
        }
    }
    black_box(chains);
}

/// Fused multiply-adds, and divisions.
pub fn workloads() -> [Workload<'static>; 2] {
    let level = Level::new();
    [
        Workload {
            points: OPERATIONS,
            run: Box::new(move || dispatch!(level, simd => repeat::<_, false>(simd))),
        },
        Workload {
            points: OPERATIONS,
            run: Box::new(move || dispatch!(level, simd => repeat::<_, true>(simd))),
        },
    ]
}
