//! The answers that a question offers, each with what it would change.

use serde::{Deserialize, Serialize};

use super::columns::role::ColumnRole;
use super::error::Question;
use super::{ColumnRef, Options};
use crate::choice::Choice;
use crate::data::dataset::Dataset;
use crate::data::dates::DateOrder;
use crate::data::numbers::Decimal;
use crate::data::timing::Repeats;

/// What a column of dead adults counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Dead {
    Each,
    Total,
    Ignore,
}

impl Choice for Dead {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Total, "total", "A running total: use its differences"),
        (Self::Each, "each", "Those that died since the census before"),
        (Self::Ignore, "ignore", "Something else: leave it out"),
    ];
}

/// What to do with labels that differ only in case, spacing or leading zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Spellings {
    Join,
    Keep,
}

impl Choice for Spellings {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Join, "join", "One: join such labels"),
        (Self::Keep, "keep", "Two: keep them apart"),
    ];
}

/// What to do with the dates whose day and month a spreadsheet may have exchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Swapped {
    Mend,
    Keep,
}

impl Choice for Swapped {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Mend, "mend", "Swap day and month back"),
        (Self::Keep, "keep", "Keep the dates as they are"),
    ];
}

/// What orders the months or seasons of a year, where the rows do not follow the calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Order {
    Calendar,
    Rows,
}

impl Choice for Order {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Calendar, "calendar", "The calendar: January or spring comes first"),
        (Self::Rows, "rows", "The rows: they are in order of time"),
    ];
}

/// What to do with values that may not be what they seem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mend {
    Missing,
    KeepExtreme,
    Exp,
    Exp10,
    Exp2,
    KeepLogs,
    Differences,
    KeepRising,
    DropSummary,
    KeepSummary,
    Mean,
}

impl Choice for Mend {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Missing, "missing", "It means that the count is missing"),
        (Self::KeepExtreme, "keep-extreme", "It is a real count"),
        (Self::Exp, "exp", "Natural logarithms: undo them"),
        (Self::Exp10, "exp10", "Logarithms to base 10: undo them"),
        (Self::Exp2, "exp2", "Logarithms to base 2: undo them"),
        (Self::KeepLogs, "keep-logs", "Use the numbers as they are"),
        (
            Self::Differences,
            "differences",
            "If the counts are a running total, use its differences",
        ),
        (Self::KeepRising, "keep-rising", "The population grows: use the counts as they are"),
        (Self::DropSummary, "drop-summary", "A summary: pass over it"),
        (Self::KeepSummary, "keep-summary", "A culture of its own: keep it"),
        (Self::Mean, "mean", "Some censuses were counted twice: use the mean"),
    ];
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    Roles(Vec<(usize, ColumnRole)>),
    Decimal(Decimal),
    DateOrder(DateOrder),
    Dead(Dead),
    Labels(Spellings),
    Swapped(Swapped),
    Order(Order),
    Mend(Mend),
    Repeats(Repeats),
    /// The stage that no column holds was not counted.
    Uncounted,
}

/// A few short lines, from which the kind of a column can be seen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sparklines {
    pub lines: Vec<Vec<[f64; 2]>>,
    /// Whether the points stand alone, as pairs do.
    pub is_scatter: bool,
    /// Whether its values are days since 1970, which would mean nothing to a reader.
    pub is_of_dates: bool,
}

impl Sparklines {
    const MOST_LINES: usize = 5;
    const MOST_POINTS: usize = 60;

    /// Each series against its own order.
    pub fn of<S: Iterator<Item = Option<f64>>>(series: impl Iterator<Item = S>) -> Self {
        let line = |values: S| {
            let points = (0..).zip(values).filter_map(|(x, y)| Some([f64::from(x), y?]));
            points.take(Self::MOST_POINTS).collect()
        };
        Self { lines: series.take(Self::MOST_LINES).map(line).collect(), ..Self::default() }
    }

    /// A column of a dataset, with a line for each culture.
    pub fn of_cultures(dataset: &Dataset, values: &[Option<f64>]) -> Self {
        let cultures = 0..dataset.cultures.len();
        Self::of(cultures.map(|culture| values[dataset.rows_of(culture)].iter().copied()))
    }

    pub fn scatter(points: impl Iterator<Item = [f64; 2]>) -> Self {
        Self {
            lines: vec![points.take(Self::MOST_POINTS).collect()],
            is_scatter: true,
            ..Self::default()
        }
    }

    pub fn dated(self) -> Self {
        Self { is_of_dates: true, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub label: String,
    pub reply: Reply,
    pub sketch: Option<Sparklines>,
}

impl Answer {
    pub fn roles(label: impl Into<String>, roles: impl Into<Vec<(usize, ColumnRole)>>) -> Self {
        Self { label: label.into(), reply: Reply::Roles(roles.into()), sketch: None }
    }

    pub fn mend(mend: Mend) -> Self {
        Self { label: mend.label().into(), reply: Reply::Mend(mend), sketch: None }
    }

    pub fn showing(self, sketch: Sparklines) -> Self {
        Self { sketch: Some(sketch), ..self }
    }

    /// One for each value of a setting.
    pub fn each<T: Choice>(reply: fn(T) -> Reply) -> Vec<Self> {
        let answer = |&(value, _, label): &(T, &str, &str)| Self {
            label: label.into(),
            reply: reply(value),
            sketch: None,
        };
        T::OPTIONS.iter().map(answer).collect()
    }
}

/// A question, with the likeliest answer first.
pub struct Asked {
    pub question: Question,
    pub answers: Vec<Answer>,
}

impl From<Question> for Asked {
    fn from(question: Question) -> Self {
        let answers = match question {
            Question::Decimal { .. } => Answer::each(Reply::Decimal),
            Question::DateOrder { .. } => Answer::each(Reply::DateOrder),
            Question::Labels { .. } => Answer::each(Reply::Labels),
            Question::Order { .. } => Answer::each(Reply::Order),
            _ => Vec::new(),
        };
        Self { question, answers }
    }
}

impl Options {
    /// The latest that the user has given of these answers.
    pub fn mend(&self, among: &[Mend]) -> Option<Mend> {
        self.mends.iter().copied().rfind(|mend| among.contains(mend))
    }

    pub fn answer(&mut self, reply: &Reply) {
        match *reply {
            Reply::Roles(ref roles) => {
                for &(column, role) in roles {
                    self.roles.retain(|(known, _)| *known != ColumnRef::Index(column));
                    self.roles.push((ColumnRef::Index(column), role));
                }
            }
            Reply::Decimal(decimal) => self.decimal = Some(decimal),
            Reply::DateOrder(order) => self.date_order = Some(order),
            Reply::Dead(dead) => self.dead = Some(dead),
            Reply::Labels(labels) => self.labels = Some(labels),
            Reply::Order(order) => self.order = Some(order),
            Reply::Mend(mend) => self.mends.push(mend),
            Reply::Repeats(rule) => self.repeats = Some(rule),
            Reply::Uncounted => self.uncounted = true,
            Reply::Swapped(swapped) => self.swapped = Some(swapped),
        }
    }
}
