//! Seeded random states, scattered around a given one, for a search to start from.

use crate::dynamics::cycles::periodic_orbit::trace;
use crate::model::Model;
use crate::model::process::{generator, has_diverged, uniform};

/// Seeded starts in a box a little larger than the orbit from `near`, with small counts favoured.
pub fn random_starts(
    model: &impl Model,
    parameters: &[f64],
    near: &[f64],
    count: usize,
    seed: u64,
) -> Vec<Vec<f64>> {
    let orbit = trace(model, parameters, near, if near.is_empty() { 0 } else { 64 });
    let finite = || orbit.iter().filter(|state| !has_diverged(state));
    let top = |stage: usize| finite().map(|state| state[stage].abs()).fold(0.0, f64::max);
    let tops: Vec<_> = (0..model.dimension())
        .map(|stage| if top(stage) > 0.0 { top(stage) } else { 50.0 })
        .collect();
    let mut generator = generator(seed, 0);
    let mut coordinate = |top: &f64| match uniform(&mut generator) {
        share if model.counts_animals() => 1.5 * top * share * share,
        share => 1.2 * top * (2.0 * share - 1.0),
    };
    (0..count).map(|_| tops.iter().map(&mut coordinate).collect()).collect()
}
