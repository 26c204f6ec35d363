//! Whether a test is one of tension or of compression, and in engineering or in true measures.

use anyhow::{Result, bail, ensure};

use super::columns::{Choice, Measure, Role, is_machine_export, stated_measure, with_role};
use super::options::CurveOptions;
use super::peak::peaks_and_falls;
use super::{Curve, Point, Sense, largest_stress};
use crate::input::table::{Column, Table};
use crate::input::units::words;

/// A stress column that is not in proportion to a force, or to an engineering stress, is a true stress.
struct SectionChange<'a> {
    stress: &'a Column,
    /// Whether the section grows or shrinks.
    sense: Sense,
    /// The measure in which the strain keeps the volume.
    strain: Measure,
}

impl<'a> SectionChange<'a> {
    /// From the first row under load and the last one.
    fn find(table: &'a Table, rows: &[usize], points: &[Point]) -> Option<Self> {
        let strength = largest_stress(points);
        let is_loaded = |point: &Point| point.1 > 0.3 * strength && point.0.is_finite();
        let ends = [points.iter().position(is_loaded)?, points.iter().rposition(is_loaded)?];
        let [from, to] = ends.map(|at| points[at].0);
        let is_engineering = |column: &&Column| stated_measure(column) == Some(Measure::Engineering);
        let load = with_role(table, Role::Force)
            .chain(with_role(table, Role::Stress).filter(is_engineering))
            .next()?;
        with_role(table, Role::Stress).filter(|column| !is_engineering(column)).find_map(|stress| {
            let area =
                |at: usize| Some(table.cell(load, rows[at]).ok()?? / table.cell(stress, rows[at]).ok()??);
            let growth = (area(ends[1])? / area(ends[0])?).ln();
            let sense = if growth > 0.0 { Sense::Compression } else { Sense::Tension };
            let logarithm = |strain| sense.in_true_measures(&(strain, 0.0)).0;
            let misses =
                [to - from, logarithm(to) - logarithm(from)].map(|strain| (strain - growth.abs()).abs());
            let strain = if misses[1] < misses[0] { Measure::Engineering } else { Measure::True };
            (to - from > 0.01 && growth.abs() > 0.4 * (to - from)).then_some(Self { stress, sense, strain })
        })
    }
}

