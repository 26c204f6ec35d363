//! Backstresses. Each has its value at the end of an increment in closed form, and so adds no unknown to the return.

mod armstrong_frederick;
mod recovery;
pub mod rescaling;
mod yoshida_uemori;
mod ziegler;

pub use armstrong_frederick::BackstressSum;

use std::ops::Range;

use super::block::{Checked, Slot};
use super::flow::Flow;
use super::layout::Records;
use super::list::family;
use super::{Material, Plasticity};
use crate::tensor::{Real, Sym, Tabulated, rarely};

family! {
    /// Each gives X and its state `after` an increment, from its old state, the flow, the other laws and Δt.
    Kinematic, with_law {
        ArmstrongFrederick([Tabulated; 2]) in armstrong_frederick,
        Ziegler([Tabulated; 2]) in ziegler,
        Recovering([Tabulated; 4]) in recovery,
        YoshidaUemori([Tabulated; 7]) in yoshida_uemori,
    }
}

/// Of a law whose state is X alone.
const STATE: [&str; 6] = ["X#_11", "X#_22", "X#_33", "X#_12", "X#_13", "X#_23"];

#[derive(Clone, Debug)]
pub struct Backstress {
    law: Kinematic,
    place: usize,
    /// What `rescaling` multiplies the old state by.
    pub carried: Tabulated,
}

impl Kinematic {
    fn put(self, material: &mut Material, slot: Slot) -> Checked {
        slot.put(
            &mut material.plastic().backstresses,
            Backstress { law: self, place: slot.place, carried: Real::one() },
        )
    }
}

impl Backstress {
    pub fn state(&self) -> Range<usize> {
        self.place..self.place + with_law!(self.law, |law, _| law::BLOCKS[0].state.len())
    }

    #[inline(always)]
    fn old<R: Real, const N: usize>(&self, records: Records<'_>) -> [R; N] {
        let mut old = records.get::<R, N>(self.place);
        if (self.carried.value, self.carried.slopes) != (1.0, [0.0]) {
            for entry in &mut old {
                *entry = *entry * R::tabulated(self.carried);
            }
        }
        old
    }

    /// Adds X at the end of the increment to a `sum`.
    #[inline(always)]
    pub fn add_to<R: Real>(
        &self,
        sum: &mut Sym<R>,
        records: Records<'_>,
        flow: &Flow<R>,
        others: (&Plasticity, f64),
    ) {
        with_law!(&self.law, |law, constants| {
            rarely!(R, *sum = *sum + law::after(constants, self.old(records), flow, others).0)
        })
    }

    /// Takes its state there, in the lanes that it `changes` in.
    #[inline(always)]
    pub fn advance<R: Real>(
        &self,
        (states, stride): (&mut [f64], usize),
        flow: &Flow<R>,
        others: (&Plasticity, f64),
        changes: R::Mask,
    ) {
        // The short routes have this one, and keep their flow in registers.
        if let Kinematic::ArmstrongFrederick(constants) = &self.law {
            let new = armstrong_frederick::after(
                constants,
                self.old(Records { data: states, stride }),
                flow,
                others,
            )
            .1;
            return Real::store(&new, &mut states[self.place..], stride, changes);
        }
        let flow = *flow;
        rarely!(
            R,
            with_law!(&self.law, |law, constants| {
                let new = law::after(constants, self.old(Records { data: states, stride }), &flow, others).1;
                Real::store(&new, &mut states[self.place..], stride, changes);
            })
        )
    }
}

/// What the closed forms make of it. For any law but Armstrong and Frederick's, that is only a first guess.
impl Backstress {
    /// The C and b of such a law that is like it.
    #[inline(always)]
    pub fn like(&self) -> Option<[f64; 2]> {
        match self.law {
            Kinematic::ArmstrongFrederick([c, b])
            | Kinematic::Ziegler([c, b])
            | Kinematic::Recovering([c, b, ..]) => Some([c.value, b.value]),
            _ => None,
        }
    }

    /// X at the start of the increment.
    #[inline(always)]
    pub fn before<R: Real>(&self, records: Records<'_>) -> Sym<R> {
        let first = Sym::from_components(self.old(records));
        match self.law {
            Kinematic::YoshidaUemori(_) => first + Sym::from_components(records.get(self.place + 6)),
            _ => first,
        }
    }
}

#[inline(always)]
pub fn sum<R: Real>(backstresses: &[Backstress], records: Records<'_>, multiplier: R) -> BackstressSum<R> {
    let mut sum = BackstressSum::empty();
    for backstress in backstresses {
        let old = Sym::from_components(backstress.old(records));
        sum.add(backstress.like().unwrap_or_default(), &old, multiplier);
    }
    sum
}

#[inline(always)]
fn tensor<R: Real>(state: [R::Plain; 6]) -> Sym<R> {
    Sym::constant(&Sym::from_components(state))
}

#[inline(always)]
fn with_state<R: Real>(tensor: Sym<R>) -> (Sym<R>, [R::Plain; 6]) {
    (tensor, tensor.value().components())
}

/// Von Mises' norm of a deviator, which is never quite zero.
#[inline(always)]
fn mises<R: Real>(deviator: &Sym<R>) -> R {
    (deviator.dot(deviator) * 1.5 + 1e-200).sqrt()
}
