//! The values that a constant may take.

use std::fmt;
use std::ops::{Bound, RangeBounds};

/// The most points that a hardening table may have.
pub const MAX_TABLE_POINTS: usize = 30_000;

/// The values that a constant may take. All are finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    lower: Bound<f64>,
    upper: Bound<f64>,
    whole: bool,
}

impl Range {
    /// Products of a few constants must not overflow.
    pub(crate) const LARGEST: f64 = 1e50;

    pub(crate) const ANY: Self = Self::new(Bound::Unbounded, Bound::Unbounded);
    pub(crate) const POSITIVE: Self = Self::new(Bound::Excluded(0.0), Bound::Unbounded);
    pub(crate) const NOT_NEGATIVE: Self = Self::new(Bound::Included(0.0), Bound::Unbounded);
    pub(crate) const AT_LEAST_ONE: Self = Self::new(Bound::Included(1.0), Bound::Unbounded);
    pub(crate) const AGEING: Self = Self::new(Bound::Excluded(-1.0), Bound::Included(0.0));
    pub(crate) const POISSON: Self = Self::new(Bound::Excluded(-1.0), Bound::Excluded(0.5));
    pub(crate) const SHARE: Self = Self::new(Bound::Excluded(0.0), Bound::Included(1.0));
    pub(crate) const BELOW_ONE_IN_SIZE: Self = Self::new(Bound::Excluded(-1.0), Bound::Excluded(1.0));
    pub(crate) const FRACTION: Self = Self::new(Bound::Included(0.0), Bound::Included(1.0));
    /// Below 2 the curvature of a surface is infinite at equal principal stresses.
    pub(crate) const EXPONENT: Self = Self::new(Bound::Included(2.0), Bound::Included(200.0));
    pub(crate) const COUNT: Self = Self::whole(1, MAX_TABLE_POINTS);
    pub(crate) const SWITCH: Self = Self::whole(0, 1);

    const fn new(lower: Bound<f64>, upper: Bound<f64>) -> Self {
        Self { lower, upper, whole: false }
    }

    const fn whole(first: usize, last: usize) -> Self {
        Self { whole: true, ..Self::new(Bound::Included(first as f64), Bound::Included(last as f64)) }
    }

    /// Whether the constant may have this value.
    pub fn contains(&self, value: f64) -> bool {
        let value = if self.whole { as_whole(value).unwrap_or(f64::NAN) } else { value };
        value.abs() <= Self::LARGEST && (self.lower, self.upper).contains(&value)
    }

    /// What a refused value should have been.
    pub(crate) fn demand(&self, value: f64) -> String {
        if value.abs() <= Self::LARGEST {
            self.to_string()
        } else {
            format!("finite and at most {:e} in size", Self::LARGEST)
        }
    }
}

/// The whole number that a value stands for, even after a host has interpolated it in temperature.
pub(crate) fn as_whole(value: f64) -> Option<f64> {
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

/// A number as a user would have typed it.
pub(crate) fn shown(value: f64) -> String {
    if value == 0.0 || (1e-5..1e9).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}
