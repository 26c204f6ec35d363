//! logplast in real hosts: Fortran programs, CalculiX, FElupe, CMake and cargo. These need what
//! `scripts/test` installs and builds, so a plain `cargo test` skips them and says so.

mod abaqus_checks;
mod calculix;
mod felupe;
mod fortran;
mod install;
mod springback;
mod umat;
mod vumat;
mod windows;
