//! The sheets of an `.xlsx`, `.xls` or `.ods` file, each as text with tabs between its cells.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, bail, ensure};
use calamine::{Data, Reader, Sheets};

use super::MEGABYTE;

const ZIP: &[u8] = b"PK\x03\x04";
const OLD_EXCEL: &[u8] = b"\xd0\xcf\x11\xe0";
const LONGEST_CELL: usize = 200;

/// By its content, since machines also write text under the name `.xls`.
pub fn is_spreadsheet(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(OLD_EXCEL)
}

/// Each sheet's name and text. Neither the unpacked file nor all the text may pass `limit`.
pub fn sheets(bytes: &[u8], limit: u64) -> Result<Vec<(String, String)>> {
    let too_large = || format!("it unpacks to too much: the limit is {} MB", limit / MEGABYTE);
    if bytes.starts_with(ZIP) {
        // An archive's own list of sizes may be wrong.
        let (mut archive, mut room) = (zip::ZipArchive::new(Cursor::new(bytes))?, limit);
        for index in 0..archive.len() {
            let size = std::io::copy(&mut archive.by_index(index)?.take(room + 1), &mut std::io::sink())?;
            room = room.checked_sub(size).with_context(too_large)?;
        }
    }
    let (mut workbook, mut sheets, mut room) =
        (calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?, vec![], limit);
    for name in workbook.sheet_names() {
        let mut sheet = Text::default();
        let mut add = |place, value: &Data| {
            sheet.add(place, value)?;
            ensure!(sheet.text.len() as u64 <= room, too_large());
            Ok(())
        };
        if let Sheets::Xlsx(workbook) = &mut workbook {
            // Cell by cell, since one far cell would make a range huge. A chart has no cells.
            let Ok(mut cells) = workbook.worksheet_cells_reader(&name) else { continue };
            let format = |style: &calamine::Style| {
                style.number_format.as_ref().is_some_and(|it| shows_percent(&it.format_code))
            };
            let in_percent: Vec<_> = cells.styles().iter().map(format).collect();
            while let Some((cell, style)) = cells.next_cell_with_style_id()? {
                let value = match cell.get_value().clone().into() {
                    Data::Float(share) if in_percent.get(style) == Some(&true) => {
                        Data::String(format!("{}%", 100.0 * share))
                    }
                    value => value,
                };
                add(cell.get_position(), &value)?;
            }
        } else {
            let range = workbook.worksheet_range(&name)?;
            let (top, left) = range.start().unwrap_or_default();
            range
                .used_cells()
                .try_for_each(|(row, column, value)| add((top + row as u32, left + column as u32), value))?;
        }
        room -= sheet.text.len() as u64;
        sheets.push((name, sheet.text));
    }
    Ok(sheets)
}

/// Such a cell holds a hundredth of what it shows. A sign in quotes or after a backslash is only a letter.
fn shows_percent(format: &str) -> bool {
    format.split('"').step_by(2).any(|part| part.replace("\\%", "").contains('%'))
}

#[derive(Default)]
struct Text {
    text: String,
    /// The row and the column that the text has reached.
    place: (u32, u32),
}

impl Text {
    fn add(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        if *value == Data::Empty {
            return Ok(());
        } else if (row, column) < self.place || row > 1 << 24 || column > 1 << 16 {
            bail!("its cells are out of order");
        }
        let first_column = if row == self.place.0 { self.place.1 } else { 0 };
        self.text += &"\n".repeat((row - self.place.0) as usize);
        self.text += &"\t".repeat((column - first_column) as usize);
        let plain = |letter: char| if letter.is_control() || letter == '"' { ' ' } else { letter };
        self.text.extend(value.to_string().chars().take(LONGEST_CELL).map(plain));
        self.place = (row, column);
        Ok(())
    }
}
