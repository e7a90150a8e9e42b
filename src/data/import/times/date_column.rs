//! A column of dates: the order of day and month, the century, and the time of day.

use super::date_parts::{self, DatePart, Parts};
use super::{Reader, Times, Written};
use crate::choice::Choice;
use crate::data::cell_fault::CellFault;
use crate::data::dates::{self, Century, DateOrder};
use crate::data::import::answer::{Answer, Asked, Reply, Sparklines, Swapped};
use crate::data::import::columns::culture_series::Series;
use crate::data::import::error::Question;
use crate::data::import::headings::tidy_export;
use crate::data::timing::TimeUnit;

impl Reader<'_> {
    pub(super) fn dates(&mut self, cells: &[Written], parts: &Parts) -> Result<Times, Asked> {
        let order = match self.options.date_order {
            Some(order) => order,
            None => self.date_order(cells)?,
        };
        let short_years = || cells.iter().filter_map(|cell| dates::short_year(cell.text, order));
        let century = Century::of(short_years());
        let date = |cell: &Written| {
            dates::read_in(cell.text, order, century).or_else(|| dates::read_number(cell.text))
        };
        let mut days: Vec<_> = cells.iter().map(date).collect();
        self.mend_swapped(cells, &mut days)?;
        let clock = |index: usize| match parts.column(DatePart::Clock) {
            Some(column) => date_parts::clock(self.frame.cell(self.frame.rows[index], column)),
            None => dates::clock(cells[index].text),
        };
        let moment = |index: usize| Some(days[index]? + clock(index).unwrap_or(0.0));
        let across = Series(vec![(0..cells.len()).collect()]);
        let series = if self.layout.time.is_some() { self.series } else { &across };
        let keeps_clock = tidy_export::is_tidy(self.frame)
            || parts.column(DatePart::Clock).is_some()
            || series.needs_clock(moment);
        let time = |(index, cell): (usize, &Written)| {
            let time = if keeps_clock { moment(index) } else { days[index].map(f64::floor) };
            cell.or(time, CellFault::UnlikeOtherDates)
        };
        let all: Vec<_> = cells.iter().enumerate().map(time).collect();
        if short_years().next().is_some() {
            self.note_century(TimeUnit::Dates, &all);
        }
        Ok(Times { unit: TimeUnit::Dates, all })
    }

    /// A day past the 12th settles the order. Without one, the user is asked.
    fn date_order(&mut self, cells: &[Written]) -> Result<DateOrder, Question> {
        let mut day_first = 0;
        let mut month_first = 0;
        let mut ambiguous = None;
        for cell in cells {
            match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|o| dates::read(cell.text, o)) {
                [Some(_), None] => day_first += 1,
                [None, Some(_)] => month_first += 1,
                [one, other] if one != other => ambiguous = ambiguous.or(Some(cell)),
                _ => {}
            }
        }
        if let Some(cell) = ambiguous.filter(|_| day_first == month_first) {
            let place = self.frame.place(cell.row, cell.column);
            return Err(Question::DateOrder { place, cell: cell.text.into() });
        }
        let (order, first) = match month_first > day_first {
            true => (DateOrder::MonthFirst, "month"),
            false => (DateOrder::DayFirst, "day"),
        };
        if ambiguous.is_some() {
            self.notes.push(format!("Dates are read with the {first} first, as some can only be."));
        }
        Ok(order)
    }

    /// A spreadsheet that expects the other order of day and month turns 04/01 into a wrong date,
    /// and leaves 18/01, which it cannot read, as text.
    fn mend_swapped(&mut self, cells: &[Written], days: &mut [Option<f64>]) -> Result<(), Asked> {
        let is_real = |cell: &Written| dates::has_year_first(cell.text);
        let real = || cells.iter().filter(|cell| is_real(cell));
        let has_text = cells.iter().any(|cell| !is_real(cell) && dates::is_date(cell.text));
        let can_swap = has_text && real().all(|cell| dates::read_swapped(cell.text).is_some());
        let swap = |(cell, day): (&Written, &Option<f64>)| dates::read_swapped(cell.text).or(*day);
        let mended: Vec<_> = cells.iter().zip(&*days).map(swap).collect();
        let travel = |days: &[Option<f64>]| {
            let known: Vec<_> = days.iter().flatten().collect();
            known.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>()
        };
        let Some(first) = (0..cells.len()).find(|&index| mended[index] != days[index]) else {
            return Ok(());
        };
        match self.options.swapped {
            Some(Swapped::Mend) => {
                days.copy_from_slice(&mended);
                self.notes.push("Day and month are swapped back in the real dates.".into());
            }
            None if can_swap && travel(&mended) < travel(days) => {
                let text = |day: Option<f64>| day.and_then(dates::iso).unwrap_or_default();
                let question = Question::SwappedDates {
                    column: self.frame.name(cells[first].column),
                    row: cells[first].row,
                    written: text(days[first]),
                    mended: text(mended[first]),
                };
                let answer = |(swapped, days): (Swapped, &[Option<f64>])| Answer {
                    label: swapped.label().into(),
                    reply: Reply::Swapped(swapped),
                    sketch: Some(Sparklines::of([days.iter().copied()].into_iter()).dated()),
                };
                let answers = [(Swapped::Mend, &mended[..]), (Swapped::Keep, days)].map(answer);
                return Err(Asked { question, answers: answers.into() });
            }
            _ => {}
        }
        Ok(())
    }
}
