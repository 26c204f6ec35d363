//! For one point: each unknown is searched for inside a bracket, with all before it solved at each of its steps.
//!
//! The stress is then the minimum of a convex function, or nearly so, and has a line search.

use super::problem::Problem;
use super::system::{LAST_STEP, System};
use super::unknowns::*;
use crate::tensor::{Mask, Real, is_finite, splat};
use crate::update::return_map::search::Bracket;

/// Of all levels together, so that a hopeless increment fails soon.
const MOST_ITERATIONS: u32 = 3000;

/// Takes the guess of a single lane to the root if it can, and counts on from the iterations `so_far`.
#[inline(always)]
pub fn solve<R: Real>(problem: &Problem<'_, R>, guess: Unknowns<R>, so_far: u32) -> (Unknowns<R>, u32) {
    let x = if is_finite(&guess).all() { guess.map(|it| it.lane(0)) } else { [0.0; COUNT] };
    let (system, brackets) = (System::new(), std::array::from_fn(open));
    let (mut search, mut iterations) =
        (Search { problem, x, system, brackets, stress_error: f64::INFINITY }, 1);
    while iterations < MOST_ITERATIONS && search.step().is_some() {
        iterations += 1;
    }
    (splat(search.x), so_far + iterations)
}

struct Search<'a, R: Real> {
    problem: &'a Problem<'a, R>,
    x: Unknowns<f64>,
    system: System<R>,
    /// By place.
    brackets: Unknowns<Bracket<f64>>,
    /// In the iteration before.
    stress_error: f64,
}

fn open(place: usize) -> Bracket<f64> {
    Bracket {
        upper: ceiling(place),
        ..Bracket::above(if is_positive(place) { 0.0 } else { f64::NEG_INFINITY })
    }
}

impl<R: Real> Search<'_, R> {
    /// Moves the innermost unknown that is not at its root. None if all are, or nothing can be done.
    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        let (problem, active) = (self.problem, &self.problem.active);
        problem.linearise(&splat(self.x), &mut self.system)?;
        let (steps, error) = (self.steps(6, 0.0), problem.stress_error(&self.system).lane(0));
        let is_rounding = error < 1e-6 && error > 0.5 * std::mem::replace(&mut self.stress_error, error);
        if error.is_nan() || (error > LAST_STEP && !is_rounding) {
            return self.line_search(steps);
        }
        self.stress_error = f64::INFINITY;

        let column = (6..active.count).find(|&column| !self.is_solved(column))?;
        let (place, newton) = (active.places()[column], self.system.own_step(column).lane(0));
        let (x, unit) = (self.x[place], problem.unit(place, &self.system).lane(0));
        self.brackets[place].narrow(x, self.system.reduced[column].lane(0) < 0.0);
        let next = self.next(place, newton, unit);
        // The others follow as far as their slopes can be trusted.
        let change = if next.total_cmp(&x) == newton.total_cmp(&0.0) { next - x } else { 0.0 };
        let steps =
            self.steps(column, change.abs().min(newton.abs().min(0.5 * (x.abs() + unit))).copysign(change));
        for (step, &inner) in steps.into_iter().zip(&active.places()[..column]).filter(|it| it.0.is_finite())
        {
            (self.x[inner], self.brackets[inner]) = (moved(inner, self.x[inner], step), open(inner));
        }
        self.x[place] = next;
        Some(())
    }

    #[inline(always)]
    fn steps(&mut self, column: usize, change: f64) -> Unknowns<f64> {
        self.system.find_steps(column, self.problem.active.count, R::splat(change));
        self.system.steps.map(|step| step.lane(0))
    }

    fn is_solved(&self, column: usize) -> bool {
        let (place, step) = (self.problem.active.places()[column], self.system.own_step(column));
        self.problem.error(&self.system, &splat(self.x), column, step).lane(0) <= LAST_STEP
            || self.brackets[place].width() <= 1e-14 * self.x[place].abs()
    }

    /// Newton's step if the bracket takes it. Otherwise the bracket is halved, or the search goes farther.
    fn next(&self, place: usize, newton: f64, unit: f64) -> f64 {
        let (x, bracket) = (self.x[place], &self.brackets[place]);
        let (proposal, Bracket { lower, upper, steps }) = (moved(place, x, newton), *bracket);
        if !is_positive(place) {
            let reach = 4.0 * (x.abs() + unit);
            return match bracket.accepts(proposal) {
                true if place == STIFFNESS => proposal.min(x + reach),
                true => proposal,
                false if bracket.width().is_finite() => 0.5 * (lower + upper),
                false => x + if x == lower { reach } else { -reach },
            };
        }
        // A steep law's root may be many decades away.
        let farther = (4.0 * x).max(x.sqrt().min(0.1)).max(SMALLEST);
        match (bracket.accepts(proposal), upper.is_finite()) {
            (true, false) if steps > 4 && newton > x => proposal.max(farther).min(1e3 * x.max(1.0)),
            (true, _) => proposal.min(1e3 * x.max(1.0)),
            (false, false) => farther.max(1e-4),
            (false, true) if lower > 0.0 => lower.sqrt() * upper.sqrt(),
            (false, true) if steps > 12 => SMALLEST,
            (false, true) => (0.25 * upper).max(SMALLEST),
        }
    }

    /// Goes along Newton's step of the stress to where the convex function has nearly stopped falling.
    #[inline(always)]
    fn line_search(&mut self, steps: Unknowns<f64>) -> Option<()> {
        // A pressure that is not felt has a linear equation, and may dwarf the rest.
        let felt = usize::from(!self.problem.feels_pressure)..6;
        let slope =
            |system: &System<R>| felt.clone().map(|a| system.values[a].lane(0) * steps[a]).sum::<f64>();
        let (from, first) = (self.x, slope(&self.system));
        let (mut length, mut short, mut long) = (1.0, 0.0, 1.0);
        for tries in (1..=20).filter(|_| first.is_finite()) {
            (0..6)
                .for_each(|a| self.x[a] = from[a] + steps[a] * if felt.contains(&a) { length } else { 1.0 });
            self.problem.values(&splat(self.x), &mut self.system, None)?;
            let fall = slope(&self.system) / first;
            if first == 0.0 || (fall >= -0.1 && (fall <= 0.5 || tries == 1)) || tries == 20 {
                return Some(());
            }
            *(if fall > 0.0 { &mut short } else { &mut long }) = length;
            length = 0.5 * (short + long);
        }
        None
    }
}
