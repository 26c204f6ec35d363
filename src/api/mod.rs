//! The safe Rust interface.

mod batch;
mod increment;
mod queries;

pub use batch::{Batch, StressMeasure};
pub use increment::{Increment, Response};
pub use queries::YieldPoint;
