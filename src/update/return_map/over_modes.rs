//! Arithmetic over the five modes that flow, in orders that keep its chains short.

use crate::tensor::Real;

#[inline(always)]
pub fn sum<R: Real>([a, b, c, d, e]: [R; 5]) -> R {
    (a + b) + (c + d + e)
}

#[inline(always)]
pub fn dot<R: Real>(x: [R; 5], y: [R; 5]) -> R {
    x[4].fma(y[4], x[1].fma(y[1], x[0] * y[0]) + x[3].fma(y[3], x[2] * y[2]))
}

/// Two share a division, which costs as much as ten multiplications.
#[inline(always)]
pub fn reciprocals<R: Real>([a, b, c, d, e]: [R; 5]) -> [R; 5] {
    let (first, second) = ((a * b).recip(), (c * d).recip());
    [first * b, first * a, second * d, second * c, e.recip()]
}
