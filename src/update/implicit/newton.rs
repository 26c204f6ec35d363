//! Plain Newton steps on all unknowns together, and what follows from their root.

use super::equations::Solution;
use super::nested;
use super::problem::Problem;
use super::system::{LAST_STEP, System};
use super::unknowns::*;
use crate::material::Material;
use crate::tensor::{Map, Mask, Real, Sym, array, compiled, is_finite, map, rarely};
use crate::update::Point;
use crate::update::history::Growth;
use crate::update::point::{Local, Own, Thermal};
use crate::update::return_map::Return;

const MOST_PLAIN_STEPS: u32 = 12;

/// Step 2 for the trial strain, with the host's axis 3 along `normal`. Writes D = dT/dEtr to `moduli`.
#[inline(always)]
pub fn solve<R: Real>(
    point: &Point<'_, R>,
    trial: &Sym<R>,
    normal: [R; 3],
    moduli: Option<&mut Map<R>>,
) -> Local<R> {
    compiled!(R, {
        let failed = Return { converged: Mask::splat(false), ..Return::without_flow(Sym::zero()) };
        Problem::new(point, trial, normal).solve(moduli).unwrap_or(Local::new(failed, [R::zero(); 2]))
    })
}

impl<R: Real> Problem<'_, R> {
    #[inline(always)]
    fn solve(&self, mut moduli: Option<&mut Map<R>>) -> Option<Local<R>> {
        let (mut system, was_molten) =
            (System::new(), self.melts(&*self.material_after(R::zero())?, R::zero()));
        let (mut x, guessing) = self.guess()?;
        let (converged, iterations) =
            self.find_root(&mut x, &mut system, is_finite(&self.trial.0) & !was_molten)?;
        x[RISE] = R::select(was_molten, R::zero(), x[RISE]);
        let at = self.values(&x, x[RISE], &mut system)?;
        let material = self.material_after(x[RISE])?;

        let (Solution { flow, work, heat, .. }, scale) = (at, self.final_scale(&material, &at, x[RISE]));
        let (stress, multiplier) = (at.stress * scale, flow.multiplier);
        let result =
            Return { stress, flow: at.strain, multiplier, converged, iterations: guessing + iterations };
        let mut local = Local::new(result, [at.stored * scale, work]);
        (local.flow, local.conjugate, local.thickness) = (flow, at.stress, x[THICKNESS]);
        (local.own, local.flowed) =
            (Own { rise: x[RISE], voids: x[VOIDS], creep: x[CREEP] }, (x[FLUIDITY] + x[CREEP]).above(0.0));
        if let Some(laws) = &material.plasticity {
            let conditions = laws.conditions(self.gamma, Some(self.cold + x[RISE]), &self.settings.clock);
            local.spin = laws.spin_factor(&conditions, multiplier) / scale;
        }
        if let Some(moduli) = &mut moduli {
            let (slopes, jump) = (system.sensitivities(&self.active), scale / at.scale);
            **moduli = map![a, b < 6 => slopes[a][b] * jump];
            if self.settings.with_thermal_slopes {
                let (stress, heat_slope) =
                    (array![a < 6 => slopes[a][6] * jump], array![b < 6 => slopes[6][b]]);
                local.thermal =
                    Some(Thermal { slopes: [Sym(stress), Sym(heat_slope)], heat: [heat, slopes[6][6]] });
            }
        }
        let molten = was_molten | (converged & self.melts(&material, x[RISE]));
        if molten.any() {
            self.melt(&material, [was_molten, molten], &mut local, moduli);
        }
        Some(local)
    }

    /// The factor on the stress. Failure may be complete in the increment in which it starts.
    #[inline(always)]
    fn final_scale(&self, material: &Material, at: &Solution<R>, rise: R) -> R {
        if material.damage.is_none() {
            return at.scale;
        }
        let Solution { stress, flow, flow_stress, .. } = *at;
        let (multiplier, temperature, length) = (flow.multiplier, self.cold + rise, self.length);
        let growth = Growth {
            stress,
            multiplier,
            flow_stress,
            temperature,
            length,
            voids: R::zero(),
            sheet_strains: self.sheet_strains,
        };
        let after = self.history.after(material, &self.settings.clock, &growth);
        let [before, after] = [self.history.damage(multiplier, length).0, after.damage(R::zero(), length).0];
        at.scale * (R::one() - after) / (R::one() - before)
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
            let (steps, error) = self.step(x, system);
            searching = searching & !error.at_most(R::splat(LAST_STEP));
            let gains = (error.less(previous) | (error.below(f64::INFINITY) & Mask::splat(iterations <= 3)))
                & Mask::splat(iterations <= MOST_PLAIN_STEPS);
            (stalled, searching, previous) = (stalled | (searching & !gains), searching & gains, error);
            if searching.any() {
                self.take(&steps, x, searching);
                self.follow_chord(x, system, searching, error)?;
            } else if stalled.any() && !are_rescued {
                let start = *x;
                (*x, iterations) = rarely!(R, self.rescue(&guess, start, stalled, iterations));
                are_rescued = true;
            } else {
                self.take(&steps, x, wanted);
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

    /// Newton's step, and its relative size.
    #[inline(always)]
    fn step(&self, x: &Unknowns<R>, system: &System<R>) -> (Unknowns<R>, R) {
        compiled!(R, {
            let steps = system.steps(&self.active);
            let mut error = self.stress_error(system, &steps);
            for column in 6..self.active.count {
                error = error + self.error(system, x, column, steps[column]);
            }
            (steps, error)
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
            self.values(x, x[RISE], system)?;
            system.reduce(&self.active);
            let (steps, error) = self.step(x, system);
            lanes = lanes & error.less(last * 0.1);
            self.take(&steps, x, lanes);
            (lanes, last) = (lanes & (last * (0.5 * LAST_STEP)).less(error * error), error);
        }
        Some(())
    }

    #[inline(always)]
    fn take(&self, steps: &Unknowns<R>, x: &mut Unknowns<R>, lanes: R::Mask) {
        for (&step, &place) in steps.iter().zip(self.active.places()) {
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
