//! The largest Lyapunov exponent: the mean log growth per step of a tangent vector that is
//! carried along the orbit with exact derivatives.

use std::ops::Range;

use crate::dynamics::simd::block::{self, Block, WIDTH};
use crate::dynamics::stability::linearisation::{eigenvalues, linearise, spectral_radius};
use crate::model::number::{Dual, Real, Tangent, ln};
use crate::model::{MAX_STATES, Model};

/// Steps in which the tangent turns to the fastest-growing direction before it is measured.
const ALIGNMENT: usize = 500;
/// Below this share of the Jacobian's largest entry, a radius is mostly rounding.
const LEAST_RADIUS: f64 = 1e-4;

/// The logarithm costs as much as a step, so it waits until the tangent's length leaves this range.
const MODERATE: Range<f64> = 1e-20..1e20;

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
    let mut total = 0.0;
    let mut other = state;
    let mut state = &mut state;
    let mut before = &mut other;
    for step in 1..=ALIGNMENT + steps {
        std::mem::swap(&mut state, &mut before);
        model.step(&parameters, before, state);
        // Any norm gives the same exponent, and this one cannot underflow.
        let growth: f64 = state[..size].iter().map(|entry| entry.slopes[0].abs()).sum();
        if MODERATE.contains(&growth) && step != ALIGNMENT && step != ALIGNMENT + steps {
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

/// The same for a block of orbits, with the same bits.
#[inline(never)]
pub fn largest_exponents(
    model: &impl Model,
    parameters: &[Block],
    starts: &block::States,
    steps: usize,
) -> [f64; WIDTH] {
    let size = model.dimension();
    let zero = Block::constant(0.0);
    let parameters: Vec<_> =
        parameters.iter().map(|&value| Tangent { value, slope: zero }).collect();
    let mut state: [_; MAX_STATES] = std::array::from_fn(|i| Tangent {
        value: starts[i],
        slope: Block::constant(if i < size { 1.0 / (i + 1) as f64 } else { 0.0 }),
    });
    let mut totals = [0.0; WIDTH];
    let mut lost = [None; WIDTH];
    let mut step = 0;
    while step < ALIGNMENT + steps {
        let due = if step < ALIGNMENT { ALIGNMENT } else { ALIGNMENT + steps };
        let mut lengths = zero;
        model.advance_block(&parameters, &mut state, due - step, |now| {
            step += 1;
            lengths = now.iter().fold(zero, |sum, entry| sum + entry.slope.abs());
            let is_fine =
                |(length, lost): (&f64, &Option<f64>)| MODERATE.contains(length) || lost.is_some();
            lengths.as_slice().iter().zip(&lost).all(is_fine)
        });
        for (lane, &growth) in lengths.as_slice().iter().enumerate() {
            if lost[lane].is_some() || MODERATE.contains(&growth) && step != due {
                continue;
            }
            lost[lane] = (growth == 0.0 || !growth.is_finite()).then(|| ln(growth));
            state[..size].iter_mut().for_each(|entry| entry.slope.as_mut_slice()[lane] /= growth);
            totals[lane] += if step > ALIGNMENT { ln(growth) } else { 0.0 };
        }
    }
    std::array::from_fn(|lane| lost[lane].unwrap_or(totals[lane] / steps as f64))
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
