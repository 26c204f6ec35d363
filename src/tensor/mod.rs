//! Second- and fourth-order tensors, generic over one number or a SIMD vector of them.
//!
//! These types stand in for nalgebra's inside an update: every operation is inlined into the code of
//! the instruction set chosen at run time, and uses its fused multiply-add.

mod dual;
mod eigen;
pub mod elementary;
mod factorisations;
pub mod functions;
mod indices;
mod logarithm;
mod macros;
mod map;
mod mat3;
mod operator;
mod orthotropic;
pub mod plane;
mod real;
pub mod simd;
mod sym;

pub use dual::{Dual, Tabulated};
pub use eigen::Eigensystem;
pub use factorisations::{Factorised, jacobi};
pub use indices::{INDEX, PAIRS, WEIGHTS};
pub use logarithm::{Logarithm, PlaneLogarithm};
pub(crate) use macros::{apart, array, compiled, inlined, operators, rarely};
pub use map::Map;
pub(crate) use map::map;
pub(crate) use mat3::mat3;
pub use mat3::{Mat3, cross};
pub use operator::Operator;
pub use real::{Mask, Real, cold, dot, is_finite, polynomial, splat, tabulated};
pub use sym::Sym;
