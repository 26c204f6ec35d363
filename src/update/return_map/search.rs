//! Newton's method on one unknown, kept inside a bracket so that it cannot cycle or run away.

use super::common::{Return, Start};
use crate::material::Plasticity;
use crate::tensor::elementary::{exp, ln};
use crate::tensor::{Mask, Real, Sym};

/// Enough to halve any bracket down to rounding, at every second step.
const MOST_STEPS: u32 = 200;

/// An interval that holds the root.
#[derive(Clone, Copy)]
pub struct Bracket<R> {
    pub lower: R,
    pub upper: R,
    pub steps: u32,
}

impl<R: Real> Bracket<R> {
    #[inline(always)]
    pub fn above(lower: f64) -> Self {
        Self { lower: R::splat(lower), upper: R::splat(f64::INFINITY), steps: 0 }
    }

    #[inline(always)]
    pub fn narrow(&mut self, x: R, too_small: R::Mask) {
        self.lower = R::select(too_small, x, self.lower);
        self.upper = R::select(too_small, self.upper, x);
        self.steps += 1;
    }

    #[inline(always)]
    pub fn width(&self) -> R {
        self.upper - self.lower
    }

    /// Whether to take a proposed step. Once Newton's method has had its chance, every second step
    /// halves a closed bracket instead, which ends the near cycles that kinks cause.
    #[inline(always)]
    pub fn accepts(&self, x: R) -> R::Mask {
        let inside = self.lower.less(x) & x.less(self.upper);
        if self.steps > 12 && self.steps % 2 == 1 {
            inside & !self.width().below(f64::INFINITY)
        } else {
            inside
        }
    }
}

/// The yield condition at some Δγ.
#[derive(Clone, Copy)]
pub struct Consistency<R> {
    /// ρ: the stress over the one on the surface in its direction.
    pub ratio: R,
    /// Newton's step on 1/ρ − 1, which is linear in Δγ for von Mises with linear hardening.
    pub step: R,
}

impl<R: Real> Consistency<R> {
    /// From ρ and ρ/(dρ/dΔγ).
    #[inline(always)]
    pub fn new(ratio: R, run: R) -> Self {
        Self { ratio, step: (R::one() - ratio) * run }
    }
}

/// The search for Δγ > 0 with ρ = 1.
pub struct MultiplierSearch<R> {
    bracket: Bracket<R>,
    /// ρ at Δγ = 0.
    trial_ratio: R,
    steep: bool,
    /// A Newton step this small, relative to Δγ, is added linearly and leaves an error of its square.
    last_step: f64,
}

/// A steep law's root may be smaller than any number. Below this it is as good as zero.
const SMALLEST_MULTIPLIER: f64 = 1e-200;

impl<R: Real> MultiplierSearch<R> {
    #[inline(always)]
    pub fn new(plasticity: &Plasticity, trial_ratio: R) -> Self {
        // Across a kink the error of a linear step is of first order.
        let last_step = if plasticity.kinked { 1e-13 } else { 1e-8 };
        Self { bracket: Bracket::above(0.0), trial_ratio, steep: plasticity.steep, last_step }
    }

    #[inline(always)]
    pub fn is_root(&self, x: R, at: &Consistency<R>) -> R::Mask {
        let miss = (at.ratio - 1.0).abs();
        let settled = at.step.abs().at_most(x * self.last_step) | self.bracket.width().at_most(x * 1e-15);
        let vanishing = x.at_most(R::splat(SMALLEST_MULTIPLIER)) & at.ratio.below(1.0);
        miss.below(1e-14) | (settled & miss.below(1e-6)) | vanishing
    }

    /// The step that remains at a root.
    #[inline(always)]
    pub fn last_step(x: R, step: R) -> R {
        R::usually(step.abs().less(x * 1e-3), step, R::zero())
    }

