//! Which columns hold a test's load and its stretch. A unit counts for more than a name.

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;

use crate::input::table::{Column, Table};
use crate::input::units::Unit;

const STRESS: &str = "stress sigma sig σ estress tstress s11 spannung zugspannung nennspannung contrainte";
const FORCE: &str = "load force kraft standardkraft zugkraft last charge effort";
const STRAIN: &str = "strain estrain tstrain epsilon eps ε e e11 dehnung zugdehnung";
/// A strain or a travel, as the unit says.
const ELONGATION: &str = "elongation allongement deformation deform verformung verlangerung";
const EXTENSOMETER: &str = "extensometer extensometre extenso ext gauge gage lvdt fein standard standardweg \
    langenanderung wegaufnehmer dehnungsaufnehmer";
const CROSSHEAD: &str = "crosshead traverse traversenweg position stroke displacement disp deplacement extension weg \
    travel course hub grip actuator";
const NEITHER: &str = "rate speed transverse lateral width breitenanderung querdehnung transversale max maximum peak \
    command commande consigne sollwert setpoint time zeit temps temperature count";

fn says(column: &Column, words: &str) -> bool {
    // Channels have numbers, as in Ext1.
    let parts = column.words.iter().flat_map(|word| word.split('/'));
    let mut stems = parts
        .flat_map(|part| [part, if part.len() > 3 { part.trim_end_matches(char::is_numeric) } else { part }]);
    stems.any(|stem| words.split_whitespace().any(|word| word == stem))
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Measure {
    Engineering,
    True,
}

pub fn stated_measure(column: &Column) -> Option<Measure> {
    if says(
        column,
        "engineering eng estrain estress nominal nominelle nominale technisch technische conventionnelle nennspannung",
    ) {
        return Some(Measure::Engineering);
    }
    (says(column, "true tstrain tstress log logarithmic cauchy kirchhoff e11 s11 wahr wahre vraie")
        || is_plastic(column))
    .then_some(Measure::True)
}

pub fn is_plastic(column: &Column) -> bool {
    says(column, "plastic plast plastische plastique")
}

/// From the most wanted to the least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Role {
    Stress,
    Force,
    Strain,
    ExtensometerTravel,
    /// Only its unit says so.
    UnnamedStrain,
    CrossheadStrain,
    CrossheadTravel,
}

impl Role {
    pub fn is_travel(self) -> bool {
        matches!(self, Self::ExtensometerTravel | Self::CrossheadTravel)
    }

    pub fn is_crosshead(self) -> bool {
        matches!(self, Self::CrossheadStrain | Self::CrossheadTravel)
    }
}

fn role_as_load(column: &Column) -> Option<Role> {
    match column.unit() {
        Some(Unit::Force(_)) => Some(Role::Force),
        Some(Unit::Stress(..)) if !says(column, "modulus modul module") => Some(Role::Stress),
        None if says(column, STRESS) => Some(Role::Stress),
        None if says(column, FORCE) => Some(Role::Force),
        _ => None,
    }
}

fn role_as_stretch(column: &Column) -> Option<Role> {
    let has_length = matches!(column.unit(), Some(Unit::Length(_)));
    // Zwick's "nominal strain" in mm is the crosshead's.
    let is_crosshead = (says(column, CROSSHEAD) || (has_length && stated_measure(column).is_some()))
        && !says(column, EXTENSOMETER);
    let is_travel = match column.unit() {
        Some(Unit::Length(_)) => true,
        Some(Unit::Ratio(_)) => false,
        None if says(column, STRAIN) => false,
        None if says(column, ELONGATION) || says(column, EXTENSOMETER) || says(column, CROSSHEAD) => true,
        _ => return None,
    };
    let is_named = [STRAIN, ELONGATION, EXTENSOMETER].iter().any(|words| says(column, words));
    if !is_named && !is_travel && !says(column, CROSSHEAD) {
        return Some(Role::UnnamedStrain);
    }
    Some(match (is_travel, is_crosshead || !is_named) {
        (false, false) => Role::Strain,
        (true, false) => Role::ExtensometerTravel,
        (false, true) => Role::CrossheadStrain,
        (true, true) => Role::CrossheadTravel,
    })
}

/// Whether a testing machine has written the table, which then holds engineering measures.
pub fn is_machine_export(table: &Table) -> bool {
    let is_raw = |column: &Column| {
        role_as_load(column) == Some(Role::Force) || role_as_stretch(column).is_some_and(Role::is_travel)
    };
    table.has_row_of_units || table.columns.iter().any(|column| is_raw(column) || says(column, "tensile"))
}

/// The columns that may have this role.
pub fn with_role(table: &Table, role: Role) -> impl Iterator<Item = &Column> {
    table.columns.iter().filter(move |column| {
        role_as_load(column).or(role_as_stretch(column)) == Some(role)
            && column.varies()
            && !says(column, NEITHER)
    })
}

pub fn crosshead(table: &Table) -> Option<&Column> {
    with_role(table, Role::CrossheadTravel).chain(with_role(table, Role::CrossheadStrain)).next()
}

/// What the user has said of the load's column, or of the stretch's.
pub struct Wish<'a> {
    pub is_load: bool,
    /// A name or a number.
    pub column: Option<&'a str>,
    pub measure: Option<Measure>,
    /// For a column that states none.
    pub unit: Option<Unit>,
    /// The size that turns a force or a travel into a stress or a strain is given.
    pub has_size: bool,
}

