//! Backstresses. Each has its value at the end of an increment in closed form, and so adds no unknown to the return.

pub mod armstrong_frederick;
pub mod recovery;
pub mod rescaling;
pub mod yoshida_uemori;
pub mod ziegler;

pub use armstrong_frederick::{ArmstrongFrederick, BackstressSum};

use std::ops::Range;

use super::block::Slot;
use super::flow::Flow;
use super::layout::Records;
use super::{Material, Plasticity};
use crate::tensor::{Real, Sym, rarely};
use recovery::Recovery;
use yoshida_uemori::YoshidaUemori;

const STATE: [&str; 6] = ["X#_11", "X#_22", "X#_33", "X#_12", "X#_13", "X#_23"];

#[derive(Clone, Debug)]
pub enum Kinematic {
    ArmstrongFrederick,
    Ziegler,
    Recovering(Recovery),
    YoshidaUemori(YoshidaUemori),
}

#[derive(Clone, Debug)]
pub struct Backstress {
    pub law: Kinematic,
    /// Its C and b. As a first guess, the closed forms take any law for Armstrong and Frederick's with these.
    pub constants: ArmstrongFrederick,
    place: usize,
    /// What `rescaling` multiplies the old X by.
    pub carried: f64,
}

impl Kinematic {
    fn put(self, constants: ArmstrongFrederick, material: &mut Material, slot: Slot) -> Result<(), String> {
        slot.put(
            &mut material.plastic().backstresses,
            Backstress { law: self, constants, place: slot.place, carried: 1.0 },
        )
    }
}

impl Backstress {
    pub fn state(&self) -> Range<usize> {
        self.place
            ..self.place + if let Kinematic::YoshidaUemori(_) = self.law { YoshidaUemori::LEN } else { 6 }
    }

    #[inline(always)]
    fn old<R: Real>(&self, records: Records<'_>) -> Sym<R> {
        let old = Sym::from_components(records.get::<R::Plain, 6>(self.place));
        Sym::constant(&if self.carried == 1.0 { old } else { old * Real::splat(self.carried) })
    }

    /// X at the start of the increment.
    #[inline(always)]
    pub fn before<R: Real>(&self, records: Records<'_>) -> Sym<R> {
        match self.law {
            Kinematic::YoshidaUemori(_) => {
                self.old(records) + Sym::from_components(records.get(self.place + 6))
            }
            _ => self.old(records),
        }
    }

    /// Adds X at the end of the increment to a `sum`.
    #[inline(always)]
    pub fn add_to<R: Real>(
        &self,
        sum: &mut Sym<R>,
        laws: &Plasticity,
        records: Records<'_>,
        flow: &Flow<R>,
        duration: f64,
    ) {
        let constants = &self.constants;
        match &self.law {
            Kinematic::ArmstrongFrederick => {
                *sum = *sum + constants.advance(&self.old(records), &flow.strain, flow.multiplier);
            }
            Kinematic::Ziegler => {
                rarely!(R, *sum = *sum + ziegler::advance(constants, &self.old(records), flow))
            }
            Kinematic::Recovering(law) => {
                rarely!(R, *sum = *sum + law.advance(constants, &self.old(records), flow, duration));
            }
            Kinematic::YoshidaUemori(law) => {
                rarely!(R, *sum = *sum + law.advance(laws, records.get(self.place), flow).0)
            }
        }
    }

    /// Takes its state there.
    #[inline(always)]
    pub fn advance<R: Real>(
        &self,
        laws: &Plasticity,
        (states, stride): (&mut [f64], usize),
        flow: &Flow<R>,
        duration: f64,
        changes: R::Mask,
    ) {
        let records = Records { data: states, stride };
        if let Kinematic::ArmstrongFrederick = self.law {
            let new = self.constants.advance(&self.old(records), &flow.strain, flow.multiplier);
            return R::store(&new.components(), &mut states[self.place..], stride, changes);
        }
        let flow = *flow;
        rarely!(R, {
            let records = Records { data: states, stride };
            if let Kinematic::YoshidaUemori(law) = &self.law {
                let new = law.advance(laws, records.get(self.place), &flow).1;
                return Real::store(&new, &mut states[self.place..], stride, changes);
            }
            let mut new = Sym([-R::zero(); 6]);
            self.add_to(&mut new, laws, records, &flow, duration);
            R::store(&new.components(), &mut states[self.place..], stride, changes);
        })
    }
}

/// As the closed forms need it.
#[inline(always)]
pub fn sum<R: Real>(backstresses: &[Backstress], records: Records<'_>, multiplier: R) -> BackstressSum<R> {
    let mut sum = BackstressSum::empty();
    for backstress in backstresses {
        sum.add(&backstress.constants, &backstress.old(records), multiplier);
    }
    sum
}

/// Von Mises' norm of a deviator, which is never quite zero.
#[inline(always)]
fn mises<R: Real>(deviator: &Sym<R>) -> R {
    (deviator.dot(deviator) * 1.5 + 1e-200).sqrt()
}
