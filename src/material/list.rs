//! The list of all laws, and sets of them.

use std::fmt;
use std::ops::RangeInclusive;

use super::block::Block;
use super::failure::{criteria, damage, forming_limit};
use super::{
    axes, creep, elasticity, falling_modulus, flow, habits, hardening, kinematic, measure, output, rate,
    spin, stiffening, surface, temperature, thermal,
};

/// All blocks, by rising tag.
pub static BLOCKS: &[Block] = &[
    elasticity::ISOTROPIC,
    elasticity::ORTHOTROPIC,
    elasticity::ANISOTROPIC,
    elasticity::SPLIT,
    stiffening::BLOCK,
    falling_modulus::BLOCK,
    thermal::expansion::BLOCK,
    surface::quadratic::VON_MISES,
    surface::quadratic::HILL,
    surface::quadratic::GENERAL,
    surface::hosford::BLOCK,
    surface::yld2004::BLOCK,
    surface::yld2000::BLOCK,
    surface::cpb06::BLOCK,
    surface::quadratic::LINEAR_TERM,
    flow::drucker_prager::BLOCK,
    flow::gurson::POROSITY,
    flow::gurson::NUCLEATION,
    flow::gurson::COALESCENCE,
    flow::potential::VON_MISES,
    flow::potential::HILL,
    flow::potential::GENERAL,
    flow::potential::HOSFORD,
    flow::potential::YLD2004,
    flow::potential::YLD2000,
    flow::potential::CPB06,
    hardening::linear::BLOCK,
    hardening::voce::BLOCK,
    hardening::swift::BLOCK,
    hardening::ludwik::BLOCK,
    hardening::table::BLOCK,
    hardening::hockett_sherby::BLOCK,
    rate::tables::HARDENING,
    kinematic::armstrong_frederick::BLOCK,
    kinematic::ziegler::BLOCK,
    kinematic::recovery::BLOCK,
    kinematic::rescaling::BLOCK,
    kinematic::yoshida_uemori::BLOCK,
    rate::cowper_symonds::BLOCK,
    rate::johnson_cook::BLOCK,
    creep::norton::BLOCK,
    rate::tables::RATIO,
    rate::tables::LOGARITHMIC,
    creep::strain_hardening::BLOCK,
    creep::hyperbolic_sine::BLOCK,
    creep::arrhenius::BLOCK,
    creep::APART,
    thermal::softening::BLOCK,
    thermal::heating::BLOCK,
    spin::BLOCK,
    criteria::TABLE,
    criteria::JOHNSON_COOK,
    criteria::HOSFORD_COULOMB,
    criteria::COCKCROFT_LATHAM,
    forming_limit::BLOCK,
    damage::BY_DISPLACEMENT,
    damage::BY_ENERGY,
    axes::BLOCK,
    habits::TURNING_BASIS,
    habits::EXPLICIT_SHELL,
    habits::ELMER,
    habits::KRATOS,
    output::BLOCK,
    measure::GREEN,
    measure::SMALL,
    temperature::BLOCK,
];

impl Block {
    /// The block with this tag.
    pub fn with_tag(tag: u16) -> Option<&'static Self> {
        BLOCKS.binary_search_by_key(&tag, |block| block.tag).ok().map(|at| &BLOCKS[at])
    }
}

/// A set of blocks, with a bit for each in the list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tags(u128);

/// `tags![101..=104, 120]`, worked out by the compiler.
macro_rules! tags {
    ($($first:literal $(..= $last:literal)?),*) => {
        const { $crate::material::list::Tags::of(&[$($first..=($($last,)? $first,).0),*]) }
    };
}
pub(crate) use tags;

impl Tags {
    pub const fn of(ranges: &[RangeInclusive<u16>]) -> Self {
        let [range, rest @ ..] = ranges else { return Self(0) };
        let (mut bits, mut at) = (Self::of(rest).0, 0);
        while at < BLOCKS.len() {
            assert!(at == 0 || BLOCKS[at - 1].tag < BLOCKS[at].tag, "the tags must rise");
            bits |= ((*range.start() <= BLOCKS[at].tag && BLOCKS[at].tag <= *range.end()) as u128) << at;
            at += 1;
        }
        Self(bits)
    }

    pub fn matching(wanted: impl Fn(&Block) -> bool) -> Self {
        Self(BLOCKS.iter().enumerate().map(|(at, block)| u128::from(wanted(block)) << at).sum())
    }

    #[inline(always)]
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn are_among(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// The blocks that are in both.
    pub fn among(self, other: Self) -> impl Iterator<Item = &'static Block> {
        let mut bits = self.0 & other.0;
        std::iter::from_fn(move || {
            let block = BLOCKS.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(block)
        })
    }
}

/// As in "301 to 305, 401".
impl fmt::Display for Tags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tags: Vec<_> = self.among(*self).map(|block| block.tag).collect();
        let run = |run: &[u16]| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        };
        f.write_str(&tags.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", "))
    }
}
