//! The result of a hypothesis test, as a value.

use serde::{Deserialize, Serialize};

use crate::inference::settings::Zeros;

pub const LEVEL: f64 = 0.05;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Test {
    pub null: NullHypothesis,
    /// Twice the gain in log-likelihood, or t for a test by simulation.
    pub statistic: f64,
    pub df: usize,
    /// Absent where the χ² approximation does not hold at all.
    pub p: Option<f64>,
    pub conclusion: Conclusion,
    /// How many simulated series the p-value comes from, if it is not from χ².
    pub simulations: Option<usize>,
    /// The estimate of α, in the test for an Allee effect.
    pub allee_exponent: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum NullHypothesis {
    GroupsShareAll,
    /// With the parameter's key.
    GroupsShare(String),
    CulturesShareAll {
        within_groups: bool,
    },
    NoAlleeEffect,
    NoDensityDependence,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Conclusion {
    Rejected,
    /// χ² rejects too often in so small a sample.
    RejectedOnFewData,
    NotRejected,
    SearchFailed,
    Undetermined,
    SimulationsDiverge,
    /// Another rule for these zeros reverses the answer. Each rule comes with its p-value.
    HangsOnZeros {
        zeros: usize,
        rules: Vec<(Zeros, f64)>,
    },
}
