//! The sheets of an xlsx, xls or ods workbook, as tables.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Xls, Xlsx};
use zip::ZipArchive;

use super::error::ReadError;
use super::ods;
use super::table::Table;
use crate::data::{MAX_COLUMNS, MAX_UNPACKED_BYTES};
use crate::text;

type Bytes<'a> = Cursor<&'a [u8]>;

pub enum Workbook<'a> {
    Xlsx(Box<Xlsx<Bytes<'a>>>),
    Xls(Box<Xls<Bytes<'a>>>),
    Ods(ZipArchive<Bytes<'a>>),
}

pub fn unreadable(cause: impl Display) -> ReadError {
    ReadError::Workbook { cause: cause.to_string() }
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
            Err(ReadError::NotTable { kind: "a binary workbook (save it as xlsx)" })
        } else if archive.index_for_name("word/document.xml").is_some() {
            Err(ReadError::NotTable { kind: "a word-processor document" })
        } else if archive.index_for_name("[Content_Types].xml").is_none() {
            Err(ReadError::NotTable { kind: "a zip archive (unpack it first)" })
        } else {
            Ok(Some(Self::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?))))
        }
    }

    pub fn sheet_names(&mut self) -> Result<Vec<String>, ReadError> {
        match self {
            Self::Xlsx(book) => Ok(book.sheet_names()),
            Self::Xls(book) => Ok(book.sheet_names()),
            Self::Ods(archive) => ods::sheet_names(content(archive)?),
        }
    }

    pub fn table(&mut self, sheet: &str) -> Result<Table, ReadError> {
        let mut grid = Grid::default();
        match self {
            // Cell by cell: a dense range would let one stray cell in a far corner take gigabytes.
            Self::Xlsx(book) => match book.worksheet_cells_reader(sheet) {
                Ok(mut cells) => {
                    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                        let (row, column) = cell.get_position();
                        let text = cell_text(&cell.get_value().clone().into());
                        grid.put(row as usize, column as usize, text)?;
                    }
                }
                Err(calamine::XlsxError::NotAWorksheet(_)) => {}
                Err(error) => return Err(unreadable(error)),
            },
            Self::Xls(book) => {
                let range = book.worksheet_range(sheet).map_err(unreadable)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    grid.put(top as usize + row, left as usize + column, cell_text(value))?;
                }
            }
            Self::Ods(archive) => return ods::table(content(archive)?, sheet),
        }
        grid.end_row()?;
        Ok(grid.table)
    }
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

fn cell_text(value: &Data) -> String {
    match value {
        // Spreadsheets show 15 digits, which hides the dust of formulas such as 0.1 + 0.2.
        Data::Float(number) if number.fract() != 0.0 => {
            text::exact(text::round_significant(*number, 15))
        }
        Data::DateTime(moment) if !moment.is_duration() => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}

/// Gathers cells, which arrive row by row, into a table.
#[derive(Default)]
struct Grid {
    table: Table,
    row: usize,
    cells: Vec<String>,
}

impl Grid {
    fn put(&mut self, row: usize, column: usize, text: String) -> Result<(), ReadError> {
        if text.is_empty() {
            return Ok(());
        }
        if row != self.row {
            self.end_row()?;
            self.row = row;
        }
        if column >= MAX_COLUMNS {
            return Err(ReadError::TooManyColumns { row: row + 1 });
        }
        if self.cells.len() <= column {
            self.cells.resize(column + 1, String::new());
        }
        self.cells[column] = text;
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        self.table.push_row(self.row + 1, self.cells.drain(..))
    }
}
