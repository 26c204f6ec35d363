//! The library through its Rust and C interfaces. These tests need only Rust and a C compiler.

#![allow(unsafe_code, clippy::needless_range_loop)]

mod abaqus;
mod batch;
mod c_harness;
mod calculix;
mod closed_forms;
mod combinations;
mod continuum;
mod effects;
mod faults;
mod fuzzing;
mod generated;
mod laws;
mod memory;
mod paper;
mod plane_stress;
mod properties;
mod refusals;
mod restart;
mod robustness;
mod routes;
mod sheet;
mod tables;
mod tangents;
mod umat_hosts;
