//! Finds a table's separator, header and units among title lines, from the start of its text.

use std::collections::HashSet;

use super::number::parse_cell;
use super::units::{Unit, words};

/// The lines that are searched for the header.
const SEARCHED_LINES: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Byte(u8),
    Blanks,
}

pub struct Layout {
    pub separator: Separator,
    /// Each column's name, followed by its unit if that has a row of its own.
    pub names: Vec<String>,
    /// The number of lines up to the header, and up to the data.
    pub header_line: usize,
    pub data_line: usize,
    /// The numbers that it explains, in the searched lines.
    pub numbers: usize,
}

/// Calls `visit` with the line number and the trimmed cells of each row that is not empty.
pub fn for_each_row(text: &str, separator: Separator, mut visit: impl FnMut(usize, &[&str])) {
    let (mut record, mut parser) = (csv::StringRecord::new(), csv::ReaderBuilder::new());
    for (index, line) in text.lines().enumerate() {
        let mut cells: Vec<&str> = match separator {
            // Names may hold single spaces if the columns are set further apart.
            Separator::Blanks
                if line.contains(char::is_alphabetic)
                    && line.trim().contains("  ")
                    && !line.split_whitespace().any(is_number) =>
            {
                line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
            }
            Separator::Blanks => between_blanks(line),
            Separator::Byte(byte) if line.contains('"') => {
                let mut reader = parser
                    .delimiter(byte)
                    .has_headers(false)
                    .buffer_capacity(line.len())
                    .from_reader(line.as_bytes());
                // Reading from valid text in memory cannot fail.
                let _ = reader.read_record(&mut record);
                record.iter().map(|cell| cell.trim().trim_matches('"')).collect()
            }
            Separator::Byte(byte) => line.split(char::from(byte)).map(str::trim).collect(),
        };
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if !cells.is_empty() {
            visit(index + 1, &cells);
        }
    }
}

/// A quoted name may hold line breaks. They move to the end of its row, so that later lines keep their numbers.
pub fn with_whole_cells(text: String) -> String {
    let (start, mut joined) = (searched(&text), String::new());
    let mut lines = start.split_inclusive('\n').peekable();
    // An inch mark is a lone quote too, but opens no cell.
    let is_open = |row: &str| {
        let before = row.rsplit_once('"').map_or("", |parts| parts.0);
        row.matches('"').count() % 2 == 1 && (before.is_empty() || before.ends_with([',', ';', '\t']))
    };
    while let Some(line) = lines.next() {
        let (mut row, mut breaks) = (line.to_owned(), String::new());
        while let Some(next) = lines
            .next_if(|next| is_open(&row) && !next.split([',', ';', '\t']).all(|cell| is_number(cell.trim())))
        {
            row = format!("{} {next}", row.trim_end());
            breaks.push('\n');
        }
        joined += &(row + &breaks);
    }
    if joined == start { text } else { joined + &text[start.len()..] }
}

/// The lines amid the data that repeat the header, with the lines of words around each, as after a machine's buffer.
pub fn repeated_headers(text: &str, separator: Separator, header_line: usize) -> HashSet<usize> {
    let (mut header, mut found, mut run, mut repeats) = (String::new(), HashSet::new(), vec![], false);
    for_each_row(text, separator, |line, cells| {
        if line == header_line {
            header = cells.join("\t");
        } else if line > header_line && is_number(cells[0]) {
            found.extend(run.drain(..).filter(|_| repeats));
            repeats = false;
        } else if line > header_line && (!cells[0].is_empty() || !run.is_empty()) {
            run.push(line);
            repeats |= cells.join("\t") == header;
        }
    });
    found.extend(run.into_iter().filter(|_| repeats));
    found
}

/// A word in brackets belongs to the name before it, unless the line has only units.
fn between_blanks(line: &str) -> Vec<&str> {
    let mut cells = Vec::<&str>::new();
    let offset = |word: &str| word.as_ptr().addr() - line.as_ptr().addr();
    for word in line.split_whitespace() {
        match cells.last_mut().filter(|last| word.starts_with(['(', '[']) && !last.starts_with(['(', '['])) {
            Some(last) => *last = &line[offset(last)..offset(word) + word.len()],
            None => cells.push(word),
        }
    }
    cells
}

pub fn is_number(cell: &str) -> bool {
    parse_cell(cell, '.').or_else(|| parse_cell(cell, ',')).is_some()
}

