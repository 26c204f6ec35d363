//! The return to any convex surface.
//!
//! With η = ℂ:Etr − recalled backstress, A = ℂ + h 𝕀 and μ = Δγ/k, the flow rule reads A⁻¹:(ξ − η) + μ ∇ψ(ξ) = 0.
//! `newton` solves that and the yield condition at once. A point where it stops gaining is left to the general return.

mod equations;
mod newton;
mod space;

pub use newton::solve;
