//! Gathers the cells of a sheet, which arrive row by row, into a table as the screen shows it.

use std::collections::VecDeque;

use super::table::Table;
use crate::data::MAX_COLUMNS;
use crate::data::import::error::ReadError;

#[derive(Clone, Default)]
pub struct SheetCell {
    pub text: String,
    pub is_number: bool,
}

/// Cells that are shown as one. Rows and columns count from 0, and the ends are included.
#[derive(Clone, Copy)]
pub struct Merge {
    pub top: usize,
    pub left: usize,
    pub bottom: usize,
    pub right: usize,
}

#[derive(Default)]
pub struct Grid {
    table: Table,
    row: usize,
    cells: Vec<SheetCell>,
    /// In order of their top rows.
    waiting: VecDeque<Merge>,
    open: Vec<(Merge, SheetCell)>,
    widest: usize,
    has_data: bool,
}

impl Grid {
    /// To be called in order of top rows, and before that row ends.
    pub fn merge(&mut self, merge: Merge) {
        self.waiting.push_back(merge);
    }

    pub fn put(&mut self, row: usize, column: usize, cell: SheetCell) -> Result<(), ReadError> {
        if cell.text.is_empty() {
            return Ok(());
        }
        if row != self.row {
            self.end_row()?;
            self.row = row;
        }
        if column >= MAX_COLUMNS {
            return Err(ReadError::TooManyColumns { row: row.saturating_add(1) });
        }
        self.set(column, cell);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Table, ReadError> {
        self.end_row()?;
        Ok(self.table)
    }

    fn set(&mut self, column: usize, cell: SheetCell) {
        if self.cells.len() <= column {
            self.cells.resize(column + 1, SheetCell::default());
        }
        self.cells[column] = cell;
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        self.widest = self.widest.max(self.cells.len());
        self.has_data |= self.cells.iter().filter(|cell| cell.is_number).count() > self.widest / 2;
        self.fill_merged();
        let cells = self.cells.iter().map(|cell| (cell.text.as_str(), cell.is_number));
        self.table.push_typed_row(self.row.saturating_add(1), cells)?;
        self.cells.clear();
        Ok(())
    }

    /// Everything fills downwards, but only a number among the data fills to the right. Text across
    /// columns is a title, a note, or a label over a block of headings, and is read once.
    fn fill_merged(&mut self) {
        let row = self.row;
        self.open.retain(|(merge, _)| merge.bottom >= row);
        while let Some(merge) = self.waiting.pop_front_if(|merge| merge.top <= row) {
            let shown = self.cells.get(merge.left).filter(|cell| !cell.text.is_empty());
            if let Some(cell) = shown.filter(|_| merge.top == row && self.open.len() < MAX_COLUMNS)
            {
                self.open.push((merge, cell.clone()));
            }
        }
        let open = std::mem::take(&mut self.open);
        for (merge, cell) in &open {
            let right = if cell.is_number && self.has_data { merge.right } else { merge.left };
            for column in merge.left..=right.min(self.widest - 1) {
                self.set(column, cell.clone());
                if self.has_data && (row, column) != (merge.top, merge.left) {
                    self.table.merged_columns.insert(column);
                }
            }
        }
        self.open = open;
    }
}

/// A sheet, as a workbook lists it.
pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

pub fn unreadable(cause: impl std::fmt::Display) -> ReadError {
    ReadError::Workbook { cause: cause.to_string() }
}
