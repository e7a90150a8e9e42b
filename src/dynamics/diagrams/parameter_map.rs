//! The kernel of the parameter map: the attractor and the exponent in each cell of a grid.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::EMPTY;
use crate::dynamics::attractors::steady_trend::{dies_away, is_trapped, runs_away};
use crate::dynamics::persistence::outcome::{Outcome, other_survivors};
use crate::dynamics::persistence::survivors::survival;
use crate::dynamics::simd::block::{self, Block, States, WIDTH};
use crate::model::number::Real;
use crate::model::process::has_diverged;
use crate::model::setup::Setup;
use crate::model::{Model, with_model};

pub const LONGEST_PERIOD: usize = 32;
/// An exponent within this of zero cannot be told from it in a run this short.
const NEUTRAL: f64 = 0.006;
/// A cell stops early once its orbit is within this share of its limit.
const SETTLED: f64 = 1e-5;
/// Points this close, as a share of their size, are the same point of a cycle.
const REPEATS: f64 = 5e-4;
/// The same at the origin, which has no size.
const ROUND_OFF: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CellOutcome {
    Extinct,
    Period(usize),
    LongCycle,
    Loop,
    Chaos,
    Diverged,
    Undetermined,
    Species(Outcome),
}

/// The outcome and the exponent of each cell of a block.
type Lanes = [(CellOutcome, f64); WIDTH];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ParameterGrid {
    pub setup: Setup,
    /// Across, and up.
    pub parameters: [usize; 2],
    pub spans: [(f64, f64); 2],
    /// Cells along each side.
    pub size: usize,
    /// Half are dropped, and half measured. Cells that settle on a short cycle need fewer.
    pub steps: usize,
}

impl ParameterGrid {
    /// The value at a share of the way along an axis.
    pub fn value(&self, axis: usize, share: f64) -> f64 {
        self.spans[axis].0 + share * (self.spans[axis].1 - self.spans[axis].0)
    }

    pub fn parameters_at(&self, shares: [f64; 2]) -> Vec<f64> {
        let mut parameters = self.setup.parameters.clone();
        (0..2).for_each(|axis| parameters[self.parameters[axis]] = self.value(axis, shares[axis]));
        parameters
    }

    /// The regime and the exponent at the centre of each cell of `rows`, counted from the top.
    /// `by_species`, a cell says who persists instead, unless all of several species do.
    pub fn cells(&self, rows: Range<usize>, by_species: bool) -> Vec<(CellOutcome, f64)> {
        let cells = rows.start * self.size..rows.end * self.size;
        let mut found = Vec::with_capacity(cells.len() + WIDTH);
        for first in cells.clone().step_by(WIDTH) {
            let parameters = self.block_parameters(first);
            let mut states = block::gather(&[&self.setup.start]);
            let mut lanes = with_model!(&self.setup.model, model => {
                self.block(model, &parameters, &mut states)
            });
            if by_species && !self.setup.model.species().is_empty() {
                self.name_survivors(&parameters, &states, &mut lanes);
            }
            found.extend(lanes);
        }
        found.truncate(cells.len());
        found
    }

    fn name_survivors(&self, parameters: &[Block], states: &States, lanes: &mut Lanes) {
        let Setup { model, start, .. } = &self.setup;
        let left = survival(model, parameters, states).map(|lane| lane.survivors);
        let others = other_survivors(model, parameters, start, left, self.steps / 4);
        for (((outcome, _), left), other) in lanes.iter_mut().zip(left).zip(others) {
            *outcome = match left.count() {
                _ if *outcome == CellOutcome::Diverged => continue,
                _ if other.is_some() => CellOutcome::Species(Outcome::StartDecides),
                0 => CellOutcome::Extinct,
                count if count == model.species().len() => continue,
                _ => CellOutcome::Species(Outcome::Survivors(left)),
            };
        }
    }

    fn block_parameters(&self, first: usize) -> Vec<Block> {
        let share = |index: usize| (index as f64 + 0.5) / self.size as f64;
        let mut parameters = block::splat(&self.setup.parameters);
        parameters[self.parameters[0]] =
            Block::from_fn(|lane| self.value(0, share((first + lane) % self.size)));
        parameters[self.parameters[1]] =
            Block::from_fn(|lane| self.value(1, 1.0 - share((first + lane) / self.size)));
        parameters
    }

