//! The largest Lyapunov exponent: the mean log growth per step of a tangent vector that is
//! carried along the orbit with exact derivatives.

use super::linear::{eigenvalues, linearise, spectral_radius};
use crate::model::number::{Dual, Real, ln};
use crate::model::{MAX_STATES, Model};

/// Steps in which the tangent turns to the fastest-growing direction before it is measured.
const ALIGNMENT: usize = 500;
/// Below this share of the Jacobian's largest entry, a radius is mostly rounding.
const LEAST_RADIUS: f64 = 1e-4;

/// Minus infinity where the map flattens every direction, as at a superstable cycle.
pub fn largest_exponent(
    model: &impl Model,
    parameters: &[f64],
    start: &[f64],
    steps: usize,
) -> f64 {
    let size = model.dimension();
    let parameters: Vec<_> = parameters.iter().map(|&value| Dual::<1>::constant(value)).collect();
    let mut state = [Dual::constant(0.0); MAX_STATES];
    for (i, (entry, &value)) in state.iter_mut().zip(start).enumerate() {
        *entry = Dual { value, slopes: [if i < size { 1.0 / (i + 1) as f64 } else { 0.0 }] };
    }
    let (mut total, mut other) = (0.0, state);
    let (mut state, mut before) = (&mut state, &mut other);
    for step in 1..=ALIGNMENT + steps {
        std::mem::swap(&mut state, &mut before);
        model.step(&parameters, before, state);
        // Any norm gives the same exponent, and this one cannot underflow.
        let growth: f64 = state[..size].iter().map(|entry| entry.slopes[0].abs()).sum();
        // The logarithm costs as much as the step, so it waits until the tangent is far from 1.
        if (1e-20..1e20).contains(&growth) && step != ALIGNMENT && step != ALIGNMENT + steps {
            continue;
        }
        if growth == 0.0 || !growth.is_finite() {
            return ln(growth);
        }
        state[..size].iter_mut().for_each(|entry| entry.slopes[0] /= growth);
        if step > ALIGNMENT {
            total += ln(growth);
        }
    }
    total / steps as f64
}

/// The exact exponent of a cycle, from its largest multiplier. `None` where round-off would spoil
/// that, as on a very long or very stable cycle.
pub fn cycle_exponent(
    model: &impl Model,
    parameters: &[f64],
    point: &[f64],
    period: usize,
) -> Option<f64> {
    let jacobian = linearise(model, parameters, point, period, None).jacobian;
    let radius = spectral_radius(&eigenvalues(&jacobian));
    let is_sound = (1e-100..1e100).contains(&radius) && radius > LEAST_RADIUS * jacobian.amax();
    (is_sound && !model.uses_time()).then(|| ln(radius) / period as f64)
}
