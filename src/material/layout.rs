//! Where each part of the state lies. All zeros is the virgin state.
//!
//! | Part | Content |
//! |---|---|
//! | `GAMMA` | γ |
//! | `PLASTIC` | Fp⁻¹ − I, column by column, in the host's basis |
//! | `backstress(n)` | 11 22 33 12 13 23, in the material axes |
//! | `axes()` | the current material axes, one after the other: output only |
//! | `thickness` | in plane stress, the logarithm of the thickness stretch: output only |
//! | `history` | the rise of temperature, each criterion's ω, the damage's four, and block 711's ten |
//!
//! A state with a history always has the place for the thickness, so that shells and solids number it alike.

use std::ops::Range;

use super::backstress;
use super::block::{Block, Role};

pub const GAMMA: usize = 0;
pub const PLASTIC: Range<usize> = 1..10;
/// The entries that every material has.
pub const COMMON_LEN: usize = PLASTIC.end;

/// The roles whose blocks have state variables, in the order in which those are stored.
pub const ROLES_WITH_STATE: [Role; 6] =
    [Role::Backstress, Role::Spin, Role::Heating, Role::Failure, Role::Damage, Role::Output];

#[derive(Clone, Debug)]
pub struct Layout {
    axes: Range<usize>,
    pub thickness: usize,
    pub history: History,
    /// Without and with plane stress.
    lens: [usize; 2],
    /// Each block's, in their order.
    names: Vec<(usize, &'static [&'static str])>,
}

/// The parts after the thickness. Those of absent laws are empty.
#[derive(Clone, Debug)]
pub struct History {
    pub rise: Range<usize>,
    pub omegas: Range<usize>,
    pub damage: Range<usize>,
    pub output: Range<usize>,
}

impl Layout {
    pub fn new<'a>(blocks: impl Iterator<Item = &'a Block> + Clone) -> Self {
        let (mut end, mut names) = (COMMON_LEN, Vec::new());
        let [_, axes, rise, omegas, damage, output] = ROLES_WITH_STATE.map(|role| {
            let start = end;
            for (nth, block) in blocks.clone().filter(|block| block.role == role).enumerate() {
                names.push((nth + 1, block.state));
                end += block.state.len();
            }
            let own = start..end;
            if role == Role::Spin {
                names.push((0, &["THICKNESS_STRAIN"]));
                end += 1;
            }
            own
        });
        let thickness = axes.end;
        let lens = [if end > thickness + 1 { end } else { thickness }, end];
        Self { axes, thickness, history: History { rise, omegas, damage, output }, lens, names }
    }

    #[inline(always)]
    pub fn len(&self, plane_stress: bool) -> usize {
        self.lens[usize::from(plane_stress)]
    }

    /// Whether anything lies between the common part and the thickness.
    #[inline(always)]
    pub fn has_further_parts(&self) -> bool {
        self.thickness > COMMON_LEN
    }

    /// Where it starts.
    #[inline(always)]
    pub fn backstress(&self, index: usize) -> usize {
        COMMON_LEN + index * backstress::LAW.block.state.len()
    }

    pub fn backstresses(&self) -> Range<usize> {
        COMMON_LEN..self.axes.start
    }

    #[inline(always)]
    pub fn axes(&self) -> Option<Range<usize>> {
        (!self.axes.is_empty()).then(|| self.axes.clone())
    }

    pub fn names(&self, plane_stress: bool) -> Vec<String> {
        let plastic = (0..PLASTIC.len()).map(|n| format!("FPINV_{}{}", n % 3 + 1, n / 3 + 1));
        let further = self
            .names
            .iter()
            .flat_map(|(number, names)| names.iter().map(|name| name.replace('#', &number.to_string())));
        ["GAMMA".to_owned()].into_iter().chain(plastic).chain(further).take(self.len(plane_stress)).collect()
    }
}
