//! OpenDocument sheets, read as a stream.
//!
//! The format can repeat a cell a million times in a few bytes, and calamine expands every sheet
//! as it opens the file, which would pass the limit on memory before any check of ours could run.

use std::collections::HashSet;
use std::io::BufRead;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::sheet_cells::{Grid, Merge, SheetCell, Tab, unreadable};
use super::table::{Table, UNSAVED};
use crate::data::MAX_COLUMNS;
use crate::data::cells::tidy;
use crate::data::import::error::ReadError;

/// A sheet is hidden by its style, and styles come first in the file.
pub fn sheets(content: impl BufRead) -> Result<Vec<Tab>, ReadError> {
    let mut sheets = Vec::new();
    let mut style = None;
    let mut hiding = HashSet::new();
    each_event(content, |event| {
        let Event::Start(tag) = event else { return Ok(()) };
        match tag.name().as_ref() {
            "style:style" => style = attribute(tag, "style:name"),
            "style:table-properties" => {
                let hides = attribute(tag, "table:display").is_some_and(|shown| shown == "false");
                hiding.extend(style.take().filter(|_| hides));
            }
            "table:table" => sheets.push(Tab {
                name: attribute(tag, "table:name").unwrap_or_default(),
                is_hidden: attribute(tag, "table:style-name").is_some_and(|s| hiding.contains(&s)),
            }),
            _ => {}
        }
        Ok(())
    })?;
    Ok(sheets)
}

pub fn table(content: impl BufRead, sheet: &str) -> Result<Table, ReadError> {
    let mut state = Progress::default();
    let mut inside = false;
    each_event(content, |event| match event {
        Event::Start(tag) if tag.name().as_ref() == "table:table" => {
            inside = attribute(tag, "table:name").is_some_and(|name| name == sheet);
            Ok(())
        }
        _ if inside => state.take(event),
        _ => Ok(()),
    })?;
    state.grid.finish()
}

#[derive(Default)]
struct Progress {
    grid: Grid,
    rows_done: usize,
    row_repeats: usize,
    cells: Vec<SheetCell>,
    /// Empty cells since the last full one. Rows often end in thousands of them.
    blanks: usize,
    cell_repeats: usize,
    value: Option<String>,
    is_number: bool,
    lacks_value: bool,
    text: String,
    in_comment: bool,
}

impl Progress {
    fn take(&mut self, event: &Event) -> Result<(), ReadError> {
        let repeats = |tag, name| attribute(tag, name).and_then(|n| n.parse().ok()).unwrap_or(1);
        match event {
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table-row" => self.row_repeats = repeats(tag, "table:number-rows-repeated"),
                "table:table-cell" | "table:covered-table-cell" => {
                    self.cell_repeats = repeats(tag, "table:number-columns-repeated");
                    // LibreOffice gives an error cell the value 0.
                    let failed = attribute(tag, "calcext:value-type").is_some_and(|t| t == "error");
                    let number = attribute(tag, "office:value").filter(|_| !failed);
                    self.is_number = number.is_some();
                    self.value = number.or_else(|| attribute(tag, "office:date-value"));
                    self.lacks_value = attribute(tag, "table:formula").is_some()
                        && attribute(tag, "office:value-type").is_none();
                    self.span(
                        repeats(tag, "table:number-rows-spanned"),
                        repeats(tag, "table:number-columns-spanned"),
                    );
                    self.text.clear();
                }
                "office:annotation" => self.in_comment = true,
                "text:p" | "text:s" | "text:tab" | "text:line-break" => self.write(" "),
                _ => {}
            },
            Event::Text(text) => self.write(text),
            Event::GeneralRef(name) => {
                let written = format!("&{};", &**name);
                self.write(&quick_xml::escape::unescape(&written).map_err(unreadable)?);
            }
            Event::End(tag) => match tag.name().as_ref() {
                "table:table-row" => return self.end_row(),
                "table:table-cell" | "table:covered-table-cell" => return self.end_cell(),
                "office:annotation" => self.in_comment = false,
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }

    fn span(&mut self, rows: usize, columns: usize) {
        if rows > 1 || columns > 1 {
            let top = self.rows_done;
            let left = self.cells.len() + self.blanks;
            let last = |first: usize, count: usize| first.saturating_add(count.saturating_sub(1));
            self.grid.merge(Merge {
                top,
                left,
                bottom: last(top, rows),
                right: last(left, columns),
            });
        }
    }

    fn write(&mut self, text: &str) {
        if !self.in_comment {
            self.text.push_str(text);
        }
    }

    fn end_cell(&mut self) -> Result<(), ReadError> {
        let written = if self.lacks_value && self.text.is_empty() { UNSAVED } else { &self.text };
        let cell = self.value.take().unwrap_or_else(|| written.trim().to_owned());
        let repeats = self.cell_repeats.min(MAX_COLUMNS + 1);
        if cell.is_empty() {
            self.blanks = self.blanks.saturating_add(repeats).min(MAX_COLUMNS);
            return Ok(());
        }
        let start = self.cells.len() + std::mem::take(&mut self.blanks);
        if start + repeats > MAX_COLUMNS {
            return Err(ReadError::TooManyColumns { row: self.rows_done.saturating_add(1) });
        }
        if repeats > 1 && cell.len() > 10_000 {
            return Err(ReadError::TooManyCells);
        }
        self.cells.resize(start, SheetCell::default());
        self.cells.resize(start + repeats, SheetCell { text: cell, is_number: self.is_number });
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        if self.cells.iter().any(|cell| !tidy(&cell.text).is_empty()) {
            for row in self.rows_done..self.rows_done.saturating_add(self.row_repeats) {
                for (column, cell) in self.cells.iter().enumerate() {
                    self.grid.put(row, column, cell.clone())?;
                }
            }
        }
        self.rows_done = self.rows_done.saturating_add(self.row_repeats);
        self.cells.clear();
        self.blanks = 0;
        Ok(())
    }
}

fn each_event(
    content: impl BufRead,
    mut take: impl FnMut(&Event) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Eof => return Ok(()),
            event => take(&event)?,
        }
        buffer.clear();
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.try_get_attribute(name).ok()??;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}
