//! Time in a dataset, and which censuses are one model step apart.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use serde::{Deserialize, Serialize};

use super::dataset::{Dataset, Shape};
use super::dates;
use crate::choice::Choice;
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TimeUnit {
    /// Steps, generations, or a unit that the file does not name.
    Steps,
    Days,
    Weeks,
    Months,
    Years,
    /// Held as days since 1 January 1970.
    Dates,
}

impl Choice for TimeUnit {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Steps, "steps", "Step"),
        (Self::Days, "days", "Day"),
        (Self::Weeks, "weeks", "Week"),
        (Self::Months, "months", "Month"),
        (Self::Years, "years", "Year"),
        (Self::Dates, "dates", "Date"),
    ];
}

impl TimeUnit {
    pub fn text(self, time: f64) -> String {
        let date = (self == Self::Dates).then(|| dates::iso(time)).flatten();
        date.unwrap_or_else(|| text::exact(time))
    }

    /// Reads back what [`Self::text`] writes.
    pub fn read(self, typed: &str) -> Option<f64> {
        match self {
            Self::Dates => dates::read_iso(typed),
            _ => typed.trim().parse().ok().filter(|time: &f64| time.abs() < LATEST),
        }
    }

    /// The noun for a length of time, in the singular.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Steps => "time unit",
            Self::Days | Self::Dates => "day",
            Self::Weeks => "week",
            Self::Months => "month",
            Self::Years => "year",
        }
    }

    /// The shortest and the longest time that count as `length`. Between dates, 30 or 31 days is
    /// a calendar month, and 365 or 366 a year.
    pub fn alike(self, length: f64) -> RangeInclusive<f64> {
        match (self, length) {
            (Self::Dates, 30.0 | 31.0) => 28.0..=31.0,
            (Self::Dates, 365.0 | 366.0) => 365.0..=366.0,
            _ => length..=length,
        }
    }

    /// "1 week", "2 weeks".
    pub fn length(self, length: f64) -> String {
        format!("{} {}{}", text::exact(length), self.noun(), if length == 1.0 { "" } else { "s" })
    }

    /// The step of the LPA model in this unit.
    pub fn two_weeks(self) -> Option<f64> {
        match self {
            Self::Weeks => Some(2.0),
            Self::Days | Self::Dates => Some(14.0),
            _ => None,
        }
    }
}

/// What to do where a culture has two censuses at one time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Repeats {
    #[default]
    Skip,
    Split,
}

impl Choice for Repeats {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Skip, "skip", "Leave out the steps into and out of it"),
        (Self::Split, "split", "End a step on the first, start the next from the second"),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub unit: TimeUnit,
    /// One step of the model, in `unit`.
    pub step: f64,
    pub repeats: Repeats,
}

/// Times are smaller than this, so that they can be compared to a millionth.
pub const LATEST: f64 = 1e9;

pub fn is_valid_step(step: f64) -> bool {
    (1e-5..LATEST).contains(&step)
}

/// A time as a whole number, so that 0.1 + 0.2 is 0.3.
pub fn tick(time: f64) -> i64 {
    (time * 1e6).round() as i64
}

impl Dataset {
    /// The runs of rows that share a culture and a time.
    pub fn moments(&self) -> Vec<Range<usize>> {
        let key = |row: usize| (self.culture_of[row], tick(self.times[row]));
        let mut moments: Vec<Range<usize>> = Vec::new();
        for row in 0..self.len() {
            match moments.last_mut() {
                Some(last) if key(last.start) == key(row) => last.end = row + 1,
                _ => moments.push(row..row + 1),
            }
        }
        moments
    }

    /// The rows (from, to) of each transition: one culture, exactly one step apart. A pair is a
    /// transition by itself.
    pub fn steps(&self) -> Vec<(usize, usize)> {
        if self.shape == Shape::Pairs {
            return (0..self.len()).map(|row| (row, row)).collect();
        }
        let mut moments = self.moments();
        moments.retain(|rows| rows.len() == 1 || self.timing.repeats == Repeats::Split);
        let key = |row: usize, later: f64| (self.culture_of[row], tick(self.times[row] + later));
        let mut targets = moments.iter().peekable();
        let (step, mut steps) = (self.timing.unit.alike(self.timing.step), Vec::new());
        for from in &moments {
            let (wanted, latest) = (key(from.start, *step.start()), key(from.start, *step.end()));
            while targets.next_if(|to| key(to.start, 0.0) < wanted).is_some() {}
            if let Some(to) = targets.peek().filter(|to| key(to.start, 0.0) <= latest) {
                steps.push((from.end - 1, to.start));
            }
        }
        steps
    }

    /// The time from each census to the next of its culture, with the row that it leaves.
    pub fn intervals(&self) -> impl Iterator<Item = (usize, f64)> {
        (1..self.len()).filter_map(|row| {
            let ticks = tick(self.times[row] - self.times[row - 1]);
            let follows = self.culture_of[row] == self.culture_of[row - 1] && ticks > 0;
            follows.then(|| (row - 1, ticks as f64 / 1e6))
        })
    }

    /// The commonest interval, and of those the shortest.
    pub fn usual_interval(&self) -> Option<f64> {
        let mut tally = BTreeMap::new();
        for (_, interval) in self.intervals() {
            *tally.entry(tick(interval)).or_insert(0_usize) += 1;
        }
        let usual = tally.into_iter().rev().max_by_key(|&(_, count)| count);
        usual.map(|(ticks, _)| ticks as f64 / 1e6)
    }

    /// Two weeks for beetle stages if the censuses allow it, and otherwise their usual interval.
    pub fn default_step(&self) -> f64 {
        let usual = self.usual_interval().filter(|&usual| is_valid_step(usual)).unwrap_or(1.0);
        let Some(two_weeks) = self.timing.unit.two_weeks().filter(|_| self.shape == Shape::Stages)
        else {
            return usual;
        };
        let divides = tick(two_weeks) % tick(usual) == 0;
        let occurs = self.intervals().any(|(_, interval)| interval == two_weeks);
        if divides || occurs { two_weeks } else { usual }
    }
}
