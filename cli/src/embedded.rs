//! The verbs' work without their files, for the Python package.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, anyhow};
use clap::{Parser, ValueEnum};

pub use crate::definition::Definition;
use crate::driver::column_names;
use crate::experiment::{Conditions, drive};
use crate::history::History;
use crate::material_file;
pub use crate::messages::keeping_messages;
use crate::verbs::{card, fit};

/// Numbers under their names.
pub type Columns = Vec<(String, Vec<f64>)>;

/// The text of a material file, which errors call `laws`.
pub fn parse(text: &str) -> Result<Definition> {
    material_file::parse(text, Path::new("laws"))
}

/// What `logplast card` prints.
pub fn card(definition: Definition, host: &str, plane_stress: bool) -> Result<String> {
    let target = card::Target::from_str(host, true).map_err(|_| {
        anyhow!("host is \"{host}\", but must be calculix, abaqus, explicit, c, fortran or toml")
    })?;
    card::text(definition, target, plane_stress)
}

/// What `logplast run --history` writes.
pub fn run(definition: Definition, history: Columns, length: Option<f64>) -> Result<Columns> {
    let (targets, conditions) = (
        History::new(history)?.targets(&definition)?,
        Conditions { temperature: None, length, controls_error: true },
    );
    let mut columns: Columns =
        column_names(&definition.material()?).into_iter().map(|name| (name, vec![])).collect();
    for row in drive(&definition, targets, conditions, |row| format!("row {row}"))? {
        columns.iter_mut().zip(row.values()).for_each(|(column, value)| column.1.push(value));
    }
    Ok(columns)
}

/// The material that `logplast fit` finds with these arguments.
pub fn fit(arguments: Vec<OsString>) -> Result<Definition> {
    #[derive(Parser)]
    #[command(name = "fit", no_binary_name = true)]
    struct Line {
        #[command(flatten)]
        arguments: fit::Arguments,
    }
    let line = Line::try_parse_from(arguments).map_err(|error| {
        let text = error.to_string();
        let cause =
            text.split("\nUsage:").next().and_then(|it| it.split("\nFor more").next()).unwrap_or_default();
        anyhow!("{}", cause.trim().trim_start_matches("error: "))
    })?;
    fit::material(&line.arguments)
}
