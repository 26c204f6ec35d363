//! One test: its deck with a material put in, and its measured curve.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use logplast::props::Role;

use super::plan::{Reading, Test};
use crate::cards::constants_and_state;
use crate::deck::{Deck, DeckMaterial, Host, Span, UserMaterial};
use crate::definition::Definition;
use crate::fit::curve::columns::Wish;
use crate::fit::curve::peak::loading_rows;
use crate::fit::curve::{Point, interpolate, largest_stress, mean};
use crate::fit::file_name;
use crate::input::table::Table;
use crate::messages::say;

/// A curve is fitted by its means over so many equal steps of displacement.
const STEPS: f64 = 40.0;
const OUTPUT: [&str; 9] = [
    "NODEPRINT",
    "ELPRINT",
    "NODEFILE",
    "ELFILE",
    "NODEOUTPUT",
    "ELEMENTOUTPUT",
    "CONTACTFILE",
    "CONTACTPRINT",
    "SECTIONPRINT",
];

pub struct Specimen<'a> {
    pub test: &'a Test,
    pub name: String,
    pub deck: Deck,
    /// The label of the material that is replaced, and the laws of its axes.
    label: String,
    axes: Definition,
    /// Displacements and forces, as magnitudes.
    pub rows: Vec<Point>,
}

pub struct Steps(Vec<Vec<Point>>);

impl Steps {
    pub fn measured(&self) -> Vec<Point> {
        self.0.iter().map(|rows| mean(rows)).collect()
    }

    /// The same means of a job's curve.
    pub fn computed(&self, curve: &[Point]) -> Vec<Point> {
        self.0
            .iter()
            .map(|rows| mean(&Vec::from_iter(rows.iter().map(|row| (row.0, interpolate(curve, row.0))))))
            .collect()
    }

    /// Over the peak of the measured force.
    pub fn misses(&self, curve: &[Point]) -> Vec<f64> {
        let measured = self.measured();
        let peak = largest_stress(&measured);
        self.computed(curve)
            .iter()
            .zip(measured)
            .map(|(computed, measured)| (computed.1 - measured.1) / peak)
            .collect()
    }

    /// The same, weighted so that each test counts alike, however few rows it has.
    pub fn residuals(&self, curve: &[Point]) -> impl Iterator<Item = f64> {
        self.misses(curve).into_iter().map(|miss| miss * (STEPS / self.0.len() as f64).sqrt())
    }
}

/// Turns a curve so that it starts upwards and to the right.
pub fn make_positive(points: &mut [Point]) {
    let sign = |of: fn(&Point) -> f64| points.iter().map(of).sum::<f64>().signum();
    let signs = (sign(|it| it.0), sign(|it| it.1));
    points.iter_mut().for_each(|point| *point = (signs.0 * point.0, signs.1 * point.1));
}

fn measured(path: &Path, [displacement, force]: [&Reading; 2]) -> Result<Vec<Point>> {
    let table = Table::read_with_or_without_header(path)?;
    let choose = |is_load, reading: &Reading| {
        let wish =
            Wish { is_load, column: reading.column.as_deref(), measure: None, unit: None, has_size: true };
        wish.choose(&table).context("give each column's name or number, as in column = \"load\"")
    };
    let columns = [choose(false, displacement)?, choose(true, force)?];
    say!("{}\n  displacement: {}\n  force: {}", file_name(path), columns[0].title, columns[1].title);
    let mut points = vec![];
    for row in 0..table.lines.len() {
        points.extend(table.cell(columns[0].column, row)?.zip(table.cell(columns[1].column, row)?));
    }
    make_positive(&mut points);
    let (furthest, peak) = (points.iter().map(|it| it.0).fold(0.0, f64::max), largest_stress(&points));
    ensure!(points.len() > 2 && furthest.is_normal() && peak.is_normal(), "{} has no curve", path.display());
    ensure!(
        points.iter().all(|it| it.1 > -0.3 * peak),
        "{}: the force reverses, and only a monotonic test can be followed",
        path.display()
    );
    // Scaled like the strain of a tension test, by which an unloading is known.
    let scaled: Vec<_> = points.iter().map(|point| (0.3 * point.0 / furthest, point.1)).collect();
    Ok(loading_rows(&scaled).into_iter().map(|row| points[row]).collect())
}

