//! A caller of `logplast_calculix`, declared here as our CalculiX declares it.

use std::ffi::{c_char, c_int};
use std::ptr::{null, null_mut};

use crate::abi::Ccx;

pub const NLGEOM: c_int = 1;
pub const NO_CUTBACK: c_int = 4;

pub type StatedFunction = unsafe extern "C" fn(*const Stated) -> c_int;

unsafe extern "C" {
    pub fn logplast_calculix(point: *const Stated) -> c_int;
}

#[repr(C)]
pub struct Stated {
    pub size: usize,
    name: *const c_char,
    place: [c_int; 2],
    props: *const f64,
    nprops: c_int,
    nstatv: c_int,
    pub options: c_int,
    dtime: f64,
    /// The strain, F, beta, the temperature, the orientation, the position and the old state.
    inputs: [*const f64; 7],
    pub perturbation: *const f64,
    temperature_rise: f64,
    /// The new state, the stress, the tangent and the energy.
    outputs: [*mut f64; 4],
    /// The total time, the length, and a perturbation's temperature.
    conditions: [f64; 3],
    nature: *mut f64,
}

impl Ccx {
    /// The same point with NLGEOM, which must not move while the result is in use.
    pub fn stated(&mut self) -> Stated {
        Stated {
            size: size_of::<Stated>(),
            name: self.name.as_ptr().cast(),
            place: [1, 1],
            props: self.props.as_ptr(),
            nprops: self.props.len() as c_int,
            nstatv: self.nstate,
            options: NLGEOM,
            dtime: self.dtime,
            inputs: [
                self.emec.as_ptr(),
                self.xkl.as_ptr(),
                self.beta.as_ptr(),
                if self.ithermal > 0 { &self.t1l } else { null() },
                if self.iorien > 0 { self.orab.as_ptr() } else { null() },
                self.pgauss.as_ptr(),
                self.xstateini.as_ptr(),
            ],
            perturbation: null(),
            temperature_rise: 0.0,
            outputs: [self.xstate.as_mut_ptr(), self.stre.as_mut_ptr(), self.stiff.as_mut_ptr(), null_mut()],
            conditions: [self.dtime, 1.0, self.t1l],
            nature: null_mut(),
        }
    }

    /// Calls `logplast_calculix` with what `change` makes of this point, and returns the status.
    pub fn call_stated(&mut self, change: impl FnOnce(&mut Stated)) -> c_int {
        let mut point = self.stated();
        change(&mut point);
        // SAFETY: every array has its size.
        unsafe { logplast_calculix(&point) }
    }
}
