//! Reads the rows of a table by their layout, and lists the cells that cannot be read.

use super::culture_index::CultureIndex;
use super::dataset_builder::Builder;
use crate::choice::Choice;
use crate::data::cell_fault::CellFault;
use crate::data::dataset::Dataset;
use crate::data::import::columns::layout::{Counts, Layout, columns_with};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::error::{BadCell, Question};
use crate::data::import::formats::decimal_mark::decimal_of;
use crate::data::import::formats::table::{Row, UNSAVED};
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::times::{Times, Unread};
use crate::data::import::values::logarithms::Base;
use crate::data::numbers::{self, Decimal, is_missing};
use crate::text::exact;

/// Bad cells past this many are counted but not listed.
const MOST_LISTED: usize = 100;
const GRAMS_PER_HABITAT: f64 = 20.0;

#[derive(Default)]
pub struct Faults {
    pub listed: Vec<BadCell>,
    pub count: usize,
    /// Those that cost their whole row.
    pub rows: usize,
}

/// One number, for one of the dataset's columns.
struct Count {
    slot: usize,
    value: Option<f64>,
}

pub struct Assembly<'a> {
    pub frame: &'a HeadedTable<'a>,
    pub roles: &'a [ColumnRole],
    pub layout: &'a Layout<'a>,
    pub culture_index: &'a CultureIndex,
    pub times: &'a Times,
    /// The file's mark, if it has one.
    pub decimal: Option<Decimal>,
    /// If the counts are written as logarithms.
    pub base: Option<Base>,
    /// Columns that name the culture. A parameter's column can be one of them.
    pub naming: &'a [usize],
    /// Whether the fields of a row must match the header's in number, and in which direction.
    pub check_fields: fn(usize, usize) -> bool,
    pub faults: Faults,
}

impl<'a> Assembly<'a> {
    /// A bad count is left missing, and a row with a bad time or culture is left out.
    pub fn run(&mut self) -> Result<Dataset, Question> {
        let frame = self.frame;
        let layout = self.layout;
        let mut builder = Builder::new(frame, self.roles, layout, self.times.unit, self.decimal);
        let sources = |&role: &ColumnRole| match role {
            ColumnRole::Variable => Vec::new(),
            _ => columns_with(self.roles, role),
        };
        let sources: Vec<_> = layout.slots.iter().map(sources).collect();
        let holds_counts = |&i: &usize| self.roles[i].is_count();
        let counts: Vec<_> = (0..self.roles.len()).filter(holds_counts).collect();
        let mut stamp_times = Vec::new();
        if let (Counts::Across(stamps), Some(header)) = (&layout.counts, frame.header) {
            stamp_times.extend((0..stamps.len()).map(|index| self.time(header, index)));
        }
        for (index, &row) in frame.rows.iter().enumerate() {
            let cultures = self.culture_index.of_row(index);
            let is_unwanted =
                cultures.is_some_and(|all| !all.iter().any(|listing| listing.is_chosen));
            if is_unwanted || self.is_filler(row, &counts) || !self.has_its_fields(row) {
                continue;
            }
            let Some(cultures) = cultures else {
                self.fault(row, self.naming[0], true, CellFault::NoCulture);
                continue;
            };
            let Some(own_slot) = self.slot(index, row) else { continue };
            let time = layout.time.map(|_| self.time(row, index));
            if time == Some(None) {
                continue;
            }
            let values: Vec<_> = sources.iter().map(|columns| self.sum(row, columns)).collect();
            let mut record = |culture: usize, time: Option<f64>, count: Option<Count>| {
                let culture = builder.culture(&cultures[culture].name);
                let slot = count.as_ref().map_or(0, |count| count.slot);
                let time = time.unwrap_or_else(|| builder.next_time(culture, slot));
                let census = match count {
                    Some(_) => builder.place(culture, time, slot, row)?,
                    None => builder.add(culture, time, row)?,
                };
                for (slot, &value) in values.iter().enumerate() {
                    builder.set(census, slot, value);
                }
                builder.set(census, slot, count.and_then(|count| count.value));
                Ok::<_, Question>(())
            };
            let mut count = |slot, column| Some(Count { slot, value: self.value(row, column) });
            match &layout.counts {
                Counts::InColumns => record(0, time.flatten(), None)?,
                Counts::Long(column) => record(0, time.flatten(), count(own_slot, *column))?,
                Counts::ByCulture(columns) => {
                    for culture in (0..columns.len()).filter(|&index| cultures[index].is_chosen) {
                        record(culture, time.flatten(), count(0, columns[culture]))?;
                    }
                }
                Counts::Across(stamps) => {
                    for ((column, stamp), &time) in stamps.iter().zip(&stamp_times) {
                        // An empty cell is a census that was not taken.
                        if time.is_some() && !frame.cell(row, *column).is_empty() {
                            let slot = stamp.stage.map_or(own_slot, |stage| layout.slot(stage));
                            record(0, time, count(slot, *column))?;
                        }
                    }
                }
            }
        }
        Ok(builder.finish())
    }

