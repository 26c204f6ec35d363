//! Columns of numbers, from a CSV file, any of its relatives, or a spreadsheet.

use std::path::Path;

use crate::messages::say;
use anyhow::{Context, Result, bail, ensure};

use super::layout::{self, Layout, for_each_row, is_comment, is_number};
use super::number::parse_cell;
use super::units::{Unit, words};
use super::{MEGABYTE, read_bytes, spreadsheet, suggestion, text_of};

const LIMIT: u64 = 500 * MEGABYTE;
const MOST_COLUMNS: usize = 200;
/// Of each other sheet.
const SURROUNDING_LINES: usize = 100;

pub struct Table {
    /// The file, with the sheet if it has any.
    pub source: String,
    header_line: usize,
    pub columns: Vec<Column>,
    /// Each row's line in the file.
    pub lines: Vec<usize>,
    /// The rows above the header, then the first rows of the other sheets.
    pub surroundings: Vec<Vec<String>>,
    pub has_row_of_units: bool,
}

pub struct Column {
    pub name: String,
    /// The name's words, in lower case.
    pub words: Vec<String>,
    /// As fractions, where the name says percent. NaN where a cell is empty or holds text, and up to the
    /// last number only.
    values: Vec<f64>,
    /// The first cells that hold text, with their rows.
    texts: Vec<(usize, String)>,
}

impl Column {
    fn new(name: String) -> Self {
        Self { words: words(&name), name, values: vec![], texts: vec![] }
    }

    /// Whether the name has one of the words, which may be followed by a slash and a unit.
    pub fn says(&self, words: &[&str]) -> bool {
        self.words
            .iter()
            .any(|word| words.contains(&&**word) || word.split('/').any(|part| words.contains(&part)))
    }

    /// As its name says, or its cells' percent signs.
    pub fn unit(&self) -> Option<Unit> {
        Unit::among(&self.words)
    }

    /// Whether it holds two different numbers.
    pub fn varies(&self) -> bool {
        let mut numbers = self.values.iter().filter(|value| !value.is_nan());
        numbers.next().is_some_and(|first| numbers.any(|value| value != first))
    }

    pub fn has_numbers(&self) -> bool {
        !self.values.is_empty()
    }

    pub fn text(&self, row: usize) -> Option<&str> {
        self.texts.iter().find(|text| text.0 == row).map(|text| &*text.1)
    }

    fn scale(&self) -> f64 {
        if let Some(Unit::Ratio(size)) = self.unit() { size.recip().round() } else { 1.0 }
    }
}

impl Table {
    pub fn read(path: &Path) -> Result<Self> {
        Self::read_with(path, layout::find)
    }

    /// Its rows count from 1, and NaN is an empty cell.
    pub fn of_arrays(source: &str, arrays: &[(&str, &Vec<f64>)]) -> Result<Self> {
        let rows = arrays.first().map_or(0, |array| array.1.len());
        let column = |&(name, values): &(&str, &Vec<f64>)| {
            ensure!(
                values.len() == rows && !values.iter().any(|it| it.is_infinite()),
                "{source}: {name} needs {rows} finite numbers"
            );
            Ok(Column { values: values.clone(), ..Column::new(name.to_owned()) })
        };
        Ok(Self {
            source: source.to_owned(),
            header_line: 1,
            columns: arrays.iter().map(column).collect::<Result<_>>()?,
            lines: (1..=rows).collect(),
            surroundings: vec![],
            has_row_of_units: false,
        })
    }

    /// A file with no header gets columns without names.
    pub fn read_with_or_without_header(path: &Path) -> Result<Self> {
        Self::read_with(path, |text| match (layout::find(text), layout::without_header(text)) {
            (Some(named), Some(bare)) if named.names.len() < 2 || named.numbers < bare.numbers => Some(bare),
            (named, bare) => named.or(bare),
        })
    }

