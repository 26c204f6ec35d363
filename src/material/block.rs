//! How a law declares itself. Each declaration stands in its law's own file.

use std::fmt;
use std::ops::Deref;

use super::Material;
use super::nature::{Nature, PLAIN};
use super::range::Range;
use crate::tensor::{Dual, Real};

/// One kind of block.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Block {
    /// The number that starts it in PROPS.
    pub tag: u16,
    /// Its name in a material file.
    pub name: &'static str,
    /// What it is, in a few words.
    pub title: &'static str,
    /// What its constants mean.
    pub meaning: &'static str,
    /// Its values, in order. A table's count is followed by that many pairs.
    pub constants: &'static [Constant],
    /// The part that it plays in a material.
    pub role: Role,
    /// With these values.
    pub(crate) nature: fn(&[f64]) -> Nature,
    /// The names of its state variables, in which # counts the blocks of its kind.
    pub(crate) state: &'static [&'static str],
    /// Puts its law into a material, over the one that is there, or says why its values make none.
    pub(crate) install: fn(&mut Material, Values<'_>, Slot) -> Checked,
    /// The rules that join its values with those of other blocks, for when all are installed.
    pub(crate) settle: Option<fn(&mut Material) -> Checked>,
}

/// The part that a block plays in a material.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// ℂ.
    Elasticity,
    /// A stored energy that is not quadratic.
    Stiffening,
    /// A thermal strain.
    Expansion,
    /// The yield surface.
    Surface,
    /// A term of the yield function that is linear in the stress.
    LinearTerm,
    /// A share of k(γ).
    Hardening,
    /// A backstress.
    Backstress,
    /// A flow stress that depends on the rate.
    Rate,
    /// The plastic spin.
    Spin,
    /// The material axes.
    Axes,
    /// A habit of the host, and no part of the material.
    Host,
    /// The elastic strain that the laws are written in.
    Measure,
    /// A stiffness that falls with γ.
    FallingModulus,
    /// Creep.
    Creep,
    /// A flow stress that falls with temperature.
    ThermalSoftening,
    /// Heat from plastic work.
    Heating,
    /// When failure starts.
    Failure,
    /// How the stress falls after that.
    Damage,
    /// State variables that are only written.
    Output,
    /// The temperature at which the blocks after it hold.
    Temperature,
    /// A change to how other laws act, which holds at all temperatures.
    Modifier,
    /// A flow that is not along the yield surface's normal, or a surface that the pressure changes.
    FlowRule,
}

impl Role {
    /// Whether its block holds at all temperatures, wherever it stands.
    pub fn is_fixed(self) -> bool {
        matches!(self, Self::Axes | Self::Host | Self::Measure | Self::Output | Self::Modifier)
    }
}

/// One value of a block.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Constant {
    /// Its name in messages and in a material file.
    pub name: &'static str,
    /// What it may be.
    pub range: Range,
}

impl Block {
    pub(crate) const fn new(
        tag: u16,
        texts: [&'static str; 3],
        constants: &'static [Constant],
        role: Role,
    ) -> Self {
        let [name, title, meaning] = texts;
        Self {
            tag,
            name,
            title,
            meaning,
            constants,
            role,
            nature: |_| PLAIN,
            state: &[],
            install: |_, _, _| Ok(()),
            settle: None,
        }
    }

    /// Whether a material may have several, which then add up.
    pub fn may_repeat(&self) -> bool {
        matches!(self.role, Role::Hardening | Role::Backstress | Role::Temperature) || self.tag == 307
    }

    /// Whether its last constant is a count, which that many pairs follow.
    pub fn is_table(&self) -> bool {
        matches!(self.constants, [.., last] if last.range == Range::COUNT)
    }
}

impl PartialEq for Block {
    fn eq(&self, other: &Self) -> bool {
        self.tag == other.tag
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "block {} ({})", self.tag, self.title)
    }
}

pub type Checked = Result<(), String>;

/// Where a block's law goes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    /// Among the blocks of its role, by rising tag.
    pub nth: usize,
    /// Of its first state variable.
    pub place: usize,
}

impl Slot {
    /// For a law that a material may have several of.
    pub fn put<T>(self, laws: &mut Vec<T>, law: T) -> Checked {
        match laws.get_mut(self.nth) {
            Some(old) => *old = law,
            None => laws.push(law),
        }
        Ok(())
    }
}

/// For a law that a material has one of.
pub fn set<T>(own: &mut T, law: impl Into<T>) -> Checked {
    *own = law.into();
    Ok(())
}

/// A block's values, with their slopes in temperature if tables give them any.
#[derive(Clone, Copy)]
pub struct Values<'a>(pub &'a [f64], pub &'a [f64]);

impl Values<'_> {
    /// N of them, from `start` on. A law that enters the equations of the return keeps them `Tabulated`.
    #[inline(always)]
    pub fn part<R: Real, const N: usize>(self, start: usize) -> [R; N] {
        let slope = |at: usize| self.1.get(at).copied().unwrap_or(0.0);
        std::array::from_fn(|n| R::tabulated(Dual { value: self[start + n], slopes: [slope(start + n)] }))
    }
}

impl Deref for Values<'_> {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        self.0
    }
}

/// Declares a file's `BLOCKS`: each with its tag, name and title, its constants and their ranges, its meaning, and its
/// other fields.
macro_rules! blocks {
    ($($tag:tt $name:ident $title:tt $constants:tt $meaning:literal
       role: $role:ident, $($field:ident: $value:expr),*;
    )*) => {
        pub const BLOCKS: &[$crate::material::block::Block] = {
            use $crate::material::{block::*, nature::*};
            &[$(Block {
                $($field: $value,)*
                ..Block::new($tag, [stringify!($name), $title, $meaning], constants!$constants, Role::$role)
            },)*]
        };
    };
}
pub(crate) use blocks;

macro_rules! constants {
    ($($($name:ident)+: $range:ident),*) => {
        &[$($(Constant { name: stringify!($name), range: $crate::material::range::Range::$range },)+)*]
    };
}
pub(crate) use constants;
