//! Weeks, months or seasons with no year, which only the order of the rows can place.

use super::date_parts::{self, DatePart};
use super::periods::Season;
use super::{Reader, Times, Written};
use crate::data::cell_fault::CellFault;
use crate::data::dates;
use crate::data::import::columns::culture_columns::Classes;
use crate::data::import::columns::layout::columns_with;
use crate::data::import::columns::names;
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::value_profile::ValueProfile;
use crate::data::import::headings::tidy_export;
use crate::data::timing::TimeUnit;

impl Reader<'_> {
    /// `None` unless the column goes round the year.
    pub(super) fn cycle(&mut self, cells: &[Written], roles: &[ColumnRole]) -> Option<Times> {
        let frame = self.frame;
        let column = self.layout.time.filter(|_| !tidy_export::is_tidy(self.frame))?;
        let kinds = [ColumnRole::Stage, ColumnRole::Variable]
            .map(|role| columns_with(roles, role))
            .concat();
        let part = date_parts::named_cycle(frame, column);
        let largest = || ValueProfile::of(frame.column(column)).0.into_iter().fold(0.0, f64::max);
        let is_within = |last: f64| {
            ValueProfile::of(frame.column(column))
                .0
                .iter()
                .all(|value| (1.0..=last).contains(value))
        };
        let (unit, year) = match (part, names::time_unit(&frame.headings[column])) {
            (Some(DatePart::Season), _) => (TimeUnit::Years, 1.0),
            (Some(_), _) => (TimeUnit::Months, 12.0),
            (None, Some(TimeUnit::Months)) if is_within(12.0) => (TimeUnit::Months, 12.0),
            (None, Some(TimeUnit::Weeks))
                if is_within(53.0) && date_parts::crosses_new_year(frame, column) =>
            {
                (TimeUnit::Weeks, largest().max(52.0))
            }
            _ => return None,
        };
        let within = |text: &str| match part {
            Some(DatePart::Season) => Some(Season::named(text)?.share(0)),
            _ => dates::month_named(text).or(text.parse().ok()).map(f64::from),
        };
        let series = Classes::by(frame, &[self.naming, &kinds].concat());
        let mut latest = vec![0.0; series.count];
        let mut new_years = 0;
        let mut long_waits = 0;
        let time = |(cell, &year_index): (&Written, &u32)| {
            let time = within(cell.text).map(|within| {
                let before = latest[year_index as usize];
                let time = within + year * ((before - within) / year).ceil().max(0.0);
                new_years += usize::from(time > year && before <= year);
                long_waits += usize::from(before > 0.0 && time - before > year / 3.0);
                latest[year_index as usize] = time;
                time
            });
            cell.or(time, CellFault::UnlikeOtherTimes)
        };
        let all = cells.iter().zip(&series.of_row).map(time).collect();
        // Numbers that jump about are rows in no order, and not years going by.
        // Cultures that nothing names start each year afresh, and are left as repeated times.
        let starts_late = cells.first().and_then(|cell| within(cell.text)) > Some(year / 2.0);
        if part.is_none() && (new_years == 0 || long_waits > 0 || !starts_late) {
            return None;
        }
        self.notes.push("No year is given, so each row is taken to follow the one before.".into());
        Some(Times { unit, all })
    }
}
