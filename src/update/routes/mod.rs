//! The five steps in order: for any law, and shortened for the commonest kinds.

mod any_law;
mod chaboche;
mod choose;
mod hill;
mod sheet;
mod von_mises;

pub use any_law::AnyLaw;
pub use chaboche::Chaboche;
pub use choose::{Choice, choose};
pub use hill::Hill;
pub use sheet::InPlane;
pub use von_mises::VonMises;
