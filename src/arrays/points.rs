//! A host's arrays.

use crate::update::Settings;
use crate::{Material, Status};

/// Energies and volume ratios stay below this, so that a host's adapter can multiply and divide them.
pub const LARGEST: f64 = 1e100;

/// Arrays with one record for each point, whose lengths the caller has checked. A point that fails
/// keeps its state, stress and energies, and gets the elastic tangent.
#[derive(Default)]
pub struct Points<'a> {
    pub deformation: &'a [f64],
    /// None leaves out thermal expansion.
    pub temperature: Option<&'a [f64]>,
    /// The old state, unless `state` holds it.
    pub old_state: Option<&'a [f64]>,
    pub state: &'a mut [f64],
    pub state_stride: usize,
    pub stress: &'a mut [f64],
    pub tangent: Option<&'a mut [f64]>,
    /// The tangents hold only the upper triangle of their symmetric part, column by column.
    pub triangular: bool,
    /// The stored energy and the increment's dissipation, per reference volume.
    pub energy: Option<&'a mut [f64]>,
    pub status: &'a mut [Status],
    /// Of a single point.
    pub details: Option<&'a mut Details>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Details {
    /// The slope of the stress in temperature, for the forms with six components.
    pub heating: [f64; 6],
    /// det F; 1 at small strain.
    pub volume: f64,
    pub iterations: u32,
}

/// Those arrays, with what they are updated by.
pub struct Run<'a, 'b> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    pub points: &'a mut Points<'b>,
}
