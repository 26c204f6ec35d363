//! The list of all blocks, gathered from the laws that declare them.

use super::hosts;
use crate::material::block::{Block, Law};
use crate::material::effects::{damage, failure, falling_modulus, heating, output, softening};
use crate::material::layout::ROLES_WITH_STATE;
use crate::material::{
    axes, backstress, elasticity, hardening, measure, rate, spin, stiffening, surface, temperature, thermal,
};

/// All blocks, by rising tag.
pub static BLOCKS: &[Block] = ALL.0.split_at(ALL.1).0;

static ALL: List = List([hosts::TURNING_BASIS; ROOM], 0)
    .laws(&elasticity::LAWS)
    .laws(&[stiffening::LAW])
    .laws(&[falling_modulus::LAW])
    .laws(&[thermal::LAW])
    .laws(&surface::LAWS)
    .laws(&[surface::LINEAR_TERM])
    .laws(&hardening::LAWS)
    .laws(&[backstress::LAW])
    .laws(&rate::LAWS)
    .laws(&[rate::CREEP])
    .laws(&[softening::LAW])
    .laws(&[heating::LAW])
    .laws(&[spin::LAW])
    .laws(&failure::LAWS)
    .laws(&damage::LAWS)
    .laws(&[axes::LAW])
    .block(hosts::TURNING_BASIS)
    .block(hosts::EXPLICIT_SHELL)
    .laws(&[output::LAW])
    .laws(&measure::LAWS)
    .block(temperature::BLOCK);

impl Block {
    /// The block with this tag.
    pub fn with_tag(tag: u16) -> Option<&'static Self> {
        BLOCKS.iter().find(|block| block.tag == tag)
    }
}

const ROOM: usize = 48;

/// Blocks and their count. The compiler checks each as it is added.
struct List([Block; ROOM], usize);

impl List {
    const fn laws<T>(self, laws: &[Law<T>]) -> Self {
        match laws {
            [] => self,
            [first, rest @ ..] => self.block(first.block).laws(rest),
        }
    }

    const fn block(mut self, block: Block) -> Self {
        assert!(self.1 == 0 || self.0[self.1 - 1].tag < block.tag, "the tags must rise");
        let (mut has_place, mut index) = (block.state.is_empty(), 0);
        while index < ROLES_WITH_STATE.len() {
            has_place |= ROLES_WITH_STATE[index] as u8 == block.role as u8;
            index += 1;
        }
        assert!(has_place, "the layout has no place for this block's state");
        self.0[self.1] = block;
        Self(self.0, self.1 + 1)
    }
}
