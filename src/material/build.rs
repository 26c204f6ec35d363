//! From blocks to a material: each installs its law, and `settle` checks and prepares the whole.

use super::block::{Block, Role, Slot, Values};
use super::layout::Layout;
use super::list::{Tags, tags};
use super::nature::{PLAIN, SHEET_ONLY};
use super::range::shown;
use super::{Material, Plasticity, rules};
use crate::Error;

pub type Entry<'a> = (&'static Block, &'a [f64]);

impl Material {
    /// From the blocks of one temperature. Also gives the slot of each, with which it can be installed again.
    pub(crate) fn from_blocks(entries: &[Entry<'_>]) -> Result<(Self, Vec<Slot>), Error> {
        let tags = Tags::matching(|block| entries.iter().any(|entry| entry.0 == block));
        rules::check(tags)?;
        let mut by_tag: Vec<_> = (0..entries.len()).collect();
        by_tag.sort_by_key(|&at| entries[at].0.tag);
        let (layout, slots) = Layout::new(entries, &by_tag);
        let nature = entries.iter().fold(PLAIN, |all, (block, values)| all | (block.nature)(values));
        let sheet_only =
            entries.iter().find(|(block, values)| (block.nature)(values) & SHEET_ONLY != 0).map(|it| it.0);

        let mut material = Self { tags, layout, nature, sheet_only, ..Self::blank() };
        for at in by_tag {
            let (block, values) = entries[at];
            (block.install)(&mut material, Values(values, &[]), slots[at])
                .map_err(|reason| refuse(entries[at], &reason))?;
        }
        material.settle()?;
        Ok((material, slots))
    }

    /// For a block to install its law in.
    pub(crate) fn plastic(&mut self) -> &mut Plasticity {
        self.plasticity.get_or_insert_default()
    }

    /// The rules that depend on the values. To be called whenever blocks have been installed.
    pub(crate) fn settle(&mut self) -> Result<(), Error> {
        if let Some(laws) = &mut self.plasticity {
            laws.settle(0.5 * self.elasticity.shear())
                .map_err(|initial| no_yield_stress(self.tags, initial))?;
            if laws.has_floor {
                check_floor(self.tags, laws)?;
            }
        }
        for block in self.tags.among(tags![block => block.settle.is_some()]) {
            block
                .settle
                .map_or(Ok(()), |settle| settle(self))
                .map_err(|it| Error::invalid(format!("{block}{it}")))?;
        }
        self.derive();
        Ok(())
    }
}

/// What scales with k needs one, also in creep.
fn check_floor(given: Tags, laws: &Plasticity) -> Result<(), Error> {
    let scales_with_k = |block: &&Block| match block.role {
        Role::Spin => laws.spin.is_some_and(|spin| spin.eta != 0.0),
        Role::LinearTerm => true,
        _ => laws.only_creeps,
    };
    given.among(tags![210, 501, 502, 504, 511, 601]).find(scales_with_k).map_or(Ok(()), |block| {
        let tags = rules::HARDENING;
        Err(Error::invalid(format!(
            "{block} needs a yield stress: add one of the blocks {tags}, or leave it out"
        )))
    })
}

#[cold]
fn no_yield_stress(given: Tags, initial: f64) -> Error {
    let names: Vec<_> = given.among(rules::HARDENING).map(Block::to_string).collect();
    Error::invalid(format!(
        "{}: the initial yield stress k(0) is {}, but must be above 0",
        names.join(" + "),
        shown(initial)
    ))
}

/// A fault of a block as a whole, with its values.
#[cold]
fn refuse((block, values): Entry<'_>, reason: &str) -> Error {
    let named = block
        .constants
        .iter()
        .zip(values)
        .map(|(constant, &value)| format!("{} = {}", constant.name, shown(value)));
    Error::invalid(format!("{block}: {reason} ({})", named.collect::<Vec<_>>().join(", ")))
}
