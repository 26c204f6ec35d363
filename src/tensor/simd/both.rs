//! Two numbers, or two vectors, that go through the same steps side by side.
//!
//! Much of an update is one long chain of dependent operations. A second chain fills the waits.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use crate::tensor::{Mask, Real};

#[derive(Clone, Copy)]
pub struct Both<R>(pub R, pub R);

macro_rules! operators {
    ($bound:ident: $($trait:ident $method:ident),*) => {$(
        impl<R: $bound> $trait for Both<R> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )*};
}
operators!(Real: Add add, Sub sub, Mul mul, Div div);
operators!(Mask: BitAnd bitand, BitOr bitor);

macro_rules! with_f64 {
    ($($trait:ident $method:ident),*) => {$(
        impl<R: Real> $trait<f64> for Both<R> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                Self(self.0.$method(other), self.1.$method(other))
            }
        }
    )*};
}
with_f64!(Add add, Sub sub, Mul mul);

/// Methods that apply to each half.
macro_rules! each_half {
    ($($method:ident($($argument:ident),*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $method(self $(, $argument: Self)*) -> $result {
            Both(self.0.$method($($argument.0),*), self.1.$method($($argument.1),*))
        }
    )*};
}

/// Reading and writing one lane.
macro_rules! lanes {
    ($value:ty) => {
        const LANES: usize = 2 * R::LANES;

        #[inline(always)]
        fn splat(value: $value) -> Self {
            Self(R::splat(value), R::splat(value))
        }
        #[inline(always)]
        fn lane(self, lane: usize) -> $value {
            if lane < R::LANES { self.0.lane(lane) } else { self.1.lane(lane - R::LANES) }
        }
        #[inline(always)]
        fn set_lane(&mut self, lane: usize, value: $value) {
            if lane < R::LANES {
                self.0.set_lane(lane, value)
            } else {
                self.1.set_lane(lane - R::LANES, value)
            }
        }
    };
}

impl<R: Real> Neg for Both<R> {
    type Output = Self;
    each_half!(neg() -> Self;);
}

impl<R: Mask> Not for Both<R> {
    type Output = Self;
    each_half!(not() -> Self;);
}

impl<R: Mask> Mask for Both<R> {
    lanes!(bool);

    #[inline(always)]
    fn any(self) -> bool {
        (self.0 | self.1).any()
    }
    #[inline(always)]
    fn all(self) -> bool {
        (self.0 & self.1).all()
    }
}

impl<R: Real> Real for Both<R> {
    type Mask = Both<R::Mask>;
    type Single = R::Single;

    crate::tensor::without_slopes!();
    lanes!(f64);
    each_half! {
        fma(a, b) -> Self;
        sqrt() -> Self;
        abs() -> Self;
        copysign(sign) -> Self;
        less(other) -> Self::Mask;
        at_most(other) -> Self::Mask;
        shift_into_exponent() -> Self;
    }

    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(R::select(mask.0, yes.0, no.0), R::select(mask.1, yes.1, no.1))
    }
    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let (first, second) = (self.0.split(), self.1.split());
        (Self(first.0, second.0), Self(first.1, second.1))
    }
    #[inline(always)]
    fn load<const N: usize>(records: &[f64], stride: usize) -> [Self; N] {
        let (first, second) =
            (R::load::<N>(records, stride), R::load::<N>(&records[R::LANES * stride..], stride));
        let mut values = [Self::zero(); N];
        for i in 0..N {
            values[i] = Self(first[i], second[i]);
        }
        values
    }
    #[inline(always)]
    fn store<const N: usize>(values: &[Self; N], records: &mut [f64], stride: usize, mask: Self::Mask) {
        let (mut first, mut second) = ([R::zero(); N], [R::zero(); N]);
        for i in 0..N {
            Self(first[i], second[i]) = values[i];
        }
        R::store(&first, records, stride, mask.0);
        R::store(&second, &mut records[R::LANES * stride..], stride, mask.1);
    }
    #[inline(always)]
    fn compiled<T>(body: impl FnOnce() -> T) -> T {
        R::compiled(body)
    }
    #[inline(always)]
    fn apart<T>(body: impl FnOnce() -> T) -> T {
        R::apart(body)
    }
}
