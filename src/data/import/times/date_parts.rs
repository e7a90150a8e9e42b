//! A time that is spread over several columns: a year with its month, day or season, or a date
//! with its hour.

use std::collections::HashSet;

use super::periods::{self, Period, Season};
use crate::data::dates::{self, DateOrder};
use crate::data::import::columns::names::{self, squashed};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::value_profile::{SAMPLE, ValueProfile};
use crate::data::import::formats::table::Row;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::numbers::whole;
use crate::data::timing::TimeUnit;

const MONTH_NAMES: &str = "month months mon mo mm monthno monat mois mes maand";
const SEASON_NAMES: &str = "season quarter qtr trimester half semester period";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DatePart {
    Month,
    Day,
    /// "12 Sep".
    DayAndMonth,
    DayOfYear,
    Week,
    Season,
    Clock,
}

fn is_within(cell: &str, last: u32) -> bool {
    whole(cell).is_some_and(|number| (1..=last).contains(&number))
}

fn day_and_month(cell: &str, year: i32) -> Option<f64> {
    let is_named = dates::lacks_year(cell) && cell.contains(char::is_alphabetic);
    dates::read(&format!("{cell} {year}"), DateOrder::DayFirst).filter(|_| is_named)
}

/// "08:30", or a whole hour, as a share of the day.
pub fn clock(cell: &str) -> Option<f64> {
    let hour = || whole(cell).filter(|&hour| hour <= 24);
    dates::clock(cell).or_else(|| Some(f64::from(hour()?) / 24.0))
}

/// Weeks that stay within their year are as well read by themselves.
pub fn crosses_new_year(frame: &HeadedTable, column: usize) -> bool {
    ValueProfile::of(frame.column(column))
        .0
        .windows(2)
        .any(|pair| pair[0] >= 51.0 && pair[1] <= 2.0)
}

/// Months or seasons by name. Under another heading, "Jan" may be a person, "Q1" a quadrat and
/// "wet" a habitat, so there it takes the four seasons' own names, or several months.
pub fn named_cycle(frame: &HeadedTable, column: usize) -> Option<DatePart> {
    let heading = &frame.headings[column];
    let is_headed = |names: &str| names::among(names, &squashed(heading));
    let all = |test: fn(&str) -> bool| frame.share(column, test).is_some_and(|s| s >= 0.9);
    let is_free = is_headed("label name code id sample")
        || names::recognise(heading).is_none_or(|found| found.role == ColumnRole::Time);
    let distinct = || frame.column(column).take(SAMPLE).collect::<HashSet<_>>().len();
    if all(|cell| dates::month_named(cell).is_some()) {
        return (is_headed(MONTH_NAMES) || is_free && distinct() > 2).then_some(DatePart::Month);
    }
    let are_seasons = is_headed(SEASON_NAMES) && all(|cell| Season::named(cell).is_some())
        || is_free && all(|cell| Season::named(cell).is_some_and(Season::is_of_the_four));
    are_seasons.then_some(DatePart::Season)
}

/// The part of a time that a column holds, by its heading and its values together.
pub fn part(frame: &HeadedTable, column: usize) -> Option<DatePart> {
    let name = squashed(&frame.headings[column]);
    let is_headed = |names: &str| names::among(names, &name);
    let all = |test: &dyn Fn(&str) -> bool| frame.share(column, test).is_some_and(|s| s >= 0.9);
    let numbered = |names: &str, last| is_headed(names) && all(&|cell| is_within(cell, last));
    Some(match () {
        () if numbered(MONTH_NAMES, 12) => DatePart::Month,
        () if numbered("day dd dayofmonth tag jour dia día dag", 31) => DatePart::Day,
        () if numbered("doy dayofyear yday julian julianday jday", 366) => DatePart::DayOfYear,
        () if numbered(SEASON_NAMES, 6) => DatePart::Season,
        () if numbered("weekofyear isoweek", 53) => DatePart::Week,
        () if numbered("week wk", 53) && crosses_new_year(frame, column) => DatePart::Week,
        () if is_headed("hour hr hourofday") && all(&|cell| clock(cell).is_some()) => {
            DatePart::Clock
        }
        () if let Some(part) = named_cycle(frame, column) => part,
        () if all(&|cell| day_and_month(cell, 2000).is_some()) => DatePart::DayAndMonth,
        () if all(&|cell| dates::clock(cell).is_some() && !dates::is_date(cell)) => DatePart::Clock,
        () => return None,
    })
}

