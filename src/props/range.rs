//! The values that a constant may take.

use std::fmt;
use std::ops::{Bound, RangeBounds};

/// The values that a constant may take. All are finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    lower: Bound<f64>,
    upper: Bound<f64>,
    whole: bool,
}

impl Range {
    /// Products of a few constants must not overflow.
    const LARGEST: f64 = 1e50;

    pub(super) const ANY: Self = Self::new(Bound::Unbounded, Bound::Unbounded);
    pub(super) const POSITIVE: Self = Self::new(Bound::Excluded(0.0), Bound::Unbounded);
    pub(super) const NOT_NEGATIVE: Self = Self::new(Bound::Included(0.0), Bound::Unbounded);

    pub(super) const fn new(lower: Bound<f64>, upper: Bound<f64>) -> Self {
        Self { lower, upper, whole: false }
    }

    pub(super) const fn whole(first: usize, last: usize) -> Self {
        Self { whole: true, ..Self::new(Bound::Included(first as f64), Bound::Included(last as f64)) }
    }

    /// Whether the constant may have this value.
    pub fn contains(&self, value: f64) -> bool {
        let value = if self.whole { as_whole(value).unwrap_or(f64::NAN) } else { value };
        value.abs() <= Self::LARGEST && (self.lower, self.upper).contains(&value)
    }

    /// What a refused value should have been.
    pub(super) fn demand(&self, value: f64) -> String {
        if value.abs() <= Self::LARGEST {
            self.to_string()
        } else {
            format!("finite and at most {:e} in size", Self::LARGEST)
        }
    }
}

/// The whole number that a value stands for, even after a host has interpolated it in temperature.
pub(super) fn as_whole(value: f64) -> Option<f64> {
    ((value - value.round()).abs() <= 1e-12 * value.abs()).then(|| value.round())
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let phrase = |bound, included: &str, excluded: &str| match bound {
            Bound::Included(limit) => Some(format!("{included} {limit}")),
            Bound::Excluded(limit) => Some(format!("{excluded} {limit}")),
            Bound::Unbounded => None,
        };
        let limits = [phrase(self.lower, "at least", "above"), phrase(self.upper, "at most", "below")];
        let limits: Vec<_> = limits.into_iter().flatten().collect();
        match (self.whole, limits.is_empty()) {
            (_, true) => f.write_str("any number"),
            (true, _) => write!(f, "a whole number, {}", limits.join(" and ")),
            (false, _) => f.write_str(&limits.join(" and ")),
        }
    }
}