    /// Of a spreadsheet it takes the sheet with the longest table.
    fn read_with(path: &Path, find: fn(&str) -> Option<Layout>) -> Result<Self> {
        let (bytes, file) = (read_bytes(path, LIMIT)?, path.display());
        let sheets = if spreadsheet::is_spreadsheet(&bytes) {
            let sheets = spreadsheet::sheets(&bytes, LIMIT)
                .with_context(|| format!("{file} is no readable spreadsheet"))?;
            sheets.into_iter().map(|(name, text)| (format!("{file}[{name}]"), text)).collect()
        } else {
            vec![(file.to_string(), layout::with_whole_cells(text_of(path, bytes)?))]
        };
        let mut tables: Vec<_> =
            sheets.iter().filter_map(|(source, text)| Some((source, text, find(text)?))).collect();
        tables.sort_by_cached_key(|table| std::cmp::Reverse(table.1.lines().count()));
        let mut tables = tables.into_iter();
        let (source, text, layout) = tables.next().with_context(|| {
            format!(
                "{file}: found no header with numbers below it. Each column needs a name; if commas separate the columns, \
                 they cannot also be decimal marks"
            )
        })?;
        for (other, ..) in tables.filter(|table| table.1.lines().count() > SURROUNDING_LINES) {
            say!("note: {other} is a table too, and is left out; the longest is {source}");
        }

        let mut surroundings = vec![];
        let others =
            sheets.iter().filter(|sheet| sheet.0 != *source).map(|sheet| (&sheet.1, SURROUNDING_LINES));
        for (text, count) in [(text, layout.header_line - 1)].into_iter().chain(others) {
            let start: Vec<_> = text.lines().take(count).collect();
            let separator = if sheets.len() > 1 { layout::Separator::Byte(b'\t') } else { layout.separator };
            for_each_row(&start.join("\n"), separator, |_, cells| {
                surroundings.push(cells.iter().map(|&cell| cell.to_owned()).collect())
            });
        }
        Ok(Self { surroundings, ..Self::parse(source, text, layout)? })
    }

    fn parse(source: &str, text: &str, layout: Layout) -> Result<Self> {
        let at = |line: usize| format!("{source}:{line}");
        ensure!(
            layout.names.len() <= MOST_COLUMNS,
            "{}: more than {MOST_COLUMNS} columns",
            at(layout.header_line)
        );
        let mark =
            decimal_mark(text, &layout).map_err(|(line, cause)| anyhow::anyhow!("{}: {cause}", at(line)))?;

        let mut columns: Vec<_> = layout.names.into_iter().map(Column::new).collect();
        let scales: Vec<_> = columns.iter().map(Column::scale).collect();
        let (mut lines, mut words_at, mut fault) = (vec![], None, None);
        let repeated = layout::repeated_headers(text, layout.separator, layout.header_line);
        for_each_row(text, layout.separator, |line, cells| {
            if line <= layout.data_line || is_comment(cells) || fault.is_some() || repeated.contains(&line) {
                return;
            }
            if !cells.iter().any(|cell| is_number(cell)) {
                words_at = words_at.or(Some(line));
                return;
            }
            if let Some(line) = words_at {
                fault = Some(format!("{}: a row without numbers interrupts the data", at(line)));
            } else if cells.len() > columns.len() {
                fault = Some(format!(
                    "{}: the row has {} cells, but the header has {}",
                    at(line),
                    cells.len(),
                    columns.len()
                ));
            }
            for ((column, cell), scale) in columns.iter_mut().zip(cells).zip(&scales) {
                if let Some(value) = parse_cell(cell, mark) {
                    column.values.resize(lines.len(), f64::NAN);
                    if column.values.is_empty() && cell.ends_with('%') {
                        column.words.push("percent".to_owned());
                    }
                    column.values.push(if cell.ends_with('%') { value } else { value / scale });
                } else if !cell.is_empty() && column.texts.len() < 1000 {
                    column.texts.push((lines.len(), cell.chars().take(40).collect()));
                }
            }
            lines.push(line);
        });
        if let Some(fault) = fault {
            bail!(fault);
        }
        if let Some(line) = words_at {
            say!("note: {}: the text after the last row of numbers is ignored", at(line));
        }
        let Layout { header_line, data_line, .. } = layout;
        let (source, has_row_of_units) = (source.to_owned(), data_line > header_line);
        Ok(Self { source, header_line, columns, lines, surroundings: vec![], has_row_of_units })
    }

