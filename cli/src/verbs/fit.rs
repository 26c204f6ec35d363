//! `logplast fit`: constants from measurements.

use std::path::PathBuf;

use anyhow::Result;
use logplast_lab::fit::surface::{self, Directions};
use logplast_lab::fit::{Data, Files, Given, Task, creep, cyclic, job, johnson_cook, rates, tension};
use logplast_lab::output::{self, PlotOptions};

/// Fit hardening, a yield surface, backstresses or creep to test data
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
    given: Given,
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
    /// Fit a hardening law to tests in tension or compression, as the machine has written them
    #[command(after_help = "Examples:
  logplast fit tension test.xlsx -o steel.toml
  logplast fit tension a.csv b.csv --area 20 --gauge-length 50 --law swift-voce")]
    Tension(Curves<tension::Options>),
    /// Fit Johnson-Cook's law to tension tests at several rates and temperatures
    ///
    /// The lowest rate is the reference rate, and the lowest temperature the transition temperature.
    #[command(after_help = "Example:
  logplast fit johnson-cook slow.csv fast.csv hot.csv --rates 0.001,1000,0.001 --temperatures 20,20,500 --melting 1500")]
    JohnsonCook(Curves<johnson_cook::Options>),
    /// Make a hardening table for each rate, from tension tests at those rates
    #[command(after_help = "Example:
  logplast fit rates slow.csv medium.csv fast.csv --rates 0.001,1,1000 -o steel.toml")]
    Rates(Curves<rates::Options>),
    /// Fit a law of creep to tests of creep or relaxation, at several stresses and temperatures
    #[command(after_help = "Example:
  logplast fit creep a.csv b.csv c.csv --stresses 80,120,80 --temperatures 550,550,600 --base steel.toml -o hot.toml")]
    Creep {
        /// Tables with the time, and the strain under a held stress or the stress under a held strain
        #[arg(required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        options: creep::Options,
    },
    /// Fit Hill, Yld89, Yld2000-2d or Yld2004-18p to yield stresses and r-values
    ///
    /// The hardening of --base stands for tension at 0°, so the stresses count relative to that test.
    #[command(after_help = "Example:
  logplast fit yield directions.csv --surface yld2000 --base hardening.toml -o sheet.toml")]
    Yield {
        /// A CSV file with the columns angle (degrees, biaxial, thickness, shear, shear13 or shear23), stress and r; cells may be empty
        file: PathBuf,
        #[command(flatten)]
        options: surface::Options,
    },
    /// Fit Chaboche's or Yoshida and Uemori's law to cyclic curves that start from the virgin state
    #[command(after_help = "Example:
  logplast fit cyclic loops.csv --backstresses 2 --fix Q=0 --fix b=0 -o steel.toml")]
    Cyclic(Curves<cyclic::Options>),
    /// Fit any constants so that your own CalculiX decks give measured curves of force and displacement
    ///
    /// Without [constants] it only sets the jobs beside the tests.
    #[command(after_help = r#"Example:
  logplast fit job tests.toml -o better.toml

where tests.toml has

  material = "steel.toml"
  [constants]
  voce.H = [0, 500]
  [[test]]
  deck = "bar.inp"
  data = "bar.csv"
  force = { set = "END", direction = 2, factor = 180 }
  displacement = { set = "END", direction = 2, factor = 2 }"#)]
    Job {
        /// A TOML file that names the material, the constants with their bounds, and each test's deck and data
        file: PathBuf,
        #[command(flatten)]
        options: job::Options,
    },
}

#[derive(clap::Args)]
struct Curves<Options: clap::Args> {
    /// Text files or spreadsheets, with a strain or an extension, and a stress or a force
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl<Options: clap::Args> Curves<Options> {
    /// The task, and the file that outputs are named after.
    fn task(self, kind: fn(Vec<Data>, Options) -> Task) -> (PathBuf, Task) {
        (self.files[0].clone(), kind(self.files.into_iter().map(Data::File).collect(), self.options))
    }
}

pub fn main(Arguments { kind, given, output, residuals, plot }: Arguments) -> Result<()> {
    let (first, task) = match kind {
        Kind::Tension(curves) => curves.task(Task::Tension),
        Kind::JohnsonCook(curves) => curves.task(Task::JohnsonCook),
        Kind::Rates(curves) => curves.task(Task::Rates),
        Kind::Creep { files, options } => {
            (files[0].clone(), Task::Creep(files.into_iter().map(creep::Source::File).collect(), options))
        }
        Kind::Cyclic(curves) => curves.task(Task::Cyclic),
        Kind::Yield { file, options } => (file.clone(), Task::Yield(Directions::File(file), options)),
        Kind::Job { file, options } => (file.clone(), Task::Job(job::Plan::read(&file)?, options)),
    };
    let companion = |ending| output::companion(output.as_deref(), &first, ending);
    let files = Files {
        residuals: residuals.or(Some(companion("-residuals.csv"))),
        plot: plot.path(companion("-fit.svg")),
        material: output,
    };
    let fit = task.fit(&given, &files)?;
    if files.material.is_none() { output::emit(None, fit.material_file().as_bytes()) } else { Ok(()) }
}
