//! The fitted material is put through each test, and the test's numbers are held against what metals do.

use anyhow::Result;

use super::clean::Test;
use super::target::Target;
use crate::definition::Definition;
use crate::fit::curve::{Point, largest_stress, mean, rms};
use crate::fit::known::is_in_a_slow_test;
use crate::point::experiment::uniaxial_stresses;

/// What is wrong with a fit.
pub enum Doubt {
    Warning(String),
    /// No material is written.
    Failure(String),
}

/// The relative misfit from which a law is none of its test's.
const MISSED_RMS: f64 = 0.05;
/// The one that is reported, wherever it is.
const NOTICED: f64 = 0.025;
/// The relative noise of the flow curve's points from which they do not fix a law to that.
const NOISY: f64 = 0.005;

/// By the point driver, which knows nothing of the fit.
pub fn replay(definition: &Definition, test: &Test) -> Result<Option<Doubt>> {
    let mut tested = definition.clone();
    tested.remove(|block| !is_in_a_slow_test(block));
    let (own, name) = (Target::new(std::slice::from_ref(test), &Definition::default())?, &test.curve.name);
    let (sign, young) = (test.curve.sense.sign(), test.properties.young);
    let strains: Vec<_> = own.points.iter().map(|point| sign * (point.0 + point.1 / young)).collect();
    let stresses = uniaxial_stresses(&tested, &strains)?;
    let misses: Vec<Point> = own
        .points
        .iter()
        .zip(stresses)
        .map(|(point, stress)| (point.0, sign * stress / point.1 - 1.0))
        .collect();

    let overall = rms(misses.iter().map(|miss| miss.1));
    let means =
        misses.windows(if own.noise > 0.3 * NOISY { 3 } else { 1 }).map(mean).filter(|miss| miss.0 > 0.0015);
    let (at, worst) = means.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap_or_default();
    let last = own.points[own.points.len() - 1].1;
    let cause = if last < (0.97 - 3.0 * own.noise) * largest_stress(&own.points[own.points.len() / 5..]) {
        "the true stress falls, which no hardening law does; check the measure, or cut the file"
    } else if own.noise > NOISY {
        "the stress is noisy"
    } else {
        "the law may be too simple, a column wrong, or the tests not of one material"
    };
    Ok(if overall > MISSED_RMS || overall.is_nan() {
        Some(Doubt::Failure(format!(
            "put through {name}, the law is off by {:.0} % rms: {cause}",
            100.0 * overall
        )))
    } else if worst.abs() > NOTICED {
        let text = format!(
            "put through {name}, the law is off by {:+.1} % at a plastic strain of {at:.3}: {cause}",
            100.0 * worst
        );
        Some(Doubt::Warning(text))
    } else if own.noise > NOISY {
        Some(Doubt::Warning(format!(
            "{name}: the stress is noisy, by {:.1} %, and the law may be off by twice that",
            100.0 * own.noise
        )))
    } else {
        None
    })
}

/// What a slope says against the columns' units.
pub fn about_units(test: &Test) -> Option<Doubt> {
    let (curve, slope) = (&test.curve, test.line.modulus);
    let stress = test
        .properties
        .proof
        .or(test.flow_curve().find(|it| it.0 > 0.002).map(|it| it.1 / (1.0 + it.1 / slope)));
    let stress = stress.unwrap_or(largest_stress(&curve.points));
    let (name, yield_strain) = (&curve.name, stress / slope);
    let gigapascals = curve.unit.map(|unit| slope * unit.1 / 1000.0);
    let remedy = "give the columns' units with --strain-unit and --stress-unit";
    let is_its_own = slope == test.properties.young && !curve.from_crosshead;
    Some(match gigapascals {
        _ if curve.is_plastic => return None,
        Some(1200.0..) => Doubt::Failure(format!(
            "{name}: no material has E = {slope:.3e}; the stress may be a force, the size wrong, or the strain a fraction and not in percent"
        )),
        _ if test.line.rows.len() < 3
            && is_its_own
            && (yield_strain > 0.02 || gigapascals.is_some_and(|it| it < 30.0)) =>
        {
            Doubt::Failure(format!(
                "{name}: too few rows lie in the elastic range, and E = {slope:.3e} is no metal's; give it with --young"
            ))
        }
        _ if yield_strain > 0.04 && !curve.strain_has_unit => {
            let text = format!("{name}: an elastic strain of {yield_strain:.2} is no metal's; {remedy}");
            if yield_strain > 0.1 { Doubt::Failure(text) } else { Doubt::Warning(text) }
        }
        Some(..30.0 | 450.0..) if curve.has_assumed_unit && !curve.from_crosshead => Doubt::Failure(format!(
            "{name}: with the assumed units E = {slope:.3e} MPa, which is no metal's; {remedy}"
        )),
        Some(..30.0 | 450.0..) if is_its_own => Doubt::Warning(format!(
            "{name}: E is no usual metal's; check the strain's unit and the specimen's size, or give --young"
        )),
        _ => return None,
    })
}

/// Adds the warnings to a summary, and returns the first failure.
pub fn report(
    tests: &[Test],
    doubts: impl IntoIterator<Item = Doubt>,
    summary: &mut Vec<String>,
) -> Option<String> {
    let own = tests
        .iter()
        .flat_map(|test| test.warnings.iter().cloned().map(Doubt::Warning).chain(about_units(test)));
    let mut failure = None;
    for doubt in own.chain(doubts) {
        match doubt {
            Doubt::Warning(text) => summary.push(format!("warning: {text}")),
            Doubt::Failure(text) => failure = failure.or(Some(text)),
        }
    }
    failure
}
