//! The library through its Rust and C interfaces. These tests need only Rust and a C compiler.

#![allow(unsafe_code, clippy::needless_range_loop)]

mod abaqus;
mod batch;
mod calculix;
mod closed_forms;
mod continuum;
mod faults;
mod paper;
mod plane_stress;
mod properties;
mod refusals;
mod robustness;
mod sheet;
mod tangents;
