//! Finds a table's separator, header and units among title lines, from the start of its text.

use super::number::parse_cell;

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
            Separator::Blanks => line.split_whitespace().collect(),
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

pub fn is_number(cell: &str) -> bool {
    parse_cell(cell, '.').or_else(|| parse_cell(cell, ',')).is_some()
}

/// A row that starts with #, unless that is a spreadsheet's error such as #DIV/0! or #N/A.
pub fn is_comment(cells: &[&str]) -> bool {
    let is_error = cells.len() > 1 && cells[1..].iter().any(|cell| is_number(cell));
    let is_error = is_error || cells[0].ends_with(['!', '?']) || cells[0] == "#N/A";
    cells[0].starts_with('#') && (!is_error || cells[0].starts_with("# ") || cells[0] == "#")
}

pub const STRESS_UNITS: [&str; 9] = ["mpa", "gpa", "kpa", "pa", "ksi", "psi", "n/mm2", "n/mm²", "n/mm^2"];

fn is_unit(cell: &str) -> bool {
    const OTHERS: &str = "- – 1 % percent pct mm/mm m/m in/in µm/m μm/m µε με microstrain s sec ms min n kn lbf mm in deg degrees ° °c c k unit units";
    let cell = cell.to_lowercase();
    cell.is_empty()
        || cell.starts_with(['(', '['])
        || STRESS_UNITS.contains(&&*cell)
        || OTHERS.split(' ').any(|unit| unit == cell)
}

/// The layout that explains the most numbers.
pub fn find(text: &str) -> Option<Layout> {
    let start = &text[..text.match_indices('\n').nth(SEARCHED_LINES).map_or(text.len(), |found| found.0)];
    let separators = [
        Separator::Blanks,
        Separator::Byte(b'|'),
        Separator::Byte(b','),
        Separator::Byte(b';'),
        Separator::Byte(b'\t'),
    ];
    separators
        .into_iter()
        .flat_map(|separator| candidates(start, separator))
        .max_by_key(|found| found.0)
        .map(|found| found.1)
}

/// Each row of words that has numbers below it, with how many of those it names.
fn candidates(text: &str, separator: Separator) -> Vec<(usize, Layout)> {
    let mut found = Vec::<(usize, Layout)>::new();
    for_each_row(text, separator, |line, cells| {
        let open = found.last_mut().filter(|last| last.1.data_line == last.1.header_line && last.0 == 0);
        if let Some((_, layout)) = open
            .filter(|_| cells.iter().all(|cell| is_unit(cell)) && !cells.iter().all(|cell| is_number(cell)))
        {
            layout
                .names
                .iter_mut()
                .zip(cells)
                .for_each(|(name, unit)| *name = format!("{name} {unit}").trim().to_owned());
            layout.data_line = line;
        } else if cells.iter().any(|cell| is_number(cell)) {
            if let Some((count, layout)) = found.last_mut().filter(|last| cells.len() <= last.1.names.len()) {
                *count += cells
                    .iter()
                    .zip(&layout.names)
                    .filter(|(cell, name)| is_number(cell) && !name.is_empty())
                    .count();
            }
        } else if !(is_comment(cells)
            && found.last().is_some_and(|last| last.0 > 0 || last.1.names.len() > cells.len()))
        {
            let names = cells.iter().map(|cell| cell.trim_start_matches('#').trim().to_owned());
            let names = names.filter(|name| separator != Separator::Blanks || !name.is_empty()).collect();
            found.push((0, Layout { separator, names, header_line: line, data_line: line }));
        }
    });
    // A line of words amid the data is a fault, not a second header: the first table of a shape wins.
    for later in (1..found.len()).rev() {
        let (count, width) = (found[later].0, found[later].1.names.len());
        if let Some(earlier) = found[..later]
            .iter_mut()
            .rev()
            .find(|earlier| earlier.0 >= width && earlier.1.names.len() == width)
        {
            earlier.0 += count;
        }
    }
    found.retain(|candidate| candidate.0 > 0);
    found
}
