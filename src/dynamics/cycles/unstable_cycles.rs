//! Periodic orbits, stable or not, by Newton's method from near-returns of an orbit and from
//! random states around it.

use super::periodic_orbit::{Cycle, distance, size_of};
use crate::dynamics::EMPTY;
use crate::dynamics::attractors::random_starts::random_starts;
use crate::model::Model;

const FROM_RETURNS: usize = 250;
const FROM_RANDOM: usize = 150;
/// Chaotic maps have exponentially many.
pub const MOST_OF_A_PERIOD: usize = 60;
/// Where the first guesses find so many cycles, there may be more that they have missed.
const RICH: usize = 6;
/// The search then goes on until so many guesses in a row find nothing new.
const PATIENCE: usize = 1_500;

/// Cycles whose least period is `period`. `orbit` is a long run on the attractor.
pub fn cycles_of_period(
    model: &impl Model,
    parameters: &[f64],
    orbit: &[Vec<f64>],
    period: usize,
) -> Vec<Cycle> {
    let gap = |t: usize| distance(&orbit[t], &orbit[t + period]) / size_of(&orbit[t]);
    let mut returns: Vec<_> =
        (0..orbit.len().saturating_sub(period)).map(|t| (gap(t), t)).collect();
    returns.sort_by(|a, b| a.0.total_cmp(&b.0));
    // The closest returns mostly repeat one cycle, so the rest are sampled ever more thinly.
    let rank = |i: usize| {
        i + (returns.len().saturating_sub(FROM_RETURNS) as f64
            * (i as f64 / FROM_RETURNS as f64).powi(3)) as usize
    };
    let returning =
        (0..FROM_RETURNS).filter_map(|i| returns.get(rank(i))).map(|found| orbit[found.1].clone());
    let random = random_starts(
        model,
        parameters,
        orbit.last().map_or(&[], |last| last),
        FROM_RANDOM,
        period as u64,
    );
    let mut found: Vec<Cycle> = Vec::new();
    let first = returning.chain(random).collect::<Vec<_>>();
    let mut last_found = 0;
    let further = returns.iter().map(|&(_, t)| &orbit[t]);
    let further = (0..7).flat_map(|offset| further.clone().skip(offset).step_by(7));
    for (tried, guess) in first.iter().chain(further).enumerate() {
        if tried >= first.len() && (found.len() < RICH || tried > last_found + PATIENCE) {
            break;
        }
        let Some(cycle) = Cycle::solve(model, parameters, guess, period) else { continue };
        let is_empty = model.counts_animals() && cycle.size() < EMPTY;
        if cycle.period() == period && !is_empty && !found.iter().any(|known| known.is_same(&cycle))
        {
            found.push(cycle);
            last_found = tried;
        }
        if found.len() == MOST_OF_A_PERIOD {
            break;
        }
    }
    found
}
