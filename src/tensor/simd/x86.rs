//! Number types for AVX2 and AVX-512. Only `dispatch!` names them, after it has asked the processor.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

pub use fearless_simd::{Avx2, Avx512};
use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask};

use super::fused::{Detected, Fused};
use super::rows;
use crate::tensor::real::{MANTISSA_BITS, TWO_TO_THE_52, one_lane};
use crate::tensor::{Mask, Real, array, rarely};

/// One number for each of 4 or 8 points.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd>(S::f64s);

#[derive(Clone, Copy)]
pub struct LaneMask<S: Simd>(S::mask64s);

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn of(values: S::f64s) -> Self {
        Self(values)
    }
}

impl<S: Simd> LaneMask<S> {
    #[inline(always)]
    fn of(values: S::mask64s) -> Self {
        Self(values)
    }
}

macro_rules! operator {
    ([$($generics:tt)*] $type:ty, $trait:ident $method:ident) => {
        impl<$($generics)*> $trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::of(self.0.$method(other.0))
            }
        }
    };
}

macro_rules! arithmetic {
    ([$($generics:tt)*] $type:ty) => {
        operator!([$($generics)*] $type, Add add);
        operator!([$($generics)*] $type, Sub sub);
        operator!([$($generics)*] $type, Mul mul);
        operator!([$($generics)*] $type, Div div);
        arithmetic!([$($generics)*] $type, Add add);
        arithmetic!([$($generics)*] $type, Sub sub);
        arithmetic!([$($generics)*] $type, Mul mul);

        impl<$($generics)*> Neg for $type {
            type Output = Self;
            #[inline(always)]
            fn neg(self) -> Self {
                Self::of(-self.0)
            }
        }
    };
    ([$($generics:tt)*] $type:ty, $trait:ident $method:ident) => {
        impl<$($generics)*> $trait<f64> for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
    };
}
arithmetic!([S: Detected] Fused<S>);
arithmetic!([S: Detected] Lanes<S>);
operator!([S: Detected] LaneMask<S>, BitAnd bitand);
operator!([S: Detected] LaneMask<S>, BitOr bitor);

impl<S: Detected> Real for Fused<S> {
    one_lane!();

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::of(value)
    }
    #[inline(always)]
    fn lane(self, _: usize) -> f64 {
        self.0
    }
    #[inline(always)]
    fn fma(self, a: Self, b: Self) -> Self {
        Self::splat(self.0.mul_add(a.0, b.0))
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
    #[inline(always)]
    fn compiled<T>(body: impl FnOnce() -> T) -> T {
        S::proof().vectorize(body)
    }
    #[inline(always)]
    fn apart<T>(body: impl FnOnce() -> T) -> T {
        S::apart(body)
    }
}

impl<S: Detected> Not for LaneMask<S> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl<S: Detected> Mask for LaneMask<S> {
    const LANES: usize = S::f64s::LEN;

    #[inline(always)]
    fn splat(value: bool) -> Self {
        Self(S::mask64s::splat(S::proof(), value))
    }
    #[inline(always)]
    fn any(self) -> bool {
        self.0.any_true()
    }
    #[inline(always)]
    fn all(self) -> bool {
        self.0.all_true()
    }
    #[inline(always)]
    fn lane(self, lane: usize) -> bool {
        self.0.test(lane)
    }
    #[inline(always)]
    fn set_lane(&mut self, lane: usize, value: bool) {
        self.0.set(lane, value);
    }
}

impl<S: Detected> Real for Lanes<S> {
    type Mask = LaneMask<S>;
    type Single = Fused<S>;
    const LANES: usize = S::f64s::LEN;
    crate::tensor::without_slopes!();

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(S::f64s::splat(S::proof(), value))
    }
    #[inline(always)]
    fn lane(self, lane: usize) -> f64 {
        self.0[lane]
    }
    #[inline(always)]
    fn set_lane(&mut self, lane: usize, value: f64) {
        self.0[lane] = value;
    }
    #[inline(always)]
    fn fma(self, a: Self, b: Self) -> Self {
        Self(self.0.mul_add(a.0, b.0))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }
    #[inline(always)]
    fn copysign(self, sign: Self) -> Self {
        Self(self.0.copysign(sign.0))
    }
    #[inline(always)]
    fn less(self, other: Self) -> LaneMask<S> {
        LaneMask(self.0.simd_lt(other.0))
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> LaneMask<S> {
        LaneMask(self.0.simd_le(other.0))
    }
    #[inline(always)]
    fn select(mask: LaneMask<S>, yes: Self, no: Self) -> Self {
        Self(mask.0.select(yes.0, no.0))
    }
    #[inline(always)]
    fn shift_into_exponent(self) -> Self {
        Self(S::f64s::from_bits(self.0.to_bits() << 52))
    }
    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let bits = self.0.to_bits();
        (
            Self(S::f64s::from_bits(bits & MANTISSA_BITS | 1f64.to_bits())),
            Self(S::f64s::from_bits(bits >> 52 | TWO_TO_THE_52.to_bits())),
        )
    }

    #[inline(always)]
    fn from_neighbours(values: &[f64]) -> Self {
        Self(S::f64s::from_slice(S::proof(), values))
    }
    #[inline(always)]
    fn to_neighbours(self, values: &mut [f64]) {
        values.copy_from_slice(self.0.as_slice());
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

    #[inline(always)]
    fn compiled<T>(body: impl FnOnce() -> T) -> T {
        S::proof().vectorize(body)
    }
    #[inline(always)]
    fn apart<T>(body: impl FnOnce() -> T) -> T {
        S::apart(body)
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
