//! The largest Lyapunov exponent from two neighbouring orbits (Benettin, Galgani and Strelcyn
//! 1976), for where the equations have no finite slope. A species that is absent stays so in both.

use crate::dynamics::cycles::periodic_orbit::{distance, size_of};
use crate::model::number::ln;
use crate::model::{MAX_STATES, Model};

/// The gap between the orbits, as a share of their size: half the digits of a number.
const GAP: f64 = 1e-8;

/// Minus infinity if the two orbits meet.
pub fn exponent_by_separation(
    model: &impl Model,
    parameters: &[f64],
    start: &[f64],
    steps: usize,
) -> f64 {
    let size = model.dimension();
    let mut state = [0.0; MAX_STATES];
    state[..start.len()].copy_from_slice(start);
    let mut beside = state;
    beside[..size].iter_mut().for_each(|count| *count *= 1.0 + GAP);
    let mut total = 0.0;
    for _ in 0..steps {
        let before = distance(&state[..size], &beside[..size]);
        for orbit in [&mut state, &mut beside] {
            let now = *orbit;
            model.step(parameters, &now, orbit);
        }
        let after = distance(&state[..size], &beside[..size]);
        if after == 0.0 {
            return f64::NEG_INFINITY;
        }
        total += ln(after / before);
        let shrink = GAP * size_of(&state[..size]) / after;
        for (other, count) in beside[..size].iter_mut().zip(&state) {
            *other = count + (*other - count) * shrink;
        }
    }
    total / steps as f64
}
