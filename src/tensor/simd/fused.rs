//! The number of a single point, in an instruction set that the processor has.

use std::marker::PhantomData;

use fearless_simd::{Avx2, Avx512, Simd};

pub trait Detected: Simd {
    /// The proof that fearless_simd wants, for constants, which have no operand to take it from.
    fn proof() -> Self;

    /// `Real::apart`. As a method of this type, it is compiled in this set's unit of code, beside the other sets'.
    #[inline(never)]
    fn apart<T>(body: impl FnOnce() -> T) -> T {
        Self::proof().vectorize(body)
    }
}

macro_rules! detected {
    ($($set:ty),*) => {$(
        impl Detected for $set {
            #[inline(always)]
            #[allow(unsafe_code)]
            fn proof() -> Self {
                // SAFETY: only `dispatch!` names a set, and only once it is detected.
                unsafe { Self::assume_supported() }
            }
        }
    )*};
}
detected!(Avx2, Avx512);

/// One number, with fused multiply-add. AVX-512 gives it twice the registers.
#[derive(Clone, Copy)]
pub struct Fused<S>(pub(super) f64, pub(super) PhantomData<S>);
