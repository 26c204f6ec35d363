//! Plastic heating: the share β of the plastic work becomes heat.

use crate::material::block::blocks;

blocks! {
    521 heating "plastic heating" [beta: FRACTION, rho_c: NOT_NEGATIVE]
        "β times the plastic work heats the point, whose heat capacity per volume is ρc; with ρc = 0 the host gets it"
    role: Heating, nature: |v| when(v[1] != 0.0, UNSYMMETRIC), state: &["TEMPERATURE_RISE"],
    install: |material, v, slot| set(&mut material.heating, Heating { beta: v[0], capacity: v[1], place: slot.place });
}

#[derive(Clone, Copy, Debug)]
pub struct Heating {
    pub beta: f64,
    pub capacity: f64,
    pub place: usize,
}

impl Heating {
    /// The rise of the point's own temperature for a unit of work.
    #[inline(always)]
    pub fn warming(&self) -> f64 {
        if self.capacity > 0.0 { self.beta / self.capacity } else { 0.0 }
    }

    /// The share of the work that the host gets.
    #[inline(always)]
    pub fn for_host(&self) -> f64 {
        if self.capacity > 0.0 { 0.0 } else { self.beta }
    }
}
