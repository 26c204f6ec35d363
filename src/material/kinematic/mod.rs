//! Backstresses. Each has its value at the end of an increment in closed form, and so adds no unknown to the return.

pub mod armstrong_frederick;
pub mod rescaling;

pub use armstrong_frederick::{ArmstrongFrederick, BackstressSum};

use std::ops::Range;

use super::Material;
use super::block::Slot;
use super::flow::Flow;
use super::layout::Records;
use crate::tensor::{Real, Sym};

#[derive(Clone, Debug)]
pub enum Kinematic {
    ArmstrongFrederick(ArmstrongFrederick),
}

#[derive(Clone, Debug)]
pub struct Backstress {
    pub law: Kinematic,
    place: usize,
    /// What `rescaling` multiplies the old X by.
    pub carried: f64,
}

impl Kinematic {
    fn put(self, material: &mut Material, slot: Slot) -> Result<(), String> {
        slot.put(
            &mut material.plastic().backstresses,
            Backstress { law: self, place: slot.place, carried: 1.0 },
        )
    }

    /// C.
    pub fn modulus(&self) -> f64 {
        match self {
            Self::ArmstrongFrederick(law) => law.c,
        }
    }
}

impl Backstress {
    pub fn state(&self) -> Range<usize> {
        self.place..self.place + 6
    }

    #[inline(always)]
    fn old<R: Real>(&self, records: Records<'_>) -> Sym<R> {
        let old = Sym::from_components(records.get::<R::Plain, 6>(self.place));
        Sym::constant(&if self.carried == 1.0 { old } else { old * Real::splat(self.carried) })
    }

    /// X at the end of the increment.
    #[inline(always)]
    pub fn after<R: Real>(&self, records: Records<'_>, flow: &Flow<R>) -> Sym<R> {
        match &self.law {
            Kinematic::ArmstrongFrederick(law) => {
                law.advance(&self.old(records), &flow.strain, flow.multiplier)
            }
        }
    }

    /// Takes its state there.
    #[inline(always)]
    pub fn advance<R: Real>(&self, states: &mut [f64], stride: usize, flow: &Flow<R>, mask: R::Mask) {
        let new = self.after(Records { data: states, stride }, flow);
        let changes = if self.carried == 1.0 { mask & flow.multiplier.above(0.0) } else { mask };
        R::store(&new.components(), &mut states[self.place..], stride, changes);
    }
}

/// As the closed forms need it.
#[inline(always)]
pub fn sum<R: Real>(backstresses: &[Backstress], records: Records<'_>, multiplier: R) -> BackstressSum<R> {
    let mut sum = BackstressSum::empty();
    for backstress in backstresses {
        match &backstress.law {
            Kinematic::ArmstrongFrederick(law) => sum.add(law, &backstress.old(records), multiplier),
        }
    }
    sum
}
