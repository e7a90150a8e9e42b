//! Adds the error of the estimates to the bands of the true numbers.
//!
//! The noise of a population is often estimated as 0, and its band would then be a line. So a
//! short series of one count is reconstructed under a sample of the likelihood, as its forecasts
//! are. Others are reconstructed a standard error to each side, in each independent direction.

use std::f64::consts::SQRT_2;

use super::metropolis::Posterior;
use super::profile::covariance;
use crate::inference::likelihood::latent_process::Reconstruction;
use crate::inference::problem::Problem;
use crate::inference::search::levenberg_marquardt::{Objective, Optimum};
use crate::model::Model;
use crate::model::number::{exp, ln};
use crate::model::process::generator;

/// The most that a side of a band gains, in logs. Only estimates that are not identified reach it.
const WIDEST: f64 = 3.0;
/// The half-width of a 95% band, in standard deviations, and the chance beyond each end.
const REACH: f64 = 1.96;
const TAIL: f64 = 0.025;
/// Past these, sampling is slow, and standard errors are good enough.
const MOST_COUNTS: usize = 500;
const MOST_VALUES: usize = 8;
const SAMPLES: usize = 120;
const BISECTIONS: usize = 20;
/// A standard error should cost 0.5 in log-likelihood. A step that costs more than this has left a
/// curved ridge, and is halved, at most so often.
const OFF_RIDGE: f64 = 2.0;
const RETREATS: usize = 6;

/// `peaks` has the best first.
pub fn add_estimation_error(series: &mut [Reconstruction], problem: &Problem, peaks: &[Optimum]) {
    let is_small = problem.model.variables() == 1
        && problem.observations() <= MOST_COUNTS
        && peaks[0].values.len() <= MOST_VALUES;
    let posterior = || Posterior::quick(problem, peaks, SAMPLES, &mut generator(1, 0));
    match is_small.then(posterior).flatten() {
        Some(posterior) => by_sample(series, &posterior),
        None => by_standard_errors(series, problem, &peaks[0]),
    }
}

/// Each band becomes that of the mixture of the sample's, and keeps its median.
fn by_sample(series: &mut [Reconstruction], Posterior { problem, sample }: &Posterior) {
    let size = in_logs(series).len();
    let each = sample.iter().map(|at| in_logs(&problem.likelihood.true_numbers(problem, at)));
    let all: Vec<_> = each.filter(|bands| bands.len() == size).collect();
    let moments = series.iter_mut().flat_map(|series| &mut series.moments);
    for (place, [low, median, high]) in moments.flat_map(|moment| &mut moment.truth).enumerate() {
        let parts: Vec<_> = all.iter().map(|bands| &bands[place]).collect();
        if !parts.is_empty() {
            *low = exp(quantile(&parts, TAIL)).min(*median);
            *high = exp(quantile(&parts, 1.0 - TAIL)).max(*median);
        }
    }
}

/// Of an even mixture of normal distributions.
fn quantile(parts: &[&LogBand], level: f64) -> f64 {
    let edges =
        || parts.iter().flat_map(|part| [part.median - part.reach, part.median + part.reach]);
    let mut ends = [f64::min, f64::max].map(|pick| edges().fold(f64::NAN, pick));
    for _ in 0..BISECTIONS {
        let middle = (ends[0] + ends[1]) / 2.0;
        let below = |part: &&LogBand| {
            libm::erfc(REACH * (part.median - middle) / part.reach.max(f64::EPSILON) / SQRT_2) / 2.0
        };
        let share = parts.iter().map(below).sum::<f64>() / parts.len() as f64;
        ends[usize::from(share > level)] = middle;
    }
    ends[0]
}

fn by_standard_errors(series: &mut [Reconstruction], problem: &Problem, best: &Optimum) {
    let values = &best.values;
    let Some(factor) = covariance(problem, values).and_then(nalgebra::Cholesky::new) else {
        return;
    };
    let at_estimate = in_logs(series);
    let bounds = problem.bounds();
    // The square of the half-width, by the law of total variance.
    let mut gains = vec![0.0; at_estimate.len()];
    for step in factor.l().column_iter().flat_map(|column| [column * 1.0, column * -1.0]) {
        let steps = std::iter::successors(Some(step), |step| Some(step / 2.0)).take(RETREATS);
        let mut tried = steps.map(|step| within(values, step.as_slice(), &bounds));
        let Some(moved) = tried.find(|at| problem.cost(at) <= best.cost + OFF_RIDGE) else {
            continue;
        };
        let other = in_logs(&problem.likelihood.true_numbers(problem, &moved));
        if other.len() != at_estimate.len() {
            continue;
        }
        for (gain, (band, other)) in gains.iter_mut().zip(at_estimate.iter().zip(other)) {
            let shift = REACH * (other.median - band.median);
            let more = shift * shift + other.reach * other.reach - band.reach * band.reach;
            *gain += if more.is_finite() { more / 2.0 } else { 0.0 };
        }
    }
    let moments = series.iter_mut().flat_map(|series| &mut series.moments);
    for ([low, median, high], gain) in moments.flat_map(|moment| &mut moment.truth).zip(gains) {
        if gain > 0.0 {
            let wider = |ratio: f64| exp((ln(ratio).powi(2) + gain.min(WIDEST * WIDEST)).sqrt());
            (*low, *high) = (*median / wider(*median / *low), *median * wider(*high / *median));
        }
    }
}

struct LogBand {
    median: f64,
    /// Half its width.
    reach: f64,
}

fn in_logs(series: &[Reconstruction]) -> Vec<LogBand> {
    let all = series.iter().flat_map(|series| &series.moments).flat_map(|moment| &moment.truth);
    all.map(|&[low, median, high]| LogBand { median: ln(median), reach: ln(high / low) / 2.0 })
        .collect()
}

/// The step is shortened at a bound, which keeps it on its ridge. A value on its bound stays there.
fn within(values: &[f64], step: &[f64], bounds: &[(f64, f64)]) -> Vec<f64> {
    let all = || values.iter().zip(step).zip(bounds);
    let room = all().map(|((value, step), (low, high))| match *step < 0.0 {
        true => (low - value) / step,
        false => (high - value) / step,
    });
    let share = room.filter(|&room| room > 0.0).fold(1.0, f64::min);
    all().map(|((value, step), &(low, high))| (value + share * step).clamp(low, high)).collect()
}
