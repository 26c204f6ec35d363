//! The tests beside their law.

use super::clean::Test;
use super::properties::FlowCurve;
use crate::fit::curve::{Point, Sense};
use crate::plot::{Chart, Series};

/// `models` are the specimens' computed curves, and `last` the plastic strain up to which the law rests on data.
pub fn charts(
    tests: &[Test],
    flow: &impl FlowCurve,
    ratio: impl Fn(Sense) -> f64,
    young: f64,
    models: &[(usize, Vec<Point>)],
    last: f64,
) -> Vec<Chart> {
    let gammas = |end: f64| (0..=400).map(move |step| end * (f64::from(step) / 400.0).powi(2));
    let whole = |test: &Test| -> Vec<Point> {
        let neck = test.neck.iter().map(|row| row.0).filter(|_| !models.is_empty());
        test.curve.points.iter().copied().chain(neck).collect()
    };
    let unused = |test: &Test| -> Vec<Point> {
        let neck = test.neck.iter().map(|row| row.0).filter(|_| models.is_empty());
        test.dropped.iter().copied().chain(neck).collect()
    };
    let engineering = |title: &str, end: f64, models: &[(usize, Vec<Point>)]| {
        let shown = |points: Vec<Point>| points.into_iter().filter(move |point| point.0.abs() <= end);
        let mut series: Vec<_> =
            tests.iter().map(|test| Series::dots(&test.curve.name, shown(whole(test)))).collect();
        for sense in [Sense::Tension, Sense::Compression] {
            let point = |gamma: f64| {
                let stress = ratio(sense) * flow(gamma);
                sense.in_engineering_measures(&(gamma / ratio(sense) + stress / young, stress))
            };
            // A model takes over from the uniform stretch.
            let modelled =
                models.first().and_then(|model| model.1.first()).filter(|_| sense == Sense::Tension);
            let uniform =
                gammas(3.0 * end).map(point).filter(|it| modelled.is_none_or(|first| it.0 < first.0));
            if tests.iter().any(|test| test.curve.sense == sense) {
                series.push(Series::line("law", shown([(0.0, 0.0)].into_iter().chain(uniform).collect())));
            }
        }
        series.extend(models.iter().take(1).map(|model| Series::line("specimen's model", model.1.clone())));
        series.push(Series::dots("dropped", tests.iter().flat_map(|test| shown(unused(test)))).faint());
        Chart::new(title, "engineering strain", &tests[0].curve.stress_label("engineering stress"), series)
    };
    let mut curves: Vec<_> = tests
        .iter()
        .map(|test| Series::dots(&test.curve.name, test.flow_curve().filter(|point| point.0 > 1e-4)))
        .collect();
    let law = |from: f64, to: f64| gammas(to - from).map(move |step| (from + step, flow(from + step)));
    curves.push(Series::line("law", law(0.0, last)));
    curves.push(Series::line("its guess", law(last, (2.0 * last).max(0.5))).faint());
    let furthest = tests
        .iter()
        .flat_map(|test| [whole(test), unused(test)].concat())
        .map(|point| point.0)
        .fold(0.0, f64::max);
    vec![
        engineering("The test", furthest, models),
        engineering("Its start", 0.004 + 2.0 * flow(0.002) / young, &[]),
        Chart::new("The flow curve", "plastic strain", &tests[0].curve.stress_label("true stress"), curves),
    ]
}
