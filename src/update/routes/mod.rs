//! The five steps in order: for any law, and shortened for the commonest kinds.

mod any_law;
mod chaboche;
mod hill;
pub mod hot;
mod sheet;
mod von_mises;

pub use any_law::{AnyLaw, Corrector, Local};
pub use chaboche::Chaboche;
pub use hill::Hill;
pub use sheet::InPlane;
pub use von_mises::VonMises;
