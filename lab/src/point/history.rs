//! A loading history from a table: columns e11 … e23 and s11 … s23, or F11 … F33, with time and temperature.

use anyhow::{Context, Result, bail, ensure};
use nalgebra::Matrix3;

use crate::definition::Definition;
use crate::input::suggestion;
use crate::input::table::{Column, Table};
use crate::messages::say;
use crate::point::driver::{COMPONENTS, Control, Loading, Target};

/// A column's name without its unit. "strain" and "stress" are the 11 components.
fn key(column: &Column) -> String {
    let component = COMPONENTS.into_iter().find(|component| column.says(&[component])).unwrap_or("11");
    match column.words.first().and_then(|word| word.split('/').next()) {
        _ if column.says(&["strain"]) => format!("e{component}"),
        _ if column.says(&["stress"]) => format!("s{component}"),
        first => first.unwrap_or_default().to_owned(),
    }
}

fn entries_of_f() -> impl Iterator<Item = String> {
    (0..9).map(|at| format!("f{}{}", at / 3 + 1, at % 3 + 1))
}

fn known_keys() -> Vec<String> {
    let tensors =
        ["e", "s"].into_iter().flat_map(|kind| COMPONENTS.map(|component| format!("{kind}{component}")));
    tensors.chain(entries_of_f()).chain(["time", "temperature"].map(String::from)).collect()
}

fn check_key(key: &str, name: &str) -> Result<()> {
    let known = known_keys();
    let hints = known.iter().map(|it| &**it).chain(["strain", "stress"]);
    ensure!(known.iter().any(|it| it == key), "the column \"{name}\" is unknown; {}", suggestion(key, hints));
    Ok(())
}

/// Columns of one length, under their keys.
pub struct History {
    columns: Vec<(String, Vec<f64>)>,
    rows: usize,
}

pub fn read(table: &Table) -> Result<History> {
    // A column of remarks may have any name.
    for column in table.columns.iter().filter(|column| column.has_numbers()) {
        let (place, name) = (table.header_place(), &column.name);
        check_key(&key(column), name).with_context(|| place.clone())?;
        ensure!(
            !column.says(&["engineering", "eng", "nominal", "plastic"]),
            "{place}: \"{name}\" must be a total logarithmic strain or a Cauchy stress"
        );
        if key(column) == "time" && column.says(&["ms", "min", "h"]) {
            say!("note: \"{name}\" is not converted; it must have the unit of the material's rate");
        }
    }
    let mut columns = vec![];
    for name in known_keys() {
        if let Some(column) = table.find(|column| key(column) == name, "keep one")? {
            columns.push((name, table.numbers(column)?));
        }
    }
    History { columns, rows: table.lines.len() }.in_order(|row| table.place(row))
}

impl History {
    /// From columns named by their keys, in any letter case.
    pub fn new(mut columns: Vec<(String, Vec<f64>)>) -> Result<Self> {
        let rows = columns.first().map_or(0, |column| column.1.len());
        ensure!(rows > 0, "the history is empty");
        for (name, values) in &mut columns {
            check_key(&name.to_lowercase(), name)?;
            ensure!(
                values.len() == rows && values.iter().all(|it| it.is_finite()),
                "{name} needs {rows} finite numbers"
            );
            *name = name.to_lowercase();
        }
        columns.sort_by(|a, b| a.0.cmp(&b.0));
        ensure!(columns.windows(2).all(|pair| pair[0].0 != pair[1].0), "a column is given twice");
        Self { columns, rows }.in_order(|row| format!("row {row}"))
    }

    fn get(&self, key: &str) -> Option<&[f64]> {
        self.columns.iter().find(|column| column.0 == key).map(|column| &column.1[..])
    }

    fn in_order(self, place: impl Fn(usize) -> String) -> Result<Self> {
        match self.get("time").and_then(|times| times.windows(2).position(|pair| pair[1] < pair[0])) {
            Some(row) => bail!("{}: the time falls", place(row + 1)),
            None => Ok(self),
        }
    }

    /// One for each row. A component with no column has no stress; an entry of F is that of I.
    pub fn targets(&self, definition: &Definition) -> Result<Vec<Target>> {
        let (times, temperatures) = (self.get("time"), self.get("temperature"));
        ensure!(
            times.is_some() || !definition.is_rate_dependent(),
            "the material is rate dependent, so the history needs a column \"time\""
        );
        if let Some((name, _)) =
            self.columns.iter().find(|it| definition.needs_plane_stress() && it.0.contains('3'))
        {
            bail!("the material is for plane stress only, which leaves no \"{name}\" to prescribe");
        }
        let (mut controls, mut mixed) = ([Control::Stress; 6], vec![]);
        for (component, control) in COMPONENTS.iter().zip(&mut controls) {
            let [strains, stresses] = ["e", "s"].map(|kind| self.get(&format!("{kind}{component}")));
            ensure!(
                strains.and(stresses).is_none(),
                "component {component} has both a strain and a stress; prescribe one"
            );
            *control = if strains.is_some() { Control::Strain } else { Control::Stress };
            mixed.push(strains.or(stresses));
        }
        let gradient: Vec<_> = entries_of_f().map(|name| self.get(&name)).collect();
        let by_gradient = gradient.iter().any(Option::is_some);
        ensure!(
            !by_gradient || mixed.iter().all(Option::is_none),
            "give F, or strains and stresses, not both"
        );

        let target = |row: usize| {
            let value = |column: Option<&[f64]>| column.map(|values| values[row]);
            let loading = if by_gradient {
                Loading::Gradient(Matrix3::from_fn(|i, j| {
                    value(gradient[3 * i + j]).unwrap_or(f64::from(i == j))
                }))
            } else {
                Loading::Mixed(controls, std::array::from_fn(|a| value(mixed[a]).unwrap_or(0.0)))
            };
            Target {
                time: value(times).unwrap_or(row as f64 + 1.0),
                temperature: value(temperatures),
                loading,
            }
        };
        Ok((0..self.rows).map(target).collect())
    }
}
