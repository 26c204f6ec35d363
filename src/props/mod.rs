//! PROPS: a material's constants, as a sequence of blocks that are each a tag followed by its values.
//!
//! [`BLOCKS`] declares every block once. The reader, its messages, the `logplast` command and the
//! manual's table all come from it.

mod blocks;
mod build;
mod range;
mod read;

pub use blocks::{BLOCKS, Block, Constant};
pub use range::Range;
pub use read::{MAX_PROPS, MAX_TABLE_POINTS, read};
