//! PROPS: a material's constants, as a sequence of blocks that are each a tag followed by its values.
//!
//! [`BLOCKS`] lists every block. The reader, its messages, the `logplast` command and the manual's table all come
//! from it.

mod prepared;
mod read;
mod sections;

pub(crate) use prepared::Prepared;
pub use read::{MAX_PROPS, read};

pub use crate::material::block::{Block, Constant, Role};
pub(crate) use crate::material::habits::Habits;
pub use crate::material::list::BLOCKS;
pub use crate::material::range::{MAX_TABLE_POINTS, Range};