    #[inline(always)]
    pub fn next(&self, x: R, at: &Consistency<R>) -> R {
        let mut proposal = x + at.step;
        let is_near = at.step.abs().less(x * 0.2);
        if self.steep && !is_near.all() {
            proposal = R::select(is_near, proposal, self.power_law_step(x, at, proposal));
        }
        let accepted = self.bracket.accepts(proposal);
        if accepted.all() {
            return proposal;
        }
        let Bracket { lower, upper, .. } = self.bracket;
        let halved = R::select(lower.above(0.0), lower.sqrt() * upper.sqrt(), upper.no_more_than(x) * 0.25);
        let widened = R::select(at.ratio.above(1.0), (x * 4.0).no_less_than(R::splat(1e-4)), x * 0.25);
        R::select(accepted, proposal, R::select(upper.below(f64::INFINITY), halved, widened))
    }

    /// Fits 1/ρ − 1/ρ₀ = c Δγᵐ and goes to its root, however many decades away an infinite slope puts it.
    #[inline(always)]
    fn power_law_step(&self, x: R, at: &Consistency<R>, newton: R) -> R {
        let start = self.trial_ratio.recip();
        let (rise, needed) = (at.ratio.recip() - start, R::one() - start);
        let inverse_exponent = rise * at.ratio * at.step / ((at.ratio - 1.0) * x);
        let fits = x.above(0.0) & rise.above(0.0) & inverse_exponent.above(0.0);
        let root = x * exp(ln(needed / rise) * inverse_exponent);
        let ceiling = newton.no_less_than(R::one());
        R::select(fits, root.no_more_than(ceiling).no_less_than(R::splat(SMALLEST_MULTIPLIER)), newton)
    }
}

/// That search from start to end, for a caller that has ρ in closed form.
pub struct MultiplierSolver<R: Real> {
    /// Where ρ is wanted next, and in the end where it was last taken.
    pub multiplier: R,
    /// The rest of the way to the root.
    pub last_step: R,
    pub yielded: R::Mask,
    iterations: u32,
    search: MultiplierSearch<R>,
    searching: R::Mask,
}

impl<R: Real> MultiplierSolver<R> {
    /// At Δγ = 0.
    #[inline(always)]
    pub fn new(plasticity: &Plasticity, start: &Start<R>, trial_ratio: R) -> Self {
        let yielded = trial_ratio.above(1.0 + start.yield_tolerance);
        Self {
            multiplier: R::zero(),
            last_step: R::zero(),
            yielded,
            iterations: 0,
            search: MultiplierSearch::new(plasticity, trial_ratio),
            searching: yielded & trial_ratio.below(f64::INFINITY),
        }
    }

    /// Moves the lanes that yield to their first Δγ.
    #[inline(always)]
    pub fn begin(&mut self, guess: R) {
        let usable = guess.above(0.0) & guess.below(f64::INFINITY);
        let first = R::select(usable, guess, R::splat(1e-4));
        self.multiplier =
            R::usually(usable & self.searching, guess, R::select(self.searching, first, R::zero()));
    }

    /// Takes the yield condition at `multiplier`, and moves on unless all lanes are at their root.
    #[inline(always)]
    pub fn is_done(&mut self, at: &Consistency<R>) -> bool {
        self.iterations += 1;
        self.searching = self.searching & !self.search.is_root(self.multiplier, at);
        if !self.searching.any() || self.iterations == MOST_STEPS {
            return true;
        }
        // A ratio that is not a number means that k has softened to nothing: Δγ is too large.
        self.search.bracket.narrow(self.multiplier, at.ratio.above(1.0));
        self.multiplier = R::select(self.searching, self.search.next(self.multiplier, at), self.multiplier);
        false
    }

    /// Takes the Newton step that remains when the search is done.
    #[inline(always)]
    pub fn finish(&mut self, step: R) {
        self.last_step = MultiplierSearch::last_step(self.multiplier, step);
    }

    #[inline(always)]
    pub fn result<const N: usize>(&self, stress: Sym<R, N>, flow: Sym<R, N>) -> Return<R, N> {
        let converged = !self.searching & self.search.trial_ratio.below(f64::INFINITY);
        Return {
            stress,
            flow,
            multiplier: self.multiplier + self.last_step,
            converged,
            iterations: self.iterations,
        }
    }
}
