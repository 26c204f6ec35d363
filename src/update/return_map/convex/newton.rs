//! Newton steps on ξ and Δγ together. One that does not lower the residual is halved, as in Scherzinger (2017).

use super::equations::{LAST_STEP, Linearisation, Load, Problem};
use super::space::Space;
use crate::material::Plasticity;
use crate::material::surface::Potential;
use crate::tensor::{Map, Mask, Real, Sym, compiled, rarely};
use crate::update::return_map::common::{Return, Start};
use crate::update::return_map::search::MultiplierSearch;
use crate::update::return_map::{guess, radial};

const MOST_STEPS: u32 = 40;

#[inline(always)]
pub fn solve<R: Real, S: Space<N>, const N: usize>(
    space: S,
    plasticity: &Plasticity,
    trial: &Sym<R, N>,
    start: &Start<R>,
    moduli: Option<&mut Map<R, N>>,
) -> Return<R, N> {
    compiled!(R, {
        let problem = Problem::new(space, plasticity, trial, start);
        let mut load = problem.first_load();
        let mut potential = problem.potential(&load.drive);
        let trial_ratio = problem.ratio(&load, &load.drive, &potential).0;
        let is_finite = trial_ratio.below(f64::INFINITY);
        let yielded = trial_ratio.above(1.0 + start.yield_tolerance) & is_finite;
        if !yielded.any() {
            if let Some(moduli) = moduli {
                *moduli = space.stiffness();
            }
            return Return { converged: is_finite, ..Return::without_flow(problem.trial_stress) };
        }

        let mut stress = problem.return_radially(&mut load, &mut potential, trial_ratio);
        let (at, stalled, iterations) =
            problem.iterate((&mut load, &mut stress, potential), trial_ratio, yielded);
        Return {
            converged: is_finite & !stalled,
            iterations,
            ..problem.finish(&load, &stress, &at, yielded, moduli)
        }
    })
}

impl<R: Real, S: Space<N>, const N: usize> Problem<'_, R, S, N> {
    /// Takes ξ and Δγ of the `active` lanes to the root. Also gives the lanes that have stalled, and the iterations.
    #[inline(always)]
    fn iterate(
        &self,
        (load, stress, mut potential): (&mut Load<R, N>, &mut Sym<R, N>, Potential<R, N>),
        trial_ratio: R,
        mut active: R::Mask,
    ) -> (Linearisation<R, N>, R::Mask, u32) {
        let search = MultiplierSearch::new(self.plasticity, trial_ratio);
        let (mut best, mut least, mut iterations) = ((*stress, load.multiplier), R::splat(f64::INFINITY), 0);
        // A lane that is done keeps its ξ and Δγ, and so gets the same linearisation again.
        loop {
            iterations += 1;
            let at = self.linearise(load, stress, &potential);
            if iterations > 1 {
                let is_settled = self.stress_error(load, stress, &at).below(LAST_STEP);
                active = active & !(is_settled & search.is_root(load.multiplier, &at.consistency));
            }
            if !active.any() || iterations == MOST_STEPS {
                return (at, active, iterations);
            }
            let mut multiplier = search.next(load.multiplier, &at.consistency);
            let mut next = at.predict(stress, multiplier - load.multiplier);
            let gains = at.residual.less(least) | at.residual.below(1e-12);
            if (active & gains).all() {
                (best, least) = ((*stress, load.multiplier), at.residual);
            } else {
                best = (Sym::select(gains, stress, &best.0), R::select(gains, load.multiplier, best.1));
                least = R::select(gains, at.residual, least);
                next = Sym::select(
                    active,
                    &Sym::select(gains, &next, &((*stress + best.0) * R::splat(0.5))),
                    stress,
                );
                multiplier = R::select(gains, multiplier, (load.multiplier + best.1) * 0.5);
                multiplier = R::select(active, multiplier, load.multiplier);
            }
            *stress = next;
            self.move_load(load, multiplier);
            potential = self.potential(stress);
        }
    }

    /// The first ξ: the deviator of η, shrunk as for von Mises. Homogeneity gives its potential for free.
    #[inline(always)]
    fn return_radially(
        &self,
        load: &mut Load<R, N>,
        potential: &mut Potential<R, N>,
        trial_ratio: R,
    ) -> Sym<R, N> {
        let (plasticity, start) = (self.plasticity, self.start);
        let (drive, deviator, phi) = (load.drive, S::deviator(&load.drive), trial_ratio * load.k);
        let stiffness = phi * phi / deviator.dot(&load.compliance.apply(&deviator));
        let guess = if plasticity.steep {
            rarely!(R, radial::multiplier(plasticity, None, start, phi, stiffness).0.multiplier)
        } else {
            guess::radial(phi, stiffness, &start.flow_stress)
        };
        let usable = guess.above(0.0) & guess.below(f64::INFINITY);
        self.move_load(load, R::usually(usable, guess, R::splat(1e-16)));

        let share = (-guess).fma(stiffness / phi, R::one());
        let share = R::usually(usable & share.above(0.0), share, trial_ratio.recip());
        let stress = (drive - deviator).plus(share, &deviator);
        potential.gradient = potential.gradient * share;
        potential.equivalent = potential.equivalent * share;
        if plasticity.surface.as_quadratic().is_some() {
            // It may feel the pressure, which has not shrunk.
            potential.gradient = potential.hessian.apply(&stress);
            potential.equivalent = potential.gradient.dot(&stress).abs().sqrt();
        }
        stress
    }
}
