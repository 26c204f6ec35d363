//! Reading and writing the parts of a state.

use crate::material::Material;
use crate::material::layout::{COMMON_LEN, PLASTIC, Records};
use crate::tensor::functions::polar_rotation;
use crate::tensor::{Mat3, Real, is_finite};

/// The state at the start of an increment.
#[derive(Clone, Copy)]
pub struct State<'a, R> {
    pub gamma: R,
    /// Fp⁻¹ − I.
    pub plastic: Mat3<R>,
    pub records: Records<'a>,
}

impl<'a, R: Real> State<'a, R> {
    /// The state, and whether an update can have written its `len` entries.
    #[inline(always)]
    pub fn load(records: Records<'a>, len: usize) -> (Self, R::Mask) {
        let common = records.get::<R, COMMON_LEN>(0);
        let [gamma, plastic @ ..] = common;
        let plastic = Mat3::from_columns(plastic);
        let mut sound =
            is_finite(&common) & !gamma.below(0.0) & plastic.shifted(1.0).determinant().above(0.0);
        // Lanes load four entries as fast as one.
        for offset in (COMMON_LEN..len).step_by(4) {
            let [a, b, c, d] = records.get::<R, 4>(offset.min(len - 4));
            sound = sound & ((a.abs() + b.abs()) + (c.abs() + d.abs())).below(1e120);
        }
        (Self { gamma, plastic, records }, sound)
    }
}

/// Fp⁻¹ − I of one point.
#[inline(always)]
pub fn plastic_part(state: &[f64]) -> Mat3<f64> {
    Mat3::from_columns(f64::load(&state[PLASTIC], 0))
}

pub fn set_plastic_part(state: &mut [f64], plastic: &Mat3<f64>) {
    state[PLASTIC].copy_from_slice(&plastic.columns());
}

impl Material {
    /// Writes the current material axes, Re times the initial ones, if the state has room for them.
    #[inline]
    pub(crate) fn write_axes(
        &self,
        axes: &Option<Mat3<f64>>,
        gradient: Option<&Mat3<f64>>,
        state: &mut [f64],
    ) {
        let Some(spin) = self.spin() else { return };
        let initial = axes.unwrap_or(Mat3::identity());
        let current = gradient
            .filter(|f| f.determinant() > 0.0)
            .map_or(initial, |f| polar_rotation(&(*f * plastic_part(state).shifted(1.0))) * initial);
        if is_finite(&current.columns()) {
            state[spin.place..][..9].copy_from_slice(&current.columns());
        }
    }
}
