//! What follows any route: the laws' own state variables, and what is only recorded.

use super::history::History;
use super::{Outcome, Point};
use crate::material::failure::Loading;
use crate::material::kinematic::Backstress;
use crate::material::layout::Records;
use crate::material::nature::RECOVERS;
use crate::material::{Material, output};
use crate::tensor::{Mask, Mat3, Real, Sym, rarely};

/// Heat, failure and further output after an increment.
pub struct Record<R: Real> {
    pub history: History<R>,
    rise: R,
    temperature: R,
    output: [R; 10],
    /// Without the lanes that melt or fail, unless they have had the general return.
    pub possible: R::Mask,
}

impl<R: Real> Record<R> {
    /// `material` is the point's, at its final temperature.
    #[inline(always)]
    pub fn new(point: &Point<'_, R>, material: &Material, outcome: &Outcome<R>) -> Self {
        // Copies, lest the whole outcome stay in memory for this.
        let (point, stress, plastic) = (*point, outcome.conjugate, outcome.plastic);
        let numbers = [outcome.flow.multiplier, outcome.energy[1], outcome.flow.own];
        rarely!(R, Self::of(&point, material, (stress, plastic), numbers))
    }

    #[inline(always)]
    fn of(
        point: &Point<'_, R>,
        material: &Material,
        (stress, plastic): (Sym<R>, Mat3<R>),
        [multiplier, work, own]: [R; 3],
    ) -> Self {
        let Point { settings, old, length, .. } = *point;
        let (cold, added) = (point.cold(), work * material.warming());
        // A melt has lost its γ.
        let (temperature, multiplier) = (cold + added, multiplier.no_less_than(R::zero()));
        let mut flow_stress = R::zero();
        let reads_flow_stress =
            material.output.is_some() || material.damage.is_some_and(|it| it.0.needs_flow_stress());
        if let Some(laws) = material.plasticity.as_ref().filter(|_| reads_flow_stress) {
            let conditions = laws.conditions(old.gamma, Some(temperature), &settings.clock);
            let at_rest = laws.at_rest(old.gamma + multiplier) * conditions.softening;
            flow_stress =
                R::select(multiplier.above(0.0), laws.in_motion(at_rest, conditions, multiplier), at_rest);
        }
        let rate =
            multiplier * if settings.clock.duration > 0.0 { settings.clock.duration.recip() } else { 0.0 };
        let loading = Loading { stress, multiplier, rate, temperature, sheet_strains: point.sheet_strains() };
        let history =
            History::load(material, old.records).after(material, &loading, [flow_stress, length, own]);
        let output = match material.output {
            Some(place) => output::after(old.records.get(place), &plastic, &stress, flow_stress, work),
            None => [R::zero(); 10],
        };
        let melts = R::splat(material.melting_point()).at_most(temperature.no_less_than(cold));
        let is_usual = !(history.is_failing | (melts & Mask::splat(!settings.elastic)));
        let read = if material.needs_temperature() { temperature } else { added };
        Self {
            history,
            rise: point.rise + added,
            temperature,
            output,
            possible: read.abs().below(1e100) & (is_usual | Mask::splat(point.is_general)),
        }
    }

    #[inline(always)]
    pub fn store(&self, material: &Material, states: &mut [f64], stride: usize, mask: R::Mask) {
        self.history.store(material, states, stride, mask);
        if let Some(law) = &material.heating {
            R::store(&[self.rise], &mut states[law.place..], stride, mask);
        }
        if let Some(place) = material.last_temperature {
            R::store(&[self.temperature], &mut states[place..], stride, mask);
        }
        if let Some(place) = material.output {
            R::store(&self.output, &mut states[place..], stride, mask);
        }
    }
}

/// Takes the state variables that the return reads to the end of the increment. A melt forgets its backstresses.
#[inline(always)]
pub fn advance_laws<R: Real>(
    material: &Material,
    outcome: &Outcome<R>,
    duration: f64,
    states: &mut [f64],
    stride: usize,
    mask: R::Mask,
) {
    let Some(laws) = &material.plasticity else { return };
    let change_at_rest = material.is(RECOVERS) || material.last_temperature.is_some();
    let changes = mask & (outcome.flow.multiplier.above(0.0) | Mask::splat(change_at_rest));
    for backstress in &laws.backstresses {
        backstress.advance((states, stride), &outcome.flow, (laws, duration), changes);
    }
    if outcome.molten.any() {
        for place in laws.backstresses.iter().flat_map(Backstress::state) {
            R::store(&[R::zero()], &mut states[place..], stride, mask & outcome.molten);
        }
    }
    if let Some(place) = laws.creep_strain {
        let [old] = Records { data: states, stride }.get::<R, 1>(place);
        R::store(
            &[R::select(outcome.molten, R::zero(), old + outcome.creep)],
            &mut states[place..],
            stride,
            mask,
        );
    }
}
