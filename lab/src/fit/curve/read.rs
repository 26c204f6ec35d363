//! From a file's columns to a curve, with a line for each thing that was understood.

use anyhow::{Result, bail, ensure};

use super::Curve;
use super::columns::{Choice, Role, Wish, crosshead, is_plastic};
use super::gauge::{self, Crosshead};
use super::options::{CurveOptions, Data};
use super::specimen::{Size, Specimen};
use crate::input::table::Table;
use crate::input::units::Unit;

impl CurveOptions {
    /// `young` is needed for a plastic strain. A monotonic test is made positive, and its gauge is watched.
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
        let wish =
            |is_load, column, unit, has_size| Wish { is_load, column, unit, measure: self.measure, has_size };
        let strain =
            wish(false, self.strain_column.as_deref(), self.strain_unit, self.gauge_length.is_some())
                .choose(&table)?;
        let stress = wish(true, self.stress_column.as_deref(), self.stress_unit, self.area.is_some())
            .choose(&table)?;
        ensure!(
            !std::ptr::eq(strain.column, stress.column),
            "{}: {} cannot be both the strain and the stress",
            table.header_place(),
            strain.title
        );

        let mut curve = Curve {
            name: data.name(),
            from_crosshead: strain.role.is_crosshead(),
            is_plastic: is_plastic(strain.column),
            strain_has_unit: strain.unit.is_some(),
            has_assumed_unit: [&strain, &stress].iter().any(|it| it.needs_size() && it.unit.is_none()),
            unit: match (stress.role, stress.unit) {
                (Role::Force, _) => Some(("MPa", 1.0)),
                (_, Some(Unit::Stress(name, size))) => Some((name, size)),
                _ => None,
            },
            ..Curve::default()
        };
        let factors = self.factors(&table, [&strain, &stress], &mut curve)?;
        let (rows, gaps) = take_rows(&table, [&strain, &stress], factors, is_monotonic, &mut curve)?;
        self.make_engineering(&table, [&strain, &stress], &rows, young, is_monotonic, &mut curve)?;
        curve.understood.extend(gaps);
        if is_monotonic {
            let travel = crosshead(&table).filter(|_| !curve.from_crosshead).map(|column| Crosshead {
                travel: rows
                    .iter()
                    .map(|&row| table.cell(column, row).ok().flatten().unwrap_or(f64::NAN))
                    .collect(),
                millimetres: if let Some(Unit::Length(size)) = column.unit() { Some(size) } else { None },
            });
            gauge::mend(&mut curve, travel);
        }
        Ok(curve)
    }

    /// What turns each column into a strain and a stress.
    fn factors(
        &self,
        table: &Table,
        [strain, stress]: [&Choice<'_>; 2],
        curve: &mut Curve,
    ) -> Result<[f64; 2]> {
        let specimen = Specimen::new(&table.surroundings);
        let length = Size::given(self.gauge_length, "--gauge-length")
            .or_else(|| specimen.length(strain.role.is_crosshead()));
        let (section, area) = specimen.section_and_area(self)?;
        (curve.section, curve.gauge_length) = (section, length.as_ref().map(|length| length.value));
        let understood = &mut curve.understood;
        let needs = [
            (strain.role.is_travel(), &length, strain, "a length", "--gauge-length"),
            (
                stress.role == Role::Force,
                &area,
                stress,
                "a force",
                "--area, or --diameter, or --width and --thickness",
            ),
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
        if self.area.is_some() && !stress.needs_size() {
            understood[1] += "; --area is not used, since that column is already divided by it";
        }
        Ok(factors)
    }
}

/// Gives the curve its points, and returns their rows and a word on those that are dropped. Where the strains of a
/// monotonic test end before its loads, the rest has NaN.
fn take_rows(
    table: &Table,
    [strain, stress]: [&Choice<'_>; 2],
    [per_stretch, per_load]: [f64; 2],
    is_monotonic: bool,
    curve: &mut Curve,
) -> Result<(Vec<usize>, Option<String>)> {
    let (mut rows, mut gaps, count) = (vec![], vec![], table.lines.len());
    let last_measured = (0..count).rfind(|&row| !matches!(table.cell(strain.column, row), Ok(None)));
    for row in 0..count {
        let is_after_gauge = is_monotonic && last_measured.is_some_and(|last| row > last);
        let stretch = table.cell(strain.column, row)?.or(is_after_gauge.then_some(f64::NAN));
        let Some((stretch, load)) = stretch.zip(table.cell(stress.column, row)?) else {
            gaps.push(table.lines[row]);
            continue;
        };
        let point = (stretch * per_stretch, load * per_load);
        ensure!(load.abs() < 1e30, "{}: a stress of {load:e} is out of range", table.place(row));
        if point.0.abs() > 3.5 {
            bail!(
                "{}: a strain of {} is out of range; if it is in percent, add --strain-unit %",
                table.place(row),
                point.0
            );
        }
        curve.points.push(point);
        curve.lines.push(table.lines[row]);
        rows.push(row);
    }
    let word = |first| format!("dropped for an empty cell: {} row(s), from line {first} on", gaps.len());
    Ok((rows, gaps.first().map(word)))
}
