//! Profiles of a likelihood that may have several peaks. Each is followed from its own peak, since
//! a refit stays on the hill that it starts from.

use super::counted_mortality::Joint;
use super::profile::{Interval, Profiler};
use crate::inference::problem::Problem;
use crate::inference::search::levenberg_marquardt::{Objective, Optimum, minimise};
use crate::inference::search::modes::FAITHFUL;

const POINTS_A_SIDE: usize = 12;
/// A point is on a higher branch if another curve passes under it by more than this.
const ABOVE: f64 = 0.02;

/// `peaks` has the best first. Every drop is measured from that one.
fn from_each<T>(
    problem: &Problem,
    peaks: &[Optimum],
    mut work: impl FnMut(&Profiler<Joint>, f64) -> T,
) -> Vec<T> {
    let joint = Joint(problem);
    let top = joint.extend(&peaks[0]).cost;
    let from = |peak: &Optimum| {
        let extended = joint.extend(peak);
        work(
            &Profiler::new(&joint, &Optimum { cost: top, ..extended.clone() }),
            2.0 * (extended.cost - top),
        )
    };
    peaks.iter().map(from).collect()
}

/// For each peak, where the likelihood's scout puts the ends. Empty if it has no scout, or one
/// that is far off.
fn scouted_ends(problem: &Problem, peaks: &[Optimum], index: usize) -> Vec<[Vec<f64>; 2]> {
    let Some(scout) = problem.likelihood.scout() else { return Vec::new() };
    let scout = problem.scored_by(scout);
    let own: Vec<_> = peaks.iter().map(|peak| minimise(&scout, &peak.values, &[])).collect();
    let is_near =
        |(own, peak): (&Optimum, &Optimum)| problem.cost(&own.values) < peak.cost + FAITHFUL;
    match own.iter().zip(peaks).all(is_near) {
        true => from_each(&scout, &own, |profiler, _| profiler.ends(index)),
        false => Vec::new(),
    }
}

/// The least interval that holds that of every peak.
pub fn interval(problem: &Problem, peaks: &[Optimum], index: usize) -> Interval {
    let mut hints = scouted_ends(problem, peaks, index).into_iter();
    let each = from_each(problem, peaks, |profiler, _| {
        profiler.interval_near(index, hints.next().as_ref())
    });
    let hull = |all: Interval, next: Interval| Interval {
        low: all.low.zip(next.low).map(|(one, other)| one.min(other)),
        high: all.high.zip(next.high).map(|(one, other)| one.max(other)),
        is_found: [0, 1].map(|end| all.is_found[end] && next.is_found[end]),
    };
    each.into_iter().reduce(hull).unwrap_or_default()
}

/// Points (value, twice the drop in log-likelihood), in order of value.
pub fn curve(problem: &Problem, peaks: &[Optimum], index: usize) -> Vec<(f64, f64)> {
    let each =
        from_each(problem, peaks, |profiler, drop| profiler.curve(index, POINTS_A_SIDE, drop));
    let is_under = |curve: &Vec<(f64, f64)>, (value, drop): (f64, f64)| {
        curve.windows(2).any(|pair| {
            let ((left, before), (right, after)) = (pair[0], pair[1]);
            left < value
                && value < right
                && before + (after - before) * (value - left) / (right - left) < drop - ABOVE
        })
    };
    let mut lowest: Vec<_> = each.concat();
    lowest.retain(|&point| !each.iter().any(|curve| is_under(curve, point)));
    lowest.sort_by(|(one, _), (other, _)| one.total_cmp(other));
    lowest
}
