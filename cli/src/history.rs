//! A loading history from a table: columns e11 … e23 and s11 … s23, or F11 … F33, with time and temperature.

use anyhow::{Result, bail, ensure};
use nalgebra::Matrix3;

use crate::driver::{COMPONENTS, Control, Loading, Target};
use crate::input::suggestion;
use crate::input::table::{Column, Table};

/// A column's name without its unit. "strain" and "stress" are the 11 components.
fn key(column: &Column) -> String {
    let component = COMPONENTS.into_iter().find(|component| column.says(&[component])).unwrap_or("11");
    match column.words.first().and_then(|word| word.split('/').next()) {
        _ if column.says(&["strain"]) => format!("e{component}"),
        _ if column.says(&["stress"]) => format!("s{component}"),
        first => first.unwrap_or_default().to_owned(),
    }
}

/// One target for each row. A component with no column has no stress; an entry of F is that of I.
pub fn targets(table: &Table, plane_stress: bool) -> Result<Vec<Target>> {
    let entries = || (0..9).map(|at| format!("f{}{}", at / 3 + 1, at % 3 + 1));
    let mut known: Vec<_> =
        ["e", "s"].iter().flat_map(|kind| COMPONENTS.map(|component| format!("{kind}{component}"))).collect();
    known.extend(entries().chain(["time", "temperature", "strain", "stress"].map(String::from)));
    // A column of remarks may have any name.
    for column in table.columns.iter().filter(|column| column.has_numbers()) {
        let (place, name) = (table.header_place(), &column.name);
        ensure!(
            known.contains(&key(column)),
            "{place}: the column \"{name}\" is unknown; {}",
            suggestion(&key(column), known.iter().map(|it| &**it))
        );
        ensure!(
            !column.says(&["engineering", "eng", "nominal", "plastic"]),
            "{place}: \"{name}\" must be a total logarithmic strain or a Cauchy stress"
        );
        ensure!(
            !plane_stress || !key(column).contains('3'),
            "{place}: the material is for plane stress only, which leaves no \"{name}\" to prescribe"
        );
    }
    let numbers = |name: &str| {
        table.find(|column| key(column) == name, "keep one")?.map(|column| table.numbers(column)).transpose()
    };

    let (mut controls, mut mixed) = ([Control::Stress; 6], vec![]);
    for (component, control) in COMPONENTS.iter().zip(&mut controls) {
        mixed.push(match (numbers(&format!("e{component}"))?, numbers(&format!("s{component}"))?) {
            (Some(_), Some(_)) => bail!(
                "{}: component {component} has both a strain and a stress; prescribe one",
                table.header_place()
            ),
            (Some(strains), None) => {
                *control = Control::Strain;
                Some(strains)
            }
            (None, stresses) => stresses,
        });
    }
    let gradient = entries().map(|name| numbers(&name)).collect::<Result<Vec<_>>>()?;
    let (times, temperatures, by_gradient) =
        (numbers("time")?, numbers("temperature")?, gradient.iter().any(Option::is_some));
    ensure!(
        !by_gradient || mixed.iter().all(Option::is_none),
        "{}: give F, or strains and stresses, not both",
        table.header_place()
    );
    let unit = table.columns.iter().find(|column| key(column) == "time" && column.says(&["ms", "min", "h"]));
    unit.inspect(|column| {
        eprintln!("note: \"{}\" is not converted; it must have the unit of the material's rate", column.name)
    });
    if let Some(row) =
        times.iter().flat_map(|times| times.windows(2).position(|pair| pair[1] < pair[0])).next()
    {
        bail!("{}: the time falls", table.place(row + 1));
    }

    let target = |row: usize| {
        let value = |column: &Option<Vec<f64>>| column.as_ref().map(|values| values[row]);
        let loading = if by_gradient {
            Loading::Gradient(Matrix3::from_fn(|i, j| {
                value(&gradient[3 * i + j]).unwrap_or(f64::from(i == j))
            }))
        } else {
            Loading::Mixed(controls, std::array::from_fn(|a| value(&mixed[a]).unwrap_or(0.0)))
        };
        Target { time: value(&times).unwrap_or(row as f64 + 1.0), temperature: value(&temperatures), loading }
    };
    Ok((0..table.lines.len()).map(target).collect())
}
