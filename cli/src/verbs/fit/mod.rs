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

use crate::input::{rounded, shortest};
use crate::material_file;
use crate::output::{self, PlotOptions};
use crate::plot::svg;
use known::{Known, Shared};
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

pub fn main(arguments: &Arguments) -> Result<()> {
    let data: Vec<&Path> = match &arguments.kind {
        Kind::Tension(tension::Arguments { curves, .. })
        | Kind::JohnsonCook(johnson_cook::Arguments { curves, .. })
        | Kind::Cyclic(cyclic::Arguments { curves, .. }) => curves.files.iter().map(|file| &**file).collect(),
        Kind::Yield(own) => vec![&own.file],
    };
    let output = arguments.output.as_deref();
    let plot = arguments.plot.path(output::companion(output, data[0], "-fit.svg"));
    let residuals =
        arguments.residuals.clone().unwrap_or(output::companion(output, data[0], "-residuals.csv"));
    output::check_targets(
        &[output, Some(&residuals), plot.as_deref()],
        data.iter().copied().chain(arguments.shared.base.as_deref()),
    )?;

    let known = Known::new(&arguments.shared)?;
    let mut fit = match &arguments.kind {
        Kind::Tension(own) => tension::fit(own, &known)?,
        Kind::JohnsonCook(own) => johnson_cook::fit(own, &known)?,
        Kind::Yield(own) => surface::fit(own, &known)?,
        Kind::Cyclic(own) => cyclic::fit(own, &known)?,
    };
    fit.definition.material().context("the fit ended at constants that are no material")?;

    let name = |path: &&Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let source = format!("Fitted to {}.", data.iter().map(name).collect::<Vec<_>>().join(", "));
    fit.definition.name =
        output.unwrap_or(data[0]).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    fit.definition.source = format!("{} {source}", fit.definition.source).trim().to_owned();
    let loose: Vec<_> = fit
        .parameters
        .iter()
        .filter(|parameter| parameter.is_loose())
        .map(|parameter| &*parameter.name)
        .collect();
    let mut text = material_file::write(&fit.definition);

    for Parameter { name, value, error, .. } in &fit.parameters {
        let error = error
            .filter(|error| !error.is_nan())
            .map_or("(held)".to_owned(), |error| format!("± {}", shortest(rounded(error, 2))));
        eprintln!("{name:>8} = {} {error}", shortest(*value));
    }
    fit.summary.iter().for_each(|line| eprintln!("{line}"));
    if arguments.shared.poisson.is_none() && arguments.shared.base.is_none() {
        eprintln!("note: these data do not fix Poisson's ratio; it is set to 0.3 (--poisson)");
    }
    if let Some(cause) = fit.failure {
        plot.map_or(Ok(()), |path| output::emit(Some(&path), svg(&fit.charts).as_bytes()))?;
        anyhow::bail!("{cause}. No material is written");
    }
    if !loose.is_empty() {
        eprintln!(
            "warning: the data cannot fix {}; add data, hold a constant with --fix, or take a simpler law",
            loose.join(", ")
        );
        text = format!("# The data cannot fix {}.\n{text}", loose.join(", "));
    }
    output::emit(Some(&residuals), &fit.residuals)?;
    plot.map_or(Ok(()), |path| output::emit(Some(&path), svg(&fit.charts).as_bytes()))?;
    output::emit(output, text.as_bytes())
}
