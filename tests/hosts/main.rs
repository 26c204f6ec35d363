//! logplast in real hosts: Fortran programs, CalculiX, FElupe, CMake and cargo. These need what
//! `scripts/test` installs and builds, so a plain `cargo test` skips them and says so.

mod calculix;
mod felupe;
mod fortran;
mod install;
mod umat;
mod vumat;
