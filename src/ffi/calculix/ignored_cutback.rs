//! Notices a host that goes on after a point has failed, as CalculiX's explicit steps do.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// The address of the state of one point whose latest call failed, or 0. One is enough: a host that ignores
/// any request ignores all.
static FAILED_POINT: AtomicUsize = AtomicUsize::new(0);
/// The middle of its increment, in total time.
static FAILED_TIME: Mutex<f64> = Mutex::new(0.0);

/// An increment of one point.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub state: usize,
    pub end: f64,
    pub duration: f64,
}

#[inline(always)]
pub fn is_watched(state: usize) -> bool {
    FAILED_POINT.load(Ordering::Relaxed) == state
}

impl Attempt {
    #[cold]
    pub fn watch(self) {
        let mut time = FAILED_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        if self.duration > 0.0 && is_watched(0) {
            *time = self.end - 0.5 * self.duration;
            FAILED_POINT.store(self.state, Ordering::Relaxed);
        }
    }

    /// For the watched point's next call: whether it starts where the failed increment should have ended.
    #[cold]
    pub fn goes_on(self) -> bool {
        let time = FAILED_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        FAILED_POINT.store(0, Ordering::Relaxed);
        self.end - self.duration > *time
    }
}
