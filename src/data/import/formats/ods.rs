//! OpenDocument sheets, read as a stream.
//!
//! The format can repeat a cell a million times in a few bytes, and calamine expands every sheet
//! as it opens the file, which would pass the limit on memory before any check of ours could run.

use std::collections::HashSet;
use std::io::BufRead;

use quick_xml::events::Event;

use super::raised_marks::raised;
use super::sheet_cells::{Grid, Merge, SheetCell, Tab, unreadable};
use super::table::{Table, UNSAVED};
use super::xml::{attribute, each_event};
use crate::data::MAX_COLUMNS;
use crate::data::cells::tidy;
use crate::data::dates::clock_text;
use crate::data::import::error::ReadError;
use crate::data::numbers::is_number;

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
    let mut style = None;
    each_event(content, |event| match event {
        Event::Start(tag) if tag.name().as_ref() == "table:table" => {
            inside = attribute(tag, "table:name").is_some_and(|name| name == sheet);
            Ok(())
        }
        _ if inside => state.take(event),
        Event::Start(tag) => {
            style = attribute(tag, "style:name").or(style.take());
            let shift = attribute(tag, "style:text-position");
            let is_shifted = shift.is_some_and(|shift| !shift.starts_with('0'));
            state.raised_styles.extend(style.clone().filter(|_| is_shifted));
            Ok(())
        }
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
    /// How deep it is in comments and drawings, which stand inside the cell that they hang from.
    asides: usize,
    raised_styles: HashSet<String>,
    is_raised: bool,
}

impl Progress {
    fn take(&mut self, event: &Event) -> Result<(), ReadError> {
        let repeats = |tag, name| attribute(tag, name).and_then(|n| n.parse().ok()).unwrap_or(1);
        let is_aside = |name: &str| name == "office:annotation" || name.starts_with("draw:");
        match event {
            Event::Start(tag) if is_aside(tag.name().as_ref()) => self.asides += 1,
            Event::End(tag) if is_aside(tag.name().as_ref()) => {
                self.asides = self.asides.saturating_sub(1);
            }
            _ if self.asides > 0 => {}
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table-row" => self.row_repeats = repeats(tag, "table:number-rows-repeated"),
                "table:table-cell" | "table:covered-table-cell" => {
                    self.cell_repeats = repeats(tag, "table:number-columns-repeated");
                    // LibreOffice gives an error cell the value 0.
                    let failed = attribute(tag, "calcext:value-type").is_some_and(|t| t == "error");
                    let number = attribute(tag, "office:value").filter(|_| !failed);
                    self.is_number = number.is_some();
                    self.value = number.or_else(|| attribute(tag, "office:date-value"));
                    self.value = self
                        .value
                        .take()
                        .or_else(|| duration(&attribute(tag, "office:time-value")?));
                    self.lacks_value = attribute(tag, "table:formula").is_some()
                        && attribute(tag, "office:value-type").is_none();
                    self.span(
                        repeats(tag, "table:number-rows-spanned"),
                        repeats(tag, "table:number-columns-spanned"),
                    );
                    self.text.clear();
                }
                "text:span" => {
                    let style = attribute(tag, "text:style-name");
                    self.is_raised = style.is_some_and(|style| self.raised_styles.contains(&style));
                }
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
                "text:span" => self.is_raised = false,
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
        // In a heading a raised digit is part of a name.
        let is_mark = self.is_raised && is_number(self.text.trim());
        self.text.push_str(&if is_mark { raised(text) } else { text.into() });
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

/// "PT36H00M00S" as "36:00".
fn duration(written: &str) -> Option<String> {
    let parts = written.strip_prefix("PT")?.strip_suffix('S')?.split(['H', 'M']);
    let parts: Vec<f64> = parts.map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [hours, minutes, seconds] = parts[..] else { return None };
    Some(clock_text((3_600.0 * hours + 60.0 * minutes + seconds).round() as u32))
}
