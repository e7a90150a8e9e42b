//! The true numbers behind counts that have error, and what the search asks of a likelihood that
//! estimates them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::inference::problem::{Problem, State, Transition};
use crate::model::covariance::Covariance;

/// Its counts are not the state, so a missing one breaks no forecast, and a transition may span
/// several steps.
pub trait LatentProcess {
    /// What each unknown of the noise is the variance of.
    fn variances(&self, problem: &Problem) -> Vec<Variance>;

    /// Starts for those unknowns, which give this share of the scatter about the one-step
    /// forecasts to the counting.
    fn noise_split(&self, problem: &Problem, unknowns: &[f64], share: f64) -> Vec<f64>;

    /// The true numbers and the forecasts, of the held-out transitions too.
    fn reconstruct(&self, problem: &Problem, values: &[f64]) -> Vec<Reconstruction>;
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Variance {
    /// `sigma` is the group, as [`Problem::sigma_of`] gives it.
    Process {
        sigma: usize,
        stage: usize,
    },
    Counting,
}

/// One series.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reconstruction {
    pub culture: usize,
    /// One for each step, the first census included.
    pub moments: Vec<Moment>,
    /// Of the logs of the last state.
    pub spread: Covariance,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    /// The last census at or before it.
    pub row: usize,
    /// Steps since that census.
    pub later: usize,
    /// For each stage, the 2.5%, 50% and 97.5% points of its true number, given all the counts.
    pub truth: Vec<[f64; 3]>,
    /// The median of each count, given those before. NaN where nothing is counted.
    pub expected: State,
    /// Each count as a normal quantile of that forecast.
    pub standardised: State,
}

impl Moment {
    pub fn medians(&self) -> Vec<f64> {
        self.truth.iter().map(|&[_, median, _]| median).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ParticleCheck {
    pub log_likelihood: f64,
    pub standard_error: f64,
    /// In each of the runs.
    pub particles: usize,
    pub runs: usize,
}

/// The runs of transitions that join up.
pub fn series_in(transitions: &[Transition]) -> Vec<Range<usize>> {
    let mut first = 0;
    let runs = transitions.chunk_by(|one, next| one.rows.to == next.rows.from);
    let range = |run: &[Transition]| {
        first += run.len();
        first - run.len()..first
    };
    runs.map(range).collect()
}
