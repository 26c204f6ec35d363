//! A stored energy that stiffens, for soft solids: Ψ = (c/2)(exp(w/c) − 1) with w = Ee:ℂ:Ee.
//!
//! Its stress is T = g ℂ:Ee, where g = 2 dΨ/dw = exp(w/c).

use super::block::{Law, block};

pub const LAW: Law<Stiffening> = Law {
    block: block! {
        110 stiffening "stiffening" [c: POSITIVE]
            "Ψ = (c/2)(exp(Ee:ℂ:Ee/c) − 1), for soft solids"
        role: Stiffening, has_direction: never, is_symmetric: always, state: [],
    },
    build: |v| Ok(Stiffening { c: v[0] }),
};

#[derive(Clone, Copy, Debug)]
pub struct Stiffening {
    pub c: f64,
}

impl Stiffening {
    pub fn energy(&self, w: f64) -> f64 {
        0.5 * self.c * (w / self.c).exp_m1()
    }

    /// ln g, and its slope in w.
    pub fn log_factor(&self, w: f64) -> (f64, f64) {
        (w / self.c, 1.0 / self.c)
    }
}
