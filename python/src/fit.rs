//! The fits, from arrays and keywords to arrays.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
use logplast_lab::fit::surface::{self, Directions, Measurement};
use logplast_lab::fit::{
    self, CurveOptions, Data, Files, Given, Task, creep, cyclic, job, johnson_cook, name_and_value, neck,
    rates, tension,
};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::keywords::{Keywords, number};
use crate::{Material, Said, refusal, with_messages};

#[derive(FromPyObject)]
pub enum Input {
    File(PathBuf),
    /// Strains and stresses.
    Curve(Vec<f64>, Vec<f64>),
    /// A test's name or angle, its stress and its r-value.
    Direction(String, f64, f64),
    Columns(BTreeMap<String, Vec<f64>>),
}

fn curves(inputs: Vec<Input>) -> Vec<Data> {
    let data = |(input, number)| match input {
        Input::File(path) => Some(Data::File(path)),
        Input::Curve(strain, stress) => Some(Data::Arrays { name: format!("data {number}"), strain, stress }),
        Input::Direction(..) | Input::Columns(_) => None,
    };
    inputs.into_iter().zip(1..).filter_map(data).collect()
}

fn directions(inputs: Vec<Input>) -> Result<Directions> {
    let mut all = vec![];
    for input in inputs {
        if let Input::Direction(test, stress, r) = input {
            all.extend(Measurement::of_row(
                test.parse()?,
                [stress, r].map(|it| Some(it).filter(|it| !it.is_nan())),
            )?);
        }
    }
    Ok(Directions::Measured(all))
}

fn curve_options(keywords: &mut Keywords<'_>) -> Result<CurveOptions> {
    Ok(CurveOptions {
        measure: keywords.choice("measure")?,
        strain_column: keywords.text("strain_column")?,
        stress_column: keywords.text("stress_column")?,
        area: keywords.parsed("area", fit::area)?,
        diameter: keywords.parsed("diameter", fit::length)?,
        width: keywords.parsed("width", fit::length)?,
        thickness: keywords.parsed("thickness", fit::length)?,
        compression: keywords.flag("compression")?,
        gauge_length: keywords.parsed("gauge_length", fit::length)?,
        strain_unit: keywords.parsed("strain_unit", fit::unit)?,
        stress_unit: keywords.parsed("stress_unit", fit::unit)?,
    })
}

fn task(kind: &str, inputs: Vec<Input>, keywords: &mut Keywords<'_>) -> Result<Task> {
    Ok(match kind {
        "tension" => {
            let options = tension::Options {
                curves: curve_options(keywords)?,
                law: keywords.choice("law")?,
                interrupted: keywords.flag("interrupted")? == Some(true),
                neck: neck::Options {
                    taper: keywords.number("taper")?,
                    no_neck: keywords.flag("no_neck")? == Some(true),
                },
            };
            Task::Tension(curves(inputs), options)
        }
        "johnson-cook" => {
            let options = johnson_cook::Options {
                curves: curve_options(keywords)?,
                rates: keywords.list("rates", number)?,
                temperatures: keywords.list("temperatures", number)?,
                melting: keywords.number("melting")?,
                rho_c: keywords.number("rho_c")?,
                adiabatic_from: keywords.number("adiabatic_from")?,
                interrupted: keywords.flag("interrupted")? == Some(true),
            };
            Task::JohnsonCook(curves(inputs), options)
        }
        "cyclic" => {
            let backstresses = keywords.parsed("backstresses", |text| Ok(text.parse()?))?;
            let options = cyclic::Options {
                curves: curve_options(keywords)?,
                law: keywords.choice("law")?,
                backstresses,
            };
            Task::Cyclic(curves(inputs), options)
        }
        "rates" => {
            let (rates, interrupted) =
                (keywords.list("rates", number)?, keywords.flag("interrupted")? == Some(true));
            Task::Rates(
                curves(inputs),
                rates::Options { curves: curve_options(keywords)?, rates, interrupted },
            )
        }
        "creep" => {
            let options = creep::Options {
                law: keywords.choice("law")?,
                stresses: keywords.list("stresses", number)?,
                temperatures: keywords.list("temperatures", number)?,
                absolute_zero: keywords.number("absolute_zero")?,
            };
            let source = |(input, number)| match input {
                Input::File(path) => Ok(creep::Source::File(path)),
                Input::Columns(columns) => {
                    Ok(creep::Source::Columns(format!("data {number}"), columns.into_iter().collect()))
                }
                _ => bail!("a test of creep is a path, or a mapping from names to columns"),
            };
            Task::Creep(inputs.into_iter().zip(1..).map(source).collect::<Result<_>>()?, options)
        }
        "yield" => {
            let options = surface::Options {
                surface: keywords.choice("surface")?,
                exponent: keywords.number("exponent")?,
                r_weight: keywords.number("r_weight")?,
            };
            Task::Yield(directions(inputs)?, options)
        }
        "job" => {
            let [Input::File(path)] = &inputs[..] else { bail!("a job's plan is one file") };
            let options = job::Options { calculix: keywords.text("calculix")?, runs: keywords.text("runs")? };
            Task::Job(job::Plan::read(path)?, options)
        }
        _ => bail!("there is no fit \"{kind}\""),
    })
}

fn arguments(kind: &str, inputs: Vec<Input>, mut keywords: Keywords<'_>) -> Result<(Task, Given, Files)> {
    let task = task(kind, inputs, &mut keywords)?;
    let base =
        keywords.value("base")?.and_then(|base| Some(base.cast::<Material>().ok()?.get().definition.clone()));
    let given = Given {
        base_file: keywords.text("base")?.filter(|_| base.is_none()),
        base,
        young: keywords.number("young")?,
        poisson: keywords.number("poisson")?,
        fix: keywords.list("fix", name_and_value)?,
    };
    let no_plot = keywords.flag("no_plot")? == Some(true);
    let files = Files {
        material: keywords.text("output")?,
        residuals: keywords.text("residuals")?,
        plot: keywords.text("plot")?.filter(|_| !no_plot),
    };
    keywords.finish()?;
    Ok((task, given, files))
}

/// The material; each constant's name, value and standard error; and the residuals' columns.
type Fitted<'py> = (Material, Vec<(String, f64, f64)>, Bound<'py, PyDict>);

#[pyfunction(name = "fit")]
pub fn run<'py>(kind: &str, inputs: Vec<Input>, keywords: Bound<'py, PyDict>) -> Said<Fitted<'py>> {
    let py = keywords.py();
    let (task, given, files) = arguments(kind, inputs, Keywords::new(keywords)).map_err(refusal)?;
    let (fit, messages) = with_messages(py, || task.fit(&given, &files))?;
    let columns = PyDict::new(py);
    for (name, labels) in fit.residuals.labels {
        columns.set_item(name, labels)?;
    }
    for (name, numbers) in fit.residuals.numbers {
        columns.set_item(name, numbers.into_pyarray(py))?;
    }
    let constants = fit.parameters.into_iter().map(|it| (it.name, it.value, it.error.unwrap_or(0.0)));
    Ok(((Material::of(fit.definition).map_err(refusal)?, constants.collect(), columns), messages))
}
