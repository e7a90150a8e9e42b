//! Intervals that take the culture as the replicate: the delete-one-cluster jackknife (Efron and
//! Tibshirani 1993, An Introduction to the Bootstrap, chapter 11).
//!
//! The model is refitted without each culture in turn. How far the estimates move then measures
//! their error, whether or not the cultures are alike.

use std::ops::Range;

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::counted_mortality::Joint;
use crate::inference::problem::{Counted, Problem, Slot, Transition};
use crate::inference::search::levenberg_marquardt::{
    Objective, Optimum, Quadratic, Stop, gauss_newton_step,
};
use crate::inference::testing::statistics::{mean, student_95};
use crate::model::number::exp;

/// With fewer, the intervals would be too wide to be of use.
pub const FEWEST_CULTURES: usize = 4;
/// Among more cultures than this, one moves the estimates so little that a single Gauss–Newton step
/// serves for its refit. That keeps the cost linear in the cultures.
const MOST_REFITTED: usize = 32;
/// The same for a method whose fits are slow.
const MOST_REFITTED_SLOWLY: usize = 6;
/// A gain in log-likelihood that leaves a refit within about 1% of a standard error.
const REFIT_TOLERANCE: f64 = 1e-4;
/// Refits that differ by less than this share of the estimate differ only by rounding.
const NO_SPREAD: f64 = 1e-12;
/// A change in a counted mortality, for the slope of the other estimates with respect to it.
const NUDGE: f64 = 1e-5;

/// The fit without one culture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Deletion {
    pub culture: usize,
    /// As [`Joint`] orders them.
    pub values: Vec<f64>,
}

/// Whether each culture gets a full refit, so that the work is worth splitting.
pub fn refits_each(cultures: usize, optimum: &Optimum, is_slow: bool) -> bool {
    optimum.stop == Stop::Converged
        && cultures <= if is_slow { MOST_REFITTED_SLOWLY } else { MOST_REFITTED }
}

/// Without each of the cultures at these places in the problem.
pub fn deletions(problem: &Problem, optimum: &Optimum, places: Range<usize>) -> Vec<Deletion> {
    let cultures: Vec<_> = problem.cultures().collect();
    let is_slow = problem.likelihood.describe().traits.has_slow_profiles;
    let refits = refits_each(cultures.len(), optimum, is_slow);
    let cultures = &cultures[places.start.min(cultures.len())..places.end.min(cultures.len())];
    let estimates = &optimum.values;
    let whole = problem.quadratic(estimates);
    let bounds = problem.bounds();
    let pulls = pulls_of_counted(problem, estimates, &whole);
    let mut deletions = Vec::with_capacity(cultures.len());
    problem.likelihood.by_culture(problem, estimates, cultures, &mut |culture, share| {
        let mortalities = counted_without(problem, culture);
        let mut rest = Quadratic {
            cost: whole.cost - share.cost,
            gradient: &whole.gradient - share.gradient,
            information: &whole.information - share.information,
        };
        for ((pull, tally), mortality) in pulls.iter().zip(&problem.counted).zip(&mortalities) {
            rest.gradient += pull * (mortality - tally.value());
        }
        let mut values = gauss_newton_step(&rest, &whole, estimates, &bounds);
        if refits {
            values = refit(problem, culture[0].culture, estimates, &values).unwrap_or(values);
        }
        values.extend(mortalities);
        deletions.push(Deletion { culture: culture[0].culture, values });
    });
    deletions
}

/// From the `guess` that one step gives, unless that has overshot.
fn refit(problem: &Problem, culture: usize, estimates: &[f64], guess: &[f64]) -> Option<Vec<f64>> {
    let others = problem.transitions.iter().filter(|step| step.culture != culture);
    let rest = problem.with_transitions(others.cloned().collect());
    let start = if rest.cost(guess) <= rest.cost(estimates) { guess } else { estimates };
    let optimum = rest.likelihood.refit(&rest, start, REFIT_TOLERANCE);
    (optimum.stop != Stop::Infeasible).then_some(optimum.values)
}

/// How the gradient moves with each counted mortality, which the likelihood takes as known.
fn pulls_of_counted(problem: &Problem, estimates: &[f64], whole: &Quadratic) -> Vec<DVector<f64>> {
    let pull = |index: usize| {
        let mut nudged = problem.clone();
        let tally = &mut nudged.counted[index];
        let nudge = if tally.value() < 0.5 { NUDGE } else { -NUDGE };
        tally.dead = (tally.value() + nudge) * tally.at_risk;
        let slopes = (nudged.quadratic(estimates).gradient - &whole.gradient) / nudge;
        slopes.map(|slope| if slope.is_finite() { slope } else { 0.0 })
    };
    (0..problem.counted.len()).map(pull).collect()
}

