//! Collects censuses, which a file may spread over several rows, into a dataset.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::data::cells::Cells;
use crate::data::dataset::{Column, Dataset, Shape};
use crate::data::export::unguarded;
use crate::data::import::columns::layout::{Layout, columns_with};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::error::Question;
use crate::data::import::formats::decimal_mark;
use crate::data::import::formats::table::{Row, UNSAVED};
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::headings::tidy_export::{self, free_name};
use crate::data::numbers::{self, Decimal};
use crate::data::timing::{TimeUnit, Timing};
use crate::data::{MAX_BYTES, MAX_CELLS, MAX_ROWS};
use crate::text::exact;

pub struct Builder<'a> {
    frame: &'a HeadedTable<'a>,
    dataset: Dataset,
    /// Each with the decimal mark to read it by, if it holds numbers that are not written plainly.
    text_columns: Vec<(usize, Option<Decimal>)>,
    text_bytes: usize,
    culture_numbers: HashMap<String, u32>,
    /// How often each culture, time and stage has been met.
    met: HashMap<(u32, u64, u8), u32>,
    /// The census for each culture, time and repeat of that time.
    censuses: HashMap<(u32, u64, u32), u32>,
}

impl<'a> Builder<'a> {
    /// `decimal` is the file's mark, if it has one.
    pub fn new(
        frame: &'a HeadedTable<'a>,
        roles: &[ColumnRole],
        layout: &Layout,
        unit: TimeUnit,
        decimal: Option<Decimal>,
    ) -> Self {
        let mut taken = HashSet::new();
        let mut variables = layout.variables.iter();
        let mut name = |role: &ColumnRole| match variables.next() {
            Some(name) => free_name(name, &mut taken),
            None => role.destination().into(),
        };
        let number = |role| Column { name: name(role), values: Vec::new() };
        let numbers: Vec<_> = layout.slots.iter().map(number).collect();
        taken.extend(numbers.iter().map(|column| column.name.to_lowercase()));
        let is_tidy = tidy_export::is_tidy(frame);
        let marked = |i| (i, decimal_mark::rewriting(frame, i, decimal).filter(|_| !is_tidy));
        let text_columns: Vec<_> =
            columns_with(roles, ColumnRole::Other).into_iter().map(marked).collect();
        let text = |&(column, _): &(usize, _)| Column {
            name: free_name(&frame.name(column), &mut taken),
            values: Cells::default(),
        };
        let dataset = Dataset {
            shape: layout.shape,
            timing: Timing::new(unit, 1.0),
            cultures: Vec::new(),
            culture_of: Vec::new(),
            times: Vec::new(),
            numbers,
            texts: text_columns.iter().map(text).collect(),
            source: Default::default(),
        };
        let (culture_numbers, met, censuses) = Default::default();
        Self { frame, dataset, text_columns, text_bytes: 0, culture_numbers, met, censuses }
    }

    pub fn culture(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.culture_numbers.get(name) {
            return number;
        }
        let number = self.dataset.cultures.len() as u32;
        self.dataset.cultures.push(name.to_owned());
        self.culture_numbers.insert(name.to_owned(), number);
        number
    }

    /// How many times this was asked before.
    fn meet(&mut self, culture: u32, time: f64, slot: usize) -> u32 {
        let met = self.met.entry((culture, time.to_bits(), slot as u8)).or_insert(0);
        *met += 1;
        *met - 1
    }

    /// The time of a row in a file without times: its place among its culture's rows.
    pub fn next_time(&mut self, culture: u32, slot: usize) -> f64 {
        self.meet(culture, f64::NAN, slot).into()
    }

    /// Adds a census with nothing counted yet, and with the text columns of `row`.
    pub fn add(&mut self, culture: u32, time: f64, row: Row<'a>) -> Result<usize, Question> {
        let dataset = &mut self.dataset;
        if dataset.len() == MAX_ROWS {
            return Err(Question::TooManyCensuses);
        }
        dataset.culture_of.push(culture);
        dataset.times.push(time);
        dataset.numbers.iter_mut().for_each(|column| column.values.push(None));
        for (text, &(column, mark)) in dataset.texts.iter_mut().zip(&self.text_columns) {
            let cell = unguarded(self.frame.cell(row, column));
            let mark = mark.map(|mark| decimal_mark::decimal_of(self.frame, row, column, mark));
            let number = mark.and_then(|mark| numbers::read(cell, mark)).map(exact);
            let cell = number.as_deref().unwrap_or(if cell == UNSAVED { "" } else { cell });
            self.text_bytes += cell.len();
            text.values.push(cell);
        }
        // The variables of a typed model are stored as text too.
        let variables = if let Shape::Variables(count) = dataset.shape { count } else { 0 };
        let cells = dataset.len() * (dataset.texts.len() + variables);
        if self.text_bytes > 2 * MAX_BYTES || cells > MAX_CELLS {
            return Err(Question::TooMuchText);
        }
        Ok(dataset.len() - 1)
    }

    /// The census that one stage's count belongs to. A stage met again at the same time starts a
    /// repeated census.
    pub fn place(
        &mut self,
        culture: u32,
        time: f64,
        slot: usize,
        row: Row<'a>,
    ) -> Result<usize, Question> {
        let key = (culture, time.to_bits(), self.meet(culture, time, slot));
        if let Some(&census) = self.censuses.get(&key) {
            return Ok(census as usize);
        }
        let census = self.add(culture, time, row)?;
        self.censuses.insert(key, census as u32);
        Ok(census)
    }

    pub fn set(&mut self, census: usize, slot: usize, value: Option<f64>) {
        if value.is_some() {
            self.dataset.numbers[slot].values[census] = value;
        }
    }

    pub fn finish(self) -> Dataset {
        let mut dataset = self.dataset;
        drop((self.met, self.censuses, self.culture_numbers));
        dataset.sort();
        match dataset.without_variables() {
            Cow::Owned(plain) => plain,
            Cow::Borrowed(_) => dataset,
        }
    }
}
