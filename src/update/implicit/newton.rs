//! Plain Newton steps on all unknowns together, and what follows from their root.

use super::nested;
use super::problem::Problem;
use super::system::{HEAT, LAST_STEP, System};
use super::unknowns::*;
use crate::material::Material;
use crate::tensor::{Map, Mask, Real, Sym, array, compiled, is_finite, map, rarely};
use crate::update::{Outcome, Point, Record, Thermal};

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
        let has_material = Problem::new(point, trial, normal).solve(point, outcome, moduli).is_some();
        outcome.possible = outcome.possible & was_possible & Mask::splat(has_material);
    })
}

impl<R: Real> Problem<'_, R> {
    #[inline(always)]
    fn solve(
        &self,
        point: &Point<'_, R>,
        outcome: &mut Outcome<R>,
        mut moduli: Option<&mut Map<R>>,
    ) -> Option<()> {
        let was_molten = self.melts(&*self.material_after(R::zero())?, R::zero());
        let (mut x, guessing) = self.guess()?;
        let mut system = System::new();
        let (converged, iterations) =
            self.find_root(&mut x, &mut system, is_finite(&self.trial.0) & !was_molten)?;
        x[RISE] = R::select(was_molten, R::zero(), x[RISE]);
        self.values(&x, &mut system, Some(outcome))?;
        let converged = converged & self.is_balanced(&system, outcome);
        (outcome.thickness, outcome.rise, outcome.creep) = (x[THICKNESS], x[RISE], x[CREEP]);
        (outcome.flowed, outcome.possible) = ((x[FLUIDITY] + x[CREEP]).above(0.0), converged);
        outcome.iterations = guessing + iterations;

        let material = self.material_after(x[RISE])?;
        let jump = self.sudden_failure(point, &material, outcome);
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

    /// Whether the strains add up, and plane stress holds. An unknown that runs away may grow until its steps look small.
    #[inline(always)]
    fn is_balanced(&self, system: &System<R>, outcome: &Outcome<R>) -> R::Mask {
        let elastic = outcome.conjugate * R::splat(self.material.elasticity.shear().recip());
        let (miss, across) = (Sym(array![a < 6 => system.values[a]]), elastic.dot(&self.normal));
        let flow = outcome.strain.dot(&outcome.strain).no_more_than(R::one());
        let size = self.trial.dot(&self.trial) + flow + elastic.dot(&elastic);
        // Across a kink, the last step leaves an error of its own size.
        across.fma(across, miss.dot(&miss)).at_most(size * (10.0 * LAST_STEP).powi(2) + 1e-280)
    }

    /// A further factor on the stress, since failure may be complete in the increment in which it starts.
    #[inline(always)]
    fn sudden_failure(&self, point: &Point<'_, R>, material: &Material, outcome: &Outcome<R>) -> R {
        if material.damage.is_none() {
            return R::one();
        }
        let (after, length) = (Record::new(point, material, outcome).history, self.length);
        (R::one() - after.damage(R::zero(), length).0)
            / (R::one() - self.history.damage(outcome.flow.multiplier, length).0)
    }

    /// Takes the `wanted` lanes of x to the root, and gives those that got there. `system` is left at the root.
    #[inline(always)]
    fn find_root(
        &self,
        x: &mut Unknowns<R>,
        system: &mut System<R>,
        wanted: R::Mask,
    ) -> Option<(R::Mask, u32)> {
        let (guess, mut iterations, mut tolerance) = (*x, 0, LAST_STEP);
        loop {
            let (converged, steps) = self.iterate(x, system, wanted, tolerance)?;
            iterations += steps;
            if const { R::LANES == 1 } && tolerance == LAST_STEP && (wanted & !converged).any() {
                (*x, iterations) = rarely!(R, nested::solve(self, guess, iterations));
                // Rounding may keep the last step of such a point above the usual one.
                tolerance = LAST_STEP.sqrt() * 0.1;
                continue;
            }
            self.take(system, x, wanted);
            for (column, &place) in self.active.places().iter().enumerate().filter(|it| is_positive(*it.1)) {
                x[place] = R::select(system.rests(column), R::zero(), x[place]);
            }
            return Some((wanted & converged, iterations));
        }
    }

    /// Newton's steps for as long as they gain. Gives the lanes whose next step is the last, and the number of steps.
    #[inline(always)]
    fn iterate(
        &self,
        x: &mut Unknowns<R>,
        system: &mut System<R>,
        mut searching: R::Mask,
        tolerance: f64,
    ) -> Option<(R::Mask, u32)> {
        let (mut previous, mut steps) = (R::splat(f64::INFINITY), 0);
        // A lane that is done keeps its unknowns, and so gets the same system again.
        loop {
            steps += 1;
            self.linearise(x, system)?;
            let error = self.step(x, system);
            let converged = error.at_most(R::splat(tolerance));
            let gains = error.less(previous) | (error.below(f64::INFINITY) & Mask::splat(steps <= 3));
            (searching, previous) = (searching & gains & !converged, error);
            if !searching.any() || steps > MOST_PLAIN_STEPS {
                return Some((converged, steps));
            }
            self.take(system, x, searching);
            self.follow_chord(x, system, searching, error)?;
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
            self.values(x, system, None)?;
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
}