    /// "file:line" of a row.
    pub fn place(&self, row: usize) -> String {
        format!("{}:{}", self.source, self.lines[row])
    }

    pub fn header_place(&self) -> String {
        format!("{}:{}", self.source, self.header_line)
    }

    /// The one column that `fits`, if there is one. `remedy` says what to do about several.
    pub fn find(&self, fits: impl Fn(&Column) -> bool, remedy: &str) -> Result<Option<&Column>> {
        match self.columns.iter().filter(|column| fits(column)).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            [first, second, ..] => bail!(
                "{}: \"{}\" and \"{}\" both fit; {remedy}",
                self.header_place(),
                first.name,
                second.name
            ),
        }
    }

    /// The error for a column that is not there.
    pub fn missing(&self, wanted: &str) -> anyhow::Error {
        let near = |column: &&Column| {
            column
                .words
                .iter()
                .chain([&column.name])
                .any(|word| suggestion(word, [wanted]).starts_with("did"))
        };
        let names: Vec<_> = self.columns.iter().map(|column| format!("\"{}\"", column.name)).collect();
        let hint = match self.columns.iter().find(near) {
            Some(column) => format!("did you mean \"{wanted}\" in \"{}\"?", column.name),
            None => format!("the columns are {}", names.join(", ")),
        };
        anyhow::anyhow!("{}: no column is named \"{wanted}\"; {hint}", self.header_place())
    }

    /// A cell's number, or None if it is empty.
    pub fn cell(&self, column: &Column, row: usize) -> Result<Option<f64>> {
        match column.values.get(row).filter(|value| !value.is_nan()) {
            Some(&value) => Ok(Some(value)),
            None => match column.text(row) {
                Some(text) => {
                    bail!("{}: \"{text}\" in the column \"{}\" is not a number", self.place(row), column.name)
                }
                None => Ok(None),
            },
        }
    }

    /// A column that has a number in every row.
    pub fn numbers(&self, column: &Column) -> Result<Vec<f64>> {
        let number = |row| {
            self.cell(column, row)?
                .with_context(|| format!("{}: the column \"{}\" is empty", self.place(row), column.name))
        };
        (0..self.lines.len()).map(number).collect()
    }
}

/// The file's decimal mark: the one that some cell needs. Fails with a line and a cause.
fn decimal_mark(text: &str, layout: &Layout) -> Result<char, (usize, String)> {
    let (mut needs, mut either) = ([None, None], None);
    for_each_row(text, layout.separator, |line, cells| {
        for cell in cells.iter().filter(|_| line > layout.data_line && !is_comment(cells)) {
            if cell.contains(',') || (needs[0].is_none() && cell.contains('.')) {
                let slot = match (parse_cell(cell, '.'), parse_cell(cell, ',')) {
                    (Some(_), None) => &mut needs[0],
                    (None, Some(_)) => &mut needs[1],
                    (Some(_), Some(_)) if cell.contains(',') => &mut either,
                    _ => continue,
                };
                slot.get_or_insert_with(|| (line, (*cell).to_owned()));
            }
        }
    });
    match (needs, either) {
        ([Some(point), Some(comma)], _) => Err((
            point.0.max(comma.0),
            format!(
                "\"{}\" has a decimal point and \"{}\" a decimal comma; use one of them",
                point.1, comma.1
            ),
        )),
        ([None, None], Some((line, cell))) => Err((
            line,
            format!(
                "the comma in \"{cell}\" may be a decimal mark or group thousands; write a decimal point"
            ),
        )),
        ([None, Some(_)], _) => Ok(','),
        _ => Ok('.'),
    }
}
