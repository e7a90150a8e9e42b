//! Growth without bound, and decline to nothing, that are too slow for a run to finish.
//!
//! Chaos and loops are bounded and recur, and these do neither. A run cannot tell slow growth from
//! a long climb to a ceiling, so the model is also run from multiples of the state.

use crate::dynamics::simd::block::{self, Block, States, WIDTH};
use crate::model::Model;
use crate::model::number::{Real, ln};

/// Steps over which the greatest size is taken, so that ripples of the stages do not count.
const WINDOW: usize = 120;
/// The largest first, where a bounded model fails at once.
const LARGER: [f64; 11] = [1e40, 1e20, 1e12, 1e8, 1e6, 1e4, 1e3, 100.0, 16.0, 4.0, 1.0];
const SMALLER: [f64; 2] = [1e-3, 1e-30];
/// Rates of decline that differ by less than this share are the same.
const SAME_RATE: f64 = 0.1;
/// A change in the log of the size that rounding cannot make.
const PERCEPTIBLE: f64 = 1e-9;

/// The log of the growth over two windows, from each lane's state times `scale`. NaN unless finite.
fn growth(model: &impl Model, parameters: &[Block], states: &States, scale: f64) -> [f64; WIDTH] {
    let mut scaled = *states;
    for stage in &mut scaled[..model.dimension()] {
        *stage = *stage * Block::constant(scale);
    }
    let mut tops = [Block::constant(0.0); 3];
    let mut step = 0;
    model.advance_block(parameters, &mut scaled, 3 * WINDOW, |now| {
        let size = now.iter().fold(Block::constant(0.0), |sum, count| sum + count.abs());
        tops[step / WINDOW] = tops[step / WINDOW].raised_to(size);
        step += 1;
        true
    });
    std::array::from_fn(|lane| {
        let is_finite =
            block::lane(&scaled[..model.dimension()], lane).iter().all(|x| x.is_finite());
        let [first, middle, last] = tops.map(|top| top.as_slice()[lane]);
        let is_steady = (first < middle) == (middle < last);
        if is_finite && is_steady { ln(last / first) } else { f64::NAN }
    })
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
