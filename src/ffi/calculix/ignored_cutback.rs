//! Notices a host that goes on after a point has failed, as CalculiX's explicit steps do.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::point::NO_CUTBACK;
use crate::Error;

/// The address of the state of one point whose latest call failed, or 0. One is enough: a host that ignores
/// any request ignores all.
static FAILED_POINT: AtomicUsize = AtomicUsize::new(0);
/// The middle of its increment, in total time.
static FAILED_TIME: Mutex<f64> = Mutex::new(0.0);

/// Before an increment of the point with this `state`: fails if it starts where a failed one should have ended.
#[inline(always)]
pub fn check_retry(state: usize, duration: f64, end: impl Fn() -> Option<f64>) -> Result<(), Error> {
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
pub fn watch(state: usize, duration: f64, end: Option<f64>) {
    let mut time = FAILED_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(end) = end.filter(|_| duration > 0.0 && FAILED_POINT.load(Ordering::Relaxed) == 0) {
        *time = end - 0.5 * duration;
        FAILED_POINT.store(state, Ordering::Relaxed);
    }
}
