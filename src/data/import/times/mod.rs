//! The time of each row, or of each heading where time runs across the columns.

mod clock_column;
pub mod date_column;
pub mod date_parts;
pub mod periods;
pub mod time_label;
pub mod without_year;
pub mod year_and_parts;

use super::Options;
use super::answer::{Asked, Order};
use super::columns::culture_series::Series;
use super::columns::layout::{Counts, Layout, columns_with};
use super::columns::names;
use super::columns::role::ColumnRole;
use super::columns::value_profile::ValueProfile;
use super::error::Question;
use super::formats::decimal_mark::decimal_of;
use super::headings::headed_table::HeadedTable;
use super::headings::tidy_export;
use crate::data::cell_fault::CellFault;
use crate::data::dates::{self, Century};
use crate::data::numbers::{self, Decimal};
use crate::data::timing::{LATEST, TimeUnit};
use crate::text::quoted;
use date_parts::{DatePart, Parts};

const SAMPLE: usize = 300;

/// The cell that gives no time.
#[derive(Clone, Copy)]
pub struct Unread {
    pub column: usize,
    pub reason: CellFault,
}

pub struct Times {
    pub unit: TimeUnit,
    /// Empty if the file has no times.
    pub all: Vec<Result<f64, Unread>>,
}

struct Written<'a> {
    row: usize,
    column: usize,
    text: &'a str,
    decimal: Decimal,
}

impl Written<'_> {
    fn or(&self, time: Option<f64>, reason: CellFault) -> Result<f64, Unread> {
        let reason = if self.text.is_empty() { CellFault::NoTime } else { reason };
        time.ok_or(Unread { column: self.column, reason })
    }
}

