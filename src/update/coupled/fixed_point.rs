//! x = f(x) by the secant method, inside a bracket once there is one.

use crate::update::return_map::search::{Bracket, MOST_STEPS};

/// `f` gives its value, and a result that is returned for the last x.
pub fn solve<T>(mut x: f64, tolerance: f64, mut f: impl FnMut(f64) -> Option<(f64, T)>) -> Option<T> {
    let (mut bracket, mut previous) = (Bracket::<f64>::above(f64::NEG_INFINITY), None::<(f64, f64)>);
    let first = x;
    for _ in 0..MOST_STEPS {
        let (value, result) = f(x)?;
        let (miss, enough) = (value - x, tolerance + 1e-13 * (x - first).abs());
        if miss.abs() <= enough || bracket.width() <= enough {
            return Some(result);
        }
        bracket.narrow(x, miss > 0.0);
        let secant = previous.map_or(value, |(before, missed)| x - miss * (x - before) / (miss - missed));
        previous = Some((x, miss));
        x = match bracket.width().is_finite() {
            true => bracket.guard(secant),
            false if bracket.accepts(secant) => secant,
            false => value,
        };
    }
    None
}
