//! The C interface: one adapter for each host, and the only code with raw pointers.

mod abaqus_basis;
mod batch;
mod boundary;
mod cache;
mod calculix;
mod library;
mod report;
mod umat;
mod umat_increment;
mod vumat;
mod vumat_block;
