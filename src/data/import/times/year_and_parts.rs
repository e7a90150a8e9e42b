//! A year, with the rest of the time in other columns.

use super::date_parts::{self, DatePart, Parts};
use super::{Reader, Times, Unread, periods};
use crate::data::cell_fault::CellFault;
use crate::data::import::answer::{Asked, Order};
use crate::data::timing::TimeUnit;

impl Reader<'_> {
    pub(super) fn joined(&mut self, parts: &Parts, year: usize) -> Result<Times, Asked> {
        let frame = self.frame;
        let seasons: Vec<_> =
            frame.rows.iter().map(|&row| parts.season(frame, row, year)).collect();
        let known: Vec<_> = seasons.iter().map(|season| season.ok()).collect();
        let late_months = self.months_after_new_year(parts, year);
        let is_odd = late_months.is_some() || periods::seasons_defy_calendar(&known);
        let order = self.order(is_odd, parts.columns().next().unwrap_or(year))?;
        let (_, years) = periods::times(&known, order);
        let late_months = late_months.filter(|_| order == Order::Rows);
        let time = |index: usize| {
            let row = frame.rows[index];
            let time = seasons[index].and(years[index].ok_or(year))?;
            if !parts.give_days() {
                return Ok(time);
            }
            let is_late = late_months.is_some() && parts.month(frame, row) <= late_months;
            let clock =
                parts.column(DatePart::Clock).and_then(|i| date_parts::clock(frame.cell(row, i)));
            Ok(parts.date(frame, row, time as i32 + i32::from(is_late))? + clock.unwrap_or(0.0))
        };
        let unread = |column| Unread { column, reason: CellFault::IncompleteTime };
        let all: Vec<_> = (0..frame.rows.len()).map(|index| time(index).map_err(unread)).collect();
        let unit = if parts.give_days() { TimeUnit::Dates } else { TimeUnit::Years };
        let written = frame.rows.iter().map(|&row| {
            let cells = [year].into_iter().chain(parts.columns()).map(|i| frame.cell(row, i));
            cells.collect::<Vec<_>>().join(", ")
        });
        self.note_period(written, unit, &all.iter().map(|time| time.ok()).collect::<Vec<_>>());
        Ok(Times { unit, all })
    }

    /// Where a year labels a winter, its rows run from autumn into the first months of the next.
    /// Gives the last such month.
    fn months_after_new_year(&self, parts: &Parts, year: usize) -> Option<u32> {
        let frame = self.frame;
        let mut latest = None;
        let year_of = |index: usize| frame.cell(frame.rows[index], year);
        let years =
            self.series.0.iter().flat_map(|rows| rows.chunk_by(|&a, &b| year_of(a) == year_of(b)));
        for rows in years {
            let month = |&index: &usize| parts.month(frame, frame.rows[index]);
            let months: Vec<_> = rows.iter().filter_map(month).collect();
            match months.chunk_by(|a, b| a <= b).collect::<Vec<_>>()[..] {
                [] | [_] => {}
                [autumn, spring] if spring.last() < autumn.first() && spring[0] < 7 => {
                    latest = latest.max(spring.last().copied());
                }
                // Rows in no order.
                _ => return None,
            }
        }
        latest
    }
}
