//! A series of one count chooses its model. The reference values are from an independent program.

mod periodogram;
mod reference;
mod rules;
mod truths;
mod wrong_models;

use crate::data::dataset::Dataset;
use crate::inference::behaviour::{Kind, Name};
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::model::ModelKind;
use crate::report::verdict::headline::headline;
use crate::scenario::views::fit::NEW_FIT;
use crate::tests::inference::fits::judged;
use crate::tests::support::read;

struct Answer {
    fit: Fit,
    verdict: Verdict,
}

impl Answer {
    fn by(dataset: &Dataset, keys: &str) -> Self {
        let (fit, verdict) = judged(dataset, &ModelKind::Ricker, keys);
        Self { fit, verdict }
    }

    /// As the app starts a fit.
    fn of(dataset: &Dataset) -> Self {
        Self::by(dataset, NEW_FIT)
    }

    fn names(&self) -> &[Name] {
        self.verdict.stated_behaviour(&self.fit).map_or(&[], |stated| &stated.names)
    }

    fn kinds(&self) -> Vec<Kind> {
        self.names().iter().map(|name| name.kind).collect()
    }

    fn headline(&self) -> String {
        headline(&self.fit, &self.verdict).to_string()
    }
}

/// From 1990 on. A count that is not a number is a missed census.
fn yearly(counts: &[f64]) -> Dataset {
    let row = |(count, year): (&f64, u32)| match count.is_nan() {
        true => format!("{year},\n"),
        false => format!("{year},{count}\n"),
    };
    read(format!("year,count\n{}", counts.iter().zip(1990..).map(row).collect::<String>()))
}
