//! The C interface: one adapter for each host, and the only code with raw pointers.

mod abaqus;
#[allow(missing_docs)]
pub mod adapter;
mod batch;
mod boundary;
mod cache;
mod calculix;
mod library;
mod report;
mod stop;
