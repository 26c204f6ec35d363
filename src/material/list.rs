//! The list of all laws, and sets of them.

use std::fmt;

use super::block::Block;
use super::{
    axes, creep, elasticity, failure, falling_modulus, flow, habits, hardening, kinematic, measure, output,
    rate, spin, stiffening, surface, temperature, thermal,
};

/// All blocks, by rising tag.
pub static BLOCKS: &[Block] = listed![
    // The families, each of which lists its own laws.
    surface,
    flow,
    hardening,
    kinematic,
    rate,
    creep,
    failure,
    elasticity,
    stiffening,
    falling_modulus,
    spin,
    surface::linear_term,
    kinematic::rescaling,
    creep::arrhenius,
    creep::apart,
    failure::damage,
    thermal::expansion,
    thermal::softening,
    thermal::heating,
    axes,
    habits,
    output,
    measure,
    temperature
];

/// The blocks of these files, by rising tag.
macro_rules! listed {
    ($($($file:ident)::+),*) => {
        &$crate::material::list::sorted::<{ 0 $(+ $($file)::+::BLOCKS.len())* }>(&[$($($file)::+::BLOCKS),*])
    };
}
pub(crate) use listed;

/// The laws that can stand in for each other, as an enum with a variant for the constants of each file. Then
/// `$with!(value, |law, constants| …)` does the same for whichever it holds, with `law` as its file.
macro_rules! family {
    ($(#[$doc:meta])* $family:ident, $with:ident { $($variant:ident($constants:ty) in $file:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub enum $family {
            $($variant($constants),)*
        }

        pub const BLOCKS: &[$crate::material::block::Block] = $crate::material::list::listed![$($file),*];

        macro_rules! $with {
            ($value:expr, |$law:ident, $own:pat_param| $body:expr) => {
                match $value {
                    $($family::$variant($own) => {
                        #[allow(unused_imports)]
                        use $file as $law;
                        $body
                    })*
                }
            };
        }
    };
}
pub(crate) use family;

pub const fn sorted<const N: usize>(files: &[&[Block]]) -> [Block; N] {
    let (mut all, mut len, mut file, mut nth) = ([files[0][0]; N], 0, 0, 0);
    while len < N {
        if nth == files[file].len() {
            (file, nth) = (file + 1, 0);
            continue;
        }
        let (block, mut at) = (files[file][nth], len);
        while at > 0 && all[at - 1].tag >= block.tag {
            assert!(all[at - 1].tag != block.tag, "two blocks have one tag");
            (all[at], at) = (all[at - 1], at - 1);
        }
        (all[at], len, nth) = (block, len + 1, nth + 1);
    }
    all
}

impl Block {
    /// The block with this tag.
    pub fn with_tag(tag: u16) -> Option<&'static Self> {
        BLOCKS.binary_search_by_key(&tag, |block| block.tag).ok().map(|at| &BLOCKS[at])
    }
}

/// A set of blocks, with a bit for each in the list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tags(pub u128);

/// `tags![101..=104, 120]`, `tags![role: Surface]` or `tags![block => condition]`, worked out by the compiler.
macro_rules! tags {
    ($block:ident => $wanted:expr) => {
        const {
            let (all, mut bits, mut at) = ($crate::material::list::BLOCKS, 0, 0);
            while at < all.len() {
                let $block = &all[at];
                (bits, at) = (bits | ($wanted as u128) << at, at + 1);
            }
            $crate::material::list::Tags(bits)
        }
    };
    (role: $role:ident) => { tags![block => matches!(block.role, $crate::material::block::Role::$role)] };
    ($($tags:pat_param),*) => { tags![block => matches!(block.tag, $($tags)|*)] };
}
pub(crate) use tags;

impl Tags {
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
