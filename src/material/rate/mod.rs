//! What the rate of γ does to the flow stress.

mod clock;
mod cowper_symonds;
mod johnson_cook;
mod ratios;
mod tables;

pub use clock::Clock;

use super::list::family;
use crate::tensor::{Real, Tabulated};

family! {
    /// Each gives the `flow_stress` of a `Motion`.
    Rate, with_law {
        CowperSymonds([Tabulated; 2]) in cowper_symonds,
        JohnsonCook([Tabulated; 2]) in johnson_cook,
        Tables(Vec<tables::Curve>) in tables,
        Ratios(Vec<tables::Curve>) in ratios,
    }
}

/// At the end of an increment.
pub struct Motion<R> {
    pub gamma: R,
    /// Δγ/Δt.
    pub rate: R,
    /// k, and the factor that the temperature has in it.
    pub at_rest: R,
    pub softening: R,
    /// Of tables over the rate.
    pub is_logarithmic: bool,
}

impl Rate {
    #[inline(always)]
    pub fn flow_stress<R: Real>(&self, motion: &Motion<R>) -> R {
        with_law!(self, |law, constants| law::flow_stress(constants, motion))
    }

    /// As for hardening, a law that is not named gets the careful search.
    pub fn may_be_steep(&self) -> bool {
        !matches!(self, Self::Tables(_) | Self::Ratios(_))
    }

    pub fn may_have_kinks(&self) -> bool {
        !matches!(self, Self::CowperSymonds(_))
    }
}
