//! Where each part of the state lies. All zeros is the virgin state.
//!
//! | Part | Content |
//! |---|---|
//! | `GAMMA` | γ |
//! | `PLASTIC` | Fp⁻¹ − I, column by column, in the host's basis |
//! | `backstress(n)` | 11 22 33 12 13 23, in the material axes |
//! | `axes()` | the current material axes, one after the other: output only |
//! | `thickness` | in plane stress, the logarithm of the thickness stretch: output only |

use std::ops::Range;

use super::block::{Block, Role};

pub const GAMMA: usize = 0;
pub const PLASTIC: Range<usize> = 1..10;
/// The entries that every material has.
pub const COMMON_LEN: usize = PLASTIC.end;

/// The roles whose blocks have state variables, in the order in which those are stored.
pub const ROLES_WITH_STATE: [Role; 2] = [Role::Backstress, Role::Spin];

/// The share of the blocks of one role.
#[derive(Clone, Copy, Debug)]
struct Share {
    start: usize,
    blocks: usize,
    names: &'static [&'static str],
}

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    backstresses: Share,
    axes: Share,
    pub thickness: usize,
}

impl Layout {
    pub fn new<'a>(blocks: impl Iterator<Item = &'a Block> + Clone) -> Self {
        let mut end = COMMON_LEN;
        let [backstresses, axes] = ROLES_WITH_STATE.map(|role| {
            let own = blocks.clone().filter(|block| block.role == role);
            let names = own.clone().next().map_or(&[][..], |block| block.state);
            let share = Share { start: end, blocks: own.count(), names };
            end += share.blocks * names.len();
            share
        });
        Self { backstresses, axes, thickness: end }
    }

    #[inline(always)]
    pub fn len(&self, plane_stress: bool) -> usize {
        self.thickness + usize::from(plane_stress)
    }

    /// Whether there is more than the common part and the thickness.
    #[inline(always)]
    pub fn has_further_parts(&self) -> bool {
        self.thickness > COMMON_LEN
    }

    /// Where it starts.
    #[inline(always)]
    pub fn backstress(&self, index: usize) -> usize {
        self.backstresses.start + index * self.backstresses.names.len()
    }

    #[inline(always)]
    pub fn axes(&self) -> Option<Range<usize>> {
        (self.axes.blocks > 0).then(|| self.axes.start..self.axes.start + self.axes.names.len())
    }

    pub fn names(&self, plane_stress: bool) -> Vec<String> {
        let mut names = vec!["GAMMA".to_owned()];
        names.extend((0..PLASTIC.len()).map(|n| format!("FPINV_{}{}", n % 3 + 1, n / 3 + 1)));
        for share in [self.backstresses, self.axes] {
            for number in 1..=share.blocks {
                names.extend(share.names.iter().map(|name| name.replace('#', &number.to_string())));
            }
        }
        names.extend(plane_stress.then(|| "THICKNESS_STRAIN".to_owned()));
        names
    }
}
