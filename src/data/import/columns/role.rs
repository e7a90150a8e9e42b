//! What a column of a file can mean.

use serde::{Deserialize, Serialize};

use crate::choice::Choice;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ColumnRole {
    Culture,
    Time,
    /// The month, season, day or hour within the time that another column gives.
    TimePart,
    /// In a long table, the column that says which variable of a typed-in model a count is of.
    Variable,
    Larvae,
    Pupae,
    Adults,
    /// A single count, or the animals put in.
    Total,
    /// The animals that came out.
    Next,
    /// In a long table, the column that says which stage `Count` is of.
    Stage,
    Count,
    /// Counts at the time that the column's heading gives.
    AtTime,
    DeadAdults,
    B,
    CEl,
    CEa,
    CPa,
    MuL,
    MuA,
    Beta,
    Alpha,
    C,
    Volume,
    Grams,
    Other,
    Ignored,
}

impl Choice for ColumnRole {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Culture, "culture", "Culture"),
        (Self::Time, "time", "Time"),
        (Self::TimePart, "time_part", "Month, season, day or hour"),
        (Self::Variable, "variable", "Variable name"),
        (Self::Larvae, "L", "Larvae"),
        (Self::Pupae, "P", "Pupae"),
        (Self::Adults, "A", "Adults"),
        (Self::Total, "N", "Count N"),
        (Self::Next, "N_next", "N one step later"),
        (Self::Stage, "stage", "Stage name"),
        (Self::Count, "count", "Count of that stage or variable"),
        (Self::AtTime, "at_time", "Counts at this time"),
        (Self::DeadAdults, "dead_adults", "Dead adults"),
        (Self::B, "b", "Fixes b"),
        (Self::CEl, "c_el", "Fixes c_el"),
        (Self::CEa, "c_ea", "Fixes c_ea"),
        (Self::CPa, "c_pa", "Fixes c_pa"),
        (Self::MuL, "mu_l", "Fixes mu_l"),
        (Self::MuA, "mu_a", "Fixes mu_a"),
        (Self::Beta, "beta", "Fixes beta"),
        (Self::Alpha, "alpha", "Fixes alpha"),
        (Self::C, "c", "Fixes c"),
        (Self::Volume, "V", "Habitat V (1 = 20 g)"),
        (Self::Grams, "grams", "Habitat in grams"),
        (Self::Other, "other", "Keep as it is"),
        (Self::Ignored, "ignore", "Leave out"),
    ];
}

impl ColumnRole {
    pub const STAGES: [Self; 3] = [Self::Larvae, Self::Pupae, Self::Adults];

    pub fn is_parameter(self) -> bool {
        (Self::B..=Self::Grams).contains(&self)
    }

    /// Whether it says where the counts are, and so settles the layout.
    pub fn is_count(self) -> bool {
        (Self::Larvae..=Self::AtTime).contains(&self)
    }

    pub fn is_numeric(self) -> bool {
        (Self::Larvae..=Self::Grams).contains(&self) && self != Self::Stage
    }

    /// The dataset's column that its values go to.
    pub fn destination(self) -> &'static str {
        if self == Self::Grams { Self::Volume.word() } else { self.word() }
    }
}
