//! `logplast fit`: constants from measurements.

mod curve;
mod cyclic;
mod known;
mod least_squares;
mod residuals;
mod surface;
mod tension;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::definition::Definition;
use crate::input::{rounded, shortest};
use crate::material_file;
use crate::messages::say;
use crate::output::{self, PlotOptions};
use crate::plot::svg;
use known::{Fit, Known, Shared};
use least_squares::Parameter;
use tension::johnson_cook;

/// Fit hardening, a yield surface or backstresses to test data
///
/// Writes a material file, the residuals, and a plot of fit against data. Stresses keep the data's unit;
/// those from a force are in MPa.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  logplast fit tension test.csv -o steel.toml
  logplast fit yield directions.csv --surface yld2000 --base steel.toml -o sheet.toml
  logplast fit cyclic loops.csv --backstresses 2 -o cyclic.toml")]
pub struct Arguments {
    #[command(subcommand)]
    kind: Kind,
    #[command(flatten)]
    shared: Shared,
    /// Write the material file here, not to standard output
    #[arg(short, long, value_name = "FILE", global = true)]
    output: Option<PathBuf>,
    /// Where to write the residuals [default: named after the output, or else the input]
    #[arg(long, value_name = "FILE", global = true)]
    residuals: Option<PathBuf>,
    #[command(flatten)]
    plot: PlotOptions,
}

#[derive(clap::Subcommand)]
enum Kind {
    Tension(tension::Arguments),
    JohnsonCook(johnson_cook::Arguments),
    Yield(surface::Arguments),
    Cyclic(cyclic::Arguments),
}

impl Arguments {
    fn data(&self) -> Vec<&Path> {
        match &self.kind {
            Kind::Tension(tension::Arguments { curves, .. })
            | Kind::JohnsonCook(johnson_cook::Arguments { curves, .. })
            | Kind::Cyclic(cyclic::Arguments { curves, .. }) => {
                curves.files.iter().map(|file| &**file).collect()
            }
            Kind::Yield(own) => vec![&own.file],
        }
    }
}

pub fn main(arguments: &Arguments) -> Result<()> {
    let (data, output) = (arguments.data(), arguments.output.as_deref());
    let plot = arguments.plot.path(output::companion(output, data[0], "-fit.svg"));
    let residuals =
        arguments.residuals.clone().unwrap_or(output::companion(output, data[0], "-residuals.csv"));
    output::check_targets(
        &[output, Some(&residuals), plot.as_deref()],
        data.iter().copied().chain(arguments.shared.base.as_deref()),
    )?;

    let fit = fit_and_report(arguments)?;
    let write_plot = || plot.map_or(Ok(()), |path| output::emit(Some(&path), svg(&fit.charts).as_bytes()));
    if let Some(cause) = &fit.failure {
        write_plot()?;
        anyhow::bail!("{cause}. No material is written");
    }
    let remark = fit.loose().map_or(String::new(), |names| format!("# The data cannot fix {names}.\n"));
    output::emit(Some(&residuals), &fit.residuals)?;
    write_plot()?;
    output::emit(output, (remark + &material_file::write(&fit.definition)).as_bytes())
}

/// The fitted material, with no file written.
pub fn material(arguments: &Arguments) -> Result<Definition> {
    let Fit { definition, failure, .. } = fit_and_report(arguments)?;
    failure.map_or(Ok(definition), |cause| Err(anyhow::anyhow!(cause)))
}

fn fit_and_report(arguments: &Arguments) -> Result<Fit> {
    let (known, data) = (Known::new(&arguments.shared)?, arguments.data());
    let mut fit = match &arguments.kind {
        Kind::Tension(own) => tension::fit(own, &known)?,
        Kind::JohnsonCook(own) => johnson_cook::fit(own, &known)?,
        Kind::Yield(own) => surface::fit(own, &known)?,
        Kind::Cyclic(own) => cyclic::fit(own, &known)?,
    };
    fit.definition.material().context("the fit ended at constants that are no material")?;

    let name = |path: &&Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let source = format!("Fitted to {}.", data.iter().map(name).collect::<Vec<_>>().join(", "));
    let namesake = arguments.output.as_deref().unwrap_or(data[0]);
    fit.definition.name = namesake.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    fit.definition.source = format!("{} {source}", fit.definition.source).trim().to_owned();

    for Parameter { name, value, error, .. } in &fit.parameters {
        let error = error
            .filter(|error| !error.is_nan())
            .map_or("(held)".to_owned(), |error| format!("± {}", shortest(rounded(error, 2))));
        say!("{name:>8} = {} {error}", shortest(*value));
    }
    fit.summary.iter().for_each(|line| say!("{line}"));
    if arguments.shared.poisson.is_none() && arguments.shared.base.is_none() {
        say!("note: these data do not fix Poisson's ratio; it is set to 0.3 (--poisson)");
    }
    if let Some(names) = fit.loose().filter(|_| fit.failure.is_none()) {
        say!(
            "warning: the data cannot fix {names}; add data, hold a constant with --fix, or take a simpler law"
        );
    }
    Ok(fit)
}
