//! The rotation number of an invariant loop: the mean turn about its centre in one step, with
//! weights that fade at both ends of the run.

use std::f64::consts::{PI, TAU};

use nalgebra::{DMatrix, DVector};

use crate::dynamics::cycles::periodic_orbit::trace;
use crate::model::Model;
use crate::model::number::exp;

const STEPS: usize = 20_000;
/// The two halves of the run must agree this well.
const AGREEMENT: f64 = 3e-4;
/// A step that differs from the usual one by nearly half a turn could have gone either way.
const WIDEST: f64 = 0.9 * PI;

/// The turns that it makes in a step. A census cannot tell a turn from its mirror image, so with
/// several variables this is at most a half. `None` for a loop too tangled to count the turns of.
pub fn rotation_number(model: &impl Model, parameters: &[f64], state: &[f64]) -> Option<f64> {
    let orbit = trace(model, parameters, state, STEPS + 1);
    let turns = match state.len() {
        1 => orbit.windows(2).map(|pair| f64::from(u8::from(pair[1][0] < pair[0][0]))).collect(),
        _ => turns_in_plane(&orbit)?,
    };
    let (early, late) = turns.split_at(STEPS / 2);
    let is_steady = (smooth_mean(early) - smooth_mean(late)).abs() < AGREEMENT;
    Some(smooth_mean(&turns).abs())
        .filter(|&rate| is_steady && rate > 0.0)
        .map(|rate| if state.len() == 1 { rate } else { rate.min(1.0 - rate) })
}

/// About the orbit's mean, in the plane in which its standardised counts vary most.
fn turns_in_plane(orbit: &[Vec<f64>]) -> Option<Vec<f64>> {
    let mut counts = DMatrix::from_fn(orbit.len(), orbit[0].len(), |t, stage| orbit[t][stage]);
    let largest = counts.amax();
    for mut stage in counts.column_iter_mut() {
        stage.add_scalar_mut(-stage.mean());
        let reach = stage.amax();
        stage *= if reach > f64::EPSILON * 1e4 * largest { 1.0 / reach } else { 0.0 };
    }
    let mut widest = || {
        let mut direction = DVector::from_fn(counts.ncols(), |i, _| 1.0 / (1.3 + i as f64));
        for _ in 0..30 {
            direction = counts.tr_mul(&(&counts * direction)).normalize();
        }
        let along = &counts * &direction;
        counts.ger(-1.0, &along, &direction, 1.0);
        along.normalize()
    };
    let (across, up) = (widest(), widest());
    let angles: Vec<_> = up.iter().zip(&across).map(|(&y, &x)| libm::atan2(y, x)).collect();
    let steps = || angles.windows(2).map(|pair| pair[1] - pair[0]);
    let usual = libm::atan2(steps().map(libm::sin).sum(), steps().map(libm::cos).sum());
    let turn = |step: f64| {
        let gap = libm::remainder(step - usual, TAU);
        (gap.abs() < WIDEST).then_some((usual + gap) / TAU)
    };
    steps().map(turn).collect()
}

/// A mean with weights that fade at both ends, which on a loop converges far faster than a plain
/// one (Das, Saiki, Sander and Yorke 2017).
fn smooth_mean(values: &[f64]) -> f64 {
    let weight = |i: usize| {
        let share = (i as f64 + 0.5) / values.len() as f64;
        exp(-1.0 / (share * (1.0 - share)))
    };
    let total: f64 = (0..values.len()).map(weight).sum();
    values.iter().enumerate().map(|(i, value)| weight(i) * value).sum::<f64>() / total
}
