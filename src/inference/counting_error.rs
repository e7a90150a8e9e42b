//! What the user says of how the counts were made.

use serde::{Deserialize, Serialize};

use crate::choice::Choice;

/// A counting error above this is a factor of 150.
pub const TAUS: std::ops::RangeInclusive<f64> = 0.0..=5.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counting {
    pub error: CountingError,
    /// The standard deviation of a lognormal error, if it is known.
    pub tau: Option<f64>,
    pub first_state: FirstState,
    /// Stages that were not counted. If that is all of them, their total was.
    pub hidden: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum CountingError {
    #[default]
    Lognormal,
    Poisson,
}

impl Choice for CountingError {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Lognormal, "lognormal", "In proportion (lognormal)"),
        (Self::Poisson, "poisson", "As in sampling (Poisson)"),
    ];
}

/// What is known of the true numbers at a culture's first census.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum FirstState {
    /// Only what that census says. The later counts are scored, given it.
    #[default]
    Conditional,
    Known,
    /// They are drawn from the model's long run, and that census is scored too.
    Stationary,
}

impl Choice for FirstState {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Conditional, "conditional", "A count like the rest"),
        (Self::Known, "known", "Exact: I set it"),
        (Self::Stationary, "stationary", "From the model’s long run"),
    ];
}
