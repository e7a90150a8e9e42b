//! The likeliest path of several variables, at which Laplace's approximation is taken.
//!
//! The search is Gauss–Newton. The full Hessian would give false spikes under chaos, and a filter
//! with no search would overflow there.

use super::kalman::{Course, Logs, Pass, Square};
use crate::model::number::ln;

const MOST_PASSES: usize = 80;
/// In logs. Difference quotients need the path this close.
const CONVERGED: f64 = 1e-8;
/// A path that has not come this close is no mode.
const ROUGHLY: f64 = 1e-3;
/// The farthest that one pass moves a log.
const LONGEST_STEP: f64 = 1.5;
/// A step is kept if it improves on the worst of so many before it. With little process noise a
/// good step can be worse than the last, since it leaves the curve of the model.
const REMEMBERED: usize = 4;
/// Bounds on the logs of a first path.
const PLAUSIBLE: (f64, f64) = (-40.0, 40.0);

pub struct Mode<const D: usize> {
    pub path: Vec<Logs<D>>,
    pub pass: Pass<D>,
}

/// From `near`, or else from the better of two first paths.
pub fn mode<const D: usize>(course: &Course<D>, near: Option<Vec<Logs<D>>>) -> Option<Mode<D>> {
    let at = |path: Vec<Logs<D>>| {
        let pass = Pass::new(course, &path);
        pass.misfit.is_finite().then_some(Mode { path, pass })
    };
    let mut best = match near {
        Some(path) => at(path)?,
        None => [filtered(course), as_counted(course)]
            .into_iter()
            .filter_map(at)
            .min_by(|one, other| one.pass.misfit.total_cmp(&other.pass.misfit))?,
    };
    let mut misfits = vec![best.pass.misfit];
    let mut last = Vec::new();
    let mut stretch = 1.0;
    for passes in 1.. {
        let step = best.pass.step();
        let length = step
            .iter()
            .flatten()
            .fold(0.0, |most: f64, change| if change.abs() < most { most } else { change.abs() });
        if length < CONVERGED || passes == MOST_PASSES || !length.is_finite() {
            return (length < ROUGHLY).then_some(best);
        }
        stretch = relaxed(stretch, &last, &step).min(LONGEST_STEP / length);
        let worst = misfits.iter().rev().take(REMEMBERED).copied().fold(f64::MIN, f64::max);
        best = loop {
            let moved = best.path.iter().zip(&step).map(|(logs, change)| logs + change * stretch);
            // Close to the mode, a change of the misfit is mostly rounding.
            match at(moved.collect()).filter(|mode| mode.pass.misfit <= worst || length < ROUGHLY) {
                Some(better) => break better,
                None if stretch * length < CONVERGED => return None,
                None => stretch /= 3.0,
            }
        };
        misfits.push(best.pass.misfit);
        last = step;
    }
    None
}

/// Aitken's factor for a step (Irons and Tuck 1969). Gauss–Newton steps fall short or overshoot by
/// a steady ratio where the residuals are large.
fn relaxed<const D: usize>(stretch: f64, last: &[Logs<D>], step: &[Logs<D>]) -> f64 {
    let changes = || last.iter().zip(step).map(|(old, new)| (old, new - old));
    let along: f64 = changes().map(|(old, change)| old.dot(&change)).sum();
    let factor = -stretch * along / changes().map(|(_, change)| change.norm_squared()).sum::<f64>();
    if factor > 0.0 { factor.clamp(0.1, 2.0) } else { 1.0 }
}

fn bounded<const D: usize>(logs: Logs<D>) -> Logs<D> {
    logs.map(|log| if log > PLAUSIBLE.0 { log.min(PLAUSIBLE.1) } else { PLAUSIBLE.0 })
}

/// The extended Kalman filter's, with each count read where it lies.
fn filtered<const D: usize>(course: &Course<D>) -> Vec<Logs<D>> {
    let mut path = vec![course.first_mean()];
    let mut spread = course.first_spread();
    for (index, leg) in course.series.legs.iter().enumerate() {
        let stride = course.stride(leg, &path[index]);
        let forecast = bounded(stride.forecast);
        spread = stride.slopes * spread * stride.slopes.transpose()
            + Square::from_diagonal(&course.noise(leg));
        let counted = counted(course, index, forecast);
        let mut departure = forecast - counted;
        for (_, reading) in course.readings(index, &counted) {
            reading.update(&mut departure, &mut spread);
        }
        path.push(bounded(counted + departure));
    }
    path
}

/// The counts as they are, with the model's forecast wherever there is none.
fn as_counted<const D: usize>(course: &Course<D>) -> Vec<Logs<D>> {
    let mut path = vec![course.first_mean()];
    for (index, leg) in course.series.legs.iter().enumerate() {
        path.push(counted(course, index, bounded(course.stride(leg, &path[index]).forecast)));
    }
    path
}

/// `logs`, moved to the counts at the end of the leg with this index.
fn counted<const D: usize>(course: &Course<D>, leg: usize, logs: Logs<D>) -> Logs<D> {
    let counts = &course.series.legs[leg].counts;
    let mut moved = logs;
    for (stage, reading) in course.readings(leg, &logs) {
        let gap = ln(if counts[stage] > 0.0 { counts[stage] } else { 0.5 }) - reading.log;
        let stages = if course.series.is_total { 0..course.size } else { stage..stage + 1 };
        stages.for_each(|stage| moved[stage] += gap);
    }
    moved
}
