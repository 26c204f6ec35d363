//! The prepared material and its increment, declared here as a host would declare them.

use std::ffi::{c_int, c_void};

pub type NewFunction = unsafe extern "C" fn(*const f64, c_int) -> *mut c_void;
pub type UpdateFunction = unsafe extern "C" fn(*const c_void, *const Increment) -> c_int;

unsafe extern "C" {
    pub fn logplast_material_new(props: *const f64, nprops: c_int) -> *mut c_void;
    pub fn logplast_material_free(material: *mut c_void);
    pub fn logplast_update(material: *const c_void, increment: *const Increment) -> c_int;
}

#[repr(C)]
pub struct Increment {
    pub size: usize,
    pub n: usize,
    pub nstatv: c_int,
    pub options: c_int,
    pub dtime: f64,
    pub time: f64,
    /// F, the temperature, the length and the old state.
    pub inputs: [*const f64; 4],
    /// The new state, the stress, the tangent and the energy.
    pub outputs: [*mut f64; 4],
    pub status: *mut c_int,
}
