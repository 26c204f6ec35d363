//! A host's arrays.

use crate::update::Settings;
use crate::{Material, Status};

/// Energies and volume ratios stay below this, so that a host's adapter can multiply and divide them.
pub const LARGEST: f64 = 1e100;

/// Arrays with one record for each status. A point that fails keeps its state, stress and energies, and gets the
/// elastic tangent.
#[derive(Default)]
pub struct Points<'a> {
    pub deformation: &'a [f64],
    /// None leaves out thermal expansion.
    pub temperature: Option<&'a [f64]>,
    /// The elements' lengths.
    pub length: Option<&'a [f64]>,
    /// Each point's own basis, for a form that has F.
    pub axes: Option<&'a [f64]>,
    /// The old state, unless `state` holds it.
    pub old_state: Option<&'a [f64]>,
    pub state: &'a mut [f64],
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
    pub thermal_slope: [f64; 6],
    /// Of block 521, for the host and per reference volume, and its slope in temperature.
    pub heat: [f64; 2],
    /// Its slope in the strain, as the tangent has it.
    pub heat_slope: [f64; 6],
    /// det F; 1 at small strain.
    pub volume: f64,
    pub iterations: u32,
}

/// Those arrays once they are checked, with what they are updated by.
pub(super) struct Run<'a> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    /// The length of each state.
    pub stride: usize,
    pub points: Points<'a>,
}

impl Points<'_> {
    /// Of each deformation, stress and tangent.
    #[inline(always)]
    pub(super) fn lens(&self, settings: &Settings) -> [usize; 3] {
        let stress = settings.form.stress_len();
        [
            if settings.form.has_gradient() { 9 } else { 6 },
            stress,
            if self.triangular { 21 } else { stress * stress },
        ]
    }
}

impl Run<'_> {
    /// The points from `first` on, and so many of them.
    #[inline(always)]
    pub fn part(&mut self, first: usize, count: usize) -> Run<'_> {
        let Self { material, settings, stride, points: ref mut all } = *self;
        let [deformation, stress, tangent] = all.lens(settings);
        let points = Points {
            deformation: &all.deformation[first * deformation..],
            temperature: all.temperature.map(|all| &all[first..]),
            length: all.length.map(|all| &all[first..]),
            axes: None,
            old_state: all.old_state.map(|all| &all[first * stride..]),
            state: &mut all.state[first * stride..],
            stress: &mut all.stress[first * stress..],
            tangent: all.tangent.as_deref_mut().map(|all| &mut all[first * tangent..]),
            triangular: all.triangular,
            energy: all.energy.as_deref_mut().map(|all| &mut all[2 * first..]),
            status: &mut all.status[first..][..count],
            details: all.details.as_deref_mut(),
        };
        Run { material, settings, stride, points }
    }
}
