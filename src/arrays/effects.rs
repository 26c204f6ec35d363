//! Every entry to the library ends here. A material with effects is taken to each point's temperature, or to a
//! route that follows them.

use super::points::{Points, Run};
use crate::material::Material;
use crate::material::effects::output::Output;
use crate::material::layout::GAMMA;
use crate::tensor::simd::{Task, dispatch};
use crate::tensor::{Real, compiled};
use crate::update::coupled::{self, Consequences};
use crate::update::routes::{AnyLaw, VonMises, hot};
use crate::update::{Form, Outcome, Settings};

impl Points<'_> {
    #[inline(always)]
    pub fn update(&mut self, material: &Material, settings: &Settings) {
        if material.derived.has_effects {
            self.update_with_effects(material, settings)
        } else {
            self.update_by_route(material, settings)
        }
    }

    #[inline(never)]
    fn update_with_effects(&mut self, material: &Material, settings: &Settings) {
        let is_plain =
            settings.form != Form::Small && !settings.plane_stress && settings.plasticity(material).is_some();
        if is_plain && self.tangent.is_none() && hot::suits(material) {
            return dispatch(Hot(Run { material, settings, points: self }));
        }
        let is_coupled = material.effects.follow_the_return()
            || self.details.as_ref().is_some_and(|it| it.wants_thermal_slopes);
        let (mut first, count) = (0, self.status.len());
        while first < count {
            // Neighbours at one temperature share the lanes.
            let temperature = self.temperature.map_or(0.0, |all| all[first]);
            let len = self.temperature.map_or(count, |all| {
                1 + all[first + 1..count].iter().take_while(|&&it| it == temperature).count()
            });
            let by_route = |solid: &Material| {
                (!solid.effects.melts_at(temperature))
                    .then(|| self.part(first, len, settings).update_by_route(solid, settings))
            };
            if is_coupled || material.with_temperature(temperature, by_route).flatten().is_none() {
                (first..first + len)
                    .for_each(|point| Run { material, settings, points: self }.update_coupled(point));
            }
            first += len;
        }
    }
}

impl Run<'_, '_> {
    #[inline(always)]
    fn length<R: Real>(&self, first: usize) -> R {
        let Some(all) = self.points.length else { return R::zero() };
        let length = R::from_neighbours(&all[first..][..R::LANES]);
        R::select(length.above(0.0) & length.below(1e50), length, R::zero())
    }

    fn update_coupled(&mut self, at: usize) {
        let Self { material, settings, .. } = *self;
        self.keep_state(at);
        let (len, with_tangent) = (material.state_len(settings.plane_stress), self.points.tangent.is_some());
        let (point, sound, volume) = self.load::<f64>(at, len, settings.plane_stress, with_tangent, true);
        let (gamma, with_slopes) =
            (point.old.gamma, self.points.details.as_ref().is_some_and(|it| it.wants_thermal_slopes));
        let found = sound.then(|| coupled::advance(&point, self.length(at), with_slopes)).flatten();
        let write = |(outcome, tangent, consequences): (Outcome<f64>, _, Consequences)| {
            let slope = outcome.heat_slope.map_or([0.0; 6], |slope| slope.components());
            let is_finite = consequences
                .heat
                .iter()
                .chain(&slope)
                .chain([&consequences.history.rise])
                .all(|it| it.abs() < super::LARGEST);
            // The backstresses' constants are those of the final temperature.
            material.with_temperature(consequences.temperature, |material| {
                let mut run = Run { material, settings, points: self.points };
                (is_finite
                    && run.write::<f64, AnyLaw>(
                        at,
                        (gamma, volume),
                        &outcome,
                        with_tangent.then_some(&tangent),
                    ))
                .then(|| run.write_consequences(at, &outcome, &consequences, slope))
            })?
        };
        let good = found.and_then(write).is_some();
        self.conclude::<f64>(at, good, sound);
    }

    fn write_consequences(
        &mut self,
        at: usize,
        outcome: &Outcome<f64>,
        found: &Consequences,
        heat_slope: [f64; 6],
    ) {
        let (layout, state) =
            (&self.material.layout, &mut self.points.state[at * self.points.state_stride..]);
        found.history.store(layout, state, 0, true);
        if found.is_molten {
            state[GAMMA] = 0.0;
            state[layout.backstresses()].fill(0.0);
        }
        if self.material.effects.output.is_some() {
            Output::write(
                &mut state[layout.history.output.clone()],
                &outcome.plastic,
                &found.stress,
                found.flow_stress,
                outcome.energy[1],
            );
        }
        if let Some(details) = &mut self.points.details {
            (details.heat, details.heat_slope) = (found.heat, heat_slope);
        }
    }

    #[inline(always)]
    fn update_hot<R: Real>(&mut self, first: usize) {
        let (material, stride) = (self.material, self.points.state_stride);
        (first..first + R::LANES).for_each(|point| self.keep_state(point));
        let (point, sound, volume) = self.load::<R>(first, material.state_len(false), false, false, true);
        let (mut outcome, history, molten) = hot::advance(&point, self.length(first));
        let gamma = R::select(molten, R::zero(), point.old.gamma);
        outcome.possible = outcome.possible & sound;
        let good = self.write::<R, VonMises>(first, (gamma, volume), &outcome, None);
        history.store(&material.layout, &mut self.points.state[first * stride..], stride, good);
        self.conclude::<R>(first, good, sound);
    }
}

struct Hot<'a, 'b>(Run<'a, 'b>);

impl Task for Hot<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(mut self) {
        let count = self.0.points.status.len();
        let whole = count - count % R::LANES;
        for first in (0..whole).step_by(R::LANES) {
            compiled!(R, self.0.update_hot::<R>(first));
        }
        (whole..count).for_each(|point| self.0.update_one_hot(point));
    }
}

impl Run<'_, '_> {
    #[inline(never)]
    fn update_one_hot(&mut self, point: usize) {
        self.update_hot::<f64>(point);
    }
}
