//! Chooses a route, and runs it over the arrays.

use super::points::Run;
use crate::Status;
use crate::material::Material;
use crate::material::layout::Records;
use crate::tensor::simd::dispatch;
use crate::tensor::{Mask, Mat3, Real, apart, compiled, rarely};
use crate::update::routes::{AnyLaw, Chaboche, Choice, Hill, InPlane, VonMises, choose};
use crate::update::state::State;
use crate::update::{Outcome, Point, Record, Route, advance_laws, in_plane};

impl Run<'_> {
    #[inline(always)]
    pub fn update_all(&mut self) {
        match self.material.temperatures {
            None => dispatch!(R => self.take_route::<R>()),
            Some(_) => self.update_with_tables(),
        }
    }

    /// Neighbours at one temperature share a material, and the lanes. The general return reads the tables itself.
    #[inline(never)]
    fn update_with_tables(&mut self) {
        let (material, mut first, count) = (self.material, 0, self.points.status.len());
        let is_general = choose(material, self.settings) == Choice::General;
        while first < count {
            let host = self.points.temperature.map_or(0.0, |all| all[first]);
            let len = match self.points.temperature {
                _ if is_general => count,
                Some(all) => 1 + all[first + 1..count].iter().take_while(|&&it| it == host).count(),
                None => count,
            };
            let tuned = if is_general { None } else { material.at(host) };
            let mut part = self.part(first, len);
            match &tuned {
                Some(material) => Run { material, ..part }.update_all(),
                None => dispatch!(R => (0..len).for_each(|at| part.update_alone::<<R as Real>::Single>(at))),
            }
            first += len;
        }
    }

    #[inline(always)]
    fn take_route<R: Real>(&mut self) {
        match choose(self.material, self.settings) {
            Choice::VonMises => self.along::<R, VonMises>(false),
            Choice::Hill => self.along::<R, Hill>(false),
            Choice::Chaboche => self.along::<R, Chaboche>(false),
            Choice::InPlane => self.along::<R, InPlane>(false),
            choice => self.along::<R, AnyLaw>(choice == Choice::General),
        }
    }

    /// Fills as many lanes as it can, and takes the rest one by one.
    #[inline(always)]
    fn along<R: Real, Chosen: Route>(&mut self, is_general: bool) {
        let (count, with_tangent) = (self.points.status.len(), self.points.tangent.is_some());
        let whole = if R::LANES > 1 { count - count % R::LANES } else { 0 };
        if const { R::LANES > 1 } && whole > 0 {
            let run = &mut *self;
            // With `with_tangent` a constant, lanes that need no tangent keep nothing for it.
            if const { !Chosen::PLAIN } {
                apart!(R, run.update_lanes::<R, Chosen>(whole, with_tangent, is_general));
            } else if with_tangent {
                apart!(R, run.update_lanes::<R, Chosen>(whole, true, false));
            } else {
                apart!(R, run.update_lanes::<R, Chosen>(whole, false, false));
            }
        }
        for first in whole..count {
            self.update_one::<R::Single, Chosen>(first, is_general);
        }
    }

    #[inline(always)]
    fn update_lanes<R: Real, Chosen: Route>(&mut self, count: usize, with_tangent: bool, is_general: bool) {
        for first in (0..count).step_by(R::LANES) {
            self.update::<R, Chosen>(first, with_tangent, is_general);
        }
    }

    #[inline(always)]
    fn update_one<R: Real, Chosen: Route>(&mut self, point: usize, is_general: bool) {
        apart!(
            R,
            self.update::<R, Chosen>(point, self.points.tangent.is_some(), !Chosen::PLAIN && is_general)
        );
    }

    /// By the general return.
    #[inline(always)]
    fn update_alone<R: Real>(&mut self, point: usize) {
        self.update_one::<R, AnyLaw>(point, true);
    }

    /// Updates the points from `first` on, one for each lane.
    #[inline(always)]
    fn update<R: Real, Chosen: Route>(&mut self, first: usize, with_tangent: bool, is_general: bool) {
        let Self { material: whole, settings, .. } = *self;
        // Further entries are not all written in every increment.
        if whole.layout.has_further_parts() {
            self.keep_states(first, R::LANES);
        }
        let (point, sound, volume) =
            self.load::<R>(first, Chosen::is_plane(settings), with_tangent, is_general);
        let (gamma, mut outcome) = (point.old.gamma, point.unchanged(sound));
        let linearisation = Chosen::advance(&point, &mut outcome);
        let tuned = if is_general {
            whole.for_point((point.cold() + outcome.rise).lane(0), point.old.records)
        } else {
            None
        };
        let material = tuned.as_deref().unwrap_or(whole);

        let mut record = None;
        if material.derived.records {
            outcome.possible =
                outcome.possible & record.insert(Record::new(&point, material, &outcome)).possible;
        }
        let good =
            self.write::<R, Chosen>(first, (gamma, volume), &outcome, with_tangent.then_some(&linearisation));

        if !Chosen::PLAIN && material.layout.has_further_parts() {
            self.write_laws(first, material, &outcome, good);
        }
        if let Some(record) = &record {
            let stride = self.stride;
            let states = &mut self.points.state[first * stride..];
            compiled!(R, record.store(material, states, stride, good));
        }
        self.points.status[first..][..R::LANES].fill(Status::Success);
        if !good.all() {
            // Only the general return of a single point has the last word on it.
            let handed_on = sound & volume.above(0.0) & Mask::splat(!is_general || R::LANES > 1);
            rarely!(R, self.mind_the_others::<R>(first, [good, handed_on, sound]));
        }
    }

    /// The state variables that the return reads, and the current axes.
    #[inline(always)]
    fn write_laws<R: Real>(
        &mut self,
        first: usize,
        material: &Material,
        outcome: &Outcome<R>,
        good: R::Mask,
    ) {
        let (stride, duration) = (self.stride, self.settings.clock.duration);
        advance_laws(material, outcome, duration, &mut self.points.state[first * stride..], stride, good);
        if material.spin().is_some() {
            let thickness_strain = outcome.thickness_strain;
            rarely!(R, self.write_axes(first, thickness_strain, good));
        }
    }

    #[inline(always)]
    fn mind_the_others<R: Real>(&mut self, first: usize, [good, handed_on, sound]: [R::Mask; 3]) {
        for lane in (0..R::LANES).filter(|&lane| !good.lane(lane)) {
            if handed_on.lane(lane) {
                self.update_alone::<R::Single>(first + lane);
                continue;
            }
            self.points.status[first + lane] =
                if sound.lane(lane) { Status::Cutback } else { Status::Invalid };
            self.keep_states(first + lane, 1);
            self.write_elastic_tangent(first + lane);
        }
    }

    /// The points from `first` on, whether their states are sound, and det F without the thickness of plane stress.
    #[inline(always)]
    fn load<R: Real>(
        &self,
        first: usize,
        plane_stress: bool,
        with_tangent: bool,
        is_general: bool,
    ) -> (Point<'_, R>, R::Mask, R) {
        let Self { material, settings, .. } = *self;
        let (points, stride) = (&self.points, self.stride);
        let records = Records { data: &points.old_state.unwrap_or(points.state)[first * stride..], stride };
        let (old, sound) = State::<R>::load(records, material.state_len(plane_stress));
        let (mut volume, deformation) = (R::one(), self.deformation(first, plane_stress));
        if settings.has_geometry(material) {
            volume = deformation.shifted(1.0).determinant();
        }
        let (mut temperature, mut rise, mut length) = (None, R::zero(), R::zero());
        let mut with_energy = points.energy.is_some();
        if material.derived.records || material.derived.feels_temperature {
            if let Some(all) = points.temperature {
                temperature = Some(R::from_neighbours(&all[first..][..R::LANES]));
            }
            if let Some(law) = &material.heating {
                [rise] = records.get(law.place);
            }
            if let Some(all) = points.length {
                length = R::from_neighbours(&all[first..][..R::LANES]);
                length = R::select(length.above(0.0) & length.below(1e50), length, R::zero());
            }
            with_energy = true;
        }
        let point = Point {
            material,
            settings,
            old,
            deformation,
            temperature,
            rise,
            length,
            with_tangent,
            with_energy,
            is_general,
        };
        (point, sound, volume)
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

    #[inline]
    fn keep_states(&mut self, first: usize, count: usize) {
        let (stride, len) = (self.stride, self.material.state_len(self.settings.plane_stress));
        let Some(old) = self.points.old_state else { return };
        let (count, len) = if len == stride { (1, count * len) } else { (count, len) };
        for start in (first..first + count).map(|point| point * stride) {
            self.points.state[start..][..len].copy_from_slice(&old[start..][..len]);
        }
    }
}
