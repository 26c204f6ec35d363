//! First guesses of Δγ, from the Taylor series of k. For a metal's usual increment they are right to 1e-8,
//! so that the search only has to confirm them. A poor guess costs iterations, never accuracy.

use super::over_modes::{dot, reciprocals, sum};
use crate::tensor::{Real, array, polynomial};

/// For φtr = k + 3μ Δγ: two of Newton's steps.
#[inline(always)]
pub fn radial<R: Real>(mises: R, three_mu: R, series: &[R; 6]) -> R {
    let first = (mises - series[0]) * (three_mu + series[1]).recip();
    let (k, k_slope) = truncated(series, first);
    if_near(first, first + ((-three_mu).fma(first, mises) - k) / (three_mu + k_slope))
}

/// For Σ `shares`ₐ/(k + Δγ λₐ)² = 1: a step of fourth order, and one of third.
#[inline(always)]
pub fn diagonal<R: Real, const N: usize>(shares: [R; N], lambda: [f64; N], series: &[R; 6]) -> R {
    let [k, k_slope, curvature, third, ..] = *series;
    let trial = Expansion::new(shares, array![a < N => k_slope + lambda[a]], k, curvature);
    let first = trial.newton * trial.newton.fma(trial.newton.fma(trial.cubic, trial.quadratic), R::one());

    // Divided by its own k + Δγ λ, which is near φtr, each mode starts from 1 again.
    let (k, k_slope) = truncated(series, first);
    let weights = reciprocals(array![a < N => first.fma(R::splat(lambda[a]), k)]);
    let near = Expansion::new(
        array![a < N => shares[a] * weights[a] * weights[a]],
        array![a < N => (k_slope + lambda[a]) * weights[a]],
        R::one(),
        first.fma(third * 3.0, curvature) * trial.inverse_phi,
    );
    if_near(trial.newton, near.newton.fma(near.newton.fma(near.quadratic, R::one()), first))
}

/// The root of Σ sₐ/(k + uₐ δ + c δ²)² = 1, in powers of Newton's step.
///
/// With φ² = Σ sₐ, and the mean m, variance v and third central moment t of the uₐ weighted by the sₐ, the
/// equation reads k + m δ + c δ² = φ + 3/2 v δ²/φ − 2 t δ³/φ² + …
struct Expansion<R> {
    newton: R,
    quadratic: R,
    cubic: R,
    inverse_phi: R,
}

impl<R: Real> Expansion<R> {
    #[inline(always)]
    fn new<const N: usize>(s: [R; N], u: [R; N], k: R, c: R) -> Self {
        let times_u = array![a < N => s[a] * u[a]];
        let (square, first_moment) = (sum(s), sum(times_u));
        let (phi, inverse) = (square.sqrt(), (square * first_moment).recip());
        let (by_square, by_mean) = (first_moment * inverse, square * square * inverse);
        let mean = first_moment * by_square;
        let variance = dot(times_u, u).fma(by_square, -mean * mean);
        let third_moment = dot(times_u, array![a < N => u[a] * u[a]]);
        let skew = third_moment.fma(by_square, -mean * mean.fma(mean, variance * 3.0));
        Self {
            newton: (phi - k) * by_mean,
            quadratic: (variance * 1.5).fma(phi * by_square, -c) * by_mean,
            cubic: skew * (by_square * by_mean * -2.0),
            inverse_phi: phi * by_square,
        }
    }
}

/// k and its slope by the series.
#[inline(always)]
fn truncated<R: Real>(series: &[R; 6], x: R) -> (R, R) {
    (polynomial(x, *series), polynomial(x, array![n < 4 => series[n + 1] * (n + 1) as f64]))
}

/// Far from Newton's first step, the series has been used beyond its range.
#[inline(always)]
fn if_near<R: Real>(newton: R, refined: R) -> R {
    R::usually((refined - newton).abs().less(newton * 0.5), refined, newton)
}
