//! A tension test, cleaned as ISO 6892-1 and ASTM E8 describe.

use anyhow::{Context, Result, ensure};

use super::properties::Properties;
use crate::fit::curve::peak::{Peak, gauge_failure, peaks_and_falls};
use crate::fit::curve::straight::Line;
use crate::fit::curve::{Curve, Point, in_engineering_measures, in_true_measures, largest_stress};
use crate::input::{rounded, shortest};

pub struct Test {
    /// Only its uniform part, which starts from zero with the slope `properties.young`.
    pub curve: Curve,
    pub dropped: Vec<Point>,
    pub properties: Properties,
    /// The line as measured, in true measures.
    pub line: Line,
    /// The strains between which the peak may lie.
    pub flat: (f64, f64),
    pub warnings: Vec<String>,
}

impl Test {
    /// With a known `young`, the difference from the measured slope is taken for the machine's compliance.
    pub fn new(mut curve: Curve, young: Option<f64>, is_interrupted: bool) -> Result<Self> {
        let name = curve.name.clone();
        let failure = gauge_failure(&curve.points);
        let valid = &curve.points[..failure.unwrap_or(curve.points.len())];
        let half = 0.5 * largest_stress(valid);
        ensure!(
            valid.iter().any(|point| point.1 > half) && valid.len() >= 3,
            "{name} has fewer than 3 points up to its peak load; tension must be positive"
        );
        let peak = Peak::find(valid);
        let rising = &valid[..=peak.index];
        ensure!(
            rising.len() >= 3,
            "{name} has fewer than 3 points up to its peak load; tension must be positive"
        );

        let (rough, line) = straight_part(&curve, rising, young).with_context(|| {
            format!(
                "{name} has no straight part in which the strain rises with the stress; check the columns"
            )
        })?;
        let young = young.unwrap_or(line.modulus);
        // The true stress moves with the true strain.
        let corrected = |point: &Point| {
            let (strain, stress) = in_true_measures(&(point.0 - rough.offset, point.1));
            in_engineering_measures(&(
                strain - line.offset + stress * (young.recip() - line.modulus.recip()),
                stress,
            ))
        };
        let used = rows_to_use(rising, &rough);
        let moved: Vec<_> =
            rising.iter().map(|point| in_true_measures(&(point.0 - rough.offset, point.1))).collect();
        let proof = line.proof_stress(&moved, 0.002);
        let largest = largest_stress(&curve.points);
        let is_passed = curve.points[curve.points.len() - 1].1 < largest;
        // The load may dip while an extensometer is taken off.
        let rises_later = largest > 1.001 * largest_stress(valid);
        let has_peak = peak.is_passed && !is_interrupted && !rises_later;
        let strength = if has_peak {
            Some(peak.strength)
        } else {
            failure.filter(|_| is_passed && !is_interrupted).map(|_| largest)
        };
        let properties = Properties {
            young,
            proof: proof.map(|stress| in_engineering_measures(&(0.002 + stress / young, stress)).1),
            strength,
            uniform: has_peak.then(|| corrected(&rising[peak.index]).0),
        };

        let short = |value: f64| shortest(rounded(value, 3));
        let end = match (has_peak, failure) {
            (true, _) => "cut at the peak load",
            (_, Some(_)) => "cut where the strain jumps or stops, before the peak load",
            _ => "the load has no peak, so the law's neck is an extrapolation",
        };
        curve.understood.extend([
            format!(
                "straight part: from {} to {}, which puts zero at a strain of {}",
                short(rough.range.0),
                short(rough.range.1),
                short((rough.offset * 1e6).round() / 1e6 + 0.0)
            ),
            format!(
                "rows used: {} of {}, lines {} to {}; {end}",
                used.len(),
                curve.points.len(),
                curve.lines[used[0]],
                curve.lines[peak.index]
            ),
        ]);
        let mut warnings = vec![];
        if young != line.modulus && !curve.is_plastic {
            curve.understood.push(format!(
                "the slope {} is corrected to the given E, as for a machine's compliance",
                short(line.modulus)
            ));
        } else if curve.from_crosshead {
            warnings.push(format!("{name}: the strain is the crosshead's, so E is not the material's; --young takes out the machine's compliance"));
        }
        if !has_peak && failure.is_some() {
            warnings.push(format!("{name}: the strain at the peak load is not measured, so the law's uniform strain is an extrapolation"));
        }
        if has_peak && !peaks_and_falls(valid) && still_rises(rising) {
            warnings.push(format!("{name}: the load still rose at its largest; if the test was stopped or broke early, add --interrupted, or the law necks there"));
        }

        let flat = (corrected(&(peak.flat.0, peak.strength)).0, corrected(&(peak.flat.1, peak.strength)).0);
        let left_out = (0..curve.points.len()).filter(|row| used.binary_search(row).is_err());
        let dropped = left_out.map(|row| corrected(&curve.points[row])).collect();
        curve.points = used.iter().map(|&row| corrected(&curve.points[row])).collect();
        curve.lines = used.iter().map(|&row| curve.lines[row]).collect();
        Ok(Self { curve, dropped, properties, line, flat, warnings })
    }

    /// Pairs of the plastic strain and the flow stress.
    pub fn flow_curve(&self) -> impl Iterator<Item = Point> {
        self.curve
            .points
            .iter()
            .map(in_true_measures)
            .map(|(strain, stress)| (strain - stress / self.properties.young, stress))
    }
}

/// In engineering measures, and in true ones. A curve that starts at yield is joined to the origin.
fn straight_part(curve: &Curve, points: &[Point], young: Option<f64>) -> Option<(Line, Line)> {
    let first = points[0];
    let starts_at_yield = first.1 > 0.4 * largest_stress(points) && first.0 > 0.0;
    if curve.is_plastic || starts_at_yield {
        let (strain, stress) = in_true_measures(&first);
        let line = Line {
            modulus: young.unwrap_or(stress / strain),
            error: f64::NAN,
            offset: 0.0,
            range: (0.0, first.1),
        };
        return Some((line, line));
    }
    Line::find(points).map(|rough| (rough, rough.in_true_measures(points)))
}

/// Without the slack and the toe, and without unloadings on the way.
fn rows_to_use(points: &[Point], line: &Line) -> Vec<usize> {
    let straight = points.iter().position(|point| point.1 >= line.range.0).unwrap_or(0);
    let tolerance = 0.02 * line.range.1 / line.modulus;
    let first = points[..straight]
        .iter()
        .rposition(|point| line.excess(point).abs() > tolerance)
        .map_or(0, |toe| toe + 1);
    let mut furthest = points[first];
    let is_loading = |&row: &usize| {
        furthest = if points[row].0 >= furthest.0 { points[row] } else { furthest };
        points[row].1 >= 0.97 * furthest.1 || line.excess(&furthest) < 0.001
    };
    (first..points.len()).filter(is_loading).collect()
}

/// Whether the true stress rises twice as fast as at a neck, over the last quarter of the strain.
fn still_rises(points: &[Point]) -> bool {
    let last = points[points.len() - 1];
    let before = points.iter().rfind(|point| point.0 < 0.75 * last.0 + 0.25 * points[0].0);
    before.is_some_and(|before| last.1 - before.1 > last.1 * (last.0 - before.0))
}
