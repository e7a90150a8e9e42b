//! The sheets of an xlsx, xls or ods workbook, as tables.

use std::io::{self, Cursor, Read};

use calamine::{Data, DataRef, Dimensions, Reader, SheetVisible, Xls, Xlsx};
use zip::ZipArchive;

use super::sheet_cells::{Grid, Merge, SheetCell, Tab, unreadable};
use super::table::{Table, UNSAVED};
use super::{ods, raised_marks};
use crate::data::import::error::ReadError;
use crate::data::numbers::is_number;
use crate::data::{MAX_UNPACKED_BYTES, dates};
use crate::text;

type Bytes<'a> = Cursor<&'a [u8]>;

pub enum Workbook<'a> {
    /// With its archive, for what calamine leaves out.
    Xlsx(Box<Xlsx<Bytes<'a>>>, ZipArchive<Bytes<'a>>),
    Xls(Box<Xls<Bytes<'a>>>),
    Ods(ZipArchive<Bytes<'a>>),
}

impl<'a> Workbook<'a> {
    /// Goes by the content, whatever the file is called. `None` if it is no workbook.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Self>, ReadError> {
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Ok(Some(Self::Xls(Box::new(
                Xls::new(Cursor::new(bytes)).map_err(unreadable)?,
            ))));
        }
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(None);
        }
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        check_unpacked_size(&mut archive)?;
        if archive.index_for_name("content.xml").is_some() {
            Ok(Some(Self::Ods(archive)))
        } else if archive.index_for_name("xl/workbook.bin").is_some() {
            Err(ReadError::NotTable { kind: "a binary workbook (save it as xlsx)".into() })
        } else if archive.index_for_name("word/document.xml").is_some() {
            Err(ReadError::NotTable { kind: "a word-processor document".into() })
        } else if archive.index_for_name("[Content_Types].xml").is_none() {
            Err(ReadError::NotTable { kind: "a zip archive (unpack it first)".into() })
        } else {
            Ok(Some(Self::Xlsx(
                Box::new(Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?),
                archive,
            )))
        }
    }

    pub fn sheets(&mut self) -> Result<Vec<Tab>, ReadError> {
        let listed = match self {
            Self::Xlsx(book, _) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
            Self::Ods(archive) => return ods::sheets(content(archive)?),
        };
        let sheet = |sheet: &calamine::Sheet| Tab {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
        };
        Ok(listed.iter().map(sheet).collect())
    }

    pub fn table(&mut self, sheet: &str) -> Result<Table, ReadError> {
        match self {
            Self::Xlsx(book, archive) => xlsx_table(book, archive, sheet),
            Self::Xls(book) => {
                let mut grid = grid_with(book.merge_cells_by_sheet_name(sheet).unwrap_or_default());
                let range = book.worksheet_range(sheet).map_err(unreadable)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    grid.put(top as usize + row, left as usize + column, cell(value))?;
                }
                grid.finish()
            }
            Self::Ods(archive) => ods::table(content(archive)?, sheet),
        }
    }
}

/// Cell by cell: a dense range would let one stray cell in a far corner take gigabytes.
fn xlsx_table(
    book: &mut Xlsx<Bytes>,
    archive: &mut ZipArchive<Bytes>,
    sheet: &str,
) -> Result<Table, ReadError> {
    let mut grid = grid_with(book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?);
    let mut cells = match book.worksheet_cells_reader(sheet) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return grid.finish(),
        cells => cells.map_err(unreadable)?,
    };
    let mut marked = None;
    while let Some(found) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
        let mut shown = match found.value {
            DataRef::Empty if found.formula.is_some() => {
                SheetCell { text: UNSAVED.into(), is_number: false }
            }
            value => cell(&value.into()),
        };
        // Only a number that is stored as text can have a mark, and few workbooks have any.
        if !shown.is_number && is_number(shown.text.trim()) {
            let marked = match &mut marked {
                Some(marked) => marked,
                none => none.insert(raised_marks::in_xlsx(archive)?),
            };
            shown.text = marked.get(shown.text.trim()).cloned().unwrap_or(shown.text);
        }
        let (row, column) = found.pos;
        grid.put(row as usize, column as usize, shown)?;
    }
    grid.finish()
}

fn grid_with(mut merged: Vec<Dimensions>) -> Grid {
    merged.sort_by_key(|range| range.start);
    let mut grid = Grid::default();
    for Dimensions { start, end } in merged {
        let [top, left, bottom, right] = [start.0, start.1, end.0, end.1].map(|at| at as usize);
        grid.merge(Merge { top, left, bottom, right });
    }
    grid
}

fn content<'a>(archive: &'a mut ZipArchive<Bytes>) -> Result<impl io::BufRead + 'a, ReadError> {
    Ok(io::BufReader::new(archive.by_name("content.xml").map_err(unreadable)?))
}

/// The declared sizes give a quick refusal, and unpacking catches an archive that lies.
fn check_unpacked_size(archive: &mut ZipArchive<Bytes>) -> Result<(), ReadError> {
    let mut room = MAX_UNPACKED_BYTES as u64;
    if archive.decompressed_size().is_some_and(|size| size > room.into()) {
        return Err(ReadError::UnpacksTooLarge);
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or(ReadError::UnpacksTooLarge)?;
    }
    Ok(())
}

fn cell(value: &Data) -> SheetCell {
    let text = match value {
        // Spreadsheets show 15 digits, which hides the dust of formulas such as 0.1 + 0.2.
        Data::Float(number) if number.fract() != 0.0 => {
            text::exact(text::round_significant(*number, 15))
        }
        Data::DateTime(moment) if moment.as_f64() < 0.0 => moment.to_string(),
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => {
            dates::clock_text((moment.as_f64() * 86_400.0).round() as u32)
        }
        Data::DateTime(moment) => {
            // A formula can leave a moment just short of midnight, so the day is rounded with it.
            let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
            let seconds = [(hour, 3_600.0), (minute, 60.0), (second, 1.0)]
                .map(|(part, seconds)| f64::from(part) * seconds);
            let clock = (seconds.iter().sum::<f64>() + f64::from(milli) / 1e3) / 86_400.0;
            let day = dates::from_parts(year.into(), month.into(), day.into());
            day.and_then(|day| dates::iso(day + clock)).unwrap_or_else(|| moment.to_string())
        }
        other => other.to_string(),
    };
    SheetCell { text, is_number: matches!(value, Data::Float(_) | Data::Int(_)) }
}
