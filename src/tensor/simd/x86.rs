//! Number types for AVX2 and AVX-512. Only `dispatch!` names them, after it has asked the processor.

pub use fearless_simd::{Avx2, Avx512};
use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask};

use super::fused::{Detected, Fused};
use super::rows;
use crate::tensor::real::{MANTISSA_BITS, TWO_TO_THE_52, one_lane, without_slopes};
use crate::tensor::{Mask, Real, array, compiled, inlined, operators, rarely};

/// One number for each of 4 or 8 points.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd>(S::f64s);

#[derive(Clone, Copy)]
pub struct LaneMask<S: Simd>(S::mask64s);

macro_rules! arithmetic {
    ($type:ty, $new:expr) => {
        operators!([S: Detected] $type {
            Neg neg(a) => $new(-a.0);
            Add add(a, b: Self) => $new(a.0 + b.0);
            Sub sub(a, b: Self) => $new(a.0 - b.0);
            Mul mul(a, b: Self) => $new(a.0 * b.0);
            Div div(a, b: Self) => $new(a.0 / b.0);
            Add add(a, b: f64) => a + Self::splat(b);
            Sub sub(a, b: f64) => a - Self::splat(b);
            Mul mul(a, b: f64) => a * Self::splat(b);
        });
    };
}
arithmetic!(Fused<S>, Fused::splat);
arithmetic!(Lanes<S>, Lanes);
operators!([S: Detected] LaneMask<S> {
    Not not(a) => Self(!a.0);
    BitAnd bitand(a, b: Self) => Self(a.0 & b.0);
    BitOr bitor(a, b: Self) => Self(a.0 | b.0);
});

impl<S: Detected> Real for Fused<S> {
    one_lane!();

    inlined! {
        fn splat(value: f64) -> Self { Self(value, std::marker::PhantomData) }
        fn lane(self, _: usize) -> f64 { self.0 }
        fn fma(self, a: Self, b: Self) -> Self { Self::splat(self.0.mul_add(a.0, b.0)) }
        fn compiled<T>(body: impl FnOnce() -> T) -> T { S::proof().vectorize(body) }
        fn apart<T>(body: impl FnOnce() -> T) -> T { S::apart(body) }
    }
    #[inline(always)]
    fn dyads<const N: usize>(left: &[[Self; 6]; N], right: &[[Self; 6]; N]) -> [[Self; 6]; 6] {
        rows::entries(&rows::dyads(left, right))
    }
    #[inline(always)]
    fn carried(moduli: &[[Self; 6]; 6], carrier: &[[Self; 3]; 3], _: bool) -> [[Self; 6]; 6] {
        // A copy, lest the reference keep all that surrounds the carrier in memory.
        rows::entries(&rows::carried(moduli, &array![i < 3 => array![j < 3 => carrier[i][j]]]))
    }
}

impl<S: Detected> Mask for LaneMask<S> {
    inlined! {
        fn splat(value: bool) -> Self { Self(S::mask64s::splat(S::proof(), value)) }
        fn any(self) -> bool { self.0.any_true() }
        fn all(self) -> bool { self.0.all_true() }
        fn lane(self, lane: usize) -> bool { self.0.test(lane) }
        fn set_lane(&mut self, lane: usize, value: bool) { self.0.set(lane, value) }
    }
}

impl<S: Detected> Real for Lanes<S> {
    type Mask = LaneMask<S>;
    type Single = Fused<S>;
    const LANES: usize = S::f64s::LEN;
    without_slopes!();

    inlined! {
        fn splat(value: f64) -> Self { Self(S::f64s::splat(S::proof(), value)) }
        fn lane(self, lane: usize) -> f64 { self.0[lane] }
        fn set_lane(&mut self, lane: usize, value: f64) { self.0[lane] = value }
        fn fma(self, a: Self, b: Self) -> Self { compiled!(Self, Self(self.0.mul_add(a.0, b.0))) }
        fn sqrt(self) -> Self { Self(self.0.sqrt()) }
        fn abs(self) -> Self { Self(self.0.abs()) }
        fn copysign(self, sign: Self) -> Self { Self(self.0.copysign(sign.0)) }
        fn less(self, other: Self) -> LaneMask<S> { LaneMask(self.0.simd_lt(other.0)) }
        fn at_most(self, other: Self) -> LaneMask<S> { LaneMask(self.0.simd_le(other.0)) }
        fn select(mask: LaneMask<S>, yes: Self, no: Self) -> Self { Self(mask.0.select(yes.0, no.0)) }
        fn shift_into_exponent(self) -> Self { Self(S::f64s::from_bits(self.0.to_bits() << 52)) }
        fn from_neighbours(values: &[f64]) -> Self { Self(S::f64s::from_slice(S::proof(), values)) }
        fn to_neighbours(self, values: &mut [f64]) { values.copy_from_slice(self.0.as_slice()) }
        fn compiled<T>(body: impl FnOnce() -> T) -> T { S::proof().vectorize(body) }
        fn apart<T>(body: impl FnOnce() -> T) -> T { S::apart(body) }
    }
    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let bits = self.0.to_bits();
        (
            Self(S::f64s::from_bits(bits & MANTISSA_BITS | 1f64.to_bits())),
            Self(S::f64s::from_bits(bits >> 52 | TWO_TO_THE_52.to_bits())),
        )
    }

    /// Records move two numbers at a time: two vectors hold those pairs for all lanes.
    #[inline(always)]
    fn load<const N: usize>(records: &[f64], stride: usize) -> [Self; N] {
        let (half, mut values) = (Self::LANES / 2, [Self::zero(); N]);
        let records = array![lane < 8 => &records[lane % Self::LANES * stride..][..N]];
        for pair in 0..N / 2 {
            let first = 2 * pair;
            let mut pairs = [Self::zero().0; 2];
            for lane in 0..Self::LANES {
                pairs[lane / half].as_mut_slice()[2 * (lane % half)..][..2]
                    .copy_from_slice(&records[lane][first..][..2]);
            }
            (values[first].0, values[first + 1].0) = pairs[0].deinterleave(pairs[1]);
        }
        if N % 2 == 1 {
            for lane in 0..Self::LANES {
                values[N - 1].set_lane(lane, records[lane][N - 1]);
            }
        }
        values
    }

    #[inline(always)]
    fn store<const N: usize>(values: &[Self; N], records: &mut [f64], stride: usize, mask: LaneMask<S>) {
        if !mask.all() {
            let values = *values;
            return rarely!(Self, store_some(&values, records, stride, mask));
        }
        let half = Self::LANES / 2;
        let records = &mut records[..(Self::LANES - 1) * stride + N];
        for pair in 0..N / 2 {
            let first = 2 * pair;
            let pairs: [_; 2] = values[first].0.interleave(values[first + 1].0).into();
            for lane in 0..Self::LANES {
                records[lane * stride..][..N][first..][..2]
                    .copy_from_slice(&pairs[lane / half].as_slice()[2 * (lane % half)..][..2]);
            }
        }
        if N % 2 == 1 {
            for lane in 0..Self::LANES {
                records[lane * stride..][..N][N - 1] = values[N - 1].lane(lane);
            }
        }
    }
}

#[inline(always)]
fn store_some<R: Real>(values: &[R], records: &mut [f64], stride: usize, mask: R::Mask) {
    for lane in (0..R::LANES).filter(|&lane| mask.lane(lane)) {
        for (entry, value) in records[lane * stride..][..values.len()].iter_mut().zip(values) {
            *entry = value.lane(lane);
        }
    }
}
