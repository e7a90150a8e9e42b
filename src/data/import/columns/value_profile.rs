//! What a column's values look like, whatever it is called.

use std::collections::HashSet;

use crate::data::numbers::{self, Decimal};

/// Enough rows to tell one kind of column from another.
pub const SAMPLE: usize = 2_000;
/// Fewer counts than this may well run 1, 2, 3 by chance.
const SHORTEST_SERIAL: usize = 4;

/// A number by either decimal mark, which is near enough to judge a column by.
pub fn number(cell: &str) -> Option<f64> {
    numbers::read(cell, Decimal::Point).or_else(|| numbers::read(cell, Decimal::Comma))
}

/// The first numbers of a column, in the file's order.
pub struct ValueProfile(pub Vec<f64>);

impl ValueProfile {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        Self(cells.take(SAMPLE).filter_map(number).collect())
    }

    fn changes(&self) -> impl Iterator<Item = f64> + Clone {
        self.0.windows(2).map(|pair| pair[1] - pair[0])
    }

    pub fn distinct(&self) -> usize {
        self.0.iter().map(|value| value.to_bits()).collect::<HashSet<_>>().len()
    }

    /// 1, 2, 3, perhaps starting again for each culture: a row or visit number.
    pub fn is_serial(&self) -> bool {
        let restarts = |pair: &[f64]| pair[1] == self.0[0];
        let ones = self.changes().filter(|&change| change == 1.0).count();
        self.0.len() >= SHORTEST_SERIAL
            && 2 * ones >= self.0.len()
            && self.0.windows(2).all(|pair| pair[1] == pair[0] + 1.0 || restarts(pair))
    }

    /// A few values, each in one block of rows or all in strict rotation.
    pub fn is_label(&self) -> bool {
        let distinct = self.distinct();
        let blocks = 1 + self.changes().filter(|&change| change != 0.0).count();
        let rotates = self.0.iter().zip(self.0.iter().skip(distinct)).all(|(a, b)| a == b);
        self.0.len() >= 2 * distinct && (blocks == distinct || rotates)
    }

    /// Whether it varies as counts do, and not as labels or row numbers.
    pub fn may_be_count(&self) -> bool {
        !self.0.is_empty() && !self.is_serial() && !self.is_label()
    }

    /// Whether it rises as time does. It may fall back to its start, for each new culture.
    pub fn runs_forward(&self) -> bool {
        let rises = self.changes().filter(|&change| change > 0.0).count();
        let falls: Vec<_> = self.0.windows(2).filter(|pair| pair[1] < pair[0]).collect();
        let starts_again = falls.iter().filter(|pair| pair[1] <= self.0[0]).count();
        rises >= 2.max(2 * falls.len()) && 4 * starts_again >= 3 * falls.len()
    }

    /// Whether it never skips a number, so that it says no more than the order of the rows.
    pub fn is_gapless(&self) -> bool {
        self.changes().all(|change| change <= 1.0)
    }

    /// The commonest rise from one row to the next.
    pub fn usual_rise(&self) -> Option<f64> {
        let mut rises: Vec<_> = self.changes().filter(|&change| change > 0.0).collect();
        rises.sort_by(f64::total_cmp);
        Some(rises.chunk_by(|a, b| a == b).rev().max_by_key(|same| same.len())?[0])
    }
}

/// Whether it is whole by one decimal mark or the other, or is no number at all.
pub fn is_whole(cell: &str) -> bool {
    let read = [Decimal::Point, Decimal::Comma].map(|mark| numbers::read(cell, mark));
    read.iter().flatten().any(|number| number.fract() == 0.0) || read == [None; 2]
}
