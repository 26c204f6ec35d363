//! The choice of an instruction set, at run time.

mod both;
#[cfg(target_arch = "x86_64")]
mod fused;
#[cfg(target_arch = "x86_64")]
mod rows;
#[cfg(target_arch = "x86_64")]
pub mod x86;

use std::sync::OnceLock;

pub use both::Both;

/// Runs the body with `$real` as the widest number type of the processor, which rounds as its `Single` does.
macro_rules! dispatch {
    ($real:ident => $body:expr) => {{
        use $crate::tensor::simd::*;
        match instruction_set() {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 if const { HAS_LANES } => dispatch!($real = x86::Lanes<x86::Avx2>, $body),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 if const { HAS_LANES } => dispatch!($real = x86::Lanes<x86::Avx512>, $body),
            _ => dispatch!($real = f64, $body),
        }
    }};
    ($real:ident = $type:ty, $body:expr) => {{
        type $real = $type;
        $body
    }};
}
pub(crate) use dispatch;

/// `on_lanes!(at < count, R => …)` runs the body for the points from `at` on, one for each lane, until all are done.
macro_rules! on_lanes {
    ($at:ident < $count:expr, $real:ident => $body:expr) => {{
        let count = $count;
        $crate::tensor::simd::dispatch!(Widest => Widest::apart(#[inline(always)] || {
            let whole = count / Widest::LANES * Widest::LANES;
            for $at in (0..whole).step_by(Widest::LANES) {
                type $real = Widest;
                $body;
            }
            for $at in whole..count {
                type $real = <Widest as Real>::Single;
                $body;
            }
        }))
    }};
}
pub(crate) use on_lanes;

/// Unoptimised, the inlined lanes are slow and need megabytes of stack. The unit tests need not wait for them.
#[cfg(target_arch = "x86_64")]
pub const HAS_LANES: bool = !cfg!(any(test, all(debug_assertions, not(fuzzing))));

#[derive(Clone, Copy)]
pub enum InstructionSet {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// The best that the processor has, unless `LOGPLAST_SIMD` says `avx2` or `portable`.
fn detect() -> InstructionSet {
    #[cfg(target_arch = "x86_64")]
    {
        let limit = std::env::var("LOGPLAST_SIMD").unwrap_or_default();
        let level = fearless_simd::Level::new();
        if level.as_avx512().is_some() && limit != "avx2" && limit != "portable" {
            return InstructionSet::Avx512;
        }
        if level.as_avx2().is_some() && limit != "portable" {
            return InstructionSet::Avx2;
        }
    }
    InstructionSet::Portable
}

#[inline(always)]
pub fn instruction_set() -> InstructionSet {
    static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
    *CHOSEN.get_or_init(detect)
}
