//! OpenDocument sheets, read as a stream.
//!
//! The format can repeat a cell a million times in a few bytes, and calamine expands every sheet
//! as it opens the file, which would pass the limit on memory before any check of ours could run.

use std::io::BufRead;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::error::ReadError;
use super::table::Table;
use super::workbook::unreadable;
use crate::data::MAX_COLUMNS;

pub fn sheet_names(content: impl BufRead) -> Result<Vec<String>, ReadError> {
    let mut names = Vec::new();
    each_event(content, |event| {
        if let Event::Start(tag) = event
            && tag.name().as_ref() == "table:table"
        {
            names.push(attribute(tag, "table:name").unwrap_or_default());
        }
        Ok(())
    })?;
    Ok(names)
}

pub fn table(content: impl BufRead, sheet: &str) -> Result<Table, ReadError> {
    let mut state = Sheet::default();
    let mut inside = false;
    each_event(content, |event| match event {
        Event::Start(tag) if tag.name().as_ref() == "table:table" => {
            inside = attribute(tag, "table:name").is_some_and(|name| name == sheet);
            Ok(())
        }
        _ if inside => state.take(event),
        _ => Ok(()),
    })?;
    Ok(state.table)
}

#[derive(Default)]
struct Sheet {
    table: Table,
    rows_done: usize,
    row_repeats: usize,
    cells: Vec<String>,
    /// Empty cells since the last full one. Rows often end in thousands of them.
    blanks: usize,
    cell_repeats: usize,
    value: Option<String>,
    text: String,
    in_comment: bool,
}

impl Sheet {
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
                    self.value = number.or_else(|| attribute(tag, "office:date-value"));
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

    fn write(&mut self, text: &str) {
        if !self.in_comment {
            self.text.push_str(text);
        }
    }

    fn end_cell(&mut self) -> Result<(), ReadError> {
        let cell = self.value.take().unwrap_or_else(|| self.text.trim().to_owned());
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
        self.cells.resize(start, String::new());
        self.cells.resize(start + repeats, cell);
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        if self.cells.iter().any(|cell| !crate::data::cells::tidy(cell).is_empty()) {
            for repeat in 1..=self.row_repeats {
                self.table.push_row(self.rows_done.saturating_add(repeat), &self.cells)?;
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
