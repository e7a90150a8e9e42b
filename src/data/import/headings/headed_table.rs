//! A table under its headings, with the user's corrections.

use std::collections::HashMap;

use super::side_by_side::Blocks;
use super::stacked::{Titles, are_times};
use super::{header_row, two_rows};
use crate::data::export::unguarded;
use crate::data::import::columns::value_profile;
use crate::data::import::formats::table::{Row, Table};
use crate::data::numbers::{is_missing, is_number};
use crate::text::{counted, listed, quoted};

const SAMPLE: usize = 300;

pub struct HeadedTable<'a> {
    /// As written, and empty where the file gives none.
    pub headings: Vec<String>,
    pub header: Option<Row<'a>>,
    /// How many fields the header allows a row.
    pub fields: usize,
    /// Where cultures stand side by side, each row comes once for each of them.
    pub rows: Vec<Row<'a>>,
    blocks: Blocks,
    /// The added column that holds the label of each row's block.
    pub block_column: Option<usize>,
    titles: Titles<'a>,
    /// The added column that holds the title over each row, where tables are stacked.
    title_column: Option<usize>,
    corrections: HashMap<(usize, usize), &'a str>,
}

impl<'a> HeadedTable<'a> {
    /// `header_row` overrides the search, and 0 there means that there is no header.
    pub fn new(table: &'a Table, header_row: Option<usize>, notes: &mut Vec<String>) -> Self {
        let header = match header_row {
            Some(number) => table.rows().find(|row| row.number() == number),
            None => header_row::find(table),
        };
        let mut start = header.map_or(header_row.unwrap_or(0), Row::number);
        let mut above: Vec<_> = table.rows().take_while(|row| row.number() < start).collect();
        above.reverse();
        let below = table.rows().nth(above.len() + 1);
        let found = header.and_then(|header| Blocks::find(header, &above, below));
        start = found.as_ref().map_or(start, |found| found.last_row);
        let titles = header.map(|header| Titles::find(table, header)).unwrap_or_default();
        let rows = rows_after(table, start, header, &titles, notes);
        let cells = header.into_iter().flat_map(Row::cells);
        let mut frame = Self {
            headings: cells.map(|cell| unguarded(cell).to_owned()).collect(),
            header,
            fields: header.map_or(0, Row::fields),
            rows,
            blocks: Blocks::default(),
            block_column: None,
            titles,
            title_column: None,
            corrections: HashMap::new(),
        };
        if let Some(found) = found {
            frame.fields = frame.fields.max(found.headings.len());
            frame.headings = found.headings;
            frame.blocks = found.blocks;
        } else if header.is_some_and(|header| header_row::has_row_names(header, &frame.rows)) {
            frame.headings.insert(0, String::new());
            frame.fields += 1;
            notes.push("The first column has no heading, and is read as R's row names.".into());
        } else if let Some(header) = header {
            let mut others = above.first().into_iter().chain(&below);
            if others.any(|&other| two_rows::join(&mut frame.headings, header, other)) {
                notes.push("Some headings are written over two rows, and are read whole.".into());
            }
        }
        let width = frame.rows.iter().map(|row| row.width()).fold(frame.width(), usize::max);
        frame.headings.resize(width, String::new());
        if !frame.blocks.labels.is_empty() {
            frame.stack_blocks(notes);
        }
        if frame.titles.texts().len() > 0 {
            frame.title_column = Some(frame.width());
            frame
                .headings
                .push(if are_times(frame.titles.texts()) { "Time" } else { "Culture" }.into());
            let titles = listed(frame.titles.texts().map(quoted));
            notes.push(format!("The tables under {titles} are told apart by those titles."));
        }
        frame
    }

    fn stack_blocks(&mut self, notes: &mut Vec<String>) {
        let Blocks { labels, summaries, .. } = &self.blocks;
        self.block_column = Some(self.width());
        self.headings.push(
            if are_times(labels.iter().map(String::as_str)) { "Time" } else { "Culture" }.into(),
        );
        let rows = std::mem::take(&mut self.rows);
        for block in 0..labels.len() as u16 {
            self.rows.extend(rows.iter().map(|row| row.in_block(block)));
        }
        let names = |labels: &[String]| listed(labels.iter().map(|label| quoted(label)));
        notes.push(format!("{} stand side by side, and are read one by one.", names(labels)));
        if !summaries.is_empty() {
            notes.push(format!("The columns under {} are left out.", names(summaries)));
        }
    }

    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// The heading, or else "column 3".
    pub fn name(&self, column: usize) -> String {
        match self.headings[column].as_str() {
            "" => format!("column {}", column + 1),
            heading => heading.to_owned(),
        }
    }

