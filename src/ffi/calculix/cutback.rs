//! Asks for a cutback, and notices a host that goes on without one, as CalculiX's explicit steps do.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::point::{NO_CUTBACK, advance};
use crate::arrays::Points;
use crate::ffi::boundary::CUTBACK_FACTOR;
use crate::update::Settings;
use crate::{Error, Material};

/// The address of the state of one point whose latest call failed, or 0. One is enough: a host that ignores
/// any request ignores all.
static FAILED_POINT: AtomicUsize = AtomicUsize::new(0);
/// The middle of its increment, in total time.
static FAILED_TIME: Mutex<f64> = Mutex::new(0.0);

/// `advance`, for an increment that ends at the total time `end`. A point that fails keeps its old state.
#[inline(always)]
pub fn advance_or_cut_back(
    (material, settings): (&Material, &Settings),
    point: Points<'_>,
    state: &mut [f64],
    (gradient, minus_initial_stress): (&[f64; 9], &[f64; 6]),
    end: impl Fn() -> Option<f64>,
    pnewdt: &mut f64,
) -> Result<(), Error> {
    let (address, duration, old) = (state.as_ptr().addr(), settings.clock.duration, point.old_state);
    check_retry(address, duration, &end)?;
    advance((material, settings), point, state, gradient, minus_initial_stress).inspect_err(|_| {
        if let Some(old) = old {
            state.copy_from_slice(old);
        }
        // It arrives as −1, and any positive value is a request.
        *pnewdt = if *pnewdt > 0.0 { CUTBACK_FACTOR.min(*pnewdt) } else { CUTBACK_FACTOR };
        watch(address, duration, end());
    })
}

/// Before an increment of the point with this `state`: fails if it starts where a failed one should have ended.
#[inline(always)]
fn check_retry(state: usize, duration: f64, end: impl Fn() -> Option<f64>) -> Result<(), Error> {
    if FAILED_POINT.load(Ordering::Relaxed) == state
        && let Some(end) = end()
    {
        let time = FAILED_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        FAILED_POINT.store(0, Ordering::Relaxed);
        if end - duration > *time {
            return Err(Error::invalid(format!("{NO_CUTBACK} {}", Error::CUTBACK)));
        }
    }
    Ok(())
}

/// After one that has failed.
#[cold]
fn watch(state: usize, duration: f64, end: Option<f64>) {
    let mut time = FAILED_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(end) = end.filter(|_| duration > 0.0 && FAILED_POINT.load(Ordering::Relaxed) == 0) {
        *time = end - 0.5 * duration;
        FAILED_POINT.store(state, Ordering::Relaxed);
    }
}
