//! The specimen's size, from the lines above a table's header or from another sheet.

use anyhow::{Context, Result, ensure};

use super::options::CurveOptions;
use crate::input::units::{Unit, words};
use crate::input::{parse_cell, rounded, shortest};

/// In mm.
#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Round { diameter: f64 },
    Flat { width: f64, thickness: f64 },
}

impl Section {
    pub fn area(self) -> f64 {
        match self {
            Self::Round { diameter } => std::f64::consts::FRAC_PI_4 * diameter * diameter,
            Self::Flat { width, thickness } => width * thickness,
        }
    }
}

/// In mm or mm², with where it comes from.
pub struct Size {
    pub value: f64,
    pub origin: String,
}

/// A label with its number, and its unit if it has one.
struct Entry {
    label: Vec<String>,
    value: f64,
    unit: Option<Unit>,
}

pub struct Specimen(Vec<Entry>);

/// Words for the broken specimen, for limits, and for the machine's own settings.
const OTHER: &str =
    "final after bruch rupture fracture apres reduction min max tolerance rate speed grip grips mors";

fn number(cell: &str) -> Option<f64> {
    parse_cell(cell, '.').or_else(|| parse_cell(cell, ','))
}

impl Specimen {
    pub fn new(rows: &[Vec<String>]) -> Self {
        let mut entries: Vec<_> = rows.iter().flat_map(|row| along(row)).collect();
        for (index, labels) in
            rows.iter().enumerate().filter(|row| row.1.iter().all(|cell| number(cell).is_none()))
        {
            entries.extend(
                (0..labels.len())
                    .filter(|_| labels.len() > 1)
                    .filter_map(|column| down(&rows[index..], column)),
            );
        }
        entries.retain(|entry| {
            entry.value > 0.0 && !entry.label.iter().any(|word| OTHER.split(' ').any(|it| it == word))
        });
        Self(entries)
    }

    /// The entry for the first of the names that any has. A name of one word may end a German compound.
    fn find(&self, names: &str, is_area: bool) -> Option<Size> {
        let size_of = |entry: &Entry| match entry.unit {
            Some(Unit::Area(size)) if is_area => Some((size, "")),
            Some(Unit::Length(size)) if !is_area => Some((size, "")),
            None => Some((1.0, ", unit assumed")),
            _ => None,
        };
        let named = |name: &str| {
            let has = |entry: &&Entry| {
                let fits = |word: &String| word == name || (name.len() > 4 && word.ends_with(name));
                entry.label.iter().any(fits) || (name.contains(' ') && entry.label.join(" ").contains(name))
            };
            let sized = |entry: &Entry| {
                let ((size, remark), label) = (size_of(entry)?, entry.label.join(" "));
                Some(Size { value: entry.value * size, origin: format!("\"{label}\"{remark}") })
            };
            let mut found: Vec<_> = self.0.iter().filter(has).filter_map(sized).collect();
            // Two values for one name are those of two specimens, or of two different things.
            found.dedup_by(|a, b| (a.value / b.value - 1.0).abs() < 1e-3);
            found.pop().filter(|_| found.is_empty())
        };
        names.split(", ").find_map(named)
    }

