//! Chooses a route, and runs it over the arrays.

use super::points::{Points, Run};
use crate::Status;
use crate::material::layout::COMMON_LEN;
use crate::material::{Kind, Material};
use crate::tensor::simd::{Task, dispatch};
use crate::tensor::{Mask, Mat3, Real, compiled};
use crate::update::routes::{AnyLaw, Chaboche, Hill, InPlane, VonMises};
use crate::update::state::{Records, State};
use crate::update::{Form, Point, Route, Settings, in_plane};

impl Points<'_> {
    /// For a material whose effects, if it has any, are dealt with.
    #[inline(always)]
    pub(super) fn update_by_route(&mut self, material: &Material, settings: &Settings) {
        dispatch(Run { material, settings, points: self });
    }
}

impl Task for Run<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(mut self) {
        let Self { material, settings, .. } = self;
        let is_short = settings.form != Form::Small && settings.plasticity(material).is_some();
        match if is_short { material.derived.kind } else { Kind::AnyLaw } {
            Kind::VonMises if !settings.plane_stress => self.update_all::<R, VonMises>(),
            Kind::Hill if !settings.plane_stress => self.update_all::<R, Hill>(),
            Kind::Chaboche if !settings.plane_stress => self.update_all::<R, Chaboche>(),
            kind if kind != Kind::AnyLaw && settings.plane_stress && material.sheet().is_some() => {
                self.update_all::<R, InPlane>()
            }
            _ => self.update_all::<R, AnyLaw>(),
        }
    }
}

impl Run<'_, '_> {
    /// Fills as many lanes as it can, and takes the rest one by one.
    #[inline(always)]
    fn update_all<R: Real, Chosen: Route>(&mut self) {
        let (count, with_tangent) = (self.points.status.len(), self.points.tangent.is_some());
        let whole = if R::LANES > 1 { count - count % R::LANES } else { 0 };
        if const { R::LANES > 1 } && whole > 0 {
            // With `with_tangent` a constant, lanes that need no tangent keep nothing for it.
            if const { !Chosen::PLAIN } {
                compiled!(R, self.update_lanes::<R, Chosen>(whole, with_tangent));
            } else if with_tangent {
                compiled!(R, self.update_lanes::<R, Chosen>(whole, true));
            } else {
                compiled!(R, self.update_lanes::<R, Chosen>(whole, false));
            }
        }
        for first in whole..count {
            compiled!(R::Single, self.update::<R::Single, Chosen>(first, self.points.tangent.is_some()));
        }
    }

    #[inline(always)]
    fn update_lanes<R: Real, Chosen: Route>(&mut self, count: usize, with_tangent: bool) {
        for first in (0..count).step_by(R::LANES) {
            self.update::<R, Chosen>(first, with_tangent);
        }
    }

    /// Updates the points from `first` on, one for each lane.
    #[inline(always)]
    fn update<R: Real, Chosen: Route>(&mut self, first: usize, with_tangent: bool) {
        let Self { material, settings, .. } = *self;
        let plane_stress = Chosen::is_plane(settings);
        // Further entries are not all written in every increment.
        if !Chosen::PLAIN && material.layout.has_further_parts() {
            (first..first + R::LANES).for_each(|point| self.keep_state(point));
        }
        let state_len = if Chosen::PLAIN { COMMON_LEN } else { material.state_len(plane_stress) };
        let (point, sound, volume) =
            self.load::<R>(first, state_len, plane_stress, with_tangent, !Chosen::PLAIN);
        let (gamma, (mut outcome, linearisation)) = (point.old.gamma, Chosen::advance(&point));
        outcome.possible = outcome.possible & sound;
        let good =
            self.write::<R, Chosen>(first, (gamma, volume), &outcome, with_tangent.then_some(&linearisation));
        self.conclude::<R>(first, good, sound);
    }

    /// The points from `first` on, whether their states are sound, and det F without the thickness of plane stress.
    #[inline(always)]
    pub(super) fn load<R: Real>(
        &self,
        first: usize,
        state_len: usize,
        plane_stress: bool,
        with_tangent: bool,
        with_temperature: bool,
    ) -> (Point<'_, R>, R::Mask, R) {
        let Self { material, settings, .. } = *self;
        let (points, stride) = (&*self.points, self.points.state_stride);
        let records = Records {
            data: &points.old_state.unwrap_or(points.state)[first * stride..],
            stride,
            layout: &material.layout,
        };
        let (old, sound) = State::<R>::load(records, state_len);
        let (mut volume, deformation) = (R::one(), self.deformation(first, plane_stress));
        if settings.has_geometry(material) {
            volume = deformation.shifted(1.0).determinant();
        }
        let mut temperature = None;
        if let Some(temperatures) = points.temperature.filter(|_| with_temperature) {
            temperature = Some(R::from_neighbours(&temperatures[first..][..R::LANES]));
        }
        let with_energy = points.energy.is_some();
        (
            Point { material, settings, old, deformation, temperature, with_tangent, with_energy },
            sound,
            volume,
        )
    }

    #[inline(always)]
    pub(super) fn conclude<R: Real>(&mut self, first: usize, good: R::Mask, sound: R::Mask) {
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

    pub(super) fn keep_state(&mut self, point: usize) {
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
