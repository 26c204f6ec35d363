//! Tests of creep under a held stress, and of relaxation under a held strain.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::fit::file_name;
use crate::input::shortest;
use crate::input::table::{Column, Table};
use crate::input::units::Unit;

pub enum Source {
    File(PathBuf),
    /// A name, and named columns.
    Columns(String, Vec<(String, Vec<f64>)>),
}

impl Source {
    pub fn name_and_file(&self) -> (String, Option<&Path>) {
        match self {
            Self::File(path) => (file_name(path), Some(path)),
            Self::Columns(name, _) => (name.clone(), None),
        }
    }
}

pub struct Test {
    pub name: String,
    pub relaxes: bool,
    /// The stress that is held, or that relaxation starts from.
    pub stress: f64,
    pub temperature: Option<f64>,
    /// A total strain holds the loading's, so it counts from its first row, which is at this time.
    pub since: f64,
    /// Times above 0, with the strain of creep or the stress.
    pub points: Vec<(f64, f64)>,
}

/// More rows add time to a fit, and no knowledge.
const MOST_POINTS: usize = 200;

impl Test {
    /// `stress` and `temperature` are those of the options.
    pub fn read(source: &Source, stress: Option<f64>, temperature: Option<f64>) -> Result<Self> {
        let table = match source {
            Source::File(path) => Table::read(path)?,
            Source::Columns(name, columns) => {
                Table::of_arrays(name, &columns.iter().map(|it| (&*it.0, &it.1)).collect::<Vec<_>>())?
            }
        };
        let find = |words: &[&str]| table.find(|column| column.says(words), "keep one");
        let times = find(&["time", "hours", "zeit", "temps"])?.ok_or_else(|| table.missing("time"))?;
        let (strains, stresses) =
            (find(&["strain", "dehnung", "deformation"])?, find(&["stress", "spannung", "contrainte"])?);
        let temperature = temperature.or(middle(&table, find(&["temperature", "temperatur"])?)?);
        let (name, place) = (source.name_and_file().0, table.header_place());

        let (relaxes, column) = match (strains, stresses) {
            (Some(strains), Some(stresses)) => {
                let relaxes =
                    spread(&rows(&table, times, stresses)?) > spread(&rows(&table, times, strains)?);
                (relaxes, if relaxes { stresses } else { strains })
            }
            (Some(column), None) | (None, Some(column)) => (strains.is_none(), column),
            (None, None) => return Err(table.missing("strain, or stress")),
        };
        let mut points = rows(&table, times, column)?;
        ensure!(points.windows(2).all(|pair| pair[0].0 <= pair[1].0), "{place}: the time must not fall");
        let (start, mut since) = (points.first().copied().unwrap_or_default(), 0.0);
        points.retain(|point| point.0 > 0.0);
        ensure!(points.len() >= 4, "{place}: a fit needs four rows or more after the time 0");
        let stress = match (relaxes, stress) {
            (_, Some(stress)) => stress,
            (true, None) if start.0 == 0.0 => start.1,
            (true, None) => {
                bail!("{place}: there is no row at the time 0; give the first stress with --stresses")
            }
            (false, None) => middle(&table, stresses)?
                .with_context(|| format!("{place}: there is no stress; give --stresses"))?,
        };
        ensure!(
            stress != 0.0,
            "{place}: the stress at the start is 0; the time must count from the end of the loading"
        );
        if !relaxes && !column.says(&["creep", "kriechdehnung", "fluage"]) {
            let first = points.remove(0);
            points.iter_mut().for_each(|point| point.1 -= first.1);
            since = first.0;
        }
        let sign = points[points.len() - 1].1.signum();
        let points = points
            .iter()
            .step_by(points.len().div_ceil(MOST_POINTS))
            .map(|point| (point.0, sign * point.1))
            .collect();
        let test = Self { name, relaxes, stress: stress.abs(), temperature, since, points };
        ensure!(test.change() > 0.0, "{place}: nothing creeps or relaxes in this test");
        ensure!(
            relaxes || test.change() < 0.5,
            "{place}: the strain reaches {}; if it is in percent, put % in its name",
            test.change()
        );
        Ok(test)
    }

    /// How much creep there is by the end, as a strain or as a loss of stress.
    pub fn change(&self) -> f64 {
        let last = self.points[self.points.len() - 1].1;
        if self.relaxes { self.stress - last } else { last }
    }

    pub fn heading(&self) -> String {
        let kind = if self.relaxes { "relaxation from" } else { "creep under" };
        let temperature = self.temperature.map_or(String::new(), |it| format!(" at {}", shortest(it)));
        let since = if self.since > 0.0 {
            format!("; the strain counts from the time {}", shortest(self.since))
        } else {
            String::new()
        };
        format!(
            "{}: {kind} {}{temperature}, {} points{since}",
            self.name,
            shortest(self.stress),
            self.points.len()
        )
    }
}

/// Those that have both numbers.
fn rows(table: &Table, times: &Column, column: &Column) -> Result<Vec<(f64, f64)>> {
    let scale = if let Some(Unit::Ratio(size)) = column.unit() { size } else { 1.0 };
    let row = |row| Ok(table.cell(times, row)?.zip(table.cell(column, row)?.map(|it| it * scale)));
    (0..table.lines.len()).filter_map(|at| row(at).transpose()).collect()
}

/// The share by which a quantity changes after the time 0.
fn spread(points: &[(f64, f64)]) -> f64 {
    let values = || points.iter().filter(|point| point.0 > 0.0).map(|point| point.1.abs());
    1.0 - values().fold(f64::INFINITY, f64::min) / values().fold(0.0, f64::max)
}

/// The median of a quantity that is held.
fn middle(table: &Table, column: Option<&Column>) -> Result<Option<f64>> {
    let Some(column) = column else { return Ok(None) };
    let mut values: Vec<_> = rows(table, column, column)?.into_iter().map(|it| it.0).collect();
    values.sort_by(f64::total_cmp);
    Ok(values.get(values.len() / 2).copied())
}
