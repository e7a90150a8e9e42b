//! A sheet or a text file as a grid of trimmed text, with no meaning yet.

use super::error::ReadError;
use crate::data::cells::{Cells, tidy};
use crate::data::{MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS};

/// Titles, headers and footnotes do not count against the limit on rows of data.
const SPARE_ROWS: usize = 200;

#[derive(Clone, Copy, Debug)]
struct Span {
    number: u32,
    first: u32,
    filled: u16,
    written: u16,
}

/// Empty rows are not held.
#[derive(Debug, Default)]
pub struct Table {
    cells: Cells,
    rows: Vec<Span>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    cells: &'a Cells,
    span: Span,
}

impl Table {
    pub fn push_row<S: AsRef<str>>(
        &mut self,
        number: usize,
        cells: impl IntoIterator<Item = S>,
    ) -> Result<(), ReadError> {
        let first = self.cells.len();
        let mut written = 0;
        for cell in cells {
            written += 1;
            let cell = tidy(cell.as_ref());
            if cell.is_empty() {
                continue;
            }
            if written > MAX_COLUMNS {
                return Err(ReadError::TooManyColumns { row: number });
            }
            while self.cells.len() + 1 < first + written {
                self.cells.push("");
            }
            self.cells.push(&cell);
            if self.cells.len() > MAX_CELLS || self.cells.bytes() > 2 * MAX_BYTES {
                return Err(ReadError::TooManyCells);
            }
        }
        let filled = (self.cells.len() - first) as u16;
        if filled > 0 {
            let written = written.min(MAX_COLUMNS) as u16;
            self.rows.push(Span { number: number as u32, first: first as u32, filled, written });
        }
        if self.rows.len() > MAX_ROWS + SPARE_ROWS { Err(ReadError::TooManyRows) } else { Ok(()) }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows.iter().map(|&span| Row { cells: &self.cells, span })
    }
}

impl<'a> Row<'a> {
    /// Its line in a text file or its row in a sheet, from 1.
    pub fn number(self) -> usize {
        self.span.number as usize
    }

    /// Up to the last cell that is not empty.
    pub fn width(self) -> usize {
        self.span.filled.into()
    }

    /// How many fields the file gave it, empty ones included.
    pub fn fields(self) -> usize {
        self.span.written.into()
    }

    pub fn cell(self, column: usize) -> &'a str {
        if column < self.width() { self.cells.get(self.span.first as usize + column) } else { "" }
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }
}
