//! The closed forms of step 2, the return: backward Euler on Ee = Etr − Δγ n, exactly as at small strain.
//!
//! Every path solves one scalar equation for Δγ with `search`. What they differ in is the stress at a
//! given Δγ: `radial`, `chaboche`, `diagonal` and `modal` have it in closed form, and `convex` minimises a
//! convex function for it. `orthotropic` and `sheet` take a strain to the coordinates that those work in.

pub mod chaboche;
mod choice;
mod common;
mod convex;
mod diagonal;
mod feedback;
mod guess;
mod modal;
pub mod orthotropic;
mod over_modes;
pub mod radial;
pub mod search;
pub mod sheet;

pub use choice::{elastic_thickness, return_map};
pub use common::{Return, Start};
