//! What temperature does, and what makes it rise.

pub mod expansion;
pub mod heating;
pub mod softening;
