//! `logplast run`: a test of one material point.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use nalgebra::Matrix3;

use logplast_lab::definition::Definition;
use logplast_lab::input::table::Table;
use logplast_lab::material_file;
use logplast_lab::output::{self, PlotOptions};
use logplast_lab::plot::{Chart, Series, svg};
use logplast_lab::point::driver::{COMPONENTS, Control, Loading, Row, Target, column_names};
use logplast_lab::point::experiment::{Conditions, drive};
use logplast_lab::point::history;

/// Drive a material point through a test, and write its curve as CSV and SVG
///
/// Strains are logarithmic and stresses are Cauchy's, both as tensor components in the axes of the test.
/// With no material, this runs the three cyclic tests of Latorre and Montáns.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  logplast run
  logplast run sheet.toml --angle 45 --strain 0.2 -o diagonal.csv
  logplast run steel.toml --test cyclic --strain 0.01 --cycles 5
  logplast run hot.toml --rate 1000 --temperature 400
  logplast run steel.toml --history path.csv")]
pub struct Arguments {
    /// A material file, or a deck (.inp) with a logplast material
    file: Option<PathBuf>,
    /// The test
    #[arg(long, value_enum, default_value = "uniaxial", requires = "file")]
    test: Test,
    /// The final strain, the amplitude of a cycle, or the amount of shear
    #[arg(long, default_value = "0.1", allow_negative_numbers = true, requires = "file")]
    strain: f64,
    /// The angle from the material's x axis to the test's, about z, in degrees
    #[arg(long, default_value = "0", allow_negative_numbers = true, requires = "file")]
    angle: f64,
    /// s22/s11 in the biaxial test
    #[arg(long, default_value = "1", allow_negative_numbers = true, requires = "file")]
    ratio: f64,
    /// The full cycles after the first loading
    #[arg(long, default_value = "2", requires = "file")]
    cycles: u16,
    /// The strain rate
    #[arg(long, default_value = "0.001", requires = "file")]
    rate: f64,
    /// The temperature at which the specimen starts, free of stress [default: the material's coldest]
    #[arg(long, allow_negative_numbers = true, requires = "file")]
    temperature: Option<f64>,
    /// The length of the element, over which a failing point softens [default: 1]
    #[arg(long, requires = "file")]
    length: Option<f64>,
    /// So many equal increments from zero to --strain [default: 200 rows, with increments sized by their error]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    steps: Option<u32>,
    /// Follow a CSV file with columns among e11…e23, s11…s23, time and temperature, or F11…F33
    #[arg(long, value_name = "FILE", requires = "file", conflicts_with_all = ["test", "strain", "ratio", "cycles", "rate", "steps"])]
    history: Option<PathBuf>,
    /// Which of a deck's materials to take
    #[arg(long, value_name = "NAME", requires = "file")]
    material: Option<String>,
    /// Write the CSV to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    plot: PlotOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Test {
    /// e11 is prescribed, and all other stresses vanish
    Uniaxial,
    /// The same with s22 = ratio × s11
    Biaxial,
    /// The same with e22 = 0
    PlaneStrain,
    /// Simple shear: F12 is prescribed, and the rest of F is the identity
    Shear,
    /// Uniaxial, between ±strain
    Cyclic,
}

const MOST_ROWS: u64 = 10_000_000;

pub fn main(arguments: &Arguments) -> Result<()> {
    let output = arguments.output.as_deref();
    let plot = arguments.plot.path(output::companion(
        output,
        arguments.file.as_deref().unwrap_or(Path::new("paper")),
        ".svg",
    ));
    output::check_targets(
        &[output, plot.as_deref()],
        arguments.file.iter().chain(&arguments.history).map(|path| &**path),
    )?;
    let numbers = [
        arguments.strain,
        arguments.angle,
        arguments.ratio,
        arguments.rate,
        arguments.temperature.unwrap_or(0.0),
    ];
    ensure!(
        numbers.iter().all(|number| number.is_finite()) && arguments.rate > 0.0,
        "the numbers must be finite, and --rate above 0"
    );

    let (csv, chart) = match &arguments.file {
        Some(file) => one_test(
            arguments,
            Definition::load(file, arguments.material.as_deref())?.at_angle(arguments.angle),
        )?,
        None => papers_example(arguments)?,
    };
    output::emit(output, csv.as_bytes())?;
    plot.map_or(Ok(()), |path| output::emit(Some(&path), svg(&[chart]).as_bytes()))
}

