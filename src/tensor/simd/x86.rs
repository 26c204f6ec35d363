//! Number types for AVX2 and AVX-512. Only `dispatch` names them, after it has asked the processor.

use std::marker::PhantomData;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

pub use fearless_simd::{Avx2, Avx512};
use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask};

use crate::tensor::real::{MANTISSA_BITS, TWO_TO_THE_52, one_lane};
use crate::tensor::{Mask, Real};

pub trait Detected: Simd {
    /// The proof that fearless_simd wants, for constants, which have no operand to take it from.
    fn proof() -> Self;
}

macro_rules! detected {
    ($($set:ty),*) => {$(
        impl Detected for $set {
            #[inline(always)]
            #[allow(unsafe_code)]
            fn proof() -> Self {
                // SAFETY: this module is private, and `dispatch` uses a set only once it is detected.
                unsafe { Self::assume_supported() }
            }
        }
    )*};
}
detected!(Avx2, Avx512);

/// One number, with fused multiply-add.
#[derive(Clone, Copy)]
pub struct Fused<S>(f64, PhantomData<S>);

/// One number for each of 4 or 8 points.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd>(S::f64s);

#[derive(Clone, Copy)]
pub struct LaneMask<S: Simd>(S::mask64s);

macro_rules! operator {
    ($type:ident, $trait:ident, $method:ident $(, $marker:expr)?) => {
        impl<S: Detected> $trait for $type<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0) $(, $marker)?)
            }
        }
    };
}

macro_rules! arithmetic {
    ($type:ident $(, $marker:expr)?) => {
        operator!($type, Add, add $(, $marker)?);
        operator!($type, Sub, sub $(, $marker)?);
        operator!($type, Mul, mul $(, $marker)?);
        operator!($type, Div, div $(, $marker)?);
        arithmetic!(@with_f64 $type, Add add, Sub sub, Mul mul);

        impl<S: Detected> Neg for $type<S> {
            type Output = Self;
            #[inline(always)]
            fn neg(self) -> Self {
                Self(-self.0 $(, $marker)?)
            }
        }
    };
    (@with_f64 $type:ident, $($trait:ident $method:ident),*) => {$(
        impl<S: Detected> $trait<f64> for $type<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
    )*};
}
arithmetic!(Fused, PhantomData);
arithmetic!(Lanes);
operator!(LaneMask, BitAnd, bitand);
operator!(LaneMask, BitOr, bitor);

impl<S: Detected> Real for Fused<S> {
    one_lane!();

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(value, PhantomData)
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
    fn compiled<T>(body: impl FnOnce() -> T) -> T {
        S::proof().vectorize(body)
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

const MOST_LANES: usize = 8;

impl<S: Detected> Lanes<S> {
    /// Transposes the leading square of `LANES` rows, by log₂ `LANES` perfect shuffles.
    #[inline(always)]
    fn transpose(mut rows: [Self; MOST_LANES]) -> [Self; MOST_LANES] {
        for _ in 0..Self::LANES.ilog2() {
            let before = rows;
            for i in 0..Self::LANES / 2 {
                let (low, high) = before[i].0.interleave(before[i + Self::LANES / 2].0);
                (rows[2 * i], rows[2 * i + 1]) = (Self(low), Self(high));
            }
        }
        rows
    }
}

impl<S: Detected> Real for Lanes<S> {
    type Mask = LaneMask<S>;
    type Single = Fused<S>;
    const LANES: usize = S::f64s::LEN;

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
    fn load<const N: usize>(records: &[f64], stride: usize) -> [Self; N] {
        let (lanes, mut values) = (Self::LANES, [Self::zero(); N]);
        for square in 0..N / lanes {
            let mut rows = [Self::zero(); MOST_LANES];
            for lane in 0..lanes {
                let row = &records[lane * stride + square * lanes..][..lanes];
                rows[lane] = Self(S::f64s::from_slice(S::proof(), row));
            }
            values[square * lanes..][..lanes].copy_from_slice(&Self::transpose(rows)[..lanes]);
        }
        for i in N / lanes * lanes..N {
            for lane in 0..lanes {
                values[i].set_lane(lane, records[lane * stride + i]);
            }
        }
        values
    }

    #[inline(always)]
    fn store(values: &[Self], records: &mut [f64], stride: usize, mask: LaneMask<S>) {
        let lanes = Self::LANES;
        for (square, columns) in values.chunks(lanes).enumerate() {
            let mut padded = [columns[0]; MOST_LANES];
            padded[..columns.len()].copy_from_slice(columns);
            let rows = Self::transpose(padded);
            for lane in 0..lanes {
                if mask.lane(lane) {
                    let row = &mut records[lane * stride + square * lanes..][..columns.len()];
                    row.copy_from_slice(&rows[lane].0.as_slice()[..columns.len()]);
                }
            }
        }
    }

    #[inline(always)]
    fn compiled<T>(body: impl FnOnce() -> T) -> T {
        S::proof().vectorize(body)
    }
}
