//! Abaqus/Standard's UMAT and Abaqus/Explicit's VUMAT. Each has a file for its pointers, and one for their meaning.

mod basis;
mod callers;
mod element;
mod import;
mod umat;
mod umat_increment;
mod vumat;
mod vumat_block;
mod vumat_chunk;