fn counted_without(problem: &Problem, culture: &[Transition]) -> Vec<f64> {
    let without = |(index, tally): (usize, &Counted)| {
        let is_in_tally =
            |step: &&Transition| problem.treatments[step.treatment].contains(&Slot::Counted(index));
        let mut rest = tally.clone();
        for (dead, at_risk) in culture.iter().filter(is_in_tally).filter_map(|step| step.deaths) {
            rest.dead -= dead;
            rest.at_risk -= at_risk;
        }
        if rest.at_risk > 0.0 { rest.value() } else { tally.value() }
    };
    problem.counted.iter().enumerate().map(without).collect()
}

/// One estimate's refits, without each of the cultures that inform it.
pub struct Refits {
    pub estimate: f64,
    pub cultures: Vec<usize>,
    pub values: Vec<f64>,
}

/// A 95% interval with the culture as the replicate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CultureInterval {
    pub low: f64,
    pub high: f64,
    /// Those that inform the estimate.
    pub cultures: usize,
    pub standard_error: f64,
    /// Student's 97.5% point for so many cultures.
    pub t: f64,
}

impl Refits {
    /// For each of the values of [`Joint`]. Those of the noise have none.
    pub fn all(problem: &Problem, optimum: &Optimum, deletions: &[Deletion]) -> Vec<Self> {
        let empty = |estimate| Self { estimate, cultures: Vec::new(), values: Vec::new() };
        let mut all: Vec<_> =
            Joint(problem).extend(optimum).values.into_iter().map(empty).collect();
        for (culture, deletion) in problem.cultures().zip(deletions) {
            for slot in culture.iter().flat_map(|step| &problem.treatments[step.treatment]) {
                let index = match *slot {
                    Slot::Fixed(_) => continue,
                    Slot::Unknown(index) => index,
                    Slot::Counted(index) => optimum.values.len() + index,
                };
                if all[index].cultures.last() != Some(&deletion.culture) {
                    all[index].cultures.push(deletion.culture);
                    all[index].values.push(deletion.values[index]);
                }
            }
        }
        all
    }

    /// How far each refit is below their mean.
    pub fn deviations(&self) -> impl Iterator<Item = f64> {
        let centre = mean(&self.values);
        self.values.iter().map(move |value| centre - value)
    }

    /// Zero if one culture informs the estimate.
    pub fn standard_error(&self) -> f64 {
        let n = self.values.len() as f64;
        let squares: f64 = self.deviations().map(|deviation| deviation * deviation).sum();
        let error = ((n - 1.0) / n * squares).sqrt();
        if error > NO_SPREAD * self.estimate.abs() { error } else { 0.0 }
    }

    /// `None` if one culture informs the estimate, or if no culture moves it.
    pub fn interval(&self, (least, most): (f64, f64)) -> Option<CultureInterval> {
        let standard_error = Some(self.standard_error()).filter(|&error| error > 0.0)?;
        let cultures = self.values.len();
        let t = student_95(cultures as f64 - 1.0)?;
        let [low, high] = [-t, t].map(|errors| moved(self.estimate, standard_error, errors));
        Some(CultureInterval {
            low: low.max(least),
            high: high.min(most),
            cultures,
            standard_error,
            t,
        })
    }
}

/// Whether an estimate is far enough from zero for its error to be taken as a factor.
pub fn suits_logs(estimate: f64, standard_error: f64) -> bool {
    standard_error < estimate.abs() / 2.0
}

/// An estimate moved by so many standard errors: in logs, if they suit it.
pub fn moved(estimate: f64, standard_error: f64, errors: f64) -> f64 {
    match suits_logs(estimate, standard_error) {
        true => estimate * exp(errors * standard_error / estimate),
        false => estimate + errors * standard_error,
    }
}

/// Between the refits of each pair of values, row by row. Zero for a value that never moves.
pub fn correlations(deletions: &[Deletion]) -> Vec<Vec<f64>> {
    let size = deletions.first().map_or(0, |deletion| deletion.values.len());
    let direction = |index: usize| {
        let values = deletions.iter().map(|deletion| deletion.values[index]);
        let values = DVector::from_iterator(deletions.len(), values);
        let least = NO_SPREAD * values.amax();
        values.add_scalar(-values.mean()).try_normalize(least).unwrap_or(values * 0.0)
    };
    let directions: Vec<_> = (0..size).map(direction).collect();
    directions.iter().map(|one| directions.iter().map(|other| one.dot(other)).collect()).collect()
}
