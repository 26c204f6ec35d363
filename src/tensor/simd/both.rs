//! Two numbers, or two vectors, that go through the same steps side by side.
//!
//! Much of an update is one long chain of dependent operations. A second chain fills the waits.

use crate::tensor::real::{only_arithmetic, refused, without_slopes};
use crate::tensor::{Mask, Real, inlined, operators};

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

impl<R: Mask> Mask for Both<R> {
    inlined! {
        fn splat(value: bool) -> Self { Both(R::splat(value), R::splat(value)) }
        fn any(self) -> bool { (self.0 | self.1).any() }
        fn all(self) -> bool { (self.0 & self.1).all() }
        fn lane(self, _: usize) -> bool { refused::<Self, _>() }
        fn set_lane(&mut self, _: usize, _: bool) { refused::<Self, _>() }
    }
}

impl<R: Real> Real for Both<R> {
    type Mask = Both<R::Mask>;
    without_slopes!();
    only_arithmetic!();

    inlined! {
        fn splat(value: f64) -> Self { Both(R::splat(value), R::splat(value)) }
        fn fma(self, a: Self, b: Self) -> Self { Both(self.0.fma(a.0, b.0), self.1.fma(a.1, b.1)) }
        fn sqrt(self) -> Self { Both(self.0.sqrt(), self.1.sqrt()) }
        fn abs(self) -> Self { Both(self.0.abs(), self.1.abs()) }
        fn copysign(self, sign: Self) -> Self { Both(self.0.copysign(sign.0), self.1.copysign(sign.1)) }
        fn less(self, other: Self) -> Self::Mask { Both(self.0.less(other.0), self.1.less(other.1)) }
        fn at_most(self, other: Self) -> Self::Mask { Both(self.0.at_most(other.0), self.1.at_most(other.1)) }
        fn load<const M: usize>(_: &[f64], _: usize) -> [Self; M] { refused::<Self, _>() }
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
            Both(R::select(mask.0, yes.0, no.0), R::select(mask.1, yes.1, no.1))
        }
    }
}
