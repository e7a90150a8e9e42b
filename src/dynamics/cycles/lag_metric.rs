//! The lag metric of a series against a cycle, and episodes of that cycle (King et al. 2004).
//!
//! For a cycle m of period T and each phase s, LMC(s, t) is the mean over q = 0 … T − 1 of
//! ‖d(t − q) − m(t + s − q)‖₁. The paper prints d(t) for d(t − q).

use std::ops::Range;

use super::periodic_orbit::{Cycle, distance};
use crate::dynamics::stability::saddle::runs;

/// A strand for each phase. NaN where the last T censuses are not all there.
pub fn by_phase(states: &[Vec<f64>], cycle: &Cycle) -> Vec<Vec<f64>> {
    let period = cycle.period();
    let strand = |phase: usize| {
        let gap =
            |(t, state): (usize, &Vec<f64>)| distance(state, &cycle.points[(t + phase) % period]);
        let gaps: Vec<_> = states.iter().enumerate().map(gap).collect();
        let means = gaps.windows(period).map(|window| window.iter().sum::<f64>() / period as f64);
        std::iter::repeat_n(f64::NAN, period - 1).chain(means).take(states.len()).collect()
    };
    (0..period).map(strand).collect()
}

/// The times t₁ … t₂ for which one strand stays under `threshold`, with t₂ − t₁ ≥ `duration` − T.
/// The censuses that an episode covers begin T − 1 steps before t₁.
pub fn episodes(by_phase: &[Vec<f64>], threshold: f64, duration: usize) -> Vec<Range<usize>> {
    let low = by_phase.iter().flat_map(|strand| runs(strand.len(), |t| strand[t] < threshold));
    let mut found: Vec<_> = low.filter(|run| run.len() - 1 + by_phase.len() >= duration).collect();
    found.sort_by_key(|run| (run.start, std::cmp::Reverse(run.end)));
    // Two phases of a cycle that nearly repeats itself halfway can both be low.
    found.dedup_by(|later, earlier| later.end <= earlier.end);
    found
}

/// For each cycle, the share of times at which its lowest strand is under `threshold`. If
/// `exclusive`, a time counts only for the cycle that is nearest of all.
pub fn shares(states: &[Vec<f64>], cycles: &[Cycle], threshold: f64, exclusive: bool) -> Vec<f64> {
    let mut nearest = vec![(threshold, None); states.len()];
    let mut near = Vec::new();
    for (index, cycle) in cycles.iter().enumerate() {
        let strands = by_phase(states, cycle);
        let lowest =
            |t: usize| strands.iter().map(|strand| strand[t]).fold(f64::INFINITY, f64::min);
        near.push((0..states.len()).filter(|&t| lowest(t) < threshold).count());
        for (t, best) in nearest.iter_mut().enumerate().filter(|(t, best)| lowest(*t) < best.0) {
            *best = (lowest(t), Some(index));
        }
    }
    if exclusive {
        near.fill(0);
        nearest.iter().filter_map(|best| best.1).for_each(|index| near[index] += 1);
    }
    near.into_iter().map(|times| times as f64 / states.len().max(1) as f64).collect()
}
