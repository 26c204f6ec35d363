//! Large-strain anisotropic plasticity, as a user material for finite element codes.
//!
//! The model is that of M. Latorre and F. J. Montáns, *A new class of plastic flow evolution equations
//! for anisotropic multiplicative elastoplasticity based on the notion of a corrector elastic strain
//! rate* (arXiv:1701.00095): F = Fe Fp, with a flow rule for the elastic logarithmic strain.
//!
//! This is the Rust interface. The C interface, for Abaqus, CalculiX, C and Fortran, is declared in
//! `include/logplast.h`. Both take a material as the same [`props`].
//!
//! ```
//! use logplast::{Increment, Material};
//!
//! // Isotropic elasticity (E, ν), and von Mises with linear hardening (k0, H).
//! let steel = Material::new(&[101.0, 206_900.0, 0.29, 301.0, 450.0, 0.0])?;
//! let mut state = vec![0.0; steel.state_len(false)];
//!
//! let shear = Increment::to([[1.0, 0.01, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
//! let response = steel.update(&shear, &mut state)?;
//!
//! assert!((response.stress[3] - 450.0 / 3f64.sqrt()).abs() < 0.01);
//! assert!(state[0] > 0.0, "the equivalent plastic strain has grown");
//! # Ok::<(), logplast::Error>(())
//! ```

mod api;
mod arrays;
mod error;
#[allow(unsafe_code)]
mod ffi;
mod material;
pub mod props;
mod tensor;
mod update;

pub use api::{Batch, Increment, Response, StressMeasure, YieldPoint};
pub use error::{Error, Status};
#[doc(hidden)]
pub use ffi::adapter;
pub use material::{Material, calibration};
