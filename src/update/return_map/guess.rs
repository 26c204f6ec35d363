//! First guesses of Δγ, from the Taylor series of k. For a metal's usual increment they are right to 1e-8,
//! so that the search only has to confirm them. A poor guess costs iterations, never accuracy.

use crate::tensor::{Real, Sym, array, reciprocals, sum};

/// For φtr = k + 3μ Δγ: two of Newton's steps.
#[inline(always)]
pub fn radial<R: Real>(mises: R, three_mu: R, series: &[R; 5]) -> R {
    let first = (mises - series[0]) * (three_mu + series[1]).recip();
    let (k, k_slope) = truncated(series, first);
    if_near(first, first + ((-three_mu).fma(first, mises) - k) / (three_mu + k_slope))
}

/// For ρ² = Σ `shares`ₐ/(k + Δγ λₐ)² = 1: two steps of third order.
#[inline(always)]
pub fn modal<R: Real>(shares: [R; 6], lambda: [f64; 6], series: &[R; 5]) -> R {
    let [k, k_slope, half_curvature, ..] = *series;
    let rates = array![a < 6 => k_slope + lambda[a]];
    let (newton, correction) = step(shares, rates, k, half_curvature);
    let first = newton + correction;

    // Divided by its own k + Δγ λ, which is near φtr, each mode starts from 1 again.
    let (k, k_slope) = truncated(series, first);
    let weights = reciprocals(array![a < 6 => first.fma(R::splat(lambda[a]), k)]);
    let shares_now = array![a < 6 => shares[a] * weights[a] * weights[a]];
    let rates = array![a < 6 => (k_slope + lambda[a]) * weights[a]];
    let (second, correction) = step(shares_now, rates, R::one(), half_curvature * sum(shares).inverse_sqrt());
    if_near(newton, first + second + correction)
}

/// For Σ sₐ/(k + uₐ δ + c δ²)² = 1: Newton's step, and the next term.
///
/// With φ² = Σ sₐ and means ⟨·⟩ weighted by sₐ, it reads k + ⟨u⟩ δ + c δ² = φ + 3/2 (⟨u²⟩ − ⟨u⟩²) δ²/φ + …
#[inline(always)]
fn step<R: Real>(s: [R; 6], u: [R; 6], k: R, c: R) -> (R, R) {
    let growths = Sym(array![a < 6 => s[a] * u[a]]);
    let (square, growth) = (sum(s), sum(growths.0));
    let (phi, by_growth, by_square) = (square.sqrt(), growth.recip(), square.recip());
    let by_mean = square * by_growth;
    let newton = (phi - k) * by_mean;
    let spread = growths.dot(&Sym(u)).fma(by_growth, -growth * by_square) * (by_square * 1.5);
    (newton, newton * newton * spread.fma(phi, -c * by_mean))
}

/// k and its slope by the series.
#[inline(always)]
fn truncated<R: Real>(&[k, first, second, third, fourth]: &[R; 5], x: R) -> (R, R) {
    let value = (x * x).fma((x * x).fma(fourth, x.fma(third, second)), x.fma(first, k));
    (value, (x * x).fma(x.fma(fourth * 4.0, third * 3.0), x.fma(second * 2.0, first)))
}

/// Far from Newton's first step, the series has been used beyond its range.
#[inline(always)]
fn if_near<R: Real>(newton: R, refined: R) -> R {
    R::usually((refined - newton).abs().less(newton * 0.5), refined, newton)
}
