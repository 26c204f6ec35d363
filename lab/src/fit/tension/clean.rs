//! A test without reversals, cleaned as ISO 6892-1 and ASTM E8 describe.

use anyhow::{Context, Result, ensure};

use super::properties::Properties;
use crate::fit::curve::peak::{Peak, loading_rows};
use crate::fit::curve::straight::Line;
use crate::fit::curve::{Curve, Point, Sense, interpolate, largest_stress, noise};
use crate::input::brief;

pub struct Test {
    /// Only its uniform part, which starts from zero with the slope `properties.young`.
    pub curve: Curve,
    /// The points after the peak load, with their lines.
    pub neck: Vec<(Point, usize)>,
    pub dropped: Vec<Point>,
    pub properties: Properties,
    /// The line as measured, in true measures.
    pub line: Line,
    /// The strains between which the peak may lie.
    pub flat: (f64, f64),
    pub warnings: Vec<String>,
}

/// What is taken from the measured strain: its zero, and the machine's compliance.
#[derive(Clone, Copy)]
struct Correction {
    zero: f64,
    compliance: f64,
}

impl Correction {
    fn apply(self, point: &Point) -> Point {
        (point.0 - self.zero - self.compliance * point.1, point.1)
    }
}

impl Test {
    /// With a known `young`, the difference from the measured slope is taken for the machine's compliance.
    pub fn new(mut curve: Curve, young: Option<f64>, is_interrupted: bool) -> Result<Self> {
        let (name, sense) = (curve.name.clone(), curve.sense);
        let rows = loading_rows(&curve.points);
        let loading: Vec<_> = rows.iter().map(|&row| curve.points[row]).collect();
        let may_neck = sense == Sense::Tension && !is_interrupted;
        let peak =
            Peak::find(&loading).filter(|_| may_neck && curve.lost_gauge.is_none_or(|it| !it.is_before_peak));
        // Nothing necks in compression, so a load that falls there is the test's end.
        let largest = largest_stress(&loading);
        let last = loading.iter().rposition(|it| sense == Sense::Tension || it.1 > 0.95 * largest);
        let rising = &loading[..peak.as_ref().map(|peak| peak.index).or(last).map_or(0, |last| last + 1)];
        ensure!(
            rising.len() >= 3 && largest_stress(rising) > 0.0,
            "{name} has fewer than 3 points up to its peak load"
        );

        let (line, correction) = straight_part(&curve, rising, young).with_context(|| {
            format!(
                "{name} has no straight part in which the strain rises with the stress; check the columns"
            )
        })?;
        let corrected: Vec<_> = loading.iter().map(|point| correction.apply(point)).collect();
        let elastic = Line { modulus: young.unwrap_or(line.modulus), offset: 0.0, ..line.clone() };
        let in_true: Vec<_> =
            corrected[..rising.len()].iter().map(|point| sense.in_true_measures(point)).collect();
        let proof = elastic.proof_stress(&in_true, 0.002);
        let properties = Properties {
            young: elastic.modulus,
            proof: proof.map(|stress| {
                Sense::Tension.in_engineering_measures(&(0.002 + stress / elastic.modulus, stress)).1
            }),
            strength: peak
                .as_ref()
                .map(|peak| peak.strength)
                .or(curve.lost_gauge.and_then(|it| it.strength).filter(|_| may_neck)),
            uniform: peak.as_ref().map(|peak| corrected[peak.index].0),
        };

        // Without the slack and the toe.
        let tolerance = 0.02 * in_true[line.rows.end - 1].1 / elastic.modulus;
        let toe =
            in_true[..line.rows.start].iter().rposition(|point| elastic.excess(point).abs() > tolerance);
        let used = toe.map_or(0, |toe| toe + 1)..rising.len();
        let end = match (&peak, curve.lost_gauge) {
            (Some(_), _) => "cut at the peak load".to_owned(),
            (_, Some(_)) => "cut where the strain jumps or stops".to_owned(),
            _ if sense == Sense::Compression => "friction and barrelling are not taken out".to_owned(),
            _ => format!(
                "the load still rises at its largest, {} at a strain of {}",
                brief(largest),
                brief(corrected[rising.len() - 1].0)
            ),
        };
        curve.understood.extend([
            format!(
                "straight part: {} rows from {} to {}, which put zero at a strain of {}",
                line.rows.len(),
                brief(rising[line.rows.start].1),
                brief(rising[line.rows.end - 1].1),
                brief((correction.zero * 1e6).round() / 1e6 + 0.0)
            ),
            format!(
                "rows used: {} of {}, lines {} to {}; {end}",
                used.len(),
                curve.points.len(),
                curve.lines[rows[used.start]],
                curve.lines[rows[used.end - 1]]
            ),
        ]);
        if correction.compliance != 0.0 {
            let slope = brief(line.modulus);
            curve.understood.push(format!(
                "the slope {slope} is corrected to the given E, as for a machine's compliance"
            ));
        }

        let is_open =
            peak.is_none() && !is_interrupted && curve.lost_gauge.is_none_or(|it| it.strength.is_none());
        let warnings = warnings(&curve, &line, young.is_some(), is_open && curve.sense_is_assumed);
        ensure!(
            !(is_open && curve.sense_is_assumed && steepens(&corrected)),
            "{name}: the load rises ever faster, as it does in compression; add --compression, or --compression=false"
        );
        let strain_at = |strain| correction.apply(&(strain, properties.strength.unwrap_or(0.0))).0;
        let flat = peak.map_or((f64::INFINITY, 0.0), |peak| (strain_at(peak.flat.0), strain_at(peak.flat.1)));
        let left_out = (0..curve.points.len()).filter(|row| rows[used.start..].binary_search(row).is_err());
        let dropped = left_out.map(|row| correction.apply(&curve.points[row])).collect();
        let neck = (used.end..rows.len()).map(|at| (corrected[at], curve.lines[rows[at]])).collect();
        curve.lines = rows[used.clone()].iter().map(|&row| curve.lines[row]).collect();
        curve.points = corrected[used].to_vec();
        Ok(Self { curve, neck, dropped, properties, line, flat, warnings })
    }