/// By the columns' names, the lines above them, or the file's name. One that speaks of both says nothing.
fn named_sense(table: &Table, choices: [&Choice<'_>; 2], file: &str) -> Option<(Sense, &'static str)> {
    let places = [
        (choices.map(|choice| &*choice.column.name).join(" "), "by the columns' names"),
        (table.surroundings.concat().join(" "), "by the lines above the header"),
        (file.to_owned(), "by the file's name"),
    ];
    places.into_iter().find_map(|(text, reason)| {
        let says = |starts: &[&str]| {
            words(&text).iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
        };
        match (
            says(&["compress", "druckver", "druckspan", "stauch", "upset"]),
            says(&["tensi", "zug", "traction"]),
        ) {
            (true, false) => Some((Sense::Compression, reason)),
            (false, true) => Some((Sense::Tension, reason)),
            _ => None,
        }
    })
}

/// Turns a monotonic test into magnitudes, and says whether its strain and its stress were negative.
fn make_positive(curve: &mut Curve) -> Result<[bool; 2]> {
    let strength = largest_stress(&curve.points);
    let loaded = |sign: f64| curve.points.iter().filter(move |point| sign * point.1 > 0.3 * strength);
    let counts = [1.0, -1.0].map(|sign| loaded(sign).count());
    ensure!(
        counts[0].min(counts[1]) <= 3 + curve.points.len() / 200,
        "{}: the stress reverses, so this is a cyclic test; use `logplast fit cyclic`",
        curve.name
    );
    let stress_sign = if counts[1] > counts[0] { -1.0 } else { 1.0 };
    // The strain's first clear move under load counts, whatever its zero and its fate.
    let under_load = curve.points.iter().skip_while(|it| stress_sign * it.1 < 0.02 * strength);
    let strains: Vec<_> = under_load.map(|it| it.0).filter(|it| it.is_finite()).collect();
    let moves = strains.iter().map(|strain| strain - strains[0]);
    let rise = moves.fold(0.0, |all: f64, own| if all.abs() < own.abs().min(0.003) { own } else { all });
    let strain_sign = if rise < 0.0 { -1.0 } else { 1.0 };
    curve.points.iter_mut().for_each(|point| *point = (strain_sign * point.0, stress_sign * point.1));
    Ok([strain_sign < 0.0, stress_sign < 0.0])
}

impl CurveOptions {
    pub(super) fn make_engineering(
        &self,
        table: &Table,
        choices: [&Choice<'_>; 2],
        rows: &[usize],
        young: Option<f64>,
        is_monotonic: bool,
        curve: &mut Curve,
    ) -> Result<()> {
        let place = table.header_place();
        let (mut change, mut sense) = (None, None);
        if is_monotonic {
            let negative = make_positive(curve)?;
            change = SectionChange::find(table, rows, &curve.points);
            let given = |is_compression| if is_compression { Sense::Compression } else { Sense::Tension };
            sense = (self.compression.map(|it| (given(it), "by --compression")))
                .or(change.as_ref().map(|change| (change.sense, "by the change of its section")))
                .or((negative == [true; 2]).then_some((Sense::Compression, "by its signs")))
                .or(named_sense(table, choices, &curve.name));
            ensure!(
                sense.is_some() || negative[0] == negative[1],
                "{place}: the strain and the stress have opposite signs; check the columns, or add --compression or --compression=false"
            );
            curve.sense = sense.map_or(Sense::Tension, |known| known.0);
        }

        let may_peak = is_monotonic && curve.sense == Sense::Tension;
        let (measures, reason) = self.measures(table, choices, change, may_peak.then_some(&curve.points))?;
        let engineering = measures.map(|measure| measure == Measure::Engineering);
        let names = engineering.map(|engineering| if engineering { "engineering" } else { "true" });
        let mut line = format!("measure: {} strain and {} stress, {reason}", names[0], names[1]);
        if let Some((Sense::Compression, reason)) = sense {
            line += &format!("; compression, {reason}");
        }
        curve.understood.push(line);
        curve.sense_is_assumed = sense.is_none() && engineering != [false; 2];

        let compliance = match (curve.is_plastic, young) {
            (false, _) => 0.0,
            (true, Some(young)) if engineering == [false; 2] => young.recip(),
            _ => bail!(
                "{place}: a plastic strain needs true measures, and Young's modulus from --young or --base"
            ),
        };
        let sign = curve.sense.sign();
        for ((strain, stress), line) in curve.points.iter_mut().zip(&curve.lines) {
            *strain = if engineering[0] {
                *strain
            } else {
                sign * (sign * (*strain + compliance * *stress)).exp_m1()
            };
            if sign * *strain <= -1.0 {
                bail!(
                    "{}:{line}: no specimen shortens by {}; check the strain's unit and measure",
                    table.source,
                    strain.abs()
                );
            }
            *stress = if engineering[1] { *stress } else { *stress / (1.0 + sign * *strain) };
        }
        Ok(())
    }

    /// Of the strain and the stress, and how they are known. `points` are those of a tension test.
    fn measures(
        &self,
        table: &Table,
        choices: [&Choice<'_>; 2],
        change: Option<SectionChange<'_>>,
        points: Option<&Vec<Point>>,
    ) -> Result<([Measure; 2], &'static str)> {
        let place = table.header_place();
        let stated = choices.map(|choice| {
            if choice.needs_size() { Some(Measure::Engineering) } else { stated_measure(choice.column) }
        });
        if let Some(at) =
            (0..2).find(|&at| stated[at].zip(self.measure).is_some_and(|(stated, given)| stated != given))
        {
            bail!("{place}: {} contradicts --measure", choices[at].title);
        }
        let measured =
            |points: &Vec<Point>| points.iter().copied().filter(|it| it.0.is_finite()).collect::<Vec<_>>();
        let (rest, reason) = match (self.measure, stated[0].or(stated[1]), change) {
            (Some(given), ..) => ([given; 2], "by --measure"),
            (_, _, Some(change)) if stated.contains(&None) => {
                let is_chosen = std::ptr::eq(change.stress, choices[1].column);
                let stress = if is_chosen { Measure::True } else { Measure::Engineering };
                ([change.strain, stress], "by the ratio of the load to the stress")
            }
            (_, Some(_), _) if is_machine_export(table) && stated.contains(&None) => {
                ([Measure::Engineering; 2], "as machines write them")
            }
            (_, Some(stated), _) => ([stated; 2], "by the columns"),
            _ if is_machine_export(table) => ([Measure::Engineering; 2], "as machines write them"),
            _ if points.is_some_and(|points| peaks_and_falls(&measured(points))) => {
                ([Measure::Engineering; 2], "since the stress peaks and falls")
            }
            _ => bail!(
                "{place}: the names do not say whether these are engineering or true values; add --measure engineering or --measure true"
            ),
        };
        Ok(([0, 1].map(|at| stated[at].unwrap_or(rest[at])), reason))
    }
}
