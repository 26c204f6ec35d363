//! Constants from measurements.

mod costly;
pub mod creep;
mod curve;
pub mod cyclic;
mod isochoric;
pub mod job;
mod known;
mod least_squares;
pub mod neck;
mod residuals;
pub mod surface;
pub mod tension;
mod uniaxial;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::definition::Definition;
use crate::input::{rounded, shortest};
use crate::messages::say;
use crate::plot::{Chart, svg};
use crate::{material_file, output};
pub use curve::options::{CurveOptions, Data, area, length, unit};
use known::Known;
pub use known::{Given, name_and_value};
pub use least_squares::Parameter;
pub use residuals::Columns;
pub use tension::{johnson_cook, rates};

/// What is fitted, and to what.
pub enum Task {
    Tension(Vec<Data>, tension::Options),
    JohnsonCook(Vec<Data>, johnson_cook::Options),
    Rates(Vec<Data>, rates::Options),
    Creep(Vec<creep::Source>, creep::Options),
    Cyclic(Vec<Data>, cyclic::Options),
    Yield(surface::Directions, surface::Options),
    Job(job::Plan, job::Options),
}

/// The files to write.
#[derive(Default)]
pub struct Files {
    pub material: Option<PathBuf>,
    pub residuals: Option<PathBuf>,
    pub plot: Option<PathBuf>,
}

pub struct Fit {
    pub definition: Definition,
    pub parameters: Vec<Parameter>,
    pub residuals: Columns,
    pub charts: Vec<Chart>,
    /// Lines for the user, after the constants.
    summary: Vec<String>,
    /// The likely cause, if the law misses the data.
    failure: Option<String>,
}

impl Task {
    /// Each set of data's name, with its file if it has one.
    fn sources(&self) -> Vec<(String, Option<&Path>)> {
        match self {
            Self::Tension(data, _)
            | Self::JohnsonCook(data, _)
            | Self::Rates(data, _)
            | Self::Cyclic(data, _) => data.iter().map(|it| (it.name(), it.file())).collect(),
            Self::Creep(sources, _) => sources.iter().map(creep::Source::name_and_file).collect(),
            Self::Yield(surface::Directions::File(path), _) => vec![(file_name(path), Some(path))],
            Self::Yield(..) => vec![("data 1".to_owned(), None)],
            Self::Job(plan, _) => {
                plan.tests.iter().map(|it| (file_name(&it.data), Some(&*it.data))).collect()
            }
        }
    }

    /// Reports on the way. A law that misses its data is an error, and only its plot is written.
    pub fn fit(&self, given: &Given, files: &Files) -> Result<Fit> {
        let sources = self.sources();
        let first = sources.first().context("there are no data")?;
        let mut inputs: Vec<_> =
            sources.iter().filter_map(|source| source.1).chain(given.base_file.as_deref()).collect();
        if let Self::Job(plan, _) = self {
            inputs.extend(plan.inputs());
        }
        output::check_targets(
            &[&files.material, &files.residuals, &files.plot].map(Option::as_deref),
            inputs,
        )?;

        let known = || Known::new(given);
        let mut fit = match self {
            Self::Tension(data, options) => tension::fit(data, options, &known()?)?,
            Self::JohnsonCook(data, options) => johnson_cook::fit(data, options, &known()?)?,
            Self::Rates(data, options) => rates::fit(data, options, &known()?)?,
            Self::Creep(sources, options) => creep::fit(sources, options, &known()?)?,
            Self::Cyclic(data, options) => cyclic::fit(data, options, &known()?)?,
            Self::Yield(directions, options) => surface::fit(directions, options, &known()?)?,
            Self::Job(plan, options) => job::fit(plan, options, given)?,
        };
        fit.definition.material().context("the fit ended at constants that are no material")?;

        let names: Vec<_> = sources.iter().map(|source| &*source.0).collect();
        let namesake = files.material.as_deref().unwrap_or(Path::new(&first.0));
        fit.definition.name = namesake.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        fit.definition.source =
            format!("{} Fitted to {}.", fit.definition.source, names.join(", ")).trim().to_owned();
        let has_base = given.base.is_some() || given.base_file.is_some() || matches!(self, Self::Job(..));
        fit.summary.extend(
            (given.poisson.is_none() && !has_base).then(|| {
                "note: these data do not fix Poisson's ratio; it is set to 0.3 (--poisson)".to_owned()
            }),
        );
        fit.report();
        fit.write(files)?;
        Ok(fit)
    }
}

/// An option's number for each file, from one for each or one for all.
fn each_file(option: &str, given: &[f64], count: usize) -> Result<Vec<f64>> {
    ensure!(
        given.len() == 1 || given.len() == count,
        "--{option} has {} numbers for {count} files",
        given.len()
    );
    ensure!(given.iter().all(|value| value.is_finite()), "--{option} must be finite");
    Ok(given.iter().copied().cycle().take(count).collect())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Fit {
    /// The constants that the data cannot fix, if there are any.
    fn loose(&self) -> Option<String> {
        let names: Vec<_> = self.parameters.iter().filter(|it| it.is_loose()).map(|it| &*it.name).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }

    pub fn material_file(&self) -> String {
        let remark = self.loose().map_or(String::new(), |names| format!("# The data cannot fix {names}.\n"));
        remark + &material_file::write(&self.definition)
    }

    fn report(&self) {
        for Parameter { name, value, error, .. } in &self.parameters {
            let error = match error {
                None => "(held)".to_owned(),
                Some(error) if error.is_finite() => format!("± {}", shortest(rounded(*error, 2))),
                Some(_) => "(of unknown error)".to_owned(),
            };
            say!("{name:>8} = {} {error}", shortest(*value));
        }
        self.summary.iter().for_each(|line| say!("{line}"));
        if let Some(names) = self.loose().filter(|_| self.failure.is_none()) {
            say!(
                "warning: the data cannot fix {names}; add data, hold a constant with --fix, or take a simpler law"
            );
        }
    }

    fn write(&self, files: &Files) -> Result<()> {
        if let Some(path) = &files.plot {
            output::emit(Some(path), svg(&self.charts).as_bytes())?;
        }
        if let Some(cause) = &self.failure {
            bail!("{cause}. No material is written");
        }
        if let Some(path) = &files.residuals {
            output::emit(Some(path), &self.residuals.csv()?)?;
        }
        files
            .material
            .as_ref()
            .map_or(Ok(()), |path| output::emit(Some(path), self.material_file().as_bytes()))
    }
}
