//! Second- and fourth-order tensors, generic over one number or a SIMD vector of them.
//!
//! These types stand in for nalgebra's inside an update: every operation is inlined into the code of
//! the instruction set chosen at run time, and uses its fused multiply-add.

mod eigen;
pub mod elementary;
pub mod functions;
mod indices;
mod logarithm;
mod macros;
mod mat3;
mod mat6;
mod operator;
mod orthotropic;
mod real;
pub mod simd;
mod sym;

pub use eigen::Eigensystem;
pub use indices::{INDEX, PAIRS, WEIGHTS};
pub use logarithm::Logarithm;
pub(crate) use macros::{array, compiled, rarely};
pub(crate) use mat3::mat3;
pub use mat3::{Mat3, cross};
pub use mat6::Mat6;
pub(crate) use mat6::mat6;
pub use operator::{Factorised, Operator, jacobi};
pub use real::{Mask, Real, dot, is_finite, out_of_line, polynomial, splat};
pub use sym::Sym;
