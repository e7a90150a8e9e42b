//! A dataset in words: what it holds, and what a user should know before fitting it.

use super::dataset::{Dataset, Shape};
use super::timing::{Repeats, TimeUnit};
use crate::text::{counted, exact, grouped, listed, quoted, round_significant};

impl Dataset {
    /// "24 cultures, 240 censuses, every 2 weeks; 1 count missing".
    pub fn summary(&self) -> String {
        let pairs = self.shape == Shape::Pairs;
        let mut parts = Vec::new();
        if !pairs || self.cultures.len() > 1 {
            parts.push(counted(self.cultures.len(), "culture"));
        }
        parts.push(counted(self.len(), if pairs { "pair" } else { "census" }));
        if let Some(usual) = self.usual_interval().filter(|_| !pairs) {
            let alike = self.timing.unit.alike(usual);
            let evenness = match self.intervals().map(|(_, interval)| interval) {
                all if all.clone().all(|length| alike.contains(&length)) => "",
                mut all => match all.all(|length| self.timing.is_near(length, usual)) {
                    true => "about ",
                    false => "mostly ",
                },
            };
            let length = match self.timing.unit {
                _ if alike == (28.0..=31.0) => "month".to_owned(),
                _ if alike == (365.0..=366.0) => "year".to_owned(),
                TimeUnit::Steps if usual == 1.0 => "step".to_owned(),
                unit if usual == 1.0 => unit.noun().to_owned(),
                unit => unit.length(usual),
            };
            parts.push(format!("{evenness}every {length}"));
        }
        let counts = self.counts().iter().flat_map(|column| &column.values);
        match counts.filter(|count| count.is_none()).count() {
            0 => parts.join(", "),
            missing => format!("{}; {} missing", parts.join(", "), counted(missing, "count")),
        }
    }

    /// "culture “13”, week 22".
    pub fn place(&self, row: usize) -> String {
        format!(
            "culture {}, {}",
            quoted(self.culture_name(row)),
            self.timing.unit.at(self.times[row])
        )
    }

    /// The first row of each time that a culture has more than once.
    pub fn repeated_times(&self) -> Vec<usize> {
        if self.shape == Shape::Pairs {
            return Vec::new();
        }
        self.moments().into_iter().filter(|rows| rows.len() > 1).map(|rows| rows.start).collect()
    }

    /// Whatever about the timing changes which transitions a fit can use.
    pub fn cautions(&self) -> Vec<String> {
        if self.shape == Shape::Pairs {
            return Vec::new();
        }
        [self.step_caution(), self.tolerance_caution(), self.gap_caution(), self.repeat_caution()]
            .into_iter()
            .flatten()
            .collect()
    }

    fn step_caution(&self) -> Option<String> {
        let unit = self.timing.unit;
        let step = self.timing.step;
        let usual = self.usual_interval()?;
        let apart = unit.length(usual);
        let taken = unit.length(step);
        let natural = unit.two_weeks().is_some_and(|two_weeks| two_weeks == usual);
        if self.shape == Shape::Stages && unit != TimeUnit::Steps && !natural {
            Some(format!(
                "Censuses are {apart} apart, but a step of the LPA model is two weeks. A model \
                 step is taken as {taken}; you can choose another."
            ))
        } else if step != usual {
            Some(format!("Censuses are {apart} apart, and a model step is taken as {taken}."))
        } else {
            None
        }
    }

    fn gap_caution(&self) -> Option<String> {
        let usual = self.usual_interval()?;
        let known = [usual, self.timing.step];
        let odd =
            |interval: f64| !known.iter().any(|&length| self.timing.is_near(interval, length));
        let mut gaps = self.intervals().filter(|&(_, interval)| odd(interval));
        let (row, interval) = gaps.next()?;
        Some(format!(
            "{} of another length, the first being {} after {}. Only censuses {} \
             apart are paired.",
            counted(1 + gaps.count(), "interval"),
            self.timing.unit.length(interval),
            self.place(row),
            match self.timing.tolerance {
                0.0 => "exactly one step".into(),
                _ => format!("one step (give or take {})", self.tolerance_text()),
            },
        ))
    }

    fn tolerance_text(&self) -> String {
        format!("{}%", exact(round_significant(100.0 * self.timing.tolerance, 6)))
    }

    /// How many transitions the tolerance lets in.
    pub fn tolerance_caution(&self) -> Option<String> {
        let lengths = self.inexact_steps();
        let unit = self.timing.unit;
        let shortest = lengths.iter().copied().reduce(f64::min)?;
        let longest = lengths.iter().copied().fold(shortest, f64::max);
        let span = match shortest == longest {
            true => unit.length(longest),
            false => format!("{} to {}", unit.length(shortest), unit.length(longest)),
        };
        Some(format!(
            "In {} of {}, the censuses are not exactly one step of {} apart ({span}). They are \
             paired because that is within {} of it.",
            grouped(lengths.len()),
            counted(self.steps().len(), "transition"),
            unit.length(self.timing.step),
            self.tolerance_text(),
        ))
    }

    fn repeat_caution(&self) -> Option<String> {
        let rows = self.repeated_times();
        let handling = match self.timing.repeats {
            Repeats::Skip => {
                "The steps into and out of a repeated time are left out. If these are counts \
                 before and after a manipulation, you can split the steps there; if they are \
                 different cultures, mark the column that tells them apart."
            }
            Repeats::Split => "One step ends on the first, and the next starts from the second.",
        };
        let places = listed(rows.iter().map(|&row| format!("({})", self.place(row))));
        let repeated = counted(rows.len(), "repeated time");
        (!rows.is_empty()).then(|| format!("{repeated}: {places}. {handling}"))
    }
}
