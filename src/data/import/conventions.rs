//! How a file writes its numbers and times, decided from all of its cells together.

use super::Options;
use super::delimited::Separator;
use super::error::Question;
use super::frame::Frame;
use super::layout::{Counts, Layout};
use super::names;
use super::role::Role;
use crate::data::dates::{self, DateOrder};
use crate::data::numbers::{self, Decimal, Evidence};
use crate::data::timing::{LATEST, TimeUnit};
use crate::text::quoted;

pub struct Conventions {
    pub decimal: Decimal,
    pub unit: TimeUnit,
    order: DateOrder,
}

fn place(frame: &Frame, row: usize, column: usize) -> String {
    format!("row {row}, column {}", quoted(&frame.name(column)))
}

impl Conventions {
    /// `separator` is `None` for a workbook.
    pub fn new(
        frame: &Frame,
        roles: &[Role],
        layout: &Layout,
        separator: Option<Separator>,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Self, Question> {
        let times: Vec<(usize, usize, &str)> = match (&layout.counts, layout.time) {
            (Counts::Across(stamps), _) => {
                let row = frame.header.map_or(0, |header| header.number());
                stamps.iter().map(|(column, stamp)| (row, *column, stamp.time.as_str())).collect()
            }
            (_, Some(column)) => frame
                .rows
                .iter()
                .map(|&row| (row.number(), column, frame.cell(row, column)))
                .collect(),
            _ => Vec::new(),
        };
        let unit = time_unit(frame, layout, &times, options.time_unit)?;
        let order = match options.date_order {
            None if unit == TimeUnit::Dates => date_order(frame, &times, notes)?,
            chosen => chosen.unwrap_or(DateOrder::DayFirst),
        };
        let decimal = match (options.decimal, separator) {
            (Some(chosen), _) => chosen,
            (None, None) => Decimal::Point,
            (None, Some(separator)) => decimal_mark(frame, roles, separator, notes)?,
        };
        Ok(Self { decimal, unit, order })
    }

    /// The error completes "the cell …".
    pub fn time(&self, cell: &str) -> Result<f64, &'static str> {
        if cell.is_empty() {
            return Err("gives no time");
        }
        if self.unit == TimeUnit::Dates {
            let date = dates::read(cell, self.order).or_else(|| dates::read_number(cell));
            return date.ok_or("is not a date like the others");
        }
        let worded = || numbers::read(&names::stamp(cell)?.time, self.decimal);
        let time = numbers::read(cell, self.decimal).or_else(worded);
        time.filter(|time| time.abs() < LATEST).ok_or("is not a time")
    }
}

fn time_unit(
    frame: &Frame,
    layout: &Layout,
    times: &[(usize, usize, &str)],
    chosen: Option<TimeUnit>,
) -> Result<TimeUnit, Question> {
    let sample = &times[..times.len().min(300)];
    let mostly =
        |test: fn(&str) -> bool| 2 * sample.iter().filter(|t| test(t.2)).count() > sample.len();
    if mostly(dates::is_date) {
        return Ok(TimeUnit::Dates);
    }
    if mostly(dates::lacks_year)
        && let Some(&(row, column, cell)) = sample.iter().find(|time| dates::lacks_year(time.2))
    {
        return Err(Question::NoYear { place: place(frame, row, column), cell: cell.into() });
    }
    let named = match &layout.counts {
        Counts::Across(stamps) => stamps.iter().find_map(|(_, stamp)| stamp.unit),
        _ => layout.time.and_then(|column| {
            let in_cells = || names::stamp(sample.first()?.2)?.unit;
            names::time_unit(&frame.headings[column]).or_else(in_cells)
        }),
    };
    Ok(match chosen.or(named) {
        Some(TimeUnit::Dates) if !mostly(|cell| dates::read_number(cell).is_some()) => {
            TimeUnit::Steps
        }
        unit => unit.unwrap_or(TimeUnit::Steps),
    })
}

/// A day past the 12th settles the order. Without one, the user is asked.
fn date_order(
    frame: &Frame,
    times: &[(usize, usize, &str)],
    notes: &mut Vec<String>,
) -> Result<DateOrder, Question> {
    let (mut day_first, mut month_first, mut ambiguous) = (0, 0, None);
    for time in times {
        match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| dates::read(time.2, order)) {
            [Some(_), None] => day_first += 1,
            [None, Some(_)] => month_first += 1,
            [one, other] if one != other => ambiguous = ambiguous.or(Some(time)),
            _ => {}
        }
    }
    if let Some(&(row, column, cell)) = ambiguous.filter(|_| day_first == month_first) {
        return Err(Question::DateOrder { place: place(frame, row, column), cell: cell.into() });
    }
    let (order, first) = match month_first > day_first {
        true => (DateOrder::MonthFirst, "month"),
        false => (DateOrder::DayFirst, "day"),
    };
    if ambiguous.is_some() {
        notes.push(format!("Dates are read with the {first} first, as some can only be."));
    }
    Ok(order)
}

fn decimal_mark(
    frame: &Frame,
    roles: &[Role],
    separator: Separator,
    notes: &mut Vec<String>,
) -> Result<Decimal, Question> {
    let (mut points, mut commas, mut ambiguous) = (0, 0, None);
    let numeric = |&column: &usize| roles[column].is_numeric() || roles[column] == Role::Time;
    for column in (0..roles.len()).filter(numeric) {
        for &row in &frame.rows {
            let cell = frame.cell(row, column);
            match numbers::evidence(cell) {
                Evidence::Only(Decimal::Point) => points += 1,
                Evidence::Only(Decimal::Comma) => commas += 1,
                Evidence::Ambiguous => ambiguous = ambiguous.or(Some((row.number(), column, cell))),
                Evidence::Nothing => {}
            }
        }
    }
    match ambiguous.filter(|_| points == commas) {
        // Where commas separate the columns, a point is all but always the decimal mark.
        Some((row, column, cell)) if separator == Separator::Byte(b',') => {
            if cell.contains(',') {
                let place = place(frame, row, column);
                notes
                    .push(format!("The comma in {} ({place}) is read as thousands.", quoted(cell)));
            }
            Ok(Decimal::Point)
        }
        Some((row, column, cell)) => {
            Err(Question::Decimal { place: place(frame, row, column), cell: cell.into() })
        }
        None => Ok(if commas > points { Decimal::Comma } else { Decimal::Point }),
    }
}
