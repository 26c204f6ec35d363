//! A caller of `logplast_vumat_with_length`, for a block of one solid point.

use std::ffi::{c_char, c_int};

use crate::abi::STATE_LEN;
use crate::tensors::{Tensor, components, symmetric};

type In = *const f64;
type Out = *mut f64;

unsafe extern "C" {
    #[rustfmt::skip]
    fn logplast_vumat_with_length(
        nblock: c_int,
        ndir: c_int,
        nshr: c_int,
        nstatev: c_int,
        nprops: c_int,
        lanneal: c_int,
        step_time: f64,
        total_time: f64,
        dt: f64,
        name: *const c_char,
        props: In,
        density: In,
        strain: Out,
        temp_old: In,
        stretch_old: In,
        temp_new: In,
        stretch_new: In,
        stress: Out,
        state: Out,
        internal: Out,
        inelastic: Out,
        length: In,
    ) -> c_int;
}

pub struct Vumat {
    props: Vec<f64>,
    stretch: [f64; 6],
    stress: [f64; 6],
    time: f64,
    pub state: [f64; STATE_LEN],
    pub temperature: f64,
    pub anneals: bool,
}

/// Between VUMAT's order and the usual one.
fn swapped([a, b, c, d, e, f]: [f64; 6]) -> [f64; 6] {
    [a, b, c, d, f, e]
}

impl Vumat {
    /// After the start-up call.
    pub fn new(props: &[f64]) -> Self {
        let (stretch, stress) = (components(&Tensor::identity()), [0.0; 6]);
        let mut point = Self {
            props: props.to_vec(),
            stretch,
            stress,
            time: 0.0,
            state: [0.0; _],
            temperature: 20.0,
            anneals: false,
        };
        point.step(&Tensor::identity(), 0.0);
        point
    }

    /// An increment that must succeed. Returns the stress.
    #[track_caller]
    pub fn step(&mut self, stretch: &Tensor, duration: f64) -> Tensor {
        let (old, len) =
            (std::mem::replace(&mut self.stretch, swapped(components(stretch))), self.props.len() as c_int);
        self.time += duration;
        // SAFETY: each array holds one point.
        #[rustfmt::skip]
        let status = unsafe {
            logplast_vumat_with_length(
                1, 3, 3, STATE_LEN as c_int, len, self.anneals.into(), self.time, self.time, duration, std::ptr::null(),
                self.props.as_ptr(), &7.8e-9, [0.0; 6].as_mut_ptr(), &self.temperature, old.as_ptr(), &self.temperature,
                self.stretch.as_ptr(), self.stress.as_mut_ptr(), self.state.as_mut_ptr(), &mut 0.0, &mut 0.0, &1.0,
            )
        };
        assert_eq!(status, 0, "{}", crate::abi::last_error());
        symmetric(swapped(self.stress))
    }
}
