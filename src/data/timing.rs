//! Time in a dataset: its unit, and the length of a model step.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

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
    /// Held as days since 1 January 1970. A fraction is a time of day.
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
    /// "week 12", or a date.
    pub fn at(self, time: f64) -> String {
        match self {
            Self::Dates => self.text(time),
            _ => format!("{} {}", self.label().to_lowercase(), self.text(time)),
        }
    }

    pub fn read(self, typed: &str) -> Option<f64> {
        match self {
            Self::Dates => Some(dates::read_iso(typed)? + dates::clock(typed).unwrap_or(0.0)),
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
        if self == Self::Dates && length.fract() != 0.0 && length < 3.0 {
            let hours = text::round_significant(24.0 * length, 4);
            return format!("{} hour{}", text::exact(hours), if hours == 1.0 { "" } else { "s" });
        }
        format!("{} {}{}", text::exact(length), self.noun(), if length == 1.0 { "" } else { "s" })
    }

    /// A year in this unit, if it has one.
    pub fn year(self) -> Option<f64> {
        match self {
            Self::Steps => None,
            Self::Days | Self::Dates => Some(DAYS_IN_YEAR),
            Self::Weeks => Some(DAYS_IN_YEAR / 7.0),
            Self::Months => Some(12.0),
            Self::Years => Some(1.0),
        }
    }

    /// The month of the calendar, from 0, for a time that tells it.
    pub fn month_of(self, time: f64) -> Option<usize> {
        match self {
            Self::Dates => dates::iso(time)?.get(5..7)?.parse::<usize>().ok()?.checked_sub(1),
            _ => None,
        }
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
    /// The share of a step by which an interval may miss it, and still count as one.
    pub tolerance: f64,
}

pub const DEFAULT_TOLERANCE: f64 = 0.1;
/// Past a half, one interval would count as one step and as two.
pub const WIDEST_TOLERANCE: f64 = 0.45;

impl Timing {
    pub fn new(unit: TimeUnit, step: f64) -> Self {
        Self { unit, step, repeats: Repeats::default(), tolerance: DEFAULT_TOLERANCE }
    }

    /// The intervals that count as `length`, by the calendar or within the tolerance.
    pub fn near(self, length: f64) -> RangeInclusive<f64> {
        let alike = self.unit.alike(length);
        let slack = self.tolerance * length;
        alike.start().min(length - slack)..=alike.end().max(length + slack)
    }

    pub fn is_near(self, interval: f64, length: f64) -> bool {
        let near = self.near(length);
        (tick(*near.start())..=tick(*near.end())).contains(&tick(interval))
    }

    /// The step, with a calendar month or year at its mean length.
    pub fn mean_step(self) -> f64 {
        match (self.unit, self.step) {
            (TimeUnit::Dates, 30.0 | 31.0) => DAYS_IN_YEAR / 12.0,
            (TimeUnit::Dates, 365.0 | 366.0) => DAYS_IN_YEAR,
            (_, step) => step,
        }
    }

    /// How many steps an interval is, if it is near enough to a whole number of them.
    pub fn steps_in(self, interval: f64) -> Option<usize> {
        let steps = (interval / self.mean_step()).round();
        let near = self.near(self.step);
        let within = tick(steps * near.start())..=tick(steps * near.end());
        within.contains(&tick(interval)).then_some(steps as usize)
    }
}

const DAYS_IN_YEAR: f64 = 365.25;

pub fn is_valid_tolerance(tolerance: f64) -> bool {
    (0.0..=WIDEST_TOLERANCE).contains(&tolerance)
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
