//! Isotropic hardening.

mod hockett_sherby;
mod linear;
mod ludwik;
mod swift;
mod table;
mod voce;

use super::Material;
use super::block::{Checked, Slot};
use super::list::family;
use super::table::Table;
use crate::tensor::{Dual, Real};

family! {
    /// Each gives its share of k(γ), as `flow_stress`.
    Hardening, with_law {
        Linear([f64; 2]) in linear,
        Voce([f64; 4]) in voce,
        Swift([f64; 3]) in swift,
        Ludwik([f64; 3]) in ludwik,
        Table(Table) in table,
        HockettSherby([f64; 4]) in hockett_sherby,
    }
}

impl Hardening {
    fn put(self, material: &mut Material, slot: Slot) -> Checked {
        slot.put(&mut material.plastic().hardening, (Real::one(), self))
    }

    #[inline(always)]
    pub fn flow_stress<R: Real>(&self, gamma: R) -> R {
        with_law!(self, |law, constants| law::flow_stress(constants, gamma))
    }
}

/// What only speeds a return up. A law that is not named here gets the careful search.
impl Hardening {
    /// Whether the slope at γ = 0 may be infinite, or nearly so.
    pub fn may_be_steep(&self) -> bool {
        !matches!(self, Self::Linear(_) | Self::Voce(_) | Self::Table(_) | Self::Swift([_, (1e-6..), _]))
    }

    /// Whether the slope may jump.
    pub fn may_have_kinks(&self) -> bool {
        !matches!(
            self,
            Self::Linear(_) | Self::Voce(_) | Self::Swift(_) | Self::Ludwik(_) | Self::HockettSherby(_)
        )
    }

    /// The Taylor series of k(γ + Δγ), or its first two terms.
    #[inline(always)]
    pub fn series<R: Real>(&self, gamma: R) -> [R; 6] {
        let (k, slope) = self.flow_stress(Dual::of(gamma)).pair();
        let [second, third, fourth, fifth] = match self {
            Self::Voce(constants) => voce::higher_terms(constants, slope),
            Self::Swift(constants) => swift::higher_terms(constants, gamma, slope),
            _ => [R::zero(); 4],
        };
        [k, slope, second, third, fourth, fifth]
    }
}
