//! Which columns give the time.

use super::Guess;
use crate::data::dates::{self, is_date, lacks_year};
use crate::data::import::columns::culture_series::Series;
use crate::data::import::columns::layout::columns_with;
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::value_profile::{self};
use crate::data::import::columns::{culture_columns, name_hints, names};
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::times::date_parts::{self, DatePart};
use crate::data::import::times::{periods, time_label};
use crate::data::numbers::is_missing;
use crate::data::timing::TimeUnit;

impl Guess<'_> {
    pub fn is_time(&self, column: usize) -> bool {
        let is_time = |cell: &str| {
            periods::is_period(cell) || time_label::in_cell(cell).is_some() && !lacks_year(cell)
        };
        self.frame.mostly(column, is_time)
    }

    pub fn time(&mut self, free_form: bool) {
        if self.has(ColumnRole::Time) || self.has(ColumnRole::AtTime) {
            return;
        }
        let mut columns = self.best(ColumnRole::Time, |i| self.is_time(i));
        let frame = self.frame;
        let unit = |i: usize| names::time_unit(&frame.headings[i]);
        // A full date says all that the year beside it does.
        if let Some(&dated) = columns.iter().find(|&&i| unit(i) == Some(TimeUnit::Dates)) {
            columns.retain(|&i| unit(i) == unit(dated));
        }
        if self.join_calendar(&columns) || self.join_hours(&columns) {
            return;
        }
        // A pair is a step by itself, and needs no time.
        if columns.len() < 2 && !self.has(ColumnRole::Next) {
            // A time column that cannot be read must be reported, not replaced by the row order.
            let is_clock = |i| frame.mostly(i, |cell| dates::hours(cell).is_some());
            let unreadable = self.best(ColumnRole::Time, |i| !frame.is_blank(i) && !is_clock(i));
            columns = match columns.is_empty() && !unreadable.is_empty() {
                true => unreadable,
                false => self.likeliest_times(columns.first().copied(), free_form),
            };
        }
        self.assign(ColumnRole::Time, &columns);
        let in_days = |&i: &usize| unit(i) == Some(TimeUnit::Days) || self.frame.mostly(i, is_date);
        if columns.first().is_some_and(in_days) {
            let clocks = self.free(|i| date_parts::part(self.frame, i) == Some(DatePart::Clock));
            self.assign(ColumnRole::TimePart, &clocks[..clocks.len().min(1)]);
        }
    }

    /// A date, with a column that has a time's name and holds its hours. Each date could instead
    /// name a culture, so the two are joined only if that gives more steps.
    fn join_hours(&mut self, named: &[usize]) -> bool {
        let frame = self.frame;
        let &[hour] = named else { return false };
        let is_hourly = names::time_unit(&frame.headings[hour]).is_none()
            && frame.share(hour, |cell| date_parts::clock(cell).is_some()) >= Some(0.8);
        let Some(&date) = self.free(|i| is_hourly && frame.mostly(i, is_date)).first() else {
            return false;
        };
        let joins = culture_columns::divides(frame, &[hour], date) && {
            let [joined, apart] = [self.reading(date, Some(hour)), self.reading(hour, None)];
            joined.share_in_steps > apart.share_in_steps
                && joined.series.0.len() < apart.series.0.len()
        };
        if joins {
            self.roles[date] = Some(ColumnRole::Time);
            self.roles[hour] = Some(ColumnRole::TimePart);
        }
        joins
    }

    /// A year with its month, day or season in other columns. `named` are the best-named times.
    fn join_calendar(&mut self, named: &[usize]) -> bool {
        let frame = self.frame;
        let is_year = |i: usize| {
            name_hints::mentions_year(&frame.headings[i])
                && frame.mostly(i, |cell| periods::period(cell).is_some())
        };
        let years = self.free(is_year);
        let Some(&year) = years.iter().find(|i| named.contains(i)).or(years.first()) else {
            return false;
        };
        let find = |part| self.free(|i| date_parts::part(frame, i) == Some(part)).first().copied();
        let month = find(DatePart::Month).filter(|_| find(DatePart::Week).is_none());
        let day = find(DatePart::Day).filter(|_| month.is_some());
        let others = [DatePart::DayAndMonth, DatePart::DayOfYear, DatePart::Week, DatePart::Season];
        let Some(within) = month.or_else(|| others.into_iter().find_map(find)) else {
            return false;
        };
        let parts: Vec<_> = [within].into_iter().chain(day).collect();
        if !named.iter().all(|i| *i == year || parts.contains(i)) {
            return false;
        }
        self.roles[year] = Some(ColumnRole::Time);
        // With one census a year, the year is the time, whichever month it fell in.
        if culture_columns::divides(frame, &parts, year) || self.has(ColumnRole::TimePart) {
            // So too if that holds for each culture, and some have no months.
            parts.iter().for_each(|&i| self.roles[i] = Some(ColumnRole::Other));
            let is_yearly = frame.column(within).any(is_missing) && {
                let reading = self.reading(year, None);
                reading.series.0.iter().all(|rows| {
                    let years = rows.iter().map(|&row| frame.cell(frame.rows[row], year));
                    years.clone().zip(years.skip(1)).all(|(one, next)| one != next)
                })
            };
            let role = if is_yearly { ColumnRole::Other } else { ColumnRole::TimePart };
            parts.into_iter().for_each(|i| self.roles[i] = Some(role));
        }
        true
    }
}

/// A column with the time of day is only a note, where censuses are days apart.
pub fn drop_idle_clock(
    frame: &HeadedTable,
    series: &Series,
    chosen: &[(usize, ColumnRole)],
    roles: &mut [ColumnRole],
) {
    let Some(&date) = columns_with(roles, ColumnRole::Time).first() else { return };
    for column in columns_with(roles, ColumnRole::TimePart) {
        let is_chosen = chosen.iter().any(|assigned| assigned.0 == column);
        if is_chosen || date_parts::part(frame, column) != Some(DatePart::Clock) {
            continue;
        }
        let moment = |order, index: usize| {
            let cell = |column| frame.cell(frame.rows[index], column);
            let day =
                dates::read(cell(date), order).or_else(|| value_profile::number(cell(date)))?;
            Some(day + date_parts::clock(cell(column))?)
        };
        let orders = [dates::DateOrder::DayFirst, dates::DateOrder::MonthFirst];
        if !orders.into_iter().any(|order| series.needs_clock(|index| moment(order, index))) {
            roles[column] = ColumnRole::Other;
        }
    }
}