    /// A column by its heading, in any case, or by its number from 1.
    pub fn find(&self, name: &str) -> Option<usize> {
        let name = name.trim();
        let numbered = |text: &str| text.parse::<usize>().ok()?.checked_sub(1);
        let by = |same: &dyn Fn(&str) -> bool| self.headings.iter().position(|h| same(h));
        by(&|heading| heading == name)
            .or_else(|| by(&|heading| heading.to_lowercase() == name.to_lowercase()))
            .or_else(|| numbered(name.strip_prefix("column ").unwrap_or(name)))
            .filter(|&column| column < self.width())
    }

    pub fn correct(&mut self, row: usize, column: usize, text: &'a str) {
        self.corrections.insert((row, column), text.trim());
    }

    /// The column of the file in which a row has its cell under the heading `column`.
    pub fn source(&self, row: Row, column: usize) -> Option<usize> {
        self.blocks.column(row.block, column)
    }

    pub fn cell(&self, row: Row<'a>, column: usize) -> &str {
        if self.block_column == Some(column) {
            return &self.blocks.labels[usize::from(row.block)];
        }
        if self.title_column == Some(column) {
            return self.titles.over(row);
        }
        let Some(column) = self.source(row, column) else { return "" };
        if self.corrections.is_empty() {
            return row.cell(column);
        }
        self.corrections.get(&(row.number(), column)).copied().unwrap_or(row.cell(column))
    }

    /// Whether a workbook holds the cell as a number, whose decimal mark is then beyond doubt.
    pub fn is_stored_number(&self, row: Row, column: usize) -> bool {
        self.source(row, column).is_some_and(|column| {
            row.is_stored_number(column) && !self.corrections.contains_key(&(row.number(), column))
        })
    }

    /// "row 5, column “N”".
    pub fn place(&self, row: usize, column: usize) -> String {
        format!("row {row}, column {}", quoted(&self.name(column)))
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |&row| self.cell(row, column))
    }

    pub fn is_blank(&self, column: usize) -> bool {
        self.column(column).all(str::is_empty)
    }

    /// Whether nearly all of a column's numbers are whole.
    pub fn is_whole(&self, column: usize) -> bool {
        self.share(column, value_profile::is_whole).is_some_and(|share| share >= 0.9)
    }

    /// The share of a column's first values that pass `test`, or `None` if it has no values.
    pub fn share(&self, column: usize, test: impl Fn(&str) -> bool) -> Option<f64> {
        let values = self.column(column).filter(|cell| !is_missing(cell)).take(SAMPLE);
        let (passed, all) =
            values.fold((0, 0), |(p, a), cell| (p + usize::from(test(cell)), a + 1));
        (all > 0).then(|| passed as f64 / all as f64)
    }

    /// Whether it is meant as numbers, though many may carry a mark, as "45*" does.
    pub fn has_numbers(&self, column: usize) -> bool {
        let starts_so = |cell: &str| cell.starts_with(|letter: char| letter.is_ascii_digit());
        self.mostly(column, is_number)
            || self.share(column, is_number) > Some(0.0) && self.mostly(column, starts_so)
    }

    pub fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        self.share(column, test).is_some_and(|share| share >= 0.5)
    }
}

fn rows_after<'a>(
    table: &'a Table,
    start: usize,
    header: Option<Row>,
    titles: &Titles,
    notes: &mut Vec<String>,
) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    let mut skipped = Vec::new();
    for row in table.rows().filter(|&row| row.number() > start && !titles.is_title(row)) {
        if header_row::is_aside(row, header, rows.is_empty()) {
            skipped.push(row.number());
        } else {
            rows.push(row);
        }
    }
    if !skipped.is_empty() {
        notes.push(format!(
            "Passed over {} of notes, totals or repeated headings: {} {}.",
            counted(skipped.len(), "row"),
            if skipped.len() > 1 { "rows" } else { "row" },
            listed(skipped.iter().map(usize::to_string)),
        ));
    }
    rows
}
