//! Plain Newton steps on all unknowns together, and what follows from their root.

use super::nested;
use super::problem::Problem;
use super::system::{HEAT, LAST_STEP, System};
use super::unknowns::*;
use crate::material::Material;
use crate::tensor::{Map, Mask, Real, Sym, array, compiled, is_finite, map, rarely};
use crate::update::history::Growth;
use crate::update::{Outcome, Point, Thermal};

const MOST_PLAIN_STEPS: u32 = 12;

/// Step 2 for the trial strain, with the host's axis 3 along `normal`. Writes D = dT/dEtr to `moduli`.
#[inline(always)]
pub fn solve<R: Real>(
    point: &Point<'_, R>,
    trial: &Sym<R>,
    normal: [R; 3],
    outcome: &mut Outcome<R>,
    moduli: Option<&mut Map<R>>,
) {
    compiled!(R, {
        let was_possible = outcome.possible;
        let has_material = Problem::new(point, trial, normal).solve(outcome, moduli).is_some();
        outcome.possible = outcome.possible & was_possible & Mask::splat(has_material);
    })
}

impl<R: Real> Problem<'_, R> {
    #[inline(always)]
    fn solve(&self, outcome: &mut Outcome<R>, mut moduli: Option<&mut Map<R>>) -> Option<()> {
        let was_molten = self.melts(&*self.material_after(R::zero())?, R::zero());
        let (mut x, guessing) = self.guess()?;
        let mut system = System::new();
        let (converged, iterations) =
            self.find_root(&mut x, &mut system, is_finite(&self.trial.0) & !was_molten)?;
        x[RISE] = R::select(was_molten, R::zero(), x[RISE]);
        let flow_stress = self.values(&x, x[RISE], &mut system, Some(outcome))?;
        (outcome.thickness, outcome.rise, outcome.creep) = (x[THICKNESS], x[RISE], x[CREEP]);
        (outcome.flowed, outcome.possible) = ((x[FLUIDITY] + x[CREEP]).above(0.0), converged);
        outcome.iterations = guessing + iterations;

        let material = self.material_after(x[RISE])?;
        let jump = self.sudden_failure(&material, outcome, flow_stress);
        outcome.scale = outcome.scale * jump;
        outcome.energy[0] = outcome.energy[0] * outcome.scale;
        if let Some(laws) = material.plasticity.as_ref().filter(|laws| laws.spin.is_some()) {
            let conditions = laws.conditions(self.gamma, Some(self.cold + x[RISE]), &self.settings.clock);
            outcome.spin = laws.spin_factor(&conditions, outcome.flow.multiplier) / outcome.scale;
        }
        if let Some(moduli) = &mut moduli {
            let slopes = system.sensitivities(&self.active);
            **moduli = map![a, b < 6 => slopes[a][b] * jump];
            if self.settings.with_thermal_slopes {
                let both = [Sym(array![a < 6 => slopes[a][6] * jump]), Sym(array![b < 6 => slopes[6][b]])];
                outcome.thermal = Some(Thermal { slopes: both, heat: [system.values[HEAT], slopes[6][6]] });
            }
        }
        let molten = was_molten | (converged & self.melts(&material, x[RISE]));
        if molten.any() {
            self.melt(&material, [was_molten, molten], outcome, moduli);
        }
        Some(())
    }

    /// A further factor on the stress, since failure may be complete in the increment in which it starts.
    #[inline(always)]
    fn sudden_failure(&self, material: &Material, outcome: &Outcome<R>, flow_stress: R) -> R {
        if material.damage.is_none() {
            return R::one();
        }
        let (&Self { length, sheet_strains, .. }, multiplier) = (self, outcome.flow.multiplier);
        let (stress, temperature, voids) = (outcome.conjugate, self.cold + outcome.rise, R::zero());
        let growth = Growth { stress, multiplier, flow_stress, temperature, length, voids, sheet_strains };
        let after = self.history.after(material, &self.settings.clock, &growth);
        (R::one() - after.damage(R::zero(), length).0)
            / (R::one() - self.history.damage(multiplier, length).0)
    }

    /// Takes the `wanted` lanes of x to the root, and gives those that got there. `system` is left at the root.
    #[inline(always)]
    fn find_root(
        &self,
        x: &mut Unknowns<R>,
        system: &mut System<R>,
        wanted: R::Mask,
    ) -> Option<(R::Mask, u32)> {
        let (guess, mut searching, mut stalled) = (*x, wanted, R::Mask::splat(false));
        let (mut previous, mut iterations, mut are_rescued) = (R::splat(f64::INFINITY), 0, false);
        // A lane that is done keeps its unknowns, and so gets the same system again.
        loop {
            iterations += 1;
            self.linearise(x, system)?;
            let error = self.step(x, system);
            searching = searching & !error.at_most(R::splat(LAST_STEP));
            let gains = (error.less(previous) | (error.below(f64::INFINITY) & Mask::splat(iterations <= 3)))
                & Mask::splat(iterations <= MOST_PLAIN_STEPS);
            (stalled, searching, previous) = (stalled | (searching & !gains), searching & gains, error);
            if searching.any() {
                self.take(system, x, searching);
                self.follow_chord(x, system, searching, error)?;
            } else if stalled.any() && !are_rescued {
                let start = *x;
                (*x, iterations) = rarely!(R, self.rescue(&guess, start, stalled, iterations));
                are_rescued = true;
            } else {
                self.take(system, x, wanted);
                for (column, &place) in
                    self.active.places().iter().enumerate().filter(|it| is_positive(*it.1))
                {
                    x[place] = R::select(system.rests(column), R::zero(), x[place]);
                }
                // Rounding may keep the last step of a rescued lane above the usual one.
                return Some((wanted & error.below(LAST_STEP.sqrt() * 0.1), iterations));
            }
        }
    }

    /// Finds Newton's step, and gives its relative size.
    #[inline(always)]
    fn step(&self, x: &Unknowns<R>, system: &mut System<R>) -> R {
        compiled!(R, {
            system.find_steps(self.active.count, self.active.count, R::zero());
            let mut error = self.stress_error(system);
            for column in 6..self.active.count {
                error = error + self.error(system, x, column, system.steps[column]);
            }
            error
        })
    }

    /// Further steps with the same slopes, which cost a fifth, for as long as each gains a digit and saves one of Newton's.
    #[inline(always)]
    fn follow_chord(
        &self,
        x: &mut Unknowns<R>,
        system: &mut System<R>,
        lanes: R::Mask,
        mut last: R,
    ) -> Option<()> {
        let mut lanes = lanes & (last * last).above(LAST_STEP);
        while lanes.any() {
            self.values(x, x[RISE], system, None)?;
            system.reduce(self.active.count);
            let error = self.step(x, system);
            lanes = lanes & error.less(last * 0.1);
            self.take(system, x, lanes);
            (lanes, last) = (lanes & (last * (0.5 * LAST_STEP)).less(error * error), error);
        }
        Some(())
    }

    #[inline(always)]
    fn take(&self, system: &System<R>, x: &mut Unknowns<R>, lanes: R::Mask) {
        let _ = array![a < 6 => x[a] = R::select(lanes, x[a] + system.steps[a], x[a])];
        for (&step, &place) in system.steps.iter().zip(self.active.places()).skip(6) {
            x[place] = R::select(lanes, moved(place, x[place], step), x[place]);
        }
    }

    /// Starts the `stalled` lanes again, each alone.
    #[inline(always)]
    fn rescue(
        &self,
        guess: &Unknowns<R>,
        mut x: Unknowns<R>,
        stalled: R::Mask,
        mut iterations: u32,
    ) -> (Unknowns<R>, u32) {
        for lane in (0..R::LANES).filter(|&lane| stalled.lane(lane)) {
            let mut own = std::array::from_fn(|place| guess[place].lane(lane));
            iterations += nested::solve(&self.lane(lane), &mut own);
            (0..COUNT).for_each(|place| x[place].set_lane(lane, own[place]));
        }
        (x, iterations)
    }
}
