//! Censuses of one or more cultures, in a tidy table.

use std::cmp::Ordering;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::cells::Cells;
use super::source::Source;
use super::timing::Timing;

/// The name of the column of adults found dead since the census before.
pub const DEAD_ADULTS: &str = "dead_adults";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    /// Larvae, pupae and adults through time.
    Stages,
    /// One count through time.
    Series,
    /// Each row is a whole step: the animals put in, and those that came out.
    Pairs,
    /// So many columns that a typed-in model takes as its variables. A stored dataset has none: its
    /// columns stay text until a model is fitted.
    Variables(usize),
}

impl Shape {
    pub const ALL: [Self; 4] = [Self::Stages, Self::Pairs, Self::Series, Self::Variables(0)];

    pub fn count_names(self) -> &'static [&'static str] {
        match self {
            Self::Stages => &["L", "P", "A"],
            Self::Series => &["N"],
            Self::Pairs => &["N", "N_next"],
            Self::Variables(_) => &[],
        }
    }

    /// How many state variables a model of these data has.
    pub fn dimension(self) -> usize {
        match self {
            Self::Stages => 3,
            Self::Series | Self::Pairs => 1,
            Self::Variables(count) => count,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column<T> {
    pub name: String,
    pub values: T,
}

pub struct Line {
    pub times: Vec<f64>,
    pub stages: Vec<Vec<f64>>,
}

pub type Numbers = Vec<Option<f64>>;

/// Rows are in order of culture and then time, and rows at the same time are in the file's order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dataset {
    pub shape: Shape,
    pub timing: Timing,
    /// Distinct names, in natural order.
    pub cultures: Vec<String>,
    /// For each row, an index into `cultures`.
    pub culture_of: Vec<u32>,
    pub times: Vec<f64>,
    /// The counts of the shape, then [`DEAD_ADULTS`] and parameter columns, where there are any.
    pub numbers: Vec<Column<Numbers>>,
    /// Other columns, kept as they were written.
    pub texts: Vec<Column<Cells>>,
    pub source: Source,
}

impl Dataset {
    pub fn len(&self) -> usize {
        self.times.len()
    }

    pub fn counts(&self) -> &[Column<Numbers>] {
        &self.numbers[..self.shape.count_names().len().max(self.shape.dimension())]
    }

    pub fn first_negative_count(&self) -> Option<usize> {
        let is_negative = |value: &Option<f64>| value.is_some_and(|count| count < 0.0);
        self.counts().iter().find_map(|column| column.values.iter().position(is_negative))
    }

    pub fn column(&self, name: &str) -> Option<&Numbers> {
        self.numbers.iter().find(|column| column.name == name).map(|column| &column.values)
    }

    pub fn culture_name(&self, row: usize) -> &str {
        &self.cultures[self.culture_of[row] as usize]
    }

    pub fn rows_of(&self, culture: usize) -> Range<usize> {
        let before = |limit: usize| self.culture_of.partition_point(|&c| (c as usize) < limit);
        before(culture)..before(culture + 1)
    }

    /// Model steps from its culture's first census to the one in `row`.
    pub fn steps_into_culture(&self, row: usize) -> f64 {
        let first = self.rows_of(self.culture_of[row] as usize).start;
        ((self.times[row] - self.times[first]) / self.timing.mean_step()).round()
    }

    /// The times and the counts of some rows of a culture, to be joined by a line. A count is NaN
    /// where it is missing, and one more stands wherever censuses are more than a step apart.
    pub fn line_through(&self, rows: impl IntoIterator<Item = usize>) -> Line {
        let timing = self.timing;
        let mut latest = f64::INFINITY;
        let mut line = Line { times: Vec::new(), stages: vec![Vec::new(); self.counts().len()] };
        for row in rows {
            let interval = self.times[row] - latest;
            latest = self.times[row];
            let is_broken = interval > timing.step && !timing.is_near(interval, timing.step);
            for source in is_broken.then_some(None).into_iter().chain([Some(row)]) {
                line.times.push(latest);
                for (counts, column) in line.stages.iter_mut().zip(self.counts()) {
                    counts.push(source.and_then(|row| column.values[row]).unwrap_or(f64::NAN));
                }
            }
        }
        line
    }

    pub fn column_names(&self) -> Vec<&str> {
        let numbers = self.numbers.iter().map(|column| column.name.as_str());
        let texts = self.texts.iter().map(|column| column.name.as_str());
        ["culture", "time"].into_iter().chain(numbers).chain(texts).collect()
    }

    /// The text of a cell, with columns counted as in [`Self::column_names`].
    pub fn cell(&self, row: usize, column: usize) -> String {
        match column {
            0 => self.culture_name(row).to_owned(),
            1 => self.timing.unit.text(self.times[row]),
            _ => match self.numbers.get(column - 2) {
                Some(numbers) => numbers.values[row].map(crate::text::exact).unwrap_or_default(),
                None => self.texts[column - 2 - self.numbers.len()].values.get(row).to_owned(),
            },
        }
    }

    /// Whether the rows are in the order that [`Self::sort`] would give them.
    pub fn is_sorted(&self) -> bool {
        (1..self.len()).all(|row| {
            let by_culture = match self.culture_of[row - 1] == self.culture_of[row] {
                true => Ordering::Equal,
                false => natural_order(self.culture_name(row - 1), self.culture_name(row)),
            };
            by_culture.then(self.times[row - 1].total_cmp(&self.times[row])).is_le()
        })
    }

    /// Restores the order of cultures and rows, and drops names that no row uses.
    pub fn sort(&mut self) {
        let mut used = self.culture_of.clone();
        used.sort_by(Ord::cmp);
        used.dedup();
        used.sort_by(|&a, &b| {
            natural_order(&self.cultures[a as usize], &self.cultures[b as usize])
        });
        let mut rank = vec![0; self.cultures.len()];
        for (position, &culture) in used.iter().enumerate() {
            rank[culture as usize] = position as u32;
        }
        let names = used.iter().map(|&c| std::mem::take(&mut self.cultures[c as usize])).collect();
        self.cultures = names;
        self.culture_of.iter_mut().for_each(|culture| *culture = rank[*culture as usize]);

        let mut order: Vec<_> = (0..self.len()).collect();
        order.sort_by(|&a, &b| {
            let by_culture = self.culture_of[a].cmp(&self.culture_of[b]);
            by_culture.then(self.times[a].total_cmp(&self.times[b]))
        });
        self.keep_rows(&order);
    }

    /// Only these rows, in this order.
    pub fn keep_rows(&mut self, order: &[usize]) {
        self.culture_of = order.iter().map(|&row| self.culture_of[row]).collect();
        self.times = order.iter().map(|&row| self.times[row]).collect();
        for column in &mut self.numbers {
            column.values = order.iter().map(|&row| column.values[row]).collect();
        }
        for column in &mut self.texts {
            column.values = order.iter().map(|&row| column.values.get(row)).collect();
        }
    }
}

/// Runs of digits compare as numbers, so that "rep 2" comes before "rep 10".
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn pieces(text: &str) -> impl Iterator<Item = (bool, usize, &[u8])> {
        let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| match run[0].is_ascii_digit() {
            true => {
                let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
                (false, digits.len(), digits)
            }
            false => (true, 0, run),
        })
    }
    pieces(a).cmp(pieces(b)).then_with(|| a.cmp(b))
}
