//! The five steps in order: for any law, and shortened for the commonest kinds.

mod any_law;
mod hill;
mod von_mises;

pub use any_law::AnyLaw;
pub use hill::Hill;
pub use von_mises::VonMises;
