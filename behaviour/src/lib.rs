//! logplast behind MFront's generic interface, as one behaviour named `logplast`.
//!
//! As it is built, this library has no material. `logplast behaviour` copies it, and writes PROPS into the copy.

mod call;
#[allow(unsafe_code)]
mod description;
#[allow(unsafe_code)]
mod entry;
mod layout;
mod material;
mod measures;
mod tangent;
