//! A material that remembers its constants, and can follow them when a host changes them with temperature.

use std::ops::Range;

use super::Habits;
use super::read::{are_in_range, read};
use super::sections::build;
use crate::material::block::{Block, Role, Slot, Values};
use crate::{Error, Material};

pub struct Prepared {
    pub props: Box<[f64]>,
    pub material: Material,
    pub habits: Habits,
    /// Each block, where its values lie, and its slot. Empty with tables over temperature.
    places: Vec<(&'static Block, Range<usize>, Slot)>,
}

impl Prepared {
    pub fn new(props: &[f64]) -> Result<Self, Error> {
        let (blocks, mut end) = (read(props)?, 0);
        let (material, slots) = build(&blocks)?;
        let places = blocks.iter().zip(slots).map(|(&(block, values), slot)| {
            end += 1 + values.len();
            (block, end - values.len()..end, slot)
        });
        Ok(Self { props: props.into(), places: places.collect(), material, habits: Habits::new(&blocks) })
    }

    /// Whether `props` has the same blocks in the same places.
    pub fn has_shape_of(&self, props: &[f64]) -> bool {
        let is_kept = |at: usize| self.props[at] == props[at];
        let Some((_, last, _)) = self.places.last() else { return false };
        let keeps_its_size = |(block, values, _): &(&Block, Range<usize>, Slot)| {
            is_kept(values.start - 1)
                && (!block.is_table() || is_kept(values.start + block.constants.len() - 1))
        };
        self.props.len() == props.len()
            && self.places.iter().all(keeps_its_size)
            && (last.end..props.len()).all(is_kept)
    }

    /// Takes on constants of its shape, by the steps that made it. If that fails it is spoilt, and `new` can say why.
    pub fn retune(&mut self, props: &[f64]) -> Option<()> {
        for &(block, ref values, slot) in &self.places {
            let (old, new) = (&self.props[values.clone()], &props[values.clone()]);
            if old != new {
                (block.role != Role::Host
                    && are_in_range(block, new)
                    && (block.nature)(old) == (block.nature)(new))
                .then_some(())?;
                (block.install)(&mut self.material, Values(new, &[]), slot).ok()?;
            }
        }
        self.props.copy_from_slice(props);
        self.material.settle().ok()
    }
}
