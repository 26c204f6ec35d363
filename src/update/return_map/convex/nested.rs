//! For one point: the search for Δγ, with the minimum in ξ found at each of its steps.

use super::equations::{LAST_STEP, Linearisation, Load, Problem};
use super::space::Space;
use crate::material::surface::Potential;
use crate::tensor::{Map, Sym};
use crate::update::return_map::common::Return;
use crate::update::return_map::search::{MOST_ITERATIONS, MOST_STEPS, MultiplierSearch};

/// Goes on from a ξ and a Δγ.
#[inline(never)]
pub fn solve<S: Space<N>, const N: usize>(
    problem: &Problem<f64, S, N>,
    trial_ratio: f64,
    (mut stress, multiplier): (Sym<f64, N>, f64),
    moduli: &mut Map<f64, N>,
) -> Return<f64, N> {
    let (mut load, mut potential) = (problem.first_load(), problem.potential(&stress));
    problem.move_load(&mut load, multiplier);
    let (mut search, mut iterations) = (MultiplierSearch::new(problem.plasticity, trial_ratio), 0);
    while iterations < MOST_ITERATIONS && search.bracket.steps < MOST_STEPS {
        iterations += 1;
        let at = problem.linearise(&load, &stress, &potential);
        let stress_error = problem.stress_error(&load, &stress, &at);
        if stress_error < LAST_STEP && search.is_root(load.multiplier, &at.consistency) {
            return Return { iterations, ..problem.finish(&load, &stress, &at, true, Some(moduli)) };
        }
        if stress_error > (0.1 * (at.consistency.ratio - 1.0).abs()).clamp(LAST_STEP, 1e-4) {
            (stress, potential) = line_search(problem, &load, &stress, &at);
            continue;
        }
        search.narrow(load.multiplier, &at.consistency);
        let multiplier = search.next(load.multiplier, &at.consistency);
        let predicted = at.predict(&stress, multiplier - load.multiplier);
        if predicted.dot(&predicted) < f64::INFINITY {
            stress = predicted;
        }
        problem.move_load(&mut load, multiplier);
        potential = problem.potential(&stress);
    }
    *moduli = problem.space.stiffness();
    Return { converged: false, iterations, ..Return::without_flow(problem.trial_stress) }
}

/// Goes along Newton's step to where the convex function has nearly stopped falling.
fn line_search<S: Space<N>, const N: usize>(
    problem: &Problem<f64, S, N>,
    load: &Load<f64, N>,
    from: &Sym<f64, N>,
    at: &Linearisation<f64, N>,
) -> (Sym<f64, N>, Potential<f64, N>) {
    let (mut length, mut short, mut long, mut tries) = (1.0, 0.0, 1.0, 0);
    loop {
        let stress = from.plus(length, &at.step);
        let potential = problem.potential(&stress);
        let fall = problem.imbalance(load, &stress, &potential).dot(&at.step) / at.decrement;
        tries += 1;
        if (fall >= -0.1 && (fall <= 0.5 || tries == 1)) || tries == 20 {
            return (stress, potential);
        }
        *(if fall > 0.0 { &mut short } else { &mut long }) = length;
        length = 0.5 * (short + long);
    }
}
