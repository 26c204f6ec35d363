//! A test's data, and what the user says of them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::columns::Measure;
use crate::input::parse_number;
use crate::input::table::Table;
use crate::input::units::{Unit, words};

/// One test.
pub enum Data {
    File(PathBuf),
    Arrays { name: String, strain: Vec<f64>, stress: Vec<f64> },
}

impl Data {
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => crate::fit::file_name(path),
            Self::Arrays { name, .. } => name.clone(),
        }
    }

    pub fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub(super) fn table(&self) -> Result<Table> {
        match self {
            Self::File(path) => Table::read_with_or_without_header(path),
            Self::Arrays { name, strain, stress } => {
                Table::of_arrays(name, &[("strain", strain), ("stress", stress)])
            }
        }
    }
}

#[derive(clap::Args, Default)]
pub struct CurveOptions {
    /// What the columns hold, where the file does not show it
    #[arg(long, value_enum)]
    pub measure: Option<Measure>,
    /// The name or the number of the column of strain or extension
    #[arg(long, value_name = "NAME")]
    pub strain_column: Option<String>,
    /// The name or the number of the column of stress or force
    #[arg(long, value_name = "NAME")]
    pub stress_column: Option<String>,
    /// The specimen's initial section in mm², or as in 0.2in2 [default: the file's]
    #[arg(long, value_parser = area)]
    pub area: Option<f64>,
    /// A round specimen's diameter in mm, or as in 0.25in [default: the file's]
    #[arg(long, value_name = "LENGTH", value_parser = length, conflicts_with_all = ["width", "thickness"])]
    pub diameter: Option<f64>,
    /// A flat specimen's width [default: the file's]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub width: Option<f64>,
    /// A flat specimen's thickness [default: the file's]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub thickness: Option<f64>,
    /// The length in mm that the strain or the extension belongs to, or as in 2in [default: the file's]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub gauge_length: Option<f64>,
    /// The unit of a strain or an extension whose column states none: %, mm/mm, mm, µm, m or in
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    pub strain_unit: Option<Unit>,
    /// The unit of a stress or a force whose column states none: MPa, ksi, N, kN or lbf
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    pub stress_unit: Option<Unit>,
    /// The test is one of compression; --compression=false says that it is not [default: by its signs and names]
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub compression: Option<bool>,
}

pub fn area(text: &str) -> Result<f64> {
    size(text, true)
}

pub fn length(text: &str) -> Result<f64> {
    size(text, false)
}

pub fn unit(text: &str) -> Result<Unit> {
    words(text).first().and_then(|word| Unit::named(word)).context("no such unit is known")
}

fn size(text: &str, is_area: bool) -> Result<f64> {
    let (number, unit) = text.split_at(text.find(['m', 'c', 'i']).unwrap_or(text.len()));
    let factor = match (Unit::named(unit), is_area) {
        _ if unit.is_empty() => 1.0,
        (Some(Unit::Area(size)), true) | (Some(Unit::Length(size)), false) => size,
        _ => bail!("\"{unit}\" is no unit of {}", if is_area { "area" } else { "length" }),
    };
    Ok(factor
        * parse_number(number.trim()).filter(|&number| number > 0.0).context("give a number above 0")?)
}
