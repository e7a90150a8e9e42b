//! What a design would give, over all its simulated experiments.

use super::trial::Trial;
use super::{Design, Plan};
use crate::dynamics::runs::ensemble::quantile;
use crate::inference::decisions::error::DecisionError;
use crate::inference::uncertainty::profile::Interval;

const UNLUCKY: f64 = 0.9;

#[derive(Clone, Debug, PartialEq)]
pub struct Prospect {
    pub design: Design,
    pub experiments: usize,
    /// For each estimated parameter.
    pub precisions: Vec<Precision>,
    /// The share of experiments that found the difference, if one was stated.
    pub power: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Precision {
    pub parameter: usize,
    pub value: f64,
    /// The median and the 90th percentile of the half-width of its 95% interval. A failed fit or an
    /// open interval counts as infinitely wide.
    pub median: f64,
    pub unlucky: f64,
    /// The share of those.
    pub unbounded: f64,
    /// The share of experiments whose interval held the value.
    pub coverage: f64,
}

impl Plan {
    pub fn prospect(&self, design: Design, all: &[&Trial]) -> Result<Prospect, DecisionError> {
        let trials: Vec<_> = all.iter().filter(|trial| trial.design == design).collect();
        if let Some(Err(refusal)) = trials.first().map(|trial| &trial.intervals)
            && trials.iter().all(|trial| trial.intervals.is_err())
        {
            return Err(DecisionError::NoExperimentFits(refusal.clone()));
        }
        let share = |count: usize| count as f64 / trials.len() as f64;
        let precision = |(place, &parameter): (usize, &usize)| {
            let value = self.pilot.setup.parameters[parameter];
            let intervals = || trials.iter().map(|trial| trial.intervals.as_ref().ok()?[place]);
            let half = |interval: Option<Interval>| Some((interval?.high? - interval?.low?) / 2.0);
            let mut halves: Vec<_> =
                intervals().map(|i| half(i).unwrap_or(f64::INFINITY)).collect();
            halves.sort_by(f64::total_cmp);
            let holds = |Interval { low, high, .. }: &Interval| {
                low.is_none_or(|low| low <= value) && high.is_none_or(|high| value <= high)
            };
            // Between two infinities the quantile is NaN, which `min` passes over.
            let at = |level| quantile(&halves, level).min(f64::INFINITY);
            Precision {
                parameter,
                value,
                median: at(0.5),
                unlucky: at(UNLUCKY),
                unbounded: share(halves.iter().filter(|half| half.is_infinite()).count()),
                coverage: share(intervals().flatten().filter(holds).count()),
            }
        };
        let found = trials.iter().filter(|trial| trial.finds_difference).count();
        Ok(Prospect {
            design,
            experiments: trials.len(),
            precisions: self.estimated.iter().enumerate().map(precision).collect(),
            power: self.difference.map(|_| share(found)),
        })
    }
}