/// A row that starts with #, unless that is a spreadsheet's error such as #DIV/0! or #N/A.
pub fn is_comment(cells: &[&str]) -> bool {
    let is_error = cells.len() > 1 && cells[1..].iter().any(|cell| is_number(cell));
    let is_error = is_error || cells[0].ends_with(['!', '?']) || cells[0] == "#N/A";
    cells[0].starts_with('#') && (!is_error || cells[0].starts_with("# ") || cells[0] == "#")
}

fn is_unit(cell: &str) -> bool {
    cell.starts_with(['(', '['])
        || match &words(cell)[..] {
            [] => true,
            [word] => Unit::named(word).is_some() || ["1", "unit", "units"].contains(&&**word),
            _ => false,
        }
}

fn are_units(cells: &[&str]) -> bool {
    let filled = || cells.iter().filter(|cell| !cell.is_empty());
    // One unit in three may be unknown.
    let known = filled().filter(|cell| is_unit(cell)).count();
    3 * known >= 2 * filled().count()
        && cells.iter().all(|cell| *cell == "1" || !is_number(cell))
        && !filled().all(|cell| is_number(cell))
}

const SEPARATORS: [Separator; 5] = [
    Separator::Blanks,
    Separator::Byte(b'|'),
    Separator::Byte(b','),
    Separator::Byte(b';'),
    Separator::Byte(b'\t'),
];

fn searched(text: &str) -> &str {
    &text[..text.match_indices('\n').nth(SEARCHED_LINES).map_or(text.len(), |found| found.0)]
}

/// For a file that has only numbers, in two columns or more, and perhaps a title. Its columns have no names.
pub fn without_header(text: &str) -> Option<Layout> {
    let with = |separator| {
        let (mut width, mut data_line, mut numbers) = (0, 0, 0);
        for_each_row(searched(text), separator, |line, cells| {
            let is_data = cells.len() > 1 && cells.iter().all(|cell| is_number(cell));
            if is_data && width == 0 {
                (width, data_line) = (cells.len(), line - 1);
            }
            // Decimal commas would pass for twice as many columns.
            numbers += usize::from(is_data && cells.len() == width);
        });
        let names = vec![String::new(); width];
        (numbers > 0).then_some(Layout { separator, names, header_line: data_line + 1, data_line, numbers })
    };
    SEPARATORS.into_iter().filter_map(with).max_by_key(|layout| layout.numbers)
}

/// The layout that explains the most numbers.
pub fn find(text: &str) -> Option<Layout> {
    let found = SEPARATORS.into_iter().flat_map(|separator| candidates(searched(text), separator));
    found.max_by_key(|layout| layout.numbers)
}

/// Each row of words that has numbers below it, with how many of those it names.
fn candidates(text: &str, separator: Separator) -> Vec<Layout> {
    let mut found = Vec::<Layout>::new();
    for_each_row(text, separator, |line, cells| {
        let open = found.last_mut().filter(|last| last.data_line == last.header_line && last.numbers == 0);
        if let Some(layout) = open.filter(|_| are_units(cells)) {
            layout
                .names
                .iter_mut()
                .zip(cells)
                .for_each(|(name, unit)| *name = format!("{name} {unit}").trim().to_owned());
            layout.data_line = line;
        } else if cells.iter().any(|cell| is_number(cell)) {
            if let Some(layout) = found.last_mut().filter(|last| cells.len() <= last.names.len()) {
                let named = cells
                    .iter()
                    .zip(&layout.names)
                    .filter(|(cell, name)| is_number(cell) && !name.is_empty());
                layout.numbers += named.count();
            }
        } else if !(is_comment(cells)
            && found.last().is_some_and(|last| last.numbers > 0 || last.names.len() > cells.len()))
        {
            let names = cells.iter().map(|cell| cell.trim_start_matches('#').trim().to_owned());
            let names = names.filter(|name| separator != Separator::Blanks || !name.is_empty()).collect();
            found.push(Layout { separator, names, header_line: line, data_line: line, numbers: 0 });
        }
    });
    // A line of words amid the data is a fault, not a second header: the first table of a shape wins. A line
    // with a row of units below it is a header, unless it repeats an earlier one.
    for later in (1..found.len()).rev() {
        let (count, width) = (found[later].numbers, found[later].names.len());
        let has_units = found[later].data_line > found[later].header_line;
        let same_shape = |earlier: &&mut Layout| earlier.numbers >= width && earlier.names.len() == width;
        let names = found[later].names.clone();
        let is_same = |earlier: &&mut Layout| earlier.names == names || (!has_units && same_shape(earlier));
        if let Some(earlier) = found[..later].iter_mut().rev().find(is_same) {
            earlier.numbers += count;
        }
    }
    found.retain(|candidate| candidate.numbers > 0);
    found
}
