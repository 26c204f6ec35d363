//! The sparse solver of our CalculiX: faer's supernodal LDLᵀ of a matrix's symmetric part, and GMRES on the whole of
//! it until the residual is at rounding. `solver.c` calls it, and turns to SPOOLES where it gives up.

#[allow(unsafe_code)]
mod boundary;
mod factors;
mod gmres;
mod halves;
mod matrix;
mod part;
mod system;
