//! The time of an increment.

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// Δt.
    pub duration: f64,
    /// The total time at its end; NaN if the host has none.
    pub total: f64,
    /// A static step may leave creep out.
    pub creeps: bool,
}

impl Clock {
    #[inline(always)]
    pub fn lasting(duration: f64) -> Self {
        Self { duration, total: f64::NAN, creeps: true }
    }
}
