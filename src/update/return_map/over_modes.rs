//! Arithmetic over the three or five modes that flow, in orders that keep its chains short.

use crate::tensor::Real;

#[inline(always)]
pub fn sum<R: Real, const N: usize>(x: [R; N]) -> R {
    match x[..] {
        [a, b, c] => a + b + c,
        [a, b, c, d, e] => (a + b) + (c + d + e),
        _ => unreachable!(),
    }
}

#[inline(always)]
pub fn dot<R: Real, const N: usize>(x: [R; N], y: [R; N]) -> R {
    let mut most = x[1].fma(y[1], x[0] * y[0]);
    if N == 5 {
        most = most + x[3].fma(y[3], x[2] * y[2]);
    }
    x[N - 1].fma(y[N - 1], most)
}

/// Two share a division, which costs as much as ten multiplications.
#[inline(always)]
pub fn reciprocals<R: Real, const N: usize>(mut x: [R; N]) -> [R; N] {
    for pair in 0..N / 2 {
        let (a, b) = (x[2 * pair], x[2 * pair + 1]);
        let both = (a * b).recip();
        (x[2 * pair], x[2 * pair + 1]) = (both * b, both * a);
    }
    x[N - 1] = x[N - 1].recip();
    x
}