pub struct Choice<'a> {
    pub column: &'a Column,
    pub role: Role,
    pub unit: Option<Unit>,
    /// For the report.
    pub title: String,
}

impl Choice<'_> {
    /// It is a force or a travel.
    pub fn needs_size(&self) -> bool {
        self.role.is_travel() || self.role == Role::Force
    }
}

impl Wish<'_> {
    fn word(&self) -> &'static str {
        if self.is_load { "stress" } else { "strain" }
    }

    fn role(&self, column: &Column) -> Option<Role> {
        if self.is_load { role_as_load(column) } else { role_as_stretch(column) }
    }

    pub fn choose<'a>(&self, table: &'a Table) -> Result<Choice<'a>> {
        let mut choice = self.by_name_and_unit(table)?;
        let (place, word) = (table.header_place(), self.word());
        let Some(unit) = self.unit else { return Ok(choice) };
        ensure!(
            choice.unit.is_none_or(|own| own == unit),
            "{place}: {} contradicts --{word}-unit",
            choice.title
        );
        choice.role = match (unit, self.is_load, choice.role.is_crosshead()) {
            (Unit::Stress(..), true, _) => Role::Stress,
            (Unit::Force(_), true, _) => Role::Force,
            (Unit::Ratio(_), false, false) => Role::Strain,
            (Unit::Ratio(_), false, true) => Role::CrossheadStrain,
            (Unit::Length(_), false, false) => Role::ExtensometerTravel,
            (Unit::Length(_), false, true) => Role::CrossheadTravel,
            _ => bail!(
                "--{word}-unit is no unit of a {word}, nor of a {}",
                if self.is_load { "force" } else { "length" }
            ),
        };
        Ok(Choice {
            unit: Some(unit),
            title: format!("{}, in the unit of --{word}-unit", choice.title),
            ..choice
        })
    }

    fn by_name_and_unit<'a>(&self, table: &'a Table) -> Result<Choice<'a>> {
        let title = |index: usize| match &*table.columns[index].name {
            "" => format!("column {}", index + 1),
            name => format!("column {}, \"{name}\"", index + 1),
        };
        if let Some(index) = self.named(table)? {
            let column = &table.columns[index];
            let plain = [[Role::Strain, Role::ExtensometerTravel], [Role::Stress, Role::Force]];
            let role = match (self.role(column), column.unit()) {
                (Some(role), _) => role,
                (None, None) => plain[usize::from(self.is_load)][usize::from(self.has_size)],
                _ => bail!("{}: by its unit, {} is no {}", table.header_place(), title(index), self.word()),
            };
            return Ok(Choice { column, role, unit: column.unit(), title: title(index) });
        }

        let rank = |(index, column): (usize, &Column)| {
            let role = self.role(column).filter(|_| column.has_numbers() && !says(column, NEITHER))?;
            let wanted = self.measure.unwrap_or(Measure::Engineering);
            let is_other_measure = stated_measure(column).is_some_and(|own| own != wanted);
            // A size that is given wins over the one that the machine has divided by.
            let overridden = self.has_size && role == Role::Stress;
            Some(((!column.varies(), overridden, role, is_plastic(column), is_other_measure), index))
        };
        let mut ranked: Vec<_> = table.columns.iter().enumerate().filter_map(rank).collect();
        ranked.sort_by(|a, b| a.partial_cmp(b).expect("ranks have an order"));
        let Some(&(best, index)) = ranked.first() else {
            let fits = |column: &Column| self.role(column).is_some() && !says(column, NEITHER);
            if let Some(index) = table.columns.iter().position(fits) {
                bail!("{}: {} holds no number", table.header_place(), title(index));
            }
            bail!("{:#}; or name it with --{}-column", table.missing(self.word()), self.word())
        };
        let mut text = title(index);
        if best.2 == Role::UnnamedStrain {
            text += " (by its unit alone)";
        }
        if let Some((_, other)) = ranked.get(1).filter(|other| other.0 == best) {
            text += &format!(" (the first that fits; --{}-column can take {})", self.word(), title(*other));
        }
        Ok(Choice {
            column: &table.columns[index],
            role: best.2,
            unit: table.columns[index].unit(),
            title: text,
        })
    }

    /// The column that the user names. Of two columns without names, the one with larger numbers is the load.
    fn named(&self, table: &Table) -> Result<Option<usize>> {
        let columns = &table.columns;
        let Some(name) = self.column else {
            if columns.iter().any(|column| !column.name.is_empty()) {
                return Ok(None);
            } else if columns.len() != 2 {
                bail!(
                    "{}: the columns have no names; give their numbers with --strain-column and --stress-column",
                    table.header_place()
                );
            }
            let largest = |column| {
                (0..table.lines.len())
                    .filter_map(|row| table.cell(column, row).ok()?)
                    .fold(0.0, |a, b| b.abs().max(a))
            };
            return Ok(Some(usize::from((largest(&columns[1]) > largest(&columns[0])) == self.is_load)));
        };
        let number =
            name.parse().ok().filter(|number| (1..=columns.len()).contains(number)).map(|number| number - 1);
        if let Some(index) =
            columns.iter().position(|column| column.name.eq_ignore_ascii_case(name)).or(number)
        {
            return Ok(Some(index));
        }
        let starts = |column: &Column| column.name.to_lowercase().starts_with(&name.to_lowercase());
        let found =
            table.find(starts, "give the whole name, or the number")?.ok_or_else(|| table.missing(name))?;
        Ok(columns.iter().position(|column| std::ptr::eq(column, found)))
    }
}
