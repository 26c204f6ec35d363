//! Where each part of the state lies. All zeros is the virgin state.
//!
//! γ and Fp⁻¹ − I come first, then Armstrong and Frederick's backstresses, the current axes, and the logarithm of the
//! thickness stretch. A state that goes on always has the place for that, so that shells and solids number it alike.

use std::ops::Range;

use super::block::Slot;
use super::build::Entry;
use crate::tensor::Real;

pub const GAMMA: usize = 0;
pub const PLASTIC: Range<usize> = 1..10;
/// The entries that every material has.
pub const COMMON_LEN: usize = PLASTIC.end;

/// Stored states fix the order of these two groups, with the thickness between them. Other laws follow by their tags.
const GROUPS: [&[u16]; 2] = [&[401, 601], &[521, 651, 652, 653, 654, 661, 662, 711]];

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub thickness: usize,
    /// Without and with plane stress.
    lens: [usize; 2],
    /// Each block's, in their order.
    names: Vec<(usize, &'static [&'static str])>,
}

impl Layout {
    /// Also gives the slot of each entry. `by_tag` holds their indices in that order.
    pub fn new(entries: &[Entry<'_>], by_tag: &[usize]) -> (Self, Vec<Slot>) {
        let (mut slots, mut counts) = (vec![Slot::default(); entries.len()], [0; 64]);
        for &at in by_tag {
            slots[at].nth = counts[entries[at].0.role as usize];
            counts[entries[at].0.role as usize] += 1;
        }
        let (mut layout, mut end) = (Self::default(), COMMON_LEN);
        for group in [Some(0), Some(1), None] {
            let is_in_group =
                |at: &&usize| GROUPS.iter().position(|tags| tags.contains(&entries[**at].0.tag)) == group;
            for &at in by_tag.iter().filter(is_in_group) {
                layout.names.push((slots[at].nth + 1, entries[at].0.state));
                (slots[at].place, end) = (end, end + entries[at].0.state.len());
            }
            if group == Some(0) {
                layout.names.push((0, &["THICKNESS_STRAIN"]));
                (layout.thickness, end) = (end, end + 1);
            }
        }
        layout.lens = [if end > layout.thickness + 1 { end } else { layout.thickness }, end];
        (layout, slots)
    }

    #[inline(always)]
    pub fn len(&self, plane_stress: bool) -> usize {
        self.lens[usize::from(plane_stress)]
    }

    /// Whether any law has state variables of its own.
    #[inline(always)]
    pub fn has_further_parts(&self) -> bool {
        self.lens[0] > COMMON_LEN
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

/// The states of as many points as there are lanes, `stride` numbers apart.
#[derive(Clone, Copy)]
pub struct Records<'a> {
    pub data: &'a [f64],
    pub stride: usize,
}

impl Records<'_> {
    #[inline(always)]
    pub fn get<R: Real, const N: usize>(self, place: usize) -> [R; N] {
        R::load(&self.data[place..], self.stride)
    }
}