    fn block(&self, model: &impl Model, parameters: &[Block], states: &mut States) -> Lanes {
        let half = self.steps / 2;
        let settled = block::settle(model, parameters, states, half, SETTLED);
        let measured = if settled.is_some() { half.min(2 * block::LAP) } else { half };
        let exponents = block::exponents(model, parameters, states, measured);
        let (periods, drifting, sizes) = periods(model, parameters, states);
        let is_open = |lane: usize| !is_trapped(model, &block::lane(parameters, lane));
        let may_drift = settled.is_none() && (is_open(0) || is_open(WIDTH - 1));
        let [grows, declines] = match may_drift {
            true => [runs_away, dies_away].map(|test| test(model, parameters, states)),
            false => [[false; WIDTH]; 2],
        };
        std::array::from_fn(|lane| {
            let exponent = exponents[lane];
            let r0 = model.reproductive_number(&block::lane(parameters, lane));
            let is_tiny = model.counts_animals() && sizes.as_slice()[lane] < EMPTY;
            let regime = match periods[lane] {
                _ if has_diverged(&[sizes.as_slice()[lane]]) => CellOutcome::Diverged,
                _ if grows[lane] => CellOutcome::Diverged,
                _ if declines[lane] && !model.counts_animals() => CellOutcome::Period(1),
                _ if declines[lane] || r0.is_some_and(|r0| r0 <= 1.0) => CellOutcome::Extinct,
                // A population that can replace itself is recovering from a crash.
                _ if is_tiny && r0.is_some() && sizes.as_slice()[lane] > 0.0 => {
                    CellOutcome::Undetermined
                }
                _ if is_tiny => CellOutcome::Extinct,
                None if exponent == f64::INFINITY => CellOutcome::Undetermined,
                // The exponent is then that of a long climb, not of chaos.
                _ if exponent > NEUTRAL && drifting[lane] => CellOutcome::Undetermined,
                _ if exponent > NEUTRAL => CellOutcome::Chaos,
                Some(period) => CellOutcome::Period(period),
                None if exponent < -NEUTRAL => CellOutcome::LongCycle,
                None if model.dimension() > 1 && !exponent.is_nan() => CellOutcome::Loop,
                None => CellOutcome::Undetermined,
            };
            (regime, exponent)
        })
    }
}

/// The least lag at which each lane repeats itself; whether it only rests or moves
/// steadily away; and the size of its orbit.
fn periods(
    model: &impl Model,
    parameters: &[Block],
    states: &mut States,
) -> ([Option<usize>; WIDTH], [bool; WIDTH], Block) {
    let size = model.dimension();
    let zero = Block::constant(0.0);
    let mut orbit = Vec::with_capacity(size * (2 * LONGEST_PERIOD + 1));
    orbit.extend_from_slice(&states[..size]);
    model.advance(parameters, states, 2 * LONGEST_PERIOD, |now| orbit.extend_from_slice(now));
    let total = orbit[size..].iter().fold(zero, |sum, count| sum + count.abs());
    let sizes = total / Block::constant(2.0 * LONGEST_PERIOD as f64);
    let gap = |lane: usize, step: usize, lag: usize| -> f64 {
        let count = |step: usize, stage: usize| orbit[step * size + stage].as_slice()[lane];
        (0..size).map(|stage| (count(step + lag, stage) - count(step, stage)).abs()).sum()
    };
    // At every phase, because points that are far apart elsewhere all but meet in a crash.
    let period = |lane: usize| {
        let tolerance = REPEATS * sizes.as_slice()[lane] + ROUND_OFF;
        (1..=LONGEST_PERIOD).find(|&lag| (0..=lag).all(|step| gap(lane, step, lag) <= tolerance))
    };
    let periods: [_; WIDTH] = std::array::from_fn(period);
    let drifts = |lane: usize| {
        periods[lane] == Some(1)
            || (1..=2 * LONGEST_PERIOD).map(|lag| gap(lane, 0, lag)).is_sorted()
    };
    (periods, std::array::from_fn(drifts), sizes)
}
