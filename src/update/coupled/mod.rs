//! Step 2 for one point of a material with effects: temperature, heat, a falling modulus, failure.
//!
//! The return stays as it is. Around it, one equation finds the stiffness and another the temperature, both at the
//! end of the increment.

mod corrector;
mod fixed_point;
mod isothermal;
mod slopes;

pub use corrector::{Consequences, advance};
