//! The result of a statistical test.

use serde::{Deserialize, Serialize};

pub const LEVEL: f64 = 0.05;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Test {
    pub question: String,
    /// Twice the gain in log-likelihood, or t for a test by simulation.
    pub statistic: f64,
    pub df: usize,
    /// Absent where the χ² approximation does not hold at all.
    pub p: Option<f64>,
    pub verdict: String,
    /// How many simulated series the p-value comes from, if it is not from χ².
    pub simulations: Option<usize>,
}
