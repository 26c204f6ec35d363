//! The choice of an instruction set, at run time.

mod both;
#[cfg(target_arch = "x86_64")]
mod fused;
#[cfg(target_arch = "x86_64")]
mod rows;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::OnceLock;

pub use both::Both;

use super::{Real, compiled};

/// Work that can run with any instruction set.
pub trait Task {
    type Output;

    /// `R` is the widest number type of the instruction set. It rounds as `R::Single` does.
    fn run<R: Real>(self) -> Self::Output;
}

/// What is done to the points from `at` on, one for each lane. It may fail at a point.
pub trait Lanewise {
    fn lanes<R: Real>(&mut self, at: usize) -> Result<(), usize>;
}

/// That for so many points.
pub struct Each<W>(pub usize, pub W);

impl<W: Lanewise> Task for Each<W> {
    type Output = Result<(), usize>;

    #[inline(always)]
    fn run<R: Real>(mut self) -> Self::Output {
        let whole = self.0 - self.0 % R::LANES;
        compiled!(R, {
            for at in (0..whole).step_by(R::LANES) {
                self.1.lanes::<R>(at)?;
            }
            for at in whole..self.0 {
                self.1.lanes::<R::Single>(at)?;
            }
            Ok(())
        })
    }
}

#[derive(Clone, Copy)]
enum InstructionSet {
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
pub fn dispatch<T: Task>(task: T) -> T::Output {
    static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
    // Unoptimised, the inlined lanes are slow and need megabytes of stack. The unit tests choose their own
    // number types, and need not wait for these to compile.
    if cfg!(any(test, all(debug_assertions, not(fuzzing)))) {
        return task.run::<f64>();
    }
    match CHOSEN.get_or_init(detect) {
        InstructionSet::Portable => task.run::<f64>(),
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx2 => task.run::<x86::Lanes<x86::Avx2>>(),
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 => task.run::<x86::Lanes<x86::Avx512>>(),
    }
}
