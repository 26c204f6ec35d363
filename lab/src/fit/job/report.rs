//! A job beside its test.

use anyhow::{Context, Result};
use logplast::props::Role;

use super::history::History;
use super::specimen::{Specimen, Steps};
use crate::fit::Fit;
use crate::fit::curve::{interpolate, largest_stress, rms};
use crate::input::brief;
use crate::plot::{Chart, Series};

/// Misfits of the force, as rms over the peak: one that is reported, and one at which no material is written.
const NOTICED: f64 = 0.03;
const MISSED: f64 = 0.1;

/// Adds a test to the report. Without constants the report is a prediction, which may miss by any amount.
pub fn compare(specimen: &Specimen<'_>, history: &History, steps: &Steps, fit: &mut Fit) -> Result<()> {
    let (name, measured, computed) = (&specimen.name, steps.measured(), steps.computed(&history.curve));
    for (measured, computed) in measured.iter().zip(&computed) {
        fit.residuals.push(&[name], &[measured.0, measured.1, computed.1, computed.1 - measured.1]);
    }
    let misses = steps.misses(&history.curve);
    let misfit = rms(misses.clone());
    let (worst, at) = misses
        .iter()
        .zip(&measured)
        .max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
        .context("there are no data")?;
    fit.summary.push(format!(
        "{name}: the force is off by {:.2} % of its peak rms, by {:+.1} % in the peak, and at most by {:+.1} %, at {}",
        100.0 * misfit,
        100.0 * (largest_stress(&computed) / largest_stress(&measured) - 1.0),
        100.0 * worst,
        brief(at.0)
    ));
    if misfit > NOTICED && !fit.parameters.is_empty() {
        let miss = format!(
            "the job misses {name} by {:.0} % rms; check its factors and bounds, or fit other constants",
            100.0 * misfit
        );
        if misfit > MISSED { fit.failure = Some(miss) } else { fit.summary.push(format!("warning: {miss}")) }
    }
    let mut series = vec![
        Series::dots("measured", specimen.rows.clone()),
        Series::line("computed", history.curve.clone()),
    ];
    if let Some(fracture) =
        specimen.test.fracture.filter(|_| fit.definition.has_role(Role::Failure)).map(f64::abs)
    {
        let damage: Vec<_> =
            history.damage(&fit.definition.material()?).into_iter().map(|it| (it.1, it.0)).collect();
        let (reached, start) = (damage[damage.len() - 1].0, interpolate(&damage, 1.0));
        let found = match reached >= 1.0 {
            true => format!(
                "starts at {}, which is {:+.1} % from",
                brief(start),
                100.0 * (start / fracture - 1.0)
            ),
            false => format!("has reached only ω = {reached:.2} at the job's end, {}, against", brief(start)),
        };
        fit.summary.push(format!("  failure {found} the measured {}", brief(fracture)));
        series.push(Series::dots(
            "computed start of failure",
            (reached >= 1.0).then(|| (start, interpolate(&history.curve, start))),
        ));
    }
    fit.charts.push(Chart::new(name, "displacement", "force", series));
    Ok(())
}