    /// Pairs of the plastic strain and the true stress, after the straight part.
    pub fn flow_curve(&self) -> impl Iterator<Item = Point> {
        self.curve
            .true_points()
            .into_iter()
            .map(|(strain, stress)| (strain - stress / self.properties.young, stress))
    }
}

/// Its line in true measures, as measured. A curve that starts at yield is joined to the origin.
fn straight_part(curve: &Curve, points: &[Point], young: Option<f64>) -> Option<(Line, Correction)> {
    let mut correction = Correction { zero: 0.0, compliance: 0.0 };
    let first = curve.sense.in_true_measures(&points[0]);
    let starts_at_yield = first.1 > 0.4 * largest_stress(points) && first.0 > 0.0;
    if curve.is_plastic || starts_at_yield {
        let modulus = young.unwrap_or(first.1 / first.0);
        return Some((Line { modulus, error: f64::NAN, offset: 0.0, rows: 0..1 }, correction));
    }
    let rough = Line::find(points)?;
    let (mut measured, mut line) = (None, rough.clone());
    // The second of two rows may lie beyond yield, so their slope says nothing of the machine.
    if let Some(young) = young.filter(|_| rough.rows.len() < 3 && !curve.from_crosshead) {
        let start = points[rough.rows.start];
        return Some((
            Line { modulus: young, ..rough },
            Correction { zero: start.0 - start.1 / young, compliance: 0.0 },
        ));
    }
    // Zero and compliance belong to the engineering strain, and the line to the true one.
    for _ in 0..4 {
        correction.zero += line.offset;
        let moved: Vec<_> = points[..rough.rows.end]
            .iter()
            .map(|it| curve.sense.in_true_measures(&correction.apply(it)))
            .collect();
        line = Line::through(&moved, rough.rows.clone(), 0.0)?;
        measured = measured.filter(|_| young.is_some()).or(Some(line.modulus));
        correction.compliance += young.map_or(0.0, |young| line.modulus.recip() - young.recip());
    }
    Some((Line { modulus: measured?, offset: 0.0, ..rough }, correction))
}

fn warnings(curve: &Curve, line: &Line, has_young: bool, may_be_compression: bool) -> Vec<String> {
    let lost = curve.lost_gauge.filter(|loss| loss.is_before_peak).map(|loss| {
        format!("the extensometer is lost at line {}, while the load still rises; the law is an extrapolation from there", loss.line)
    });
    let found = [
        (!has_young && curve.from_crosshead).then(|| {
            "the strain is the crosshead's, so E is not the material's; --young takes out the machine's compliance".to_owned()
        }),
        line.weakness().filter(|_| !has_young).map(|cause| format!("{cause}; give it with --young")),
        lost,
        (may_be_compression && curve.lost_gauge.is_none()).then(|| {
            "the load has no peak, so this is taken for a tension test that was stopped or broke early; add --interrupted if it is, or else --compression".to_owned()
        }),
    ];
    found.into_iter().flatten().map(|warning| format!("{}: {warning}", curve.name)).collect()
}

/// Whether a long curve rises faster in its last quarter than in the one before.
fn steepens(points: &[Point]) -> bool {
    let end = points[points.len() - 1].0;
    let [half, late, last] = [0.5, 0.75, 1.0].map(|share| interpolate(points, share * end));
    end > 0.1
        && last - late
            > 1.05 * (late - half).max(0.0) + 0.005 * last + 6.0 * noise(points.iter().map(|it| it.1))
}
