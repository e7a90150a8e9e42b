//! How much a column looks like counts of animals. Its name is one piece of the evidence.

use super::role::ColumnRole;
use super::value_profile::ValueProfile;
use super::{name_hints, names};
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::times::periods;

/// Hours, days of the month and minutes all stay under this.
const CLOCK_RANGE: f64 = 60.0;
/// Fewer values stay under it by chance.
const FEWEST: usize = 8;

/// The gravest first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Years,
    Serial,
    Negative,
    NamedAsTime,
    Label,
    NamedAsCovariate,
}

impl Flaw {
    /// Completes "“x” …".
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Years => "runs as years do",
            Self::Serial => "runs 1, 2, 3, as a row or visit number does",
            Self::Negative => "has negative values",
            Self::NamedAsTime => "is named like a time",
            Self::Label => "has a few values in blocks or in turn, as labels have",
            Self::NamedAsCovariate => "is named like a covariate",
        }
    }

    /// Whether counts could not run so by chance.
    pub fn rules_out(self) -> bool {
        matches!(self, Self::Years | Self::Serial)
    }
}

#[derive(Clone, Copy)]
pub struct CountEvidence {
    pub score: f64,
    pub flaw: Option<Flaw>,
}

impl CountEvidence {
    pub fn of(frame: &HeadedTable, column: usize) -> Self {
        let heading = &frame.headings[column];
        let profile = ValueProfile::of(frame.column(column));
        let role = names::recognise(heading).map(|found| found.role);
        let flaw = match () {
            () if holds_years(frame, column) => Some(Flaw::Years),
            () if profile.is_serial() => Some(Flaw::Serial),
            () if profile.0.iter().any(|&value| value < 0.0) => Some(Flaw::Negative),
            () if role == Some(ColumnRole::Time) => Some(Flaw::NamedAsTime),
            () if !profile.may_be_count() => Some(Flaw::Label),
            () => name_hints::is_covariate(heading).then_some(Flaw::NamedAsCovariate),
        };
        let is_named = name_hints::may_be_count(heading)
            || role.is_some_and(|role| role.is_count() && role != ColumnRole::Next);
        let fractions = profile.0.iter().filter(|value| value.fract() != 0.0).count();
        let evidence = [
            (10 * fractions <= profile.0.len(), 1.0),
            (profile.0.len() < FEWEST || profile.0.iter().any(|&value| value > CLOCK_RANGE), 0.5),
            (is_named, 0.75),
            (flaw.is_some(), -3.0),
            (flaw.is_some_and(Flaw::rules_out), -3.0),
        ];
        let score = evidence.iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum();
        Self { score, flaw }
    }
}

/// Numbers of the size of years, which mostly rise by one.
pub fn holds_years(frame: &HeadedTable, column: usize) -> bool {
    let profile = ValueProfile::of(frame.column(column));
    profile.0.iter().all(|value| periods::is_year(&value.to_string()))
        && profile.runs_forward()
        && profile.usual_rise() == Some(1.0)
}

/// The likeliest first.
pub fn ranked(frame: &HeadedTable, columns: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut scored: Vec<_> = columns.map(|i| (i, CountEvidence::of(frame, i).score)).collect();
    scored.sort_by(|a, b| b.1.total_cmp(&a.1));
    scored.into_iter().map(|(column, _)| column).collect()
}
