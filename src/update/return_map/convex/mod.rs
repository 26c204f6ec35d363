//! The return to any convex surface.
//!
//! With η = ℂ:Etr − recalled backstress, A = ℂ + h 𝕀 and μ = Δγ/k, the flow rule reads
//! A⁻¹:(ξ − η) + μ ∇ψ(ξ) = 0. At a given Δγ that is the minimum of a strictly convex function of ξ, which
//! Newton's method with a line search always finds. The yield condition is then one equation in Δγ.
//!
//! `newton` solves both at once, on lanes. A point where that stops gaining goes on alone in `nested`.

mod equations;
mod nested;
mod newton;
mod space;

pub use newton::solve;
