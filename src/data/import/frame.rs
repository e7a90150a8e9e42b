//! Finds a table's header, and sets its rows of data apart from titles, notes and totals.

use std::collections::HashMap;

use super::names;
use super::table::{Row, Table};
use crate::data::dates::is_date;
use crate::data::export::{UNIT_COLUMN, unguarded};
use crate::data::numbers::{is_missing, is_number};
use crate::text::{counted, listed};

const HEADER_SEARCH: usize = 100;
const SAMPLE: usize = 300;
const SUMMARIES: &str = "total totals sum mean average avg sd se median grandtotal subtotal";

pub struct Frame<'a> {
    /// As written, and empty where the file gives none.
    pub headings: Vec<String>,
    pub header: Option<Row<'a>>,
    pub rows: Vec<Row<'a>>,
    corrections: HashMap<(usize, usize), &'a str>,
}

impl<'a> Frame<'a> {
    /// `header_row` overrides the search, and 0 there means that there is no header.
    pub fn new(table: &'a Table, header_row: Option<usize>, notes: &mut Vec<String>) -> Self {
        let header = match header_row {
            Some(number) => table.rows().find(|row| row.number() == number),
            None => find_header(table),
        };
        let start = header.map_or(header_row.unwrap_or(0), Row::number);
        let mut rows = Vec::new();
        let mut skipped = Vec::new();
        for row in table.rows().filter(|row| row.number() > start) {
            if is_aside(row, header, rows.is_empty()) {
                skipped.push(row.number());
            } else {
                rows.push(row);
            }
        }
        if !skipped.is_empty() {
            notes.push(format!(
                "Passed over {} of notes, totals or repeated headings: {}.",
                counted(skipped.len(), "row"),
                listed(skipped.iter().map(usize::to_string)),
            ));
        }
        let width = rows.iter().chain(&header).map(|row| row.width()).max().unwrap_or(0);
        let heading = |column| header.map_or("", |row| unguarded(row.cell(column))).to_owned();
        Self {
            headings: (0..width).map(heading).collect(),
            header,
            rows,
            corrections: HashMap::new(),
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

    pub fn cell(&self, row: Row<'a>, column: usize) -> &'a str {
        if self.corrections.is_empty() {
            return row.cell(column);
        }
        self.corrections.get(&(row.number(), column)).copied().unwrap_or(row.cell(column))
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(move |&row| self.cell(row, column))
    }

    pub fn is_blank(&self, column: usize) -> bool {
        self.column(column).all(str::is_empty)
    }

    /// The share of a column's first values that pass `test`, or `None` if it has no values.
    pub fn share(&self, column: usize, test: impl Fn(&str) -> bool) -> Option<f64> {
        let values = self.column(column).filter(|cell| !is_missing(cell)).take(SAMPLE);
        let (passed, all) =
            values.fold((0, 0), |(p, a), cell| (p + usize::from(test(cell)), a + 1));
        (all > 0).then(|| passed as f64 / all as f64)
    }

    pub fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        self.share(column, test).is_some_and(|share| share >= 0.5)
    }
}

fn is_value(cell: &str) -> bool {
    is_number(cell) || is_date(cell)
}

/// The first row with the most known names, or else the last row of words before the numbers.
fn find_header(table: &Table) -> Option<Row<'_>> {
    let rows: Vec<_> = table.rows().take(HEADER_SEARCH).collect();
    if let Some(&marked) = rows.iter().find(|row| row.cells().any(|cell| cell == UNIT_COLUMN)) {
        return Some(marked);
    }
    let is_heading = |cell: &&str| {
        names::recognise(cell).is_some()
            || names::is_start(cell)
            || (!is_value(cell) && names::stamp(cell).is_some())
    };
    let known = |row: Row| row.filled().filter(is_heading).count();
    let has_values = |row: Row| row.filled().any(is_value);
    // Rows of data have known names too ("A", "larvae"), so the search ends once numbers fill the
    // width of the table.
    let mut widths: Vec<_> = rows.iter().map(|row| row.filled().count()).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len() * 2 / 3).copied().unwrap_or(0);
    let is_full = |row: Row| row.filled().count() > usual * 2 / 3 || usual == 0;
    let first_data = rows.iter().position(|&row| has_values(row) && is_full(row));
    let above = &rows[..first_data.unwrap_or(rows.len())];
    let best = above.iter().rev().copied().max_by_key(|&row| (known(row), is_full(row)));
    let named = best.filter(|&row| known(row) > 1 || (known(row) == 1 && is_full(row)));
    // With time across the columns, the header can be mostly numbers.
    let across = first_data.map(|index| rows[index]).filter(|&row| {
        let words = || row.filled().filter(|cell| !is_value(cell));
        let labels = words().filter_map(names::recognise).any(|found| found.rank > names::LETTER);
        let stages = words().any(|cell| names::stage(cell).is_some());
        (labels && !stages && row.filled().filter(|cell| is_value(cell)).count() >= 2)
            || (known(row) > 1 && known(row) > best.map_or(0, known) && !stages)
    });
    let last_words = || above.iter().rev().copied().find(|&row| !has_values(row) && is_full(row));
    named.or(across).or_else(last_words)
}

fn is_aside(row: Row, header: Option<Row>, first: bool) -> bool {
    let mut filled = row.filled();
    let lead = filled.next().unwrap_or("");
    if is_number(lead) && header.is_none_or(|header| header.filled().next() != Some(lead)) {
        return false;
    }
    let Some(header) = header else { return !row.filled().any(is_value) && !is_missing(lead) };
    let is_word = |cell: &str| !is_value(cell) && !is_missing(cell);
    let repeats_header = row.cells().eq(header.cells());
    let lone_note = filled.next().is_none() && header.filled().count() > 1 && is_word(lead);
    let comment = lead.starts_with('#') && is_word(lead) && !row.filled().any(is_value);
    let units = first && header.width() > 1 && row.filled().all(is_word);
    // An export of ours may well have a culture called "Total".
    let summary = lead.len() <= 14
        && SUMMARIES.split(' ').any(|word| word == names::squashed(lead))
        && !header.cells().any(|cell| cell == UNIT_COLUMN);
    repeats_header || lone_note || comment || units || summary
}
