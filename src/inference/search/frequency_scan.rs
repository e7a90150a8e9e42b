//! Starts for a model that is forced in time.
//!
//! The likelihood of a period has a narrow peak at the truth, many small ones beside it, and exact
//! copies at frequencies that the censuses are too far apart to see. No descent finds the right
//! one, so every frequency that the series can show is tried, for each parameter that sets one.

use std::f64::consts::TAU;

use super::levenberg_marquardt::{Objective, Optimum, Stop, minimise_to};
use crate::inference::problem::Problem;
use crate::model::{CLOCK, Model};

/// The scan sees the steps before this one, and no more transitions than this.
const SPAN: f64 = 150.0;
const MOST_TRANSITIONS: usize = 300;
/// Frequencies tried for each peak's width.
const FINENESS: f64 = 3.0;
/// A frequency as a period, in cycles per step, and in radians per step.
const READINGS: [fn(f64) -> f64; 3] = [f64::recip, |cycles| cycles, |cycles| TAU * cycles];
/// The starts that are followed for each parameter and reading.
const FOLLOWED: usize = 2;
/// A gain in log-likelihood at which a frequency has shown its worth.
const GLANCE: f64 = 0.5;
/// Optima whose costs differ by less are copies of each other.
const SAME_COST: f64 = 0.02;
/// A relative change that shows only if it is multiplied by a long time.
const NUDGE: f64 = 1e-9;

/// `best`, or a better optimum at another frequency. Among copies, the slowest is taken.
pub fn scan(problem: &Problem, best: Optimum, tolerance: f64) -> Optimum {
    if !problem.model.uses_time() {
        return best;
    }
    let early = problem.transitions.iter().filter(|step| step.now[CLOCK] < SPAN);
    let few = problem.with_transitions(early.take(MOST_TRANSITIONS).cloned().collect());
    let span = few.transitions.iter().map(|step| step.now[CLOCK]).fold(1.0, f64::max);
    let count = (FINENESS * span / 2.0).ceil();
    let keeps_time = |&index: &usize| sets_a_rate(&few, &best.values, index);
    let free: Vec<_> = (0..problem.unknowns.len()).filter(keeps_time).collect();
    let promising = |index: usize, value_of: fn(f64) -> f64| {
        let (low, high) = problem.bounds_of(&problem.unknowns[index]);
        let values = (1..=count as usize).map(|step| value_of(0.5 * step as f64 / count));
        let scored = values.filter(|value| (low..=high).contains(value)).map(|value| {
            let mut start = best.values.clone();
            start[index] = value;
            // The amplitude must follow, since its sign may be wrong for this frequency.
            let held = minimise_to(&few, &start, &[index], GLANCE);
            (held.cost, held.values)
        });
        let mut scored: Vec<_> = scored.filter(|(cost, _)| cost.is_finite()).collect();
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        scored.into_iter().take(FOLLOWED).map(|(_, start)| start)
    };
    let starts = free.iter().flat_map(|&index| READINGS.map(|reading| promising(index, reading)));
    let starts = starts.flatten();
    let followed = starts.map(|start| minimise_to(problem, &start, &[], tolerance));
    let mut found: Vec<_> = followed.filter(|optimum| optimum.stop == Stop::Converged).collect();
    let least = found.iter().map(|optimum| optimum.cost).fold(best.cost, f64::min);
    found.push(best.clone());
    found.retain(|optimum| optimum.cost < least + SAME_COST);
    // A faster copy is more sensitive to a relative change in its parameter.
    let haste = |optimum: &Optimum| {
        let information = problem.quadratic(&optimum.values).information;
        free.iter()
            .map(|&i| information[(i, i)] * optimum.values[i] * optimum.values[i])
            .sum::<f64>()
    };
    found.into_iter().min_by(|a, b| haste(a).total_cmp(&haste(b))).unwrap_or(best)
}

/// Whether an unknown multiplies time, so that it moves a forecast far more if that is much later.
fn sets_a_rate(problem: &Problem, values: &[f64], index: usize) -> bool {
    const MUCH_LATER: f64 = 100.0 * SPAN;
    let mut nudged = values.to_vec();
    nudged[index] *= 1.0 + NUDGE;
    let plain = problem.all_parameters(values);
    let nudged = problem.all_parameters(&nudged);
    let effect = |delay: f64| {
        let moves = problem.transitions.iter().map(|step| {
            let mut later = step.clone();
            later.now[CLOCK] += delay;
            let [a, b] = [&plain, &nudged].map(|all| problem.step(all, &later).forecast());
            step.stages().map(|stage| (a[stage] - b[stage]).abs()).sum::<f64>()
        });
        moves.sum::<f64>()
    };
    effect(MUCH_LATER) > 10.0 * effect(0.0)
}
