//! Adds the error of the estimates to the bands of the true numbers.
//!
//! The noise of a hidden stage is often estimated as 0, and its band would then be a line. So the
//! series are reconstructed again a standard error to each side, in each independent direction.

use super::profile::covariance;
use crate::inference::likelihood::latent_process::{LatentProcess, Reconstruction};
use crate::inference::problem::Problem;
use crate::inference::search::levenberg_marquardt::Objective;
use crate::model::number::{exp, ln};

/// The most that a side of a band gains, in logs. Only estimates that are not identified reach it.
const WIDEST: f64 = 3.0;
/// The half-width of a 95% band, in standard deviations.
const REACH: f64 = 1.96;

pub fn add_estimation_error(
    series: &mut [Reconstruction],
    problem: &Problem,
    process: &dyn LatentProcess,
    values: &[f64],
) {
    let Some(factor) = covariance(problem, values).and_then(nalgebra::Cholesky::new) else {
        return;
    };
    let at_estimate = in_logs(series);
    let bounds = problem.bounds();
    // The square of the half-width, by the law of total variance.
    let mut gains = vec![0.0; at_estimate.len()];
    for step in factor.l().column_iter().flat_map(|column| [column * 1.0, column * -1.0]) {
        let moved = within(values, step.as_slice(), &bounds);
        let other = in_logs(&process.reconstruct(problem, &moved));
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
