//! The return for a stored energy Ψ(w) with w = Ee:ℂ:Ee, for one point.
//!
//! Its stress T = g ℂ:Ee is that of a linear material with the stiffness g ℂ. So any linear return
//! serves, inside one equation for y = ln g, which stays tame when the trial stress is enormous.

use super::common::Return;
use super::search::{Bracket, MOST_ITERATIONS, MOST_STEPS};
use crate::material::stiffening::Stiffening;
use crate::tensor::{Map, Sym};

pub fn solve(
    law: &Stiffening,
    trial: &Sym<f64>,
    moduli: &mut Map<f64>,
    linear_return: impl Fn(f64, &mut Map<f64>) -> Return<f64>,
) -> Return<f64> {
    let (mut y, mut bracket, mut iterations) = (0.0f64, Bracket::<f64>::above(-1.0), 0);
    let mut steps = 0;
    loop {
        let g = y.exp();
        let linear = linear_return(g, moduli);
        (iterations, steps) = (iterations + linear.iterations, steps + 1);

        // A change of y acts like dEtr = Ee dy, so dw = 2 Ee:dT/g − 2w dy with dT = D:(dEtr + Ee dy).
        let elastic = *trial - linear.flow;
        let (left, right) = (moduli.apply(&elastic), moduli.transpose().apply(&elastic));
        let w = linear.stress.dot(&elastic) / g;
        let (wanted, rate) = law.log_factor(w);
        let slope = 1.0 + 2.0 * rate * (w - left.dot(&elastic) / g);
        let step = (wanted - y) / slope;

        let settled = step.abs() <= 1e-13 * (1.0 + y) || bracket.width() <= 1e-14 * (1.0 + y);
        let converged = linear.converged && settled && (wanted - y).abs() < 1e-6;
        if converged
            || steps == MOST_STEPS
            || iterations > MOST_ITERATIONS
            || (steps == 1 && !linear.converged)
        {
            *moduli = moduli.plus_dyad(&left, &(right * (2.0 * rate / (g * slope))));
            return Return { converged, iterations, ..linear };
        }
        bracket.narrow(y, linear.converged && wanted > y);
        // Growth by a few decades at a time keeps the linear return within its range.
        y = bracket.guard(y + if step > 0.0 || wanted < y { step.min(8.0) } else { 1.0 });
    }
}
