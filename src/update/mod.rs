//! The paper's increment: (material, deformation, old state) → (stress, tangent, new state).
//!
//! Start with `routes/any_law.rs`, which has the five steps in order. `trial` has steps 1, 3 and 4, `return_map`
//! step 2, and `plastic_flow` step 5.

pub mod coupled;
pub mod history;
mod initial_stress;
mod plane_stress;
mod plastic_flow;
mod point;
mod return_map;
pub mod routes;
mod settings;
pub mod state;
mod trial;

pub use point::{Outcome, Point, Route};
pub use settings::{Form, Settings};
pub use trial::in_plane;
