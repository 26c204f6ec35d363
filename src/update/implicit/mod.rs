//! The general return: one system of equations in the stress, the flow, and the unknowns that the laws bring.
//!
//! `equations` has the residuals, and dual numbers give their Jacobian. `newton` starts from the closed forms, on
//! lanes, and a point where it stops gaining starts again alone, with `nested`. The last factorisation gives the tangent and
//! the slopes in temperature.

mod equations;
mod guess;
mod melt;
mod nested;
mod newton;
mod pass;
mod problem;
mod system;
mod unknowns;

pub use newton::solve;
