//! Whether the column taken for the time is it.

use super::RoleChecker;
use crate::data::import::answer::{Answer, Asked};
use crate::data::import::columns::culture_series::rough_times;
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::{name_hints, names};
use crate::data::import::error::Question;

/// An interval this many times the usual one has a census missing from it.
const GAP: f64 = 1.75;
const FEWEST_INTERVALS: usize = 3;

/// From each row to the next of its culture, in the file's order.
type Intervals = Vec<f64>;

fn is_ordered(intervals: &Intervals) -> bool {
    intervals.iter().all(|&interval| interval > 0.0)
        || intervals.iter().all(|&interval| interval < 0.0)
}

fn is_even(intervals: &Intervals) -> bool {
    intervals.iter().all(|&interval| interval == intervals[0])
}

/// Whether they differ by more than the dates of a yearly survey do.
fn is_erratic(intervals: &Intervals) -> bool {
    intervals.iter().any(|interval| (interval - intervals[0]).abs() > intervals[0].abs() / 3.0)
}

/// Whether most are alike, and some much longer.
fn has_gap(intervals: &Intervals) -> bool {
    let mut lengths: Vec<_> = intervals.iter().map(|interval| interval.abs()).collect();
    lengths.sort_by(f64::total_cmp);
    lengths[lengths.len() - 1] >= GAP * lengths[(lengths.len() - 1) / 2]
}

impl RoleChecker<'_> {
    fn intervals(&self, column: usize) -> Option<Intervals> {
        let mut intervals = Vec::new();
        for rows in &self.series.0 {
            let mut rows = rows.clone();
            rows.sort_unstable();
            let times = rough_times(self.frame, &rows, column)?;
            intervals.extend(times.windows(2).map(|pair| pair[1] - pair[0]));
        }
        Some(intervals).filter(|all| all.len() >= FEWEST_INTERVALS)
    }

    pub(super) fn unlike_time(&self) -> Option<Asked> {
        let has = |role| self.roles.contains(&role);
        let time = self
            .guessed(ColumnRole::Time)
            .next()
            .filter(|_| !has(ColumnRole::Next) && !has(ColumnRole::TimePart))?;
        let intervals = self.intervals(time)?;
        let ask = |doubt: String, first: Answer| Asked {
            question: Question::Time { column: self.frame.name(time), doubt },
            answers: vec![first, self.giving(time, ColumnRole::Time)],
        };
        let is_named = |&i: &usize| {
            let heading = &self.frame.headings[i];
            name_hints::mentions_year(heading)
                || names::recognise(heading).is_some_and(|found| found.role == ColumnRole::Time)
        };
        let is_yearly = |column: usize| name_hints::mentions_year(&self.frame.headings[column]);
        for other in self.guessed(ColumnRole::Other).filter(is_named) {
            let Some(theirs) = self.intervals(other).filter(is_ordered) else { continue };
            let doubt = match () {
                () if is_even(&intervals) && has_gap(&theirs) => {
                    "runs evenly, but there is a gap in"
                }
                () if !is_ordered(&intervals)
                    && intervals.iter().filter(|&&interval| interval <= 0.0).count() * 5
                        > intervals.len() =>
                {
                    "goes back and forth, while the rows are in order of"
                }
                () if is_even(&theirs) && is_yearly(other) && is_erratic(&intervals) => {
                    "rises unevenly, while there is one row for each"
                }
                () => continue,
            };
            return Some(ask(
                format!("{doubt} {}", self.name(other)),
                self.giving(other, ColumnRole::Time),
            ));
        }
        // Rows may come in any order, but once sorted, times are evenly spaced.
        let sorted = self.series.changes(self.frame, time);
        let repeats =
            |&one: &f64| sorted.iter().filter(|&&other| other == one && one > 0.0).count();
        let is_regular = sorted.iter().take(100).any(|one| 3 * repeats(one) >= 2 * sorted.len());
        let is_letter = names::squashed(&self.frame.headings[time]) == "t";
        let falls = intervals.iter().filter(|&&interval| interval < 0.0).count();
        (is_letter && !is_ordered(&intervals) && 5 * falls > intervals.len() && !is_regular).then(
            || {
                let none =
                    Answer::roles("None: the rows are in order", [(time, ColumnRole::Other)]);
                ask("goes up and down, as a temperature does".into(), none)
            },
        )
    }
}
