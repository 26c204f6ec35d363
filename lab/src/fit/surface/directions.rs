//! Yield stresses and r-values, measured in several directions.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use logplast::Material;

use crate::input::table::Table;
use crate::sheet::SheetTest;

pub enum Directions {
    /// With the columns angle, stress and r.
    File(PathBuf),
    Measured(Vec<Measurement>),
}

/// One measured number.
#[derive(Clone)]
pub struct Measurement {
    pub test: SheetTest,
    pub is_stress: bool,
    pub value: f64,
}

impl Measurement {
    /// From a test's stress and r-value.
    pub fn of_row(test: SheetTest, values: [Option<f64>; 2]) -> Result<Vec<Self>> {
        let measurement = |(name, value): (&str, f64)| {
            ensure!(value > 0.0 && value.is_finite(), "{name} is {value}, but must be above 0");
            ensure!(name == "stress" || !matches!(test, SheetTest::Shear(_)), "a shear test has no r-value");
            Ok(Self { test, is_stress: name == "stress", value })
        };
        ["stress", "r"]
            .into_iter()
            .zip(values)
            .filter_map(|it| Some((it.0, it.1?)))
            .map(measurement)
            .collect()
    }

    pub fn predict(&self, material: &Material) -> Option<f64> {
        self.test.predict(material).map(|(stress, r)| if self.is_stress { stress } else { r })
    }
}

impl Directions {
    /// With their place, for errors.
    pub(super) fn read(&self) -> Result<(Vec<Measurement>, String)> {
        let (data, place) = match self {
            Self::File(path) => {
                Table::read(path).and_then(|table| Ok((from_table(&table)?, table.header_place())))?
            }
            Self::Measured(data) => (data.clone(), "data 1".to_owned()),
        };
        ensure!(!data.is_empty(), "{place}: there are no stresses and no r-values");
        Ok((data, place))
    }
}

fn from_table(table: &Table) -> Result<Vec<Measurement>> {
    let find = |words: &[&str]| table.find(|column| column.says(words), "keep one");
    let angles = find(&["angle", "direction", "theta"])?.ok_or_else(|| table.missing("angle"))?;
    let columns =
        [("stress", find(&["stress", "yield", "sigma", "σ"])?), ("r", find(&["r", "lankford", "rvalue"])?)];
    // One of the two is enough, but not if the other is there under a wrong name.
    let used = 1 + columns.iter().filter(|column| column.1.is_some()).count();
    if let Some((name, _)) =
        columns.iter().find(|column| column.1.is_none() && (used == 1 || table.columns.len() > used))
    {
        return Err(table.missing(name));
    }

    let mut data = vec![];
    for row in 0..table.lines.len() {
        let place = table.place(row);
        let test = match angles.text(row) {
            Some(text) => text.parse::<SheetTest>().with_context(|| place.clone())?,
            None => SheetTest::Tension(
                table.cell(angles, row)?.with_context(|| format!("{place}: the angle is empty"))?,
            ),
        };
        let [stress, r] = columns.map(|column| column.1.map_or(Ok(None), |column| table.cell(column, row)));
        data.extend(Measurement::of_row(test, [stress?, r?]).context(place)?);
    }
    Ok(data)
}

/// The usual stand-ins for a biaxial test: the mean of the stresses at 0° and 90°, and the ratio of their r-values.
pub(super) fn add_biaxial_defaults(data: &mut Vec<Measurement>) -> Vec<String> {
    let mut notes = vec![];
    for is_stress in [true, false] {
        let find =
            |test| data.iter().find(|it| it.is_stress == is_stress && it.test == test).map(|it| it.value);
        let Some((along, across)) = find(SheetTest::Tension(0.0)).zip(find(SheetTest::Tension(90.0))) else {
            continue;
        };
        if find(SheetTest::Biaxial).or(find(SheetTest::Thickness)).is_none() {
            let (value, name) =
                if is_stress { (0.5 * (along + across), "stress") } else { (along / across, "r") };
            data.push(Measurement { test: SheetTest::Biaxial, is_stress, value });
            notes.push(format!("note: the biaxial {name} is not measured, and is taken to be {value:.4}"));
        }
    }
    notes
}
