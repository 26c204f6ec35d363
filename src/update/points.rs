//! A route over arrays of points. Every entry to the library ends here.

use super::kernel::{Kernel, Route};
use super::routes::{General, Orthotropic, Radial};
use super::state::{COMMON_LEN, Records, State};
use super::{Form, Settings, in_plane};
use crate::Status;
use crate::material::{Kind, Material};
use crate::tensor::simd::{Task, dispatch};
use crate::tensor::{Mask, Mat3, Real, compiled};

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
    pub extras: Option<&'a mut Extras>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Extras {
    /// The slope of the stress in temperature, for the forms with six components.
    pub heating: [f64; 6],
    /// det F; 1 at small strain.
    pub volume: f64,
    pub iterations: u32,
}

impl Points<'_> {
    #[inline(always)]
    pub fn update(&mut self, material: &Material, settings: &Settings) {
        dispatch(Job { material, settings, points: self });
    }
}

pub struct Job<'a, 'b> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    pub points: &'a mut Points<'b>,
}

impl Task for Job<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(mut self) {
        let Self { material, settings, .. } = self;
        let plain =
            settings.form != Form::Small && !settings.plane_stress && settings.plasticity(material).is_some();
        match material.kind {
            Kind::Radial if plain => self.update_all::<R, Radial>(),
            Kind::Orthotropic if plain => self.update_all::<R, Orthotropic>(),
            _ => self.update_all::<R, General>(),
        }
    }
}

impl Job<'_, '_> {
    /// Fills as many lanes as it can, and takes the rest one by one.
    #[inline(always)]
    fn update_all<R: Real, Way: Route>(&mut self) {
        let (count, with_tangent) = (self.points.status.len(), self.points.tangent.is_some());
        let whole = if R::LANES > 1 { count - count % R::LANES } else { 0 };
        if const { R::LANES > 1 } && whole > 0 {
            // With `with_tangent` a constant, lanes that need no tangent keep nothing for it.
            if const { !Way::PLAIN } {
                compiled!(R, self.update_lanes::<R, Way>(whole, with_tangent));
            } else if with_tangent {
                compiled!(R, self.update_lanes::<R, Way>(whole, true));
            } else {
                compiled!(R, self.update_lanes::<R, Way>(whole, false));
            }
        }
        for first in whole..count {
            compiled!(R::Single, self.update::<R::Single, Way>(first, self.points.tangent.is_some()));
        }
    }

    #[inline(always)]
    fn update_lanes<R: Real, Way: Route>(&mut self, count: usize, with_tangent: bool) {
        for first in (0..count).step_by(R::LANES) {
            self.update::<R, Way>(first, with_tangent);
        }
    }

    /// Updates the points from `first` on, one for each lane.
    #[inline(always)]
    fn update<R: Real, Way: Route>(&mut self, first: usize, with_tangent: bool) {
        let Self { material, settings, .. } = *self;
        let plane_stress = !Way::PLAIN && settings.plane_stress;
        let state_len = if Way::PLAIN { COMMON_LEN } else { material.state_len(plane_stress) };
        // Further entries are not all written in every increment.
        if state_len > COMMON_LEN {
            (first..first + R::LANES).for_each(|point| self.keep_state(point));
        }

        let (points, stride) = (&*self.points, self.points.state_stride);
        let records = Records { data: &points.old_state.unwrap_or(points.state)[first * stride..], stride };
        let (old, sound) = State::<R>::load(records, state_len);
        let (mut volume, deformation) = (R::one(), self.deformation(first, plane_stress));
        if settings.has_geometry(material) {
            volume = deformation.shifted(1.0).determinant();
        }
        let mut temperature = None;
        if let Some(temperatures) = points.temperature.filter(|_| !Way::PLAIN) {
            temperature = Some(R::load::<1>(&temperatures[first..], 1)[0]);
        }

        let (gamma, with_energy) = (old.gamma, points.energy.is_some());
        let kernel = Kernel { material, settings, old, deformation, temperature, with_tangent, with_energy };
        let (mut outcome, linearisation) = Way::advance(&kernel);
        outcome.possible = outcome.possible & sound;
        let good =
            self.write::<R, Way>(first, (gamma, volume), &outcome, with_tangent.then_some(&linearisation));

        self.points.status[first..][..R::LANES].fill(Status::Success);
        if !good.all() {
            for lane in (0..R::LANES).filter(|&lane| !good.lane(lane)) {
                self.fail(first + lane, if sound.lane(lane) { Status::Cutback } else { Status::Invalid });
            }
        }
    }

    /// F − I, or the host's strain.
    #[inline(always)]
    fn deformation<R: Real>(&self, first: usize, plane_stress: bool) -> Mat3<R> {
        let whole = if self.settings.form.has_gradient() {
            Mat3::from_columns(R::load(&self.points.deformation[9 * first..], 9)).shifted(-1.0)
        } else {
            Mat3::from_components(R::load(&self.points.deformation[6 * first..], 6))
        };
        if plane_stress { in_plane(&whole) } else { whole }
    }

    fn keep_state(&mut self, point: usize) {
        let (start, len) =
            (point * self.points.state_stride, self.material.state_len(self.settings.plane_stress));
        if let Some(old) = self.points.old_state {
            self.points.state[start..][..len].copy_from_slice(&old[start..][..len]);
        }
    }

    #[cold]
    fn fail(&mut self, point: usize, status: Status) {
        self.points.status[point] = status;
        self.keep_state(point);
        self.write_elastic_tangent(point);
    }
}
