//! The rows of each culture in order of time, by which a column can be judged before it is read.

use super::culture_columns::Classes;
use super::layout::columns_with;
use super::role::ColumnRole;
use super::value_profile::number;
use crate::data::dates::{self, DateOrder};
use crate::data::import::answer::Sparklines;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::times::time_label;
use crate::data::timing::DEFAULT_TOLERANCE;

/// Further cultures would not change a judgement.
const MOST_SERIES: usize = 200;
const MOST_ROWS: usize = 2_000;

/// For each of the first cultures, or each stage of one, its places in the frame's rows.
pub struct Series(pub Vec<Vec<usize>>);

/// A column's times, near enough to order and space them. `None` if any cannot be read.
pub fn rough_times(frame: &HeadedTable, rows: &[usize], column: usize) -> Option<Vec<f64>> {
    let cells = || rows.iter().map(|&index| frame.cell(frame.rows[index], column));
    let dated = |order| {
        let moment = |cell| Some(dates::read(cell, order)? + dates::clock(cell).unwrap_or(0.0));
        cells().map(moment).collect::<Option<Vec<_>>>()
    };
    let span = |times: &Vec<f64>| times.windows(2).map(|t| (t[1] - t[0]).abs()).sum::<f64>();
    let by_date = [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().filter_map(dated);
    let worded = |cell| {
        let plain = number(cell).or_else(|| dates::hours(cell));
        plain.or_else(|| number(&time_label::in_cell(cell)?.time))
    };
    by_date.min_by(|a, b| span(a).total_cmp(&span(b))).or_else(|| cells().map(worded).collect())
}

impl Series {
    pub fn new(frame: &HeadedTable, roles: &[ColumnRole], naming: &[usize]) -> Self {
        let kinds = [ColumnRole::Stage, ColumnRole::Variable].map(|role| columns_with(roles, role));
        let classes = Classes::by(frame, &[naming, &kinds.concat()].concat());
        let mut all = vec![Vec::new(); classes.count.min(MOST_SERIES)];
        for (index, &class) in classes.of_row.iter().enumerate() {
            if let Some(rows) = all.get_mut(class as usize).filter(|rows| rows.len() < MOST_ROWS) {
                rows.push(index);
            }
        }
        let time = columns_with(roles, ColumnRole::Time).pop();
        for rows in &mut all {
            if let Some(times) = time.and_then(|column| rough_times(frame, rows, column)) {
                let mut timed: Vec<_> = times.into_iter().zip(rows.iter().copied()).collect();
                timed.sort_by(|a, b| a.0.total_cmp(&b.0));
                *rows = timed.into_iter().map(|(_, index)| index).collect();
            }
        }
        Self(all)
    }

    pub fn numbers<'a>(
        &'a self,
        frame: &'a HeadedTable,
        column: usize,
    ) -> impl Iterator<Item = impl Iterator<Item = Option<f64>>> {
        let value = move |&index: &usize| number(frame.cell(frame.rows[index], column));
        self.0.iter().map(move |rows| rows.iter().map(value))
    }

    /// From each number of a column to the next in its culture.
    pub fn changes(&self, frame: &HeadedTable, column: usize) -> Vec<f64> {
        let changes = |values: Vec<Option<f64>>| {
            values.windows(2).filter_map(|pair| Some(pair[1]? - pair[0]?)).collect::<Vec<_>>()
        };
        self.numbers(frame, column).flat_map(|values| changes(values.collect())).collect()
    }

    /// The share of the rows from which a step leads on: to the next time of the culture, with
    /// neither time repeated. A step of an unusual length counts half.
    pub fn share_in_steps(&self, times: impl Fn(&[usize]) -> Vec<f64>) -> f64 {
        let mut intervals = Vec::new();
        for rows in &self.0 {
            let mut times = times(rows);
            times.sort_by(f64::total_cmp);
            let moments: Vec<_> = times.chunk_by(|a, b| a == b).collect();
            let single = moments.windows(2).filter(|pair| pair[0].len() + pair[1].len() == 2);
            intervals.extend(single.map(|pair| pair[1][0] - pair[0][0]));
        }
        intervals.sort_by(f64::total_cmp);
        let usual = intervals.get(intervals.len() / 2).copied().unwrap_or(0.0);
        let weight = |interval: &f64| {
            if (interval - usual).abs() <= DEFAULT_TOLERANCE * usual { 1.0 } else { 0.5 }
        };
        intervals.iter().map(weight).sum::<f64>() / self.rows().max(1) as f64
    }

    /// The same if every row led on but the last of each culture.
    pub fn greatest_share(&self) -> f64 {
        1.0 - self.0.len() as f64 / self.rows().max(1) as f64
    }

    fn rows(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub fn sketch(&self, frame: &HeadedTable, column: usize) -> Sparklines {
        let sketch = Sparklines::of(self.numbers(frame, column));
        if sketch.lines.iter().any(|line| !line.is_empty()) {
            return sketch;
        }
        let times = self.0.iter().filter_map(|rows| rough_times(frame, rows, column));
        Sparklines::of(times.map(|times| times.into_iter().map(Some))).dated()
    }

    /// Whether censuses are hours apart. Where they are days apart, the hour at which each was
    /// taken would only make whole steps inexact.
    pub fn needs_clock(&self, moment: impl Fn(usize) -> Option<f64>) -> bool {
        let mut intervals = Vec::new();
        for rows in &self.0 {
            let mut moments: Vec<_> = rows.iter().filter_map(|&index| moment(index)).collect();
            moments.sort_by(f64::total_cmp);
            intervals.extend(moments.windows(2).map(|m| m[1] - m[0]).filter(|&gap| gap > 0.0));
        }
        intervals.sort_by(f64::total_cmp);
        let is_whole =
            |days: f64| days >= 5.0 || (days > 0.85 && (days - days.round()).abs() < 0.3);
        // A long interval, so that a recount after each manipulation does not decide.
        intervals.get(intervals.len() * 2 / 3).is_some_and(|&days| !is_whole(days))
    }
}
