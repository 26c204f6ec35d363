//! The five steps in order: for every material, and shortened for the two commonest kinds.

mod general;
mod orthotropic;
mod radial;

pub use general::General;
pub use orthotropic::Orthotropic;
pub use radial::Radial;
