//! First guesses of Δγ, from the Taylor series of k. For a metal's usual increment they are right to 1e-8,
//! so that the search only has to confirm them. A poor guess costs iterations, never accuracy.

use crate::tensor::{Real, array, dot, reciprocals, sum};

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
    let (newton, correction) = step(shares, lambda, [series[0].recip(); 6], series[1], series[2]);
    let first = newton + correction;
    let (k, k_slope) = truncated(series, first);
    let weights = reciprocals(array![a < 6 => first.fma(R::splat(lambda[a]), k)]);
    let (second, correction) = step(shares, lambda, weights, k_slope, series[2]);
    if_near(newton, first + second + correction)
}

/// Newton's step on 1/ρ, and the next term, where the weights wₐ are 1/(k + Δγ λₐ).
///
/// Mode a grows at the rate uₐ = wₐ (λₐ + k′). With means ⟨·⟩ over the terms of ρ², a step δ reaches
/// 1 + ⟨u⟩ δ + ⟨w⟩ ½k″ δ² = ρ + 3/2 (⟨u²⟩ − ⟨u⟩²) δ²/ρ.
#[inline(always)]
fn step<R: Real>(shares: [R; 6], lambda: [f64; 6], weights: [R; 6], k_slope: R, half_curvature: R) -> (R, R) {
    let terms = array![a < 6 => shares[a] * weights[a] * weights[a]];
    let rates = array![a < 6 => weights[a] * (k_slope + lambda[a])];
    let growths = array![a < 6 => terms[a] * rates[a]];
    let (square, growth) = (sum(terms), sum(growths));
    let (ratio, by_square, by_growth) = (square.sqrt(), square.recip(), growth.recip());
    let newton = (ratio - 1.0) * (square * by_growth);
    let spread = dot(growths, rates).fma(by_growth, -growth * by_square) * (by_square * 1.5);
    let bend = dot(terms, weights) * half_curvature * by_growth;
    (newton, newton * newton * spread.fma(ratio, -bend))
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
    R::select((refined - newton).abs().less(newton * 0.5), refined, newton)
}