    /// What the user gives wins over the file's. The shape counts only if it has about the file's area.
    pub fn section_and_area(&self, given: &CurveOptions) -> Result<(Option<Section>, Option<Size>)> {
        let is_flat = given.width.or(given.thickness).is_some();
        ensure!(
            !is_flat || given.diameter.is_none(),
            "a specimen has a diameter, or a width and a thickness"
        );
        let flat = || {
            let width =
                Size::given(given.width, "--width").or(self.find("b0, width, breite, largeur", false))?;
            let thickness = Size::given(given.thickness, "--thickness")
                .or(self.find("a0, thickness, dicke, epaisseur", false))?;
            let origin = format!("{} times {}", width.origin, thickness.origin);
            Some((Section::Flat { width: width.value, thickness: thickness.value }, origin))
        };
        let round =
            |diameter: Option<Size>| diameter.map(|it| (Section::Round { diameter: it.value }, it.origin));
        let shape = match round(Size::given(given.diameter, "--diameter")) {
            None if is_flat => Some(flat().context("a flat specimen needs both --width and --thickness")?),
            None => flat().or(round(self.find("d0, diameter, durchmesser, diametre", false))),
            given => given,
        };
        let is_given = is_flat || given.diameter.is_some();
        let stated =
            self.find("s0, area, querschnitt, querschnittsflache, section", true).filter(|_| !is_given);
        let of_shape =
            shape.as_ref().map(|(section, origin)| Size { value: section.area(), origin: origin.clone() });
        let area = Size::given(given.area, "--area").or(stated).or(of_shape);
        let agrees = |section: &Section| {
            area.as_ref().is_some_and(|area| (section.area() / area.value - 1.0).abs() < 0.05)
        };
        let section = shape.map(|shape| shape.0).filter(agrees);
        ensure!(
            section.is_some() || !is_given,
            "--area contradicts the specimen's diameter, or its width and thickness"
        );
        Ok((section, area))
    }

    /// The length that an extensometer spans, or else the one that the crosshead stretches.
    pub fn length(&self, of_crosshead: bool) -> Option<Size> {
        let parallel = self
            .find("lc, parallel length, versuchslange, longueur calibree", false)
            .filter(|_| of_crosshead);
        let gauge = "le, l0, gauge length, gage length, messlange, longueur initiale, longueur de base, length, longueur";
        parallel.or_else(|| self.find(gauge, false))
    }
}

impl Size {
    pub fn given(value: Option<f64>, option: &str) -> Option<Self> {
        value.map(|value| Self { value, origin: option.to_owned() })
    }

    pub fn describe(&self, what: &str, unit: &str) -> String {
        format!("{what} {} {unit} ({})", shortest(rounded(self.value, 6)), self.origin)
    }
}

fn entry(label: &str, value: f64, unit: Option<&str>) -> Entry {
    let (mut label, unit) = (words(label), unit.and_then(|unit| Unit::named(words(unit).first()?)));
    let own = label.last().filter(|_| label.len() > 1).and_then(|last| Unit::named(last));
    label.truncate(label.len() - usize::from(own.is_some()));
    Entry { label, value, unit: unit.or(own) }
}

/// Labels with their numbers to the right, in cells of their own or as in "Width: 12.5 mm".
fn along(row: &[String]) -> Vec<Entry> {
    let is_whole = |cell: &&String| number(cell).is_some();
    let mut parts: Vec<&str> = vec![];
    for cell in row {
        match cell.rsplit_once([':', '=']).filter(|_| !is_whole(&cell)) {
            Some((label, rest)) if rest.split_whitespace().next().and_then(number).is_some() => {
                parts.extend([label].into_iter().chain(rest.split_whitespace()))
            }
            _ if cell
                .split_once(' ')
                .is_some_and(|(first, unit)| number(first).is_some() && !unit.contains(' ')) =>
            {
                parts.extend(cell.split(' '))
            }
            _ => parts.push(cell),
        }
    }
    let (mut entries, mut start) = (vec![], 0);
    for (at, value) in parts.iter().enumerate().filter_map(|(at, part)| Some((at, number(part)?))) {
        entries.push(entry(&parts[start..at].join(" "), value, parts.get(at + 1).copied()));
        start = at + 1;
    }
    entries
}

/// A label with its unit and its number below it, unless further rows have other specimens.
fn down(rows: &[Vec<String>], column: usize) -> Option<Entry> {
    let cell = |row: usize| rows.get(row)?.get(column).map(|cell| &**cell);
    let unit = cell(1).filter(|cell| number(cell).is_none());
    if unit.is_some_and(|unit| words(unit).first().is_none_or(|word| Unit::named(word).is_none())) {
        return None;
    }
    let first = 1 + usize::from(unit.is_some());
    let value = number(cell(first)?)?;
    let is_alone = rows.get(first + 1).is_none_or(|next| next.len() != rows[first].len())
        || cell(first + 1).and_then(number).is_none_or(|next| next == value);
    is_alone.then(|| entry(cell(0).unwrap_or_default(), value, unit))
}