/// The targets of a built-in test along an axis.
fn program(arguments: &Arguments, test: Test, axis: usize, strain: f64, cycles: u16) -> Result<Vec<Target>> {
    let mut controls = [Control::Stress; 6];
    controls[axis] = Control::Strain;
    match test {
        Test::Biaxial => controls[1] = Control::Ratio(arguments.ratio),
        Test::PlaneStrain => controls[1] = Control::Strain,
        _ => {}
    }
    let (steps, quarters) = (
        u64::from(arguments.steps.unwrap_or(200)),
        if test == Test::Cyclic { 1 + 4 * u64::from(cycles) } else { 1 },
    );
    ensure!(steps * quarters <= MOST_ROWS, "that is more than {MOST_ROWS} increments");
    let target = |step: u64| {
        let phase = ((step + steps) % (4 * steps)) as f64 / steps as f64;
        let value = strain * (1.0 - (phase - 2.0).abs());
        let loading = match test {
            Test::Shear => Loading::Gradient(Matrix3::new(1.0, value, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)),
            _ => Loading::Mixed(controls, std::array::from_fn(|a| if a == axis { value } else { 0.0 })),
        };
        Target {
            time: step as f64 / steps as f64 * strain.abs() / arguments.rate,
            temperature: None,
            loading,
        }
    };
    Ok((0..=steps * quarters).map(target).collect())
}

impl Arguments {
    fn conditions(&self) -> Conditions<'_> {
        Conditions {
            temperature: self.temperature,
            length: self.length,
            controls_error: self.steps.is_none(),
            state: None,
        }
    }
}

fn write_rows(csv: &mut String, prefix: &str, rows: &[Row]) {
    for row in rows {
        let cell = |value: f64| if value == 0.0 { "0".to_owned() } else { format!("{value:.9e}") };
        let _ = writeln!(csv, "{prefix}{}", row.values().map(cell).collect::<Vec<_>>().join(","));
    }
}

fn one_test(arguments: &Arguments, definition: Definition) -> Result<(String, Chart)> {
    let rows = if let Some(path) = &arguments.history {
        let table = Table::read(path)?;
        let targets = history::read(&table)?.targets(&definition).with_context(|| table.header_place())?;
        drive(&definition, targets, arguments.conditions(), |row| table.place(row))?
    } else {
        let targets = program(arguments, arguments.test, 0, arguments.strain, arguments.cycles)?;
        drive(&definition, targets, arguments.conditions(), |step| format!("increment {step}"))?
    };
    let mut csv = column_names(&definition.material()?).join(",") + "\n";
    write_rows(&mut csv, "", &rows);

    // The components that carry stress, each against the strain that changes most.
    let peak = |value: &dyn Fn(&Row) -> f64| rows.iter().map(|row| value(row).abs()).fold(0.0, f64::max);
    let (strains, stresses): ([f64; 6], [f64; 6]) = (
        std::array::from_fn(|a| peak(&|row| row.strain[a])),
        std::array::from_fn(|a| peak(&|row| row.stress[a])),
    );
    let loaded: Vec<_> =
        (0..6).filter(|&a| stresses[a] > 1e-6 * stresses.into_iter().fold(0.0, f64::max)).collect();
    let lead = loaded
        .iter()
        .copied()
        .rev()
        .max_by(|&a, &b| (strains[a] * stresses[a]).total_cmp(&(strains[b] * stresses[b])))
        .unwrap_or(0);
    let series = loaded.iter().map(|&a| {
        Series::line(&format!("s{}", COMPONENTS[a]), rows.iter().map(|row| (row.strain[lead], row.stress[a])))
    });
    let stress = if let [only] = loaded[..] {
        format!("Cauchy stress s{}", COMPONENTS[only])
    } else {
        "Cauchy stress".to_owned()
    };
    Ok((
        csv,
        Chart::new(
            &definition.name,
            &format!("logarithmic strain e{}", COMPONENTS[lead]),
            &stress,
            series.collect(),
        ),
    ))
}

fn papers_example(arguments: &Arguments) -> Result<(String, Chart)> {
    let definition = material_file::parse(include_str!("paper.toml"), Path::new("paper.toml"))?;
    let (mut csv, mut series) =
        (format!("axis,{}\n", column_names(&definition.material()?).join(",")), vec![]);
    for axis in 0..3 {
        let targets = program(arguments, Test::Cyclic, axis, 1.5, 1)?;
        let rows = drive(&definition, targets, arguments.conditions(), |step| format!("increment {step}"))?;
        write_rows(&mut csv, &format!("{},", axis + 1), &rows);
        series.push(Series::line(
            &format!("axis {}", axis + 1),
            rows.iter().map(|row| (row.strain[axis], row.stress[axis])),
        ));
    }
    Ok((
        csv,
        Chart::new("The example of Latorre and Montáns", "logarithmic strain", "Cauchy stress (MPa)", series),
    ))
}
