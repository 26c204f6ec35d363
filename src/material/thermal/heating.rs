//! Plastic heating: the share β of the plastic work becomes heat.

use crate::material::block::blocks;
use crate::tensor::{Real, Tabulated};

blocks! {
    521 heating "plastic heating" [beta: FRACTION, rho_c: NOT_NEGATIVE]
        "β times the plastic work heats the point, whose heat capacity per volume is ρc; with ρc = 0 the host gets it"
    role: Heating, nature: |v| when(v[1] != 0.0, UNSYMMETRIC), state: &["TEMPERATURE_RISE"],
    install: |material, v, slot| {
        let [beta, capacity] = v.part::<Tabulated, 2>(0);
        let (warming, for_host) = if v[1] > 0.0 { (beta / capacity, Real::zero()) } else { (Real::zero(), beta) };
        set(&mut material.heating, Heating { warming, for_host, is_adiabatic: v[1] > 0.0, place: slot.place })
    };
}

#[derive(Clone, Copy, Debug)]
pub struct Heating {
    /// The rise of the point's own temperature for a unit of work, and the share of the work that the host gets.
    pub warming: Tabulated,
    pub for_host: Tabulated,
    pub is_adiabatic: bool,
    pub place: usize,
}
