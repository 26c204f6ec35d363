//! Two numbers, or two vectors, that go through the same steps side by side.
//!
//! Much of an update is one long chain of dependent operations. A second chain fills the waits.

use crate::tensor::{Mask, Real, operators};

#[derive(Clone, Copy)]
pub struct Both<R>(pub R, pub R);

operators!([R: Real] Both<R> {
    Neg neg(a) => Both(-a.0, -a.1);
    Add add(a, b: Self) => Both(a.0 + b.0, a.1 + b.1);
    Sub sub(a, b: Self) => Both(a.0 - b.0, a.1 - b.1);
    Mul mul(a, b: Self) => Both(a.0 * b.0, a.1 * b.1);
    Div div(a, b: Self) => Both(a.0 / b.0, a.1 / b.1);
    Add add(a, b: f64) => Both(a.0 + b, a.1 + b);
    Sub sub(a, b: f64) => Both(a.0 - b, a.1 - b);
    Mul mul(a, b: f64) => Both(a.0 * b, a.1 * b);
});
operators!([R: Mask] Both<R> {
    Not not(a) => Both(!a.0, !a.1);
    BitAnd bitand(a, b: Self) => Both(a.0 & b.0, a.1 & b.1);
    BitOr bitor(a, b: Self) => Both(a.0 | b.0, a.1 | b.1);
});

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
