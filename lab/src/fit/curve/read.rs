//! From a file's columns to a curve, with a line for each thing that was understood.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::Curve;
use super::columns::{Choice, Measure, Role, Wish, is_machine_export, is_plastic, stated_measure};
use super::peak::peaks_and_falls;
use super::specimen::{Size, Specimen};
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

    fn table(&self) -> Result<Table> {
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
    /// The length in mm that the extension belongs to, or as in 2in [default: the file's]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub gauge_length: Option<f64>,
    /// The unit of a strain or an extension whose column states none: %, mm/mm, mm, µm, m or in
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    pub strain_unit: Option<Unit>,
    /// The unit of a stress or a force whose column states none: MPa, ksi, N, kN or lbf
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    pub stress_unit: Option<Unit>,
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

impl CurveOptions {
    /// `young` is needed for a plastic strain. Only a monotonic test shows its measure by a peak.
    pub fn read(&self, data: &[Data], young: Option<f64>, is_monotonic: bool) -> Result<Vec<Curve>> {
        let curves =
            data.iter().map(|data| self.read_one(data, young, is_monotonic)).collect::<Result<Vec<_>>>()?;
        let mut units = curves.iter().filter_map(|curve| Some((&curve.name, curve.unit?.0)));
        if let Some((first, other)) =
            units.next().and_then(|first| Some((first, units.find(|other| other.1 != first.1)?)))
        {
            bail!(
                "{} is in {} and {} in {}; give all stresses in one unit",
                first.0,
                first.1,
                other.0,
                other.1
            );
        }
        Ok(curves)
    }

    fn read_one(&self, data: &Data, young: Option<f64>, is_monotonic: bool) -> Result<Curve> {
        let table = data.table()?;
        let place = table.header_place();
        let wish = |is_load, column, unit, size: Option<f64>| Wish {
            is_load,
            column,
            unit,
            measure: self.measure,
            has_size: size.is_some(),
        };
        let strain =
            wish(false, self.strain_column.as_deref(), self.strain_unit, self.gauge_length).choose(&table)?;
        let stress = wish(true, self.stress_column.as_deref(), self.stress_unit, self.area).choose(&table)?;
        ensure!(
            !std::ptr::eq(strain.column, stress.column),
            "{place}: {} cannot be both the strain and the stress",
            strain.title
        );

        let mut curve = Curve {
            name: data.name(),
            from_crosshead: strain.role.is_crosshead(),
            strain_has_unit: strain.unit.is_some(),
            has_assumed_unit: [&strain, &stress].iter().any(|it| needs_size(it) && it.unit.is_none()),
            unit: match (stress.role, stress.unit) {
                (Role::Force, _) => Some(("MPa", 1.0)),
                (_, Some(Unit::Stress(name, size))) => Some((name, size)),
                _ => None,
            },
            ..Curve::default()
        };
        let [per_stretch, per_load] = self.factors(&table, [&strain, &stress], &mut curve.understood)?;
        let mut gaps = vec![];
        for row in 0..table.lines.len() {
            let Some((stretch, load)) = table.cell(strain.column, row)?.zip(table.cell(stress.column, row)?)
            else {
                gaps.push(table.lines[row]);
                continue;
            };
            ensure!(load.abs() < 1e30, "{}: a stress of {load:e} is out of range", table.place(row));
            curve.points.push((stretch * per_stretch, load * per_load));
            curve.lines.push(table.lines[row]);
        }
        if let Some(first) = gaps.first() {
            curve
                .understood
                .push(format!("dropped for an empty cell: {} row(s), from line {first} on", gaps.len()));
        }
        if let Some(at) = curve.points.iter().position(|point| point.0.abs() > 3.5) {
            bail!(
                "{}:{}: a strain of {} is out of range; if it is in percent, add --strain-unit %",
                table.source,
                curve.lines[at],
                curve.points[at].0
            );
        }

        let (engineering, reason) =
            self.measures(&table, [&strain, &stress], is_monotonic.then_some(&curve.points))?;
        let names = engineering.map(|engineering| if engineering { "engineering" } else { "true" });
        curve.understood.push(format!("measure: {} strain and {} stress, {reason}", names[0], names[1]));
        curve.is_plastic = is_plastic(strain.column);
        let compliance = match (curve.is_plastic, young) {
            (false, _) => 0.0,
            (true, Some(young)) if engineering == [false; 2] => young.recip(),
            _ => bail!(
                "{place}: a plastic strain needs true measures, and Young's modulus from --young or --base"
            ),
        };
        for (strain, stress) in &mut curve.points {
            *strain = if engineering[0] { *strain } else { (*strain + compliance * *stress).exp_m1() };
            *stress = if engineering[1] { *stress } else { *stress / (1.0 + *strain) };
        }
        Ok(curve)
    }

    /// What turns each column into a strain and a stress.
    fn factors(
        &self,
        table: &Table,
        [strain, stress]: [&Choice<'_>; 2],
        understood: &mut Vec<String>,
    ) -> Result<[f64; 2]> {
        let specimen = Specimen::new(&table.surroundings);
        let given =
            |value: Option<f64>, option: &str| value.map(|value| Size { value, origin: option.to_owned() });
        let length = given(self.gauge_length, "--gauge-length")
            .or_else(|| specimen.length(strain.role.is_crosshead()));
        let area = given(self.area, "--area").or_else(|| specimen.area());
        let needs = [
            (strain.role.is_travel(), &length, strain, "a length", "--gauge-length"),
            (stress.role == Role::Force, &area, stress, "a force", "--area"),
        ];
        let lacking: Vec<_> = needs
            .iter()
            .filter(|need| need.0 && need.1.is_none())
            .map(|need| format!("{} is {}, so give {}", need.2.title, need.3, need.4))
            .collect();
        ensure!(
            lacking.is_empty(),
            "{}: the file does not give the specimen's size: {}",
            table.header_place(),
            lacking.join("; ")
        );

        let mut divided = |what: &str,
                           choice: &Choice<'_>,
                           size: Option<Size>,
                           [size_name, size_unit, usual]: [&str; 3]| {
            let mut line = format!("{what}: {}", choice.title);
            let factor = size.map_or(1.0, |size| {
                let unit = match choice.unit {
                    Some(Unit::Length(unit) | Unit::Force(unit)) => unit,
                    _ => {
                        line += &format!(", taken to be in {usual}");
                        1.0
                    }
                };
                line += &format!(", over {}", size.describe(size_name, size_unit));
                unit / size.value
            });
            understood.push(line);
            factor
        };
        // The table has applied a column's own.
        let percent = match (strain.unit, strain.column.unit()) {
            (Some(Unit::Ratio(size)), None) => size,
            _ => 1.0,
        };
        let factors = [
            percent
                * divided(
                    "strain",
                    strain,
                    length.filter(|_| strain.role.is_travel()),
                    ["the length", "mm", "mm"],
                ),
            divided("stress", stress, area.filter(|_| stress.role == Role::Force), ["the area", "mm²", "N"]),
        ];
        for (is_unused, option) in [
            (self.gauge_length.is_some() && !needs_size(strain), "--gauge-length"),
            (self.area.is_some() && !needs_size(stress), "--area"),
        ] {
            understood.extend(
                is_unused.then(|| {
                    format!("{option} is not used, since that column is already divided by the size")
                }),
            );
        }
        Ok(factors)
    }

    /// Whether the strain and the stress are engineering ones, and how that is known.
    fn measures(
        &self,
        table: &Table,
        choices: [&Choice<'_>; 2],
        points: Option<&Vec<(f64, f64)>>,
    ) -> Result<([bool; 2], &'static str)> {
        let place = table.header_place();
        let stated = choices.map(|choice| {
            if needs_size(choice) { Some(Measure::Engineering) } else { stated_measure(choice.column) }
        });
        if let Some(at) =
            (0..2).find(|&at| stated[at].zip(self.measure).is_some_and(|(stated, given)| stated != given))
        {
            bail!("{place}: {} contradicts --measure", choices[at].title);
        }
        let (rest, reason) = match (self.measure, stated[0].or(stated[1])) {
            (Some(given), _) => (given, "by --measure"),
            (_, Some(_)) if is_machine_export(table) && stated.contains(&None) => {
                (Measure::Engineering, "as machines write them")
            }
            (_, Some(stated)) => (stated, "by the columns"),
            _ if is_machine_export(table) => (Measure::Engineering, "as machines write them"),
            _ if points.is_some_and(|points| peaks_and_falls(points)) => {
                (Measure::Engineering, "since the stress peaks and falls")
            }
            _ => bail!(
                "{place}: the names do not say whether these are engineering or true values; add --measure engineering or --measure true"
            ),
        };
        Ok((stated.map(|stated| stated.unwrap_or(rest) == Measure::Engineering), reason))
    }
}

fn needs_size(choice: &Choice<'_>) -> bool {
    choice.role.is_travel() || choice.role == Role::Force
}
