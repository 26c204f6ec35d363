//! `logplast fit`: constants from measurements.

mod curve;
mod cyclic;
mod least_squares;
mod residuals;
mod surface;
mod tension;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::definition::Definition;
use crate::input::{parse_number, rounded, shortest};
use crate::material_file;
use crate::output::{self, PlotOptions};
use crate::plot::{Chart, svg};
use least_squares::Parameter;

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
    Yield(surface::Arguments),
    Cyclic(cyclic::Arguments),
}

#[derive(clap::Args)]
struct Shared {
    /// A material file whose other laws are kept
    #[arg(long, value_name = "FILE", global = true)]
    base: Option<PathBuf>,
    /// Young's modulus [default: that of --base, or else from the data]
    #[arg(long, value_name = "E", global = true)]
    young: Option<f64>,
    /// Poisson's ratio, which these tests do not measure [default: that of --base, or else 0.3]
    #[arg(long, value_name = "NU", global = true, allow_negative_numbers = true)]
    poisson: Option<f64>,
    /// Hold a constant at a value, as in --fix H=0
    #[arg(long, value_name = "NAME=VALUE", global = true, value_parser = name_and_value)]
    fix: Vec<(String, f64)>,
}

fn name_and_value(text: &str) -> Result<(String, f64)> {
    let pair = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().to_owned(), parse_number(value.trim())?)));
    pair.context("write a name, = and a number, as in H=0")
}

/// What is known before the fit.
struct Known {
    base: Definition,
    /// Along x.
    young: Option<f64>,
    poisson: f64,
    fixed: Vec<(String, f64)>,
}

impl Known {
    fn new(shared: &Shared) -> Result<Self> {
        let mut base =
            shared.base.as_ref().map_or(Ok(Definition::default()), |path| Definition::load(path, None))?;
        let base_young = shared.base.as_ref().map(|_| young_along_x(&base)).transpose()?;
        let poisson = shared.poisson.or(base.get(101).map(|values| values[1])).unwrap_or(0.3);
        if shared.young.is_some() || shared.poisson.is_some() {
            base.remove(|tag| tag <= 104);
        }
        let young = shared.young.or(base_young);
        logplast::Material::new(&[101.0, young.unwrap_or(1.0), poisson]).context("--young or --poisson")?;
        Ok(Self { base, young, poisson, fixed: shared.fix.clone() })
    }

    /// The base with the fitted blocks in place of those that `replaced` names.
    fn material(&self, young: f64, replaced: impl Fn(u16) -> bool, fitted: &[(u16, &[f64])]) -> Definition {
        let mut definition = self.base.clone();
        definition.remove(replaced);
        if definition.blocks.iter().all(|entry| entry.0.tag > 104) {
            definition.push(101, &[young, self.poisson]);
        }
        fitted.iter().for_each(|(tag, values)| definition.push(*tag, values));
        definition.blocks.sort_by_key(|entry| entry.0.tag);
        definition
    }

    /// Curves are fitted as those of von Mises with no other law, whatever the base adds.
    fn warn_of_base(&self, replaced: impl Fn(u16) -> bool) {
        let alters_tension =
            |tag: u16| matches!(tag, 110 | 202 | 203 | 205..=210 | 401 | 501 | 801) && !replaced(tag);
        for (block, _) in self.base.blocks.iter().filter(|entry| alters_tension(entry.0.tag)) {
            eprintln!("note: the fit leaves out the base's {block}; compare `logplast run` with the data");
        }
    }
}

fn young_along_x(definition: &Definition) -> Result<f64> {
    let mut elastic = definition.clone();
    elastic.remove(|tag| tag > 104 && tag != 701);
    let stiffness = crate::driver::elastic_moduli(&elastic.material()?)?;
    Ok(stiffness.try_inverse().context("the stiffness is singular")?[(0, 0)].recip())
}

struct Fit {
    definition: Definition,
    parameters: Vec<Parameter>,
    /// Lines for the user about the residuals.
    summary: Vec<String>,
    residuals: Vec<u8>,
    charts: Vec<Chart>,
    /// The likely cause, if it is plainly bad.
    failure: Option<String>,
}

pub fn main(arguments: &Arguments) -> Result<()> {
    let data: Vec<&Path> = match &arguments.kind {
        Kind::Tension(tension::Arguments { curves, .. }) | Kind::Cyclic(cyclic::Arguments { curves, .. }) => {
            curves.files.iter().map(|file| &**file).collect()
        }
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
