//! Reads the rows of a table by their layout, and lists the cells that cannot be read.

use super::builder::Builder;
use super::conventions::Conventions;
use super::cultures::labels;
use super::error::{BadCell, Question};
use super::frame::Frame;
use super::layout::{Counts, Layout, columns_with};
use super::role::Role;
use super::table::Row;
use crate::choice::Choice;
use crate::data::dataset::Dataset;
use crate::data::numbers::{self, is_missing};

/// Bad cells past this many are counted but not listed.
const MOST_LISTED: usize = 100;
const GRAMS_PER_HABITAT: f64 = 20.0;

#[derive(Default)]
pub struct Faults {
    pub listed: Vec<BadCell>,
    pub count: usize,
}

pub struct Assembly<'a> {
    pub frame: &'a Frame<'a>,
    pub roles: &'a [Role],
    pub layout: &'a Layout<'a>,
    pub conventions: &'a Conventions,
    /// Columns that name the culture. A parameter's column can be one of them.
    pub naming: &'a [usize],
    /// Whether the fields of a row must match the header's in number, and in which direction.
    pub check_fields: fn(usize, usize) -> bool,
    pub faults: Faults,
}

impl<'a> Assembly<'a> {
    /// A bad count is left missing, and a row with a bad time or culture is left out.
    pub fn run(&mut self) -> Result<Dataset, Question> {
        let (frame, layout) = (self.frame, self.layout);
        let mut builder = Builder::new(frame, self.roles, layout, self.conventions.unit);
        let mut labels: Vec<_> = self.naming.iter().map(|&column| labels(frame, column)).collect();
        let sources: Vec<_> = layout.slots.iter().map(|&r| columns_with(self.roles, r)).collect();
        let counts: Vec<_> = (0..self.roles.len()).filter(|&i| self.roles[i].is_count()).collect();
        let mut stamp_times = Vec::new();
        if let (Counts::Across(stamps), Some(header)) = (&layout.counts, frame.header) {
            for (column, stamp) in stamps {
                let time = self.conventions.time(&stamp.time);
                stamp_times.push(self.checked(header, *column, true, time));
            }
        }
        for &row in &frame.rows {
            let parts: Vec<_> = labels.iter_mut().filter_map(Iterator::next).collect();
            let blank = |&column: &usize| is_missing(frame.cell(row, column));
            let unplaced = layout.time.iter().all(blank)
                && (layout.time.is_some() || self.naming.iter().any(blank));
            if (unplaced && counts.iter().all(blank)) || !self.has_its_fields(row) {
                continue;
            }
            let Some(name) = self.culture_name(row, &parts) else { continue };
            let stage = match layout.stage.map(|column| layout.stage_names[frame.cell(row, column)])
            {
                Some(None) => continue,
                stage => stage.flatten(),
            };
            let time = match layout.time {
                Some(column) => {
                    let time = self.conventions.time(frame.cell(row, column));
                    let Some(time) = self.checked(row, column, true, time) else { continue };
                    Some(time)
                }
                None => None,
            };
            let values: Vec<_> = sources.iter().map(|columns| self.sum(row, columns)).collect();
            let mut record =
                |name: &str, time: Option<f64>, count: Option<(usize, Option<f64>)>| {
                    let (culture, slot) = (builder.culture(name), count.map_or(0, |count| count.0));
                    let time = time.unwrap_or_else(|| builder.next_time(culture, slot));
                    let census = match count {
                        Some(_) => builder.place(culture, time, slot, row)?,
                        None => builder.add(culture, time, row)?,
                    };
                    for (slot, &value) in values.iter().enumerate() {
                        builder.set(census, slot, value);
                    }
                    builder.set(census, slot, count.and_then(|count| count.1));
                    Ok::<_, Question>(())
                };
            let slot = |stage: Option<Role>| layout.slot(stage.unwrap_or(Role::Total));
            match &layout.counts {
                Counts::InColumns => record(&name, time, None)?,
                Counts::Long(column) => {
                    record(&name, time, Some((slot(stage), self.value(row, *column))))?
                }
                Counts::ByCulture(columns) => {
                    for &column in columns {
                        let name = match self.naming {
                            [] => frame.name(column),
                            _ => format!("{name} / {}", frame.name(column)),
                        };
                        record(&name, time, Some((0, self.value(row, column))))?;
                    }
                }
                Counts::Across(stamps) => {
                    for ((column, stamp), &time) in stamps.iter().zip(&stamp_times) {
                        // An empty cell is a census that was not taken.
                        if time.is_some() && !frame.cell(row, *column).is_empty() {
                            let count = (slot(stamp.stage.or(stage)), self.value(row, *column));
                            record(&name, time, Some(count))?;
                        }
                    }
                }
            }
        }
        Ok(builder.finish())
    }

    fn culture_name(&mut self, row: Row<'a>, parts: &[&str]) -> Option<String> {
        let Some(&first) = self.naming.first() else {
            let by_row =
                matches!(self.layout.counts, Counts::Across(_)) && self.layout.stage.is_none();
            return Some(if by_row { format!("row {}", row.number()) } else { "1".into() });
        };
        let named: Vec<_> = parts.iter().copied().filter(|part| !part.is_empty()).collect();
        let name = if named.is_empty() { Err("names no culture") } else { Ok(()) };
        self.checked(row, first, true, name)?;
        // A blank part keeps its place, or "1 / blank" and "blank / 1" would be one culture.
        let shown = parts.iter().map(|&part| if part.is_empty() { "–" } else { part });
        Some(shown.collect::<Vec<_>>().join(" / "))
    }

    /// A row with more fields than the header has a stray separator, which shifts its numbers.
    fn has_its_fields(&mut self, row: Row<'a>) -> bool {
        let Some(header) = self.frame.header else { return true };
        if (self.check_fields)(row.width(), header.fields()) {
            return true;
        }
        let reason =
            format!("ends a row of {} cells, but the header has {}", row.width(), header.fields());
        self.fault(row, row.width() - 1, true, &reason);
        false
    }

    /// Missing if any part is.
    fn sum(&mut self, row: Row<'a>, columns: &[usize]) -> Option<f64> {
        if matches!(self.layout.counts, Counts::ByCulture(_))
            && columns.iter().any(|&column| self.roles[column] == Role::Total)
        {
            return None;
        }
        let parts = columns.iter().map(|&column| self.value(row, column));
        parts.reduce(|sum, part| Some(sum? + part?)).flatten()
    }

    fn value(&mut self, row: Row<'a>, column: usize) -> Option<f64> {
        let (cell, decimal) = (self.frame.cell(row, column), self.conventions.decimal);
        let value = match self.roles[column] {
            Role::Grams => {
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
        read: Result<T, &str>,
    ) -> Option<T> {
        read.map_err(|reason| self.fault(row, column, takes_row, reason)).ok()
    }

    fn fault(&mut self, row: Row<'a>, column: usize, takes_row: bool, reason: &str) {
        self.faults.count += 1;
        if self.faults.listed.len() < MOST_LISTED {
            self.faults.listed.push(BadCell {
                row: row.number(),
                column,
                column_name: self.frame.name(column),
                cell: self.frame.cell(row, column).chars().take(200).collect(),
                reason: reason.into(),
                takes_row,
            });
        }
    }
}
