//! When failure starts, and how the stress falls after that. Each criterion has a number ω, which is mostly Σ Δγ/γD.
//! Failure starts when one reaches 1.

mod cockcroft_latham;
pub mod damage;
mod forming_limit;
mod hosford_coulomb;
mod johnson_cook;
mod table;

use super::Material;
use super::block::{Checked, Slot};
use super::list::family;
use super::table::Table;
use crate::tensor::{Eigensystem, Real, Sym};

family! {
    /// Each gives its ω `after` a `Loading`.
    Criterion, with_law {
        Table(Table) in table,
        JohnsonCook([f64; 8]) in johnson_cook,
        HosfordCoulomb([f64; 4]) in hosford_coulomb,
        CockcroftLatham(f64) in cockcroft_latham,
        FormingLimit(Table) in forming_limit,
    }
}

/// At the end of an increment.
pub struct Loading<R> {
    /// T, without damage.
    pub stress: Sym<R>,
    /// Δγ, and Δγ/Δt.
    pub multiplier: R,
    pub rate: R,
    pub temperature: R,
    /// The logarithms of a sheet's stretches, the larger first.
    pub sheet_strains: [R; 2],
}

impl Criterion {
    fn put(self, material: &mut Material, slot: Slot) -> Checked {
        slot.put(&mut material.criteria, (self, slot.place))
    }

    #[inline(always)]
    pub fn after<R: Real>(&self, omega: R, loading: &Loading<R>) -> R {
        with_law!(self, |law, constants| law::after(constants, omega, loading))
    }
}

impl<R: Real> Loading<R> {
    /// Δγ/γD. Where a formula gives a γD below 1e-6, the point fails as good as at once.
    #[inline(always)]
    fn share_of(&self, failure_strain: R) -> R {
        self.multiplier / failure_strain.no_less_than(R::splat(1e-6))
    }
}

/// The von Mises stress q, and the mean stress over q. That is held within ±100, and is 0 without stress.
#[inline(always)]
pub fn invariants<R: Real>(stress: &Sym<R>) -> (R, R) {
    let (deviator, mean) = (stress.deviator(), (stress[0] + stress[1] + stress[2]) * (1.0 / 3.0));
    let mises = (deviator.dot(&deviator) * 1.5).sqrt().no_less_than(mean.abs() * 0.01 + 1e-150);
    (mises, mean / mises)
}

/// From the largest to the least.
#[inline(always)]
fn principal<R: Real>(stress: &Sym<R>) -> [R; 3] {
    let [a, b, c] = Eigensystem::new(&stress.matrix()).values;
    let (largest, least) = (a.no_less_than(b).no_less_than(c), a.no_more_than(b).no_more_than(c));
    [largest, a.no_more_than(b).no_less_than(a.no_less_than(b).no_more_than(c)), least]
}
