//! Which columns give the time.

use super::Guess;
use crate::data::dates::{self, is_date, lacks_year};
use crate::data::import::columns::culture_series::Series;
use crate::data::import::columns::layout::columns_with;
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::value_profile::{self, ValueProfile};
use crate::data::import::columns::{culture_columns, name_hints, names};
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::times::date_parts::{self, DatePart};
use crate::data::import::times::{periods, time_label};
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
        if self.join_calendar(&columns) {
            return;
        }
        // A pair is a step by itself, and needs no time.
        if columns.is_empty() && !self.has(ColumnRole::Next) {
            // A time column that cannot be read must be reported, not replaced by the row order.
            columns = self.best(ColumnRole::Time, |i| !self.frame.is_blank(i));
            if columns.is_empty() {
                columns = self.unnamed_times(free_form);
            }
        }
        self.assign(ColumnRole::Time, &columns);
        let in_days = |&i: &usize| unit(i) == Some(TimeUnit::Days) || self.frame.mostly(i, is_date);
        if columns.first().is_some_and(in_days) {
            let clocks = self.free(|i| date_parts::part(self.frame, i) == Some(DatePart::Clock));
            self.assign(ColumnRole::TimePart, &clocks[..clocks.len().min(1)]);
        }
    }

    /// Columns that are plainly times, though no heading is a name for time. The surest kind wins.
    fn unnamed_times(&self, free_form: bool) -> Vec<usize> {
        let frame = self.frame;
        let profile = |i| ValueProfile::of(frame.column(i));
        let is_worded = |cell: &str| time_label::in_cell(cell).is_some_and(|label| label.is_worded);
        let mentions_time = |i: usize| {
            name_hints::mentions_time(&frame.headings[i])
                && !name_hints::is_covariate(&frame.headings[i])
                && self.is_numeric(i)
                && profile(i).runs_forward()
        };
        // Visits that skip no number say no more than the order of the rows.
        let skips_visits = |i: usize| {
            let visit = |cell| value_profile::number(&time_label::in_cell(cell)?.time);
            let visits = || {
                ValueProfile(
                    frame.column(i).take(value_profile::SAMPLE).filter_map(visit).collect(),
                )
            };
            name_hints::is_visit(&frame.headings[i])
                && visits().runs_forward()
                && !visits().is_gapless()
        };
        let has_counts = free_form || self.roles.iter().flatten().any(|role| role.is_count());
        let has_other_numbers =
            |i| has_counts || !self.free(|j| j != i && self.is_numeric(j)).is_empty();
        let holds_years = |i: usize| {
            let may_be_id = || self.matches[i].is_some() && profile(i).is_gapless();
            let is_yearly = || {
                profile(i).runs_forward() && profile(i).usual_rise() == Some(1.0) && !may_be_id()
            };
            frame.share(i, periods::is_year) == Some(1.0)
                && (is_yearly() || name_hints::mentions_year(&frame.headings[i]))
                && !name_hints::is_covariate(&frame.headings[i])
                && has_other_numbers(i)
        };
        // A label that is written once for each culture, such as its first week, is no time.
        let moves = |i: usize| !culture_columns::is_in_blocks(frame, i) || self.has_other_labels(i);
        let kinds: [&dyn Fn(usize) -> bool; 6] = [
            &|i| frame.mostly(i, is_date),
            &|i| frame.mostly(i, is_worded) && moves(i),
            &|i| holds_years(i) && moves(i),
            &|i| {
                date_parts::named_cycle(frame, i).is_some()
                    && !culture_columns::is_in_blocks(frame, i)
            },
            &|i| mentions_time(i) && moves(i),
            &|i| skips_visits(i) && moves(i),
        ];
        kinds
            .into_iter()
            .map(|kind| self.free(kind))
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }

    /// Whether another column can tell apart the rows that share a value of `column`.
    fn has_other_labels(&self, column: usize) -> bool {
        let is_label = |i: usize| {
            i != column
                && (matches!(
                    self.roles[i],
                    Some(ColumnRole::Culture | ColumnRole::Stage | ColumnRole::Variable)
                ) || self.matches[i].is_some_and(|found| found.role == ColumnRole::Culture)
                    || self.frame.share(i, |cell| value_profile::number(cell).is_none())
                        == Some(1.0))
        };
        (0..self.roles.len()).any(|i| is_label(i) && !culture_columns::is_in_blocks(self.frame, i))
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
            parts.into_iter().for_each(|i| self.roles[i] = Some(ColumnRole::TimePart));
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
