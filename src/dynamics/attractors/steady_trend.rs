//! Growth without bound, and decline to nothing, that are too slow for a run to finish.
//!
//! Chaos and loops are bounded and recur, and these do neither. A run cannot tell slow growth from
//! a long climb to a ceiling, so the model is also run from multiples of the state.

use crate::dynamics::simd::block::{self, Block, States, WIDTH};
use crate::model::Model;
use crate::model::number::{Real, ln};
use crate::model::species::Subset;

/// Steps over which the greatest size is taken, so that ripples of the stages do not count.
const WINDOW: usize = 120;
/// The largest first, where a bounded model fails at once.
const LARGER: [f64; 11] = [1e40, 1e20, 1e12, 1e8, 1e6, 1e4, 1e3, 100.0, 16.0, 4.0, 1.0];
const SMALLER: [f64; 2] = [1e-3, 1e-30];
/// Rates of decline that differ by less than this share are the same.
const SAME_RATE: f64 = 0.1;
/// A change in the log of the size that rounding cannot make.
pub const PERCEPTIBLE: f64 = 1e-9;

/// The greatest size of some stages in each of three windows.
#[derive(Clone, Copy)]
pub struct Trend([Block; 3]);

impl Trend {
    /// The log of the growth over two windows. NaN unless it is finite and steady.
    pub fn growth(&self, lane: usize) -> f64 {
        let [first, middle, last] = self.0.map(|top| top.as_slice()[lane]);
        if (first < middle) == (middle < last) { ln(last / first) } else { f64::NAN }
    }

    /// Over all three windows.
    pub fn greatest(&self, lane: usize) -> f64 {
        self.0.iter().map(|top| top.as_slice()[lane]).fold(0.0, f64::max)
    }
}

/// Of each set of stages, from `states`. A lane that leaves the range of numbers has no growth.
pub fn trends(
    model: &impl Model,
    parameters: &[Block],
    mut states: States,
    sets: &[Subset],
) -> Vec<Trend> {
    let zero = Block::constant(0.0);
    let mut trends = vec![Trend([zero; 3]); sets.len()];
    let mut step = 0;
    model.advance_block(parameters, &mut states, 3 * WINDOW, |now| {
        for (Trend(tops), set) in trends.iter_mut().zip(sets) {
            let members = now.iter().enumerate().filter(|&(stage, _)| set.has(stage));
            let size = members.fold(zero, |sum, (_, count)| sum + count.abs());
            tops[step / WINDOW] = tops[step / WINDOW].raised_to(size);
        }
        step += 1;
        true
    });
    for lane in 0..WIDTH {
        if !block::lane(&states[..model.dimension()], lane).iter().all(|x| x.is_finite()) {
            trends.iter_mut().for_each(|Trend(tops)| tops[2].as_mut_slice()[lane] = f64::NAN);
        }
    }
    trends
}

/// Of some stages, after they are multiplied by `scale`.
pub fn scaled_trend(
    model: &impl Model,
    parameters: &[Block],
    states: &States,
    stages: Subset,
    scale: f64,
) -> Trend {
    let mut scaled = *states;
    for stage in (0..model.dimension()).filter(|&stage| stages.has(stage)) {
        scaled[stage] = scaled[stage] * Block::constant(scale);
    }
    trends(model, parameters, scaled, &[stages])[0]
}

fn growth(model: &impl Model, parameters: &[Block], states: &States, scale: f64) -> [f64; WIDTH] {
    let trend = scaled_trend(model, parameters, states, Subset::ALL, scale);
    std::array::from_fn(|lane| trend.growth(lane))
}

/// For each lane, whether it grows from its state and from every larger one.
pub fn runs_away(model: &impl Model, parameters: &[Block], states: &States) -> [bool; WIDTH] {
    let mut grows = [true; WIDTH];
    for scale in LARGER {
        let rates = growth(model, parameters, states, scale);
        grows.iter_mut().zip(rates).for_each(|(grows, rate)| *grows &= rate > PERCEPTIBLE);
        if !grows.contains(&true) {
            break;
        }
    }
    grows
}

/// For each lane, whether it declines as fast as a far smaller one, so that nothing will stop it.
pub fn dies_away(model: &impl Model, parameters: &[Block], states: &States) -> [bool; WIDTH] {
    let rates = growth(model, parameters, states, 1.0);
    let mut declines = rates.map(|rate| rate < -PERCEPTIBLE);
    for scale in SMALLER {
        if !declines.contains(&true) {
            break;
        }
        for (lane, rate) in growth(model, parameters, states, scale).into_iter().enumerate() {
            declines[lane] &= (rate / rates[lane] - 1.0).abs() < SAME_RATE;
        }
    }
    declines
}

/// Whether the model is known to be bounded with these parameters, which saves the runs.
pub fn is_trapped(model: &impl Model, parameters: &[f64]) -> bool {
    model.trapping_box(parameters).is_some_and(|tops| tops.iter().all(|top| top.is_finite()))
}
