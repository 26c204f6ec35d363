//! The paper's increment: (material, deformation, old state) → (stress, tangent, new state).
//!
//! Start with `routes/any_law.rs`, which has the five steps in order. `trial` has steps 1, 3 and 4, and `plastic_flow`
//! step 5. Step 2 is `implicit`, or `return_map` alone where its closed forms suffice. `record` comes after them.

mod history;
mod implicit;
mod initial_stress;
mod plastic_flow;
mod point;
mod record;
mod return_map;
pub mod routes;
mod settings;
pub mod state;
mod trial;

pub use point::{Outcome, Point, Route, Thermal};
pub use record::{Record, advance_laws};
pub use settings::{Form, Settings};
pub use trial::in_plane;