pub struct Reader<'a> {
    pub frame: &'a HeadedTable<'a>,
    pub layout: &'a Layout<'a>,
    pub naming: &'a [usize],
    pub series: &'a Series,
    pub options: &'a Options,
    pub decimal: Decimal,
    pub notes: &'a mut Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn read(mut self, roles: &[ColumnRole]) -> Result<Times, Asked> {
        let frame = self.frame;
        let cells = self.cells();
        let is_dated = self.layout.time.is_some_and(|time| frame.mostly(time, dates::is_date));
        let parts = columns_with(roles, ColumnRole::TimePart);
        let parts = Parts::new(frame, &parts, is_dated).map_err(|column| {
            let name = quoted(&frame.name(column));
            Question::Layout { problem: format!("{name} holds no month, season, day or hour") }
        })?;
        let sample = &cells[..cells.len().min(SAMPLE)];
        let mostly = |test: fn(&str) -> bool| {
            2 * sample.iter().filter(|cell| test(cell.text)).count() > sample.len()
        };
        if let Some(year) = self.layout.time.filter(|_| parts.divide_years()) {
            return self.joined(&parts, year);
        }
        if mostly(dates::is_date) {
            return self.dates(&cells, &parts);
        }
        if mostly(|cell| dates::hours(cell).is_some()) {
            return Ok(self.hours(&cells));
        }
        if mostly(periods::is_period) && !is_yearless(sample) {
            let all = cells.iter().map(|cell| periods::period(cell.text)).collect();
            return self.periods(&cells, all);
        }
        if !tidy_export::is_tidy(frame)
            && self.options.time_unit.is_none_or(|unit| unit == TimeUnit::Dates)
            && let Some(months) = periods::terse_months(cells.iter().map(|cell| cell.text))
        {
            return self.periods(&cells, months);
        }
        if let Some(times) = self.cycle(&cells, roles) {
            return Ok(times);
        }
        if mostly(dates::lacks_year)
            && let Some(cell) = sample.iter().find(|cell| dates::lacks_year(cell.text))
        {
            let place = frame.place(cell.row, cell.column);
            return Err(Question::NoYear { place, cell: cell.text.into() }.into());
        }
        match self.options.time_unit.or_else(|| self.named_unit(sample)) {
            Some(TimeUnit::Dates) if mostly(|cell| dates::read_number(cell).is_some()) => {
                self.dates(&cells, &parts)
            }
            Some(TimeUnit::Dates) | None => Ok(self.numbers(&cells, TimeUnit::Steps, &parts)),
            Some(unit) => Ok(self.numbers(&cells, unit, &parts)),
        }
    }

    fn cells(&self) -> Vec<Written<'a>> {
        let frame = self.frame;
        let decimal = self.decimal;
        match (&self.layout.counts, self.layout.time, frame.header) {
            (Counts::Across(stamps), _, Some(header)) => {
                let cell = |(column, stamp): &'a (usize, time_label::TimeLabel)| {
                    let decimal = decimal_of(frame, header, *column, decimal);
                    Written { row: header.number(), column: *column, text: &stamp.time, decimal }
                };
                stamps.iter().map(cell).collect()
            }
            (_, Some(column), _) => {
                let cell = |&row| {
                    let text = frame.cell(row, column);
                    let decimal = decimal_of(frame, row, column, decimal);
                    Written { row: row.number(), column, text, decimal }
                };
                frame.rows.iter().map(cell).collect()
            }
            _ => Vec::new(),
        }
    }

    fn named_unit(&mut self, sample: &[Written]) -> Option<TimeUnit> {
        if let Counts::Across(stamps) = &self.layout.counts {
            let all_years = stamps.iter().all(|(_, label)| periods::is_year(&label.time));
            // Beside a known heading, bare years have no unit: naming one would change the id of a
            // dataset that links already use.
            let is_known = |heading: &String| names::recognise(heading).is_some();
            let in_years = all_years && !self.frame.headings.iter().any(is_known);
            let unit = stamps.iter().find_map(|(_, label)| label.unit);
            return unit.or(in_years.then_some(TimeUnit::Years));
        }
        let column = self.layout.time?;
        let heading = &self.frame.headings[column];
        if let Some((length, unit)) = time_label::step_length(heading)
            && ValueProfile::of(self.frame.column(column)).usual_rise() == Some(1.0)
        {
            let name = quoted(heading);
            let length = unit.length(length);
            self.notes.push(format!("{name} counts steps, each of {length}."));
            return Some(TimeUnit::Steps);
        }
        let in_cells = || time_label::stamp(sample.first()?.text)?.unit;
        let unnamed_years = names::recognise(heading).is_none()
            && sample.iter().all(|cell| periods::is_year(cell.text));
        names::time_unit(heading).or_else(in_cells).or(unnamed_years.then_some(TimeUnit::Years))
    }

    fn numbers(&mut self, cells: &[Written], unit: TimeUnit, parts: &Parts) -> Times {
        let time = |cell: &Written| {
            let worded = || numbers::read(&time_label::in_cell(cell.text)?.time, cell.decimal);
            let time = numbers::read(cell.text, cell.decimal).or_else(worded);
            cell.or(time.filter(|time| time.abs() < LATEST), CellFault::NotATime)
        };
        let mut all: Vec<_> = cells.iter().map(time).collect();
        if let Some(column) = parts.column(DatePart::Clock) {
            for (time, cell) in all.iter_mut().zip(self.frame.column(column)) {
                let clock = date_parts::clock(cell)
                    .ok_or(Unread { column, reason: CellFault::NotATimeOfDay });
                *time = time.and_then(|day| Ok(day + clock?));
            }
        }
        let has =
            |years: std::ops::Range<f64>| all.iter().flatten().any(|time| years.contains(time));
        let is_short =
            all.iter().flatten().all(|time| time.fract() == 0.0 && (0.0..100.0).contains(time));
        // Years that run 98, 99, 00, 01.
        let wraps = is_short && has(90.0..100.0) && has(0.0..10.0) && !has(40.0..50.0);
        if unit == TimeUnit::Years && wraps && !tidy_export::is_tidy(self.frame) {
            let full = |time: f64| f64::from(Century::default().year(time as i32));
            all.iter_mut().flatten().for_each(|time| *time = full(*time));
            self.note_century(unit, &all);
        }
        Times { unit, all }
    }

    fn note_century(&mut self, unit: TimeUnit, all: &[Result<f64, Unread>]) {
        let ends = [f64::min, f64::max].map(|end| all.iter().flatten().copied().reduce(end));
        if let [Some(first), Some(last)] = ends {
            let (first, last) = (unit.text(first), unit.text(last));
            self.notes.push(format!("Years of two digits are read to run from {first} to {last}."));
        }
    }

    fn periods(
        &mut self,
        cells: &[Written],
        all: Vec<Option<periods::Period>>,
    ) -> Result<Times, Asked> {
        let column = cells.first().map_or(0, |cell| cell.column);
        let order = self.order(periods::seasons_defy_calendar(&all), column)?;
        let (unit, times) = periods::times(&all, order);
        self.note_period(cells.iter().map(|cell| cell.text.to_owned()), unit, &times);
        let time = |(cell, time): (&Written, _)| cell.or(time, CellFault::UnlikeOtherTimes);
        Ok(Times { unit, all: cells.iter().zip(times).map(time).collect() })
    }

    fn note_period(
        &mut self,
        written: impl Iterator<Item = String>,
        unit: TimeUnit,
        times: &[Option<f64>],
    ) {
        if let Some((text, time)) =
            written.zip(times).find_map(|(text, time)| Some((text, (*time)?)))
        {
            self.notes.push(format!(
                "Times are read as this one is: {} is {}.",
                quoted(&text),
                unit.text(time)
            ));
        }
    }

    /// `is_odd` says that the rows of `column` do not follow the calendar.
    fn order(&self, is_odd: bool, column: usize) -> Result<Order, Question> {
        match self.options.order {
            None if is_odd => Err(Question::Order { column: self.frame.name(column) }),
            order => Ok(order.unwrap_or(Order::Calendar)),
        }
    }
}

/// "10/11" may be a winter, but among "24/11" and "08/12" it is a day.
fn is_yearless(sample: &[Written]) -> bool {
    sample.iter().any(|cell| dates::lacks_year(cell.text) && !periods::is_period(cell.text))
}
