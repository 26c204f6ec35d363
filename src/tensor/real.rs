//! The number type of an update: one point's `f64`, or one lane per point.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::{PAIRS, Tabulated, array, compiled, inlined};

/// The result of a comparison, one truth value per lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    fn splat(value: bool) -> Self;
    fn any(self) -> bool;
    fn all(self) -> bool;
    fn lane(self, lane: usize) -> bool;
    fn set_lane(&mut self, lane: usize, value: bool);
}

/// Lanes never mix, and a branch on a mask only skips work that no lane needs. So a point's result
/// does not depend on its neighbours.
pub trait Real:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    type Mask: Mask;
    /// The type for one of these lanes alone.
    type Single: Real<Mask = bool>;
    /// The same lanes without slopes, which only a `Dual` has.
    type Plain: Real<Mask = Self::Mask>;
    const LANES: usize;

    fn value(self) -> Self::Plain;
    fn constant(value: Self::Plain) -> Self;
    /// Adds `slope` times the slopes of x to its own.
    fn along(self, slope: Self::Plain, x: Self) -> Self;

    fn splat(value: f64) -> Self;
    fn lane(self, lane: usize) -> f64;
    fn set_lane(&mut self, lane: usize, value: f64);

    /// self · a + b, fused where the processor can.
    fn fma(self, a: Self, b: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn copysign(self, sign: Self) -> Self;
    fn less(self, other: Self) -> Self::Mask;
    fn at_most(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    /// The bits moved up by the 52 of the mantissa.
    fn shift_into_exponent(self) -> Self;
    /// For a positive number m · 2ᵉ with 1 ≤ m < 2: m, and 2⁵² + e + 1023.
    fn split(self) -> (Self, Self);

    /// The first N numbers of each lane's record; records start `stride` apart.
    fn load<const N: usize>(records: &[f64], stride: usize) -> [Self; N];
    /// The reverse of `load`, for the lanes of `mask`.
    fn store<const N: usize>(values: &[Self; N], records: &mut [f64], stride: usize, mask: Self::Mask);

    /// Calls `body` with this type's instruction set enabled.
    fn compiled<T>(body: impl FnOnce() -> T) -> T;
    /// The same, but never inlined.
    fn apart<T>(body: impl FnOnce() -> T) -> T;

    /// The 6×6 matrix Σₖ leftₖ ⊗ rightₖ.
    #[inline(always)]
    fn dyads<const N: usize>(left: &[[Self; 6]; N], right: &[[Self; 6]; N]) -> [[Self; 6]; 6] {
        array![a < 6 => array![b < 6 => {
            let mut entry = right[0][b] * left[0][a];
            for k in 1..N {
                entry = right[k][b].fma(left[k][a], entry);
            }
            entry
        }]]
    }

    /// `Map::carried`. A single point has its own way to fill vectors with it.
    #[inline(always)]
    fn carried(moduli: &[[Self; 6]; 6], m: &[[Self; 3]; 3], symmetric: bool) -> [[Self; 6]; 6] {
        let map = array![b < 6 => array![a < 6 => {
            let ((i, j), (k, l)) = (PAIRS[a], PAIRS[b]);
            match (a < 3, b < 3) {
                (_, true) => m[i][k] * m[j][k],
                (true, false) => (m[i][k] + m[i][k]) * m[i][l],
                (false, false) => m[i][k].fma(m[j][l], m[i][l] * m[j][k]),
            }
        }]];
        let product = Self::dyads(&Self::dyads(moduli, &map), &map);
        if symmetric { array![a < 6 => array![b < 6 => product[a.min(b)][a.max(b)]]] } else { product }
    }

    inlined! {
        fn zero() -> Self { Self::splat(0.0) }
        fn one() -> Self { Self::splat(1.0) }
        fn recip(self) -> Self { Self::one() / self }
        /// 1/√self, with the root and the division side by side.
        fn inverse_sqrt(self) -> Self { self.sqrt() * self.recip() }
        fn below(self, bound: f64) -> Self::Mask { self.less(Self::splat(bound)) }
        fn above(self, bound: f64) -> Self::Mask { Self::splat(bound).less(self) }
        /// max(self, floor) and min(self, ceiling), which keep a NaN.
        fn no_less_than(self, floor: Self) -> Self { Self::select(self.less(floor), floor, self) }
        fn no_more_than(self, ceiling: Self) -> Self { Self::select(ceiling.less(self), ceiling, self) }
        /// f(self), from f and f′ at its value.
        fn chain(self, (f, slope): (Self::Plain, Self::Plain)) -> Self { Self::constant(f).along(slope, self) }
        /// The same for an f that knows no slopes at all, not even in the temperature.
        fn through(self, (f, slope): (Bare<Self>, Bare<Self>)) -> Self {
            self.chain((self.value().chain((f, slope)), Real::constant(slope)))
        }
        fn bare(self) -> Bare<Self> { self.value().value() }
        fn tabulated(constant: Tabulated) -> Self { Self::splat(constant.value) }
        /// A change of temperature, as tabulated constants see it: zero, with the slope 1.
        fn warming() -> Self { Self::tabulated(Tabulated::variable(0.0, 0)) }
        /// From and to one number for each lane.
        fn from_neighbours(values: &[f64]) -> Self { Self::load::<1>(values, 1)[0] }
        fn to_neighbours(self, values: &mut [f64]) { Self::store(&[self], values, 1, Mask::splat(true)) }
    }

    /// `select` for a mask that is nearly always true, as a branch: `yes` need not wait for the comparison.
    #[inline(always)]
    fn usually(mask: Self::Mask, yes: Self, no: Self) -> Self {
        if mask.all() {
            return yes;
        }
        // Keeps the branch from being turned back into a selection.
        std::hint::black_box(());
        Self::select(mask, yes, no)
    }
}

type Bare<R> = <<R as Real>::Plain as Real>::Plain;

/// For `rarely!`.
#[cold]
#[inline(never)]
pub fn cold<R: Real, T>(body: impl FnOnce() -> T) -> T {
    R::apart(body)
}

/// Σ aᵢ bᵢ.
#[inline(always)]
pub fn dot<R: Real, const N: usize>(a: [R; N], b: [R; N]) -> R {
    let mut sum = a[0] * b[0];
    compiled!(
        R,
        for i in 1..N {
            sum = a[i].fma(b[i], sum)
        }
    );
    sum
}

/// Σ cₖ xᵏ for up to 32 coefficients, by Estrin's tree, whose chain of dependent steps is short.
#[inline(always)]
pub fn polynomial<R: Real, const N: usize>(x: R, mut terms: [R; N]) -> R {
    const { assert!(N <= 32) };
    let mut power = x;
    macro_rules! levels {
        ($($width:literal)*) => {$(if const { $width < N } {
            power = if $width > 1 { power * power } else { power };
            compiled!(R, for pair in 0..(N + $width - 1) / (2 * $width) {
                let k = 2 * $width * pair;
                terms[k] = terms[k + $width].fma(power, terms[k]);
            });
        })*};
    }
    levels!(1 2 4 8 16);
    terms[0]
}

/// Constants, in every lane.
#[inline(always)]
pub fn splat<R: Real, const N: usize>(values: [f64; N]) -> [R; N] {
    let mut lanes = [R::zero(); N];
    compiled!(
        R,
        for k in 0..N {
            lanes[k] = R::splat(values[k])
        }
    );
    lanes
}

/// The same for those that tables may give.
#[inline(always)]
pub fn tabulated<R: Real, const N: usize>(constants: &[Tabulated; N]) -> [R; N] {
    let mut lanes = [R::zero(); N];
    compiled!(
        R,
        for k in 0..N {
            lanes[k] = R::tabulated(constants[k])
        }
    );
    lanes
}

/// Whether all values are finite, and so is their sum.
#[inline(always)]
pub fn is_finite<R: Real>(values: &[R]) -> R::Mask {
    let (fours, rest) = values.as_chunks::<4>();
    let mut sums = [-R::zero(); 4];
    for four in fours {
        sums = [sums[0] + four[0], sums[1] + four[1], sums[2] + four[2], sums[3] + four[3]];
    }
    for &value in rest {
        sums[0] = sums[0] + value;
    }
    ((sums[0] + sums[2]) + (sums[1] + sums[3])).abs().below(f64::INFINITY)
}

impl Mask for bool {
    inlined! {
        fn splat(value: bool) -> Self { value }
        fn any(self) -> bool { self }
        fn all(self) -> bool { self }
        fn lane(self, _: usize) -> bool { self }
        fn set_lane(&mut self, _: usize, value: bool) { *self = value }
    }
}

pub(super) const MANTISSA_BITS: u64 = (1 << 52) - 1;
pub(super) const TWO_TO_THE_52: f64 = (1u64 << 52) as f64;

/// The methods of a number that has no slopes.
macro_rules! without_slopes {
    () => {
        type Plain = Self;

        inlined! {
            fn value(self) -> Self { self }
            fn constant(value: Self) -> Self { value }
            fn along(self, _: Self, _: Self) -> Self { self }
        }
    };
}
pub(super) use without_slopes;

/// For a type that is built on `R` and only computes. Code that asks it for a lane, or for its bits, does not compile.
macro_rules! only_arithmetic {
    () => {
        type Single = R::Single;
        const LANES: usize = R::LANES;

        inlined! {
            fn compiled<T>(body: impl FnOnce() -> T) -> T { R::compiled(body) }
            fn apart<T>(body: impl FnOnce() -> T) -> T { R::apart(body) }
            fn lane(self, _: usize) -> f64 { refused::<Self, _>() }
            fn set_lane(&mut self, _: usize, _: f64) { refused::<Self, _>() }
            fn shift_into_exponent(self) -> Self { refused::<Self, _>() }
            fn split(self) -> (Self, Self) { refused::<Self, _>() }
            fn store<const M: usize>(_: &[Self; M], _: &mut [f64], _: usize, _: Self::Mask) { refused::<Self, _>() }
        }
    };
}
pub(super) use only_arithmetic;

pub(super) fn refused<Number, T>() -> T {
    const { assert!(size_of::<Number>() == 0, "take the value first, and give a slope with `chain`") };
    unreachable!()
}

/// The methods that all one-lane types share, in terms of their `splat` and `lane`.
macro_rules! one_lane {
    () => {
        type Mask = bool;
        type Single = Self;
        const LANES: usize = 1;
        without_slopes!();

        inlined! {
            fn set_lane(&mut self, _: usize, value: f64) { *self = Self::splat(value) }
            fn sqrt(self) -> Self { Self::splat(f64::sqrt(self.lane(0))) }
            fn abs(self) -> Self { Self::splat(f64::abs(self.lane(0))) }
            fn copysign(self, sign: Self) -> Self { Self::splat(f64::copysign(self.lane(0), sign.lane(0))) }
            fn less(self, other: Self) -> bool { self.lane(0) < other.lane(0) }
            fn at_most(self, other: Self) -> bool { self.lane(0) <= other.lane(0) }
            fn select(mask: bool, yes: Self, no: Self) -> Self { if mask { yes } else { no } }
            fn shift_into_exponent(self) -> Self { Self::splat(f64::from_bits(self.lane(0).to_bits() << 52)) }
        }
        #[inline(always)]
        fn split(self) -> (Self, Self) {
            let bits = self.lane(0).to_bits();
            (
                Self::splat(f64::from_bits(bits & MANTISSA_BITS | 1f64.to_bits())),
                Self::splat(f64::from_bits(bits >> 52 | TWO_TO_THE_52.to_bits())),
            )
        }
        #[inline(always)]
        fn load<const N: usize>(records: &[f64], _: usize) -> [Self; N] {
            let (record, mut values) = (&records[..N], [Self::zero(); N]);
            for i in 0..N {
                values[i] = Self::splat(record[i]);
            }
            values
        }
        #[inline(always)]
        fn store<const N: usize>(values: &[Self; N], records: &mut [f64], _: usize, mask: bool) {
            if mask {
                let record = &mut records[..N];
                for i in 0..N {
                    record[i] = values[i].lane(0);
                }
            }
        }
    };
}
#[cfg(target_arch = "x86_64")]
pub(super) use one_lane;

/// The portable path.
impl Real for f64 {
    one_lane!();

    inlined! {
        fn splat(value: f64) -> Self { value }
        fn lane(self, _: usize) -> f64 { self }
    }
    #[inline(always)]
    fn fma(self, a: Self, b: Self) -> Self {
        // Without the instruction, `mul_add` is a slow library call.
        if cfg!(target_arch = "aarch64") { self.mul_add(a, b) } else { self * a + b }
    }
    #[inline]
    fn compiled<T>(body: impl FnOnce() -> T) -> T {
        body()
    }
    #[inline(never)]
    fn apart<T>(body: impl FnOnce() -> T) -> T {
        body()
    }
}
