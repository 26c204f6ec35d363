//! The macros that keep generic code inlined, and so inside its instruction set.

/// `array![i < 3 => f(i)]` is `[f(0), f(1), f(2)]`, written out so that `i` is a constant and no
/// closure stands between the expression and its instruction set.
macro_rules! array {
    ($i:ident < 2 => $e:expr) => { $crate::tensor::array![@ $i, $e, 0 1] };
    ($i:ident < 3 => $e:expr) => { $crate::tensor::array![@ $i, $e, 0 1 2] };
    ($i:ident < 4 => $e:expr) => { $crate::tensor::array![@ $i, $e, 0 1 2 3] };
    ($i:ident < 5 => $e:expr) => { $crate::tensor::array![@ $i, $e, 0 1 2 3 4] };
    ($i:ident < 6 => $e:expr) => { $crate::tensor::array![@ $i, $e, 0 1 2 3 4 5] };
    ($i:ident < 7 => $e:expr) => { $crate::tensor::array![@ $i, $e, 0 1 2 3 4 5 6] };
    ($i:ident < 8 => $e:expr) => { $crate::tensor::array![@ $i, $e, 0 1 2 3 4 5 6 7] };
    ($i:ident < 9 => $e:expr) => { $crate::tensor::array![@ $i, $e, 0 1 2 3 4 5 6 7 8] };
    // A generic length, of at most 6.
    ($i:ident < $len:ident => $e:expr) => { $crate::tensor::array![@ $len @ $i, $e, 1 2 3 4 5] };
    (@ $len:ident @ $i:ident, $e:expr, $($n:literal)*) => {{
        let mut entries = [{ let $i: usize = 0; $e }; $len];
        $(if const { $n < $len } {
            let $i: usize = $n % $len;
            entries[$i] = $e;
        })*
        entries
    }};
    (@ $i:ident, $e:expr, $($n:literal)*) => { [$({ let $i: usize = $n; $e }),*] };
}
pub(crate) use array;

/// Makes the body a function of its own, compiled for the instruction set of the number type. The compiler still
/// inlines a short one, and has then simplified it once, and not at each of thousands of places.
/// A short one should write its result to a variable, since a pair that is returned would keep it from being inlined.
macro_rules! compiled {
    ($real:ty, $body:expr) => {
        <$real>::compiled(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use compiled;

/// The same, but never inlined. It takes copies, so that its caller can keep its own values in registers.
macro_rules! apart {
    ($real:ty, $body:expr) => {
        <$real as $crate::tensor::Real>::apart(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use apart;

/// That for a rare case.
macro_rules! rarely {
    ($real:ty, $body:expr) => {
        $crate::tensor::cold::<$real, _>(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use rarely;

/// For a table of short methods.
macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}
pub(crate) use inlined;

/// Implements operators for a type with these generic parameters, each from one expression.
macro_rules! operators {
    (@ [$($generics:tt)*] $type:ty, $trait:ident $method:ident ($a:ident $(, $b:ident: $other:ty)?) $result:expr) => {
        impl<$($generics)*> std::ops::$trait $(<$other>)? for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self $(, $b: $other)?) -> Self {
                let $a = self;
                $result
            }
        }
    };
    ($generics:tt $type:ty { $($trait:ident $method:ident $operands:tt => $result:expr;)* }) => {
        $($crate::tensor::operators!(@ $generics $type, $trait $method $operands $result);)*
    };
}
pub(crate) use operators;