impl<'a> Specimen<'a> {
    pub fn read(test: &'a Test, material: &Definition) -> Result<Self> {
        let (deck, place) = (Deck::read(&test.deck)?, test.deck.display());
        let mut ours = vec![];
        for own in deck.materials().iter().filter(|own| !own.uses.is_empty()) {
            ours.extend(
                UserMaterial::read_for(&deck, own, Host::Calculix)?.map(|user| (own.label.clone(), user)),
            );
        }
        let count = ours.len();
        ours.retain(|it| count == 1 || it.1.label().eq_ignore_ascii_case(&material.name));
        let (label, user) = match ours.pop() {
            Some(chosen) => chosen,
            None if count == 0 => bail!(
                "{place} uses no logplast material; `logplast convert` makes one of a built-in material"
            ),
            None => bail!(
                "{place} has several logplast materials, and none is named \"{}\" as the fitted one is",
                material.name
            ),
        };
        let mut axes = Definition::from_props("", &user.tables[0].1).context(user.place)?;
        axes.remove(|block| block.role != Role::Axes);
        ensure!(deck.all("ENDSTEP").next().is_some(), "{place} has no step");
        let rows = measured(&test.data, [&test.displacement, &test.force])?;
        if axes.has_role(Role::Axes) {
            say!("  the material keeps the axes that it has in {}", file_name(&test.deck));
        }
        Ok(Self { test, name: file_name(&test.data), deck, label, axes, rows })
    }

    /// The rows up to a displacement, in equal steps of it.
    pub fn steps(&self, end: f64) -> Steps {
        let mut rows: Vec<_> = self.rows.iter().copied().filter(|row| (0.0..=end).contains(&row.0)).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let step = |row: &Point| (STEPS * row.0 / end).min(STEPS - 1.0) as u32;
        Steps(rows.chunk_by(|a, b| step(a) == step(b)).map(Vec::from).collect())
    }

    /// The whole deck in one text, which prints only what the fit reads.
    pub fn job(&self, material: &Definition, with_histories: bool) -> Result<Vec<u8>> {
        let (deck, materials, mut material) = (&self.deck, self.deck.materials(), material.clone());
        let own = materials.iter().find(|own| own.label == self.label).context("the material is lost")?;
        material.remove(|block| self.axes.has_role(block.role));
        material.blocks.splice(0..0, self.axes.blocks.clone());

        let card = own.keywords.iter().filter(|it| ["USERMATERIAL", "DEPVAR"].contains(&&*it.name));
        let removed = card.chain(deck.keywords.iter().filter(|it| OUTPUT.contains(&&*it.name)));
        let mut edits: Vec<_> = removed
            .flat_map(|it| it.data.iter().chain([&it.span]))
            .map(|span| (span.clone(), vec![]))
            .collect();
        edits.push(
            deck.lines_after(
                &own.keywords[0],
                &constants_and_state(&[(0.0, material)], Host::Calculix, false)?,
            ),
        );
        let prints = self.prints(own, with_histories);
        edits.extend(deck.all("ENDSTEP").map(|end| deck.lines_before(end, &prints)));
        // A file with an edit takes the place of its *INCLUDE, so that the job can run in any folder.
        edits.extend((0..deck.sources.len()).map(|source| (Span { source, range: 0..0, line: 1 }, vec![])));
        Ok(deck.edited(edits))
    }

    fn prints(&self, material: &DeckMaterial<'_>, with_histories: bool) -> String {
        let Test { force, displacement, .. } = self.test;
        let mut prints = format!(
            "*NODE PRINT,NSET={},TOTALS=ONLY,GLOBAL=YES\nRF\n*NODE PRINT,NSET={},GLOBAL=YES\nU\n",
            force.set, displacement.set
        );
        let sets = material.uses.iter().filter_map(|it| it.keyword.label("ELSET")).filter(|_| with_histories);
        prints.extend(sets.map(|set| format!("*EL PRINT,ELSET={set}\nS,PEEQ\n")));
        prints
    }
}