/// The columns that are marked as parts of the time.
pub struct Parts {
    columns: Vec<(DatePart, usize)>,
    /// How many numbered seasons a year has.
    seasons: u32,
}

impl Parts {
    /// The error is a column that holds no part of a time.
    pub fn new(frame: &HeadedTable, columns: &[usize], is_dated: bool) -> Result<Self, usize> {
        let mut parts = Self { columns: Vec::new(), seasons: 0 };
        for &column in columns {
            let largest = ValueProfile::of(frame.column(column)).0.into_iter().reduce(f64::max);
            // Under an unknown heading, the first is a month and the second a day. A date has both.
            let by_size = || match largest? {
                ..=24.0 if is_dated => Some(DatePart::Clock),
                ..=12.0 if parts.column(DatePart::Month).is_none() => Some(DatePart::Month),
                ..=31.0 => Some(DatePart::Day),
                _ => Some(DatePart::DayOfYear),
            };
            let is_week = || names::time_unit(&frame.headings[column]) == Some(TimeUnit::Weeks);
            let by_name = || is_week().then_some(DatePart::Week);
            let part = part(frame, column).or_else(by_name).or_else(by_size).ok_or(column)?;
            if part == DatePart::Season {
                let is_quarter = squashed(&frame.headings[column]).starts_with('q');
                parts.seasons = if is_quarter { 4 } else { largest.unwrap_or(0.0) as u32 };
            }
            parts.columns.push((part, column));
        }
        Ok(parts)
    }

    pub fn column(&self, part: DatePart) -> Option<usize> {
        self.columns.iter().find(|entry| entry.0 == part).map(|entry| entry.1)
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().map(|entry| entry.1)
    }

    /// Whether they divide a year, and not a day.
    pub fn divide_years(&self) -> bool {
        self.columns.iter().any(|entry| entry.0 != DatePart::Clock)
    }

    pub fn give_days(&self) -> bool {
        self.columns.iter().any(|entry| !matches!(entry.0, DatePart::Season | DatePart::Clock))
    }

    /// The year's own period with its season. The error is the column that cannot be read.
    pub fn season(&self, frame: &HeadedTable, row: Row, year: usize) -> Result<Period, usize> {
        let mut period = periods::period(frame.cell(row, year)).ok_or(year)?;
        if let Some(column) = self.column(DatePart::Season) {
            let cell = frame.cell(row, column);
            let numbered = || Season::numbered(whole(cell)?, self.seasons);
            period.season = Some(Season::named(cell).or_else(numbered).ok_or(column)?);
        }
        Ok(period)
    }

    pub fn month(&self, frame: &HeadedTable, row: Row) -> Option<u32> {
        let cell = frame.cell(row, self.column(DatePart::Month)?);
        whole(cell).or_else(|| dates::month_named(cell))
    }

    /// The date within `year`. A month by itself is dated at its first day.
    pub fn date(&self, frame: &HeadedTable, row: Row, year: i32) -> Result<f64, usize> {
        let cell = |part| self.column(part).map(|column| (column, frame.cell(row, column)));
        if let Some((column, cell)) = cell(DatePart::DayAndMonth) {
            return day_and_month(cell, year).ok_or(column);
        }
        if let Some((column, week)) = cell(DatePart::Week) {
            return whole(week).and_then(|week| dates::monday(year, week)).ok_or(column);
        }
        let Some(column) = self.column(DatePart::Month) else {
            let (column, day) =
                cell(DatePart::DayOfYear).or(cell(DatePart::Day)).unwrap_or_default();
            let first = dates::from_parts(year, 1, 1).filter(|_| is_within(day, 366));
            return first.zip(day.parse::<f64>().ok()).map(|(a, b)| a + b - 1.0).ok_or(column);
        };
        let month = self.month(frame, row).ok_or(column)?;
        let first = dates::from_parts(year, month, 1).ok_or(column)?;
        let Some((column, day)) = cell(DatePart::Day) else { return Ok(first) };
        whole(day).and_then(|day| dates::from_parts(year, month, day)).ok_or(column)
    }
}
