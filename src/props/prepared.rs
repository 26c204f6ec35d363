//! A material that remembers its constants, and can follow them when a host changes them with temperature.

use std::ops::Range;

use super::hosts::Habits;
use super::read::{are_in_range, read};
use super::sections::build;
use crate::material::block::Block;
use crate::{Error, Material};

pub struct Prepared {
    pub props: Box<[f64]>,
    pub material: Material,
    pub habits: Habits,
    places: Vec<Place>,
}

/// Where a block's values lie, and which of its role it is.
struct Place {
    block: &'static Block,
    values: Range<usize>,
    nth: usize,
}

impl Prepared {
    pub fn new(props: &[f64]) -> Result<Self, Error> {
        let (blocks, mut places) = (read(props)?, Vec::<Place>::new());
        let material = build(&blocks)?;
        for &(block, values) in &blocks {
            let start = places.last().map_or(0, |last| last.values.end) + 1;
            let nth =
                places.iter().rfind(|place| place.block.role == block.role).map_or(0, |place| place.nth + 1);
            places.push(Place { block, values: start..start + values.len(), nth });
        }
        Ok(Self { props: props.into(), material, habits: Habits::new(&blocks), places })
    }

    /// Whether `props` has the same blocks in the same places.
    pub fn has_shape_of(&self, props: &[f64]) -> bool {
        let is_kept = |at: usize| self.props[at] == props[at];
        let end = self.places.last().map_or(0, |last| last.values.end);
        self.props.len() == props.len()
            && self
                .places
                .iter()
                .all(|it| is_kept(it.values.start - 1) && (!it.block.is_table() || is_kept(it.values.start)))
            && (end..props.len()).all(is_kept)
    }

    /// Takes on constants of its shape. If that fails it is spoilt, and `new` can say why.
    pub fn retune(&mut self, props: &[f64]) -> Option<()> {
        let Material { temperatures, plasticity, effects, .. } = &self.material;
        // These were put together from more than each block's own values.
        if temperatures.is_some()
            || plasticity.as_ref().is_some_and(|it| it.only_creeps)
            || effects.failure.len() > 1
        {
            return None;
        }
        for &Place { block, ref values, nth } in &self.places {
            let (old, new) = (&self.props[values.clone()], &props[values.clone()]);
            if old != new {
                let nature = |values| ((block.has_direction)(values), (block.is_symmetric)(values));
                (are_in_range(block, new) && nature(old) == nature(new)).then_some(())?;
                self.material.retune(block, nth, new)?;
            }
        }
        self.props.copy_from_slice(props);
        self.material.settle()
    }
}