    /// A row with no counts that is no census either, or a block whose culture has ended.
    fn is_filler(&self, row: Row<'a>, counts: &[usize]) -> bool {
        let frame = self.frame;
        let time = self.layout.time;
        let blank = |&column: &usize| {
            let cell = frame.cell(row, column);
            is_missing(cell) && cell != UNSAVED
        };
        let unplaced = time.iter().all(blank) && (time.is_some() || self.naming.iter().any(blank));
        let is_empty = |&column: &usize| frame.cell(row, column).is_empty();
        unplaced && counts.iter().all(blank)
            || frame.block_column.is_some() && counts.iter().all(is_empty)
    }

    /// The dataset's column for a row's count. `None` for a row of a stage that is not wanted.
    fn slot(&mut self, index: usize, row: Row<'a>) -> Option<usize> {
        let layout = self.layout;
        match layout.kind {
            None => Some(0),
            Some(column) if self.roles[column] == ColumnRole::Variable => self.checked(
                row,
                column,
                true,
                layout.variable_of[index].ok_or(CellFault::NoVariable),
            ),
            Some(column) => Some(layout.slot(layout.stage_names[self.frame.cell(row, column)]?)),
        }
    }

    fn time(&mut self, row: Row<'a>, index: usize) -> Option<f64> {
        let time = self.times.all[index];
        time.map_err(|Unread { column, reason }| self.fault(row, column, true, reason)).ok()
    }

    /// A row with more fields than the header has a stray separator, which shifts its numbers.
    fn has_its_fields(&mut self, row: Row<'a>) -> bool {
        let fields = self.frame.fields;
        if self.frame.header.is_none() || (self.check_fields)(row.width(), fields) {
            return true;
        }
        let reason = CellFault::WrongRowLength { cells: row.width(), headings: fields };
        self.fault(row, row.width() - 1, true, reason);
        false
    }

    /// Missing if any part is.
    fn sum(&mut self, row: Row<'a>, columns: &[usize]) -> Option<f64> {
        if matches!(self.layout.counts, Counts::ByCulture(_))
            && columns.iter().any(|&column| self.roles[column] == ColumnRole::Total)
        {
            return None;
        }
        let parts = columns.iter().map(|&column| self.value(row, column));
        parts.reduce(|sum, part| Some(sum? + part?)).flatten()
    }

    fn value(&mut self, row: Row<'a>, column: usize) -> Option<f64> {
        let cell = self.frame.cell(row, column);
        let decimal = decimal_of(self.frame, row, column, self.decimal.unwrap_or(Decimal::Point));
        // A variable, such as a temperature, may be negative.
        let variable = numbers::read(cell, decimal).filter(|_| !self.layout.variables.is_empty());
        let value = match self.roles[column] {
            _ if cell == UNSAVED => Err(CellFault::UnsavedFormula),
            role if role.is_count()
                && let (Some(base), Some(log)) = (self.base, numbers::read(cell, decimal)) =>
            {
                numbers::count(&exact(base.undo(log)), Decimal::Point)
            }
            ColumnRole::Count | ColumnRole::AtTime if variable.is_some() => Ok(variable),
            ColumnRole::Grams => {
                let grams = cell.strip_suffix(['g', 'G']).unwrap_or(cell).trim_end();
                let grams = if numbers::is_number(grams) { grams } else { cell };
                numbers::parameter("V", grams, decimal).map(|g| g.map(|g| g / GRAMS_PER_HABITAT))
            }
            role if role.is_parameter() => numbers::parameter(role.word(), cell, decimal),
            _ => numbers::count(cell, decimal),
        };
        self.checked(row, column, false, value).flatten()
    }

    fn checked<T>(
        &mut self,
        row: Row<'a>,
        column: usize,
        takes_row: bool,
        read: Result<T, CellFault>,
    ) -> Option<T> {
        read.map_err(|reason| self.fault(row, column, takes_row, reason)).ok()
    }

    fn fault(&mut self, row: Row<'a>, column: usize, takes_row: bool, reason: CellFault) {
        let cell = self.frame.cell(row, column);
        let (cell, reason) =
            if cell == UNSAVED { ("", CellFault::UnsavedFormula) } else { (cell, reason) };
        self.faults.count += 1;
        self.faults.rows += usize::from(takes_row);
        if self.faults.listed.len() < MOST_LISTED {
            self.faults.listed.push(BadCell {
                row: row.number(),
                column: self.frame.source(row, column).unwrap_or(column),
                column_name: self.frame.name(column),
                cell: cell.chars().take(200).collect(),
                reason,
                takes_row,
            });
        }
    }
}
