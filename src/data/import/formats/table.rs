//! A sheet or a text file as a grid of trimmed text, with no meaning yet.

use std::collections::BTreeSet;

use crate::data::cells::{Cells, tidy};
use crate::data::import::error::ReadError;
use crate::data::{MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_SEARCHED_ROWS};

/// Stands for a formula whose value the workbook does not hold. It reads as a missing value.
pub const UNSAVED: &str = "#NO SAVED VALUE!";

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
    /// For each cell of a sheet, whether it is stored as a number and not as text.
    stored_numbers: Vec<bool>,
    /// The columns in which a merged cell of data was repeated.
    pub merged_columns: BTreeSet<usize>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    span: Span,
    /// Where cultures stand side by side, the one that this row is read for.
    pub block: u16,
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
        // One of them is the header.
        if self.rows.len() > MAX_SEARCHED_ROWS + 1 {
            Err(ReadError::TooManyRowsToSearch)
        } else {
            Ok(())
        }
    }

    /// As [`Self::push_row`], with whether each cell is stored as a number.
    pub fn push_typed_row<'a>(
        &mut self,
        number: usize,
        cells: impl Iterator<Item = (&'a str, bool)> + Clone,
    ) -> Result<(), ReadError> {
        self.push_row(number, cells.clone().map(|(text, _)| text))?;
        self.stored_numbers.extend(cells.map(|(_, is_number)| is_number));
        self.stored_numbers.truncate(self.cells.len());
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows.iter().map(|&span| Row { table: self, span, block: 0 })
    }
}

impl<'a> Row<'a> {
    pub fn in_block(self, block: u16) -> Self {
        Self { block, ..self }
    }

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
        if column < self.width() {
            self.table.cells.get(self.span.first as usize + column)
        } else {
            ""
        }
    }

    pub fn is_stored_number(self, column: usize) -> bool {
        let index = self.span.first as usize + column;
        column < self.width() && self.table.stored_numbers.get(index) == Some(&true)
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }
}
