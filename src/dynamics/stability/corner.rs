//! Equilibria on a corner of the equations, such as min(A, A[t-1]).
//!
//! The slopes differ on the two sides, and a small push keeps crossing between them, so neither
//! side's eigenvalues decide stability. The push is followed instead, and scaled back at each step
//! (Benettin et al. 1980, Meccanica 15: 9–30).

use crate::model::number::ln;
use crate::model::{MAX_STATES, Model};

/// As a share of the largest count: small enough to ignore curvature, and far above rounding.
const PUSH: f64 = 1e-5;
const DROPPED: usize = 200;
const MEASURED: usize = 1_000;

/// The log of the factor by which a small push grows at each step, in the worst direction. `None`
/// unless `equilibrium` is on a corner.
pub fn growth_on_corner(
    model: &impl Model,
    parameters: &[f64],
    equilibrium: &[f64],
) -> Option<f64> {
    let size = model.dimension();
    let mut centre = [0.0; MAX_STATES];
    centre[..size].copy_from_slice(&equilibrium[..size]);
    let sides = model.sides(parameters, &centre);
    let reach = PUSH * centre.iter().fold(0.0, |largest, count| count.abs().max(largest));
    // A stage with no animals lies on the edge of the model, and cannot be pushed both ways.
    if sides.is_empty() || centre[..size].iter().any(|count| count.abs() <= reach) {
        return None;
    }
    let pushed = || {
        (0..2 * size).map(|number| {
            let mut state = centre;
            state[number / 2] += if number % 2 == 0 { reach } else { -reach };
            state
        })
    };
    let growth = |mut state: [f64; MAX_STATES]| {
        let mut image = centre;
        model.step(parameters, &centre, &mut image);
        let mut total = 0.0;
        for step in 0..DROPPED + MEASURED {
            let mut next = state;
            model.step(parameters, &state, &mut next);
            let factor = (0..size).map(|i| (next[i] - image[i]).abs()).sum::<f64>() / reach;
            (0..size).for_each(|i| state[i] = centre[i] + (next[i] - image[i]) / factor);
            total += if step < DROPPED { 0.0 } else { ln(factor) };
        }
        total / MEASURED as f64
    };
    let crosses = |state: [f64; MAX_STATES]| model.sides(parameters, &state) != sides;
    // A branch of equilibria passes through a threshold such as min(N, K), and is not held on it.
    let is_threshold = [1.0 - PUSH, 1.0 + PUSH].iter().any(|by| crosses(centre.map(|x| x * by)));
    let is_corner = !is_threshold && pushed().any(crosses);
    let rates = pushed().filter(|_| is_corner).map(growth);
    rates.filter(|rate| rate.is_finite()).reduce(f64::max)
}
