//! `logplast flc`: a sheet's forming limit curve.

use std::path::PathBuf;

use anyhow::Result;
use logplast_lab::definition::Definition;
use logplast_lab::forming_limit::{self, Limit};
use logplast_lab::input::{rounded, shortest};
use logplast_lab::material_file;
use logplast_lab::output::{self, PlotOptions};
use logplast_lab::plot::{Chart, Series, svg};

/// Compute and draw a sheet's forming limit curve, after Marciniak and Kuczynski
///
/// The major strain is along x. The CSV has the logarithmic strains at which a groove necks, and the angle of its normal.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  logplast flc sheet.toml
  logplast flc sheet.toml --plane-strain-limit 0.18 --criterion limited.toml")]
pub struct Arguments {
    /// A material file, or a deck (.inp) with a logplast material
    file: PathBuf,
    #[command(flatten)]
    options: forming_limit::Options,
    /// Which of a deck's materials to take
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// Also write the material to this file, with the curve as its failure criterion
    #[arg(long, value_name = "FILE")]
    criterion: Option<PathBuf>,
    /// Write the CSV to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    plot: PlotOptions,
}

pub fn main(arguments: &Arguments) -> Result<()> {
    let (csv, criterion) = (arguments.output.as_deref(), arguments.criterion.as_deref());
    let plot = arguments.plot.path(output::companion(csv, &arguments.file, "-flc.svg"));
    output::check_targets(&[csv, criterion, plot.as_deref()], [&*arguments.file])?;
    let definition = Definition::load(&arguments.file, arguments.material.as_deref())?;
    let limits = forming_limit::curve(&definition, &arguments.options)?;

    let row = |it: &Limit| {
        [it.minor, it.major, it.angle].map(|value| shortest(rounded(value, 4) + 0.0)).join(",") + "\n"
    };
    output::emit(
        csv,
        ("minor,major,angle\n".to_owned() + &limits.iter().map(row).collect::<String>()).as_bytes(),
    )?;
    if let Some(path) = plot {
        let curve = Series::line("", limits.iter().map(|it| (it.minor, it.major)));
        let chart = Chart::new(
            &format!("{}: forming limits", definition.name),
            "minor strain",
            "major strain",
            vec![curve],
        );
        output::emit(Some(&path), svg(&[chart]).as_bytes())?;
    }
    if criterion.is_none() {
        return Ok(());
    }
    output::emit(
        criterion,
        material_file::write(&forming_limit::with_criterion(definition, &limits)).as_bytes(),
    )
}
