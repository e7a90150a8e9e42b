//! The kernel of the bifurcation diagram: the long-run values of a model along one parameter.
//!
//! Every value of the parameter starts from the same state. Deterministic, continuous models run
//! a block of values at once in SIMD lanes, with the same bits as one at a time.

use serde::{Deserialize, Serialize};

use crate::dynamics::attractors::steady_trend::{is_trapped, runs_away};
use crate::dynamics::cycles::periodic_orbit::size_of;
use crate::dynamics::simd::block::{self, Block, States, WIDTH};
use crate::dynamics::stability::demography::is_linear;
use crate::model::noise::Noise;
use crate::model::number::Real;
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::model::{Model, with_model};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    pub setup: Setup,
    pub parameter: usize,
    pub from: f64,
    pub to: f64,
    /// How many evenly spaced values, both ends included.
    pub columns: usize,
    /// Steps run and dropped.
    pub transient: usize,
    /// Steps kept after those.
    pub kept: usize,
    /// The stage recorded, or else the total.
    pub stage: Option<usize>,
}

impl Sweep {
    pub fn value(&self, column: usize) -> f64 {
        let share = column as f64 / (self.columns - 1) as f64;
        (self.from + share * (self.to - self.from)).min(self.to)
    }

    /// Calls `record(values, steps)` for each kept step of the block of columns from `first`. If
    /// they all come within a relative `tolerance` of short cycles, it stops after one lap, and
    /// each value stands for several steps. A tolerance of zero runs every step.
    pub fn run_block(&self, first: usize, tolerance: f64, mut record: impl FnMut(Block, u32)) {
        if self.is_deterministic() {
            return with_model!(&self.setup.model, model => {
                self.run_lanes(model, first, tolerance, record)
            });
        }
        let mut processes: Vec<_> =
            (first..self.columns.min(first + WIDTH)).map(|column| self.process(column)).collect();
        let mut values = Block::constant(0.0);
        for _ in 0..self.kept {
            for (process, value) in processes.iter_mut().zip(values.as_mut_slice()) {
                process.advance();
                *value = self.observe(process.state());
            }
            record(values, 1);
        }
    }

    pub fn parameters_at(&self, value: f64) -> Vec<f64> {
        let mut parameters = self.setup.parameters.clone();
        parameters[self.parameter] = value;
        parameters
    }

    /// The parameters of a block of columns, from `first`.
    pub fn block_parameters(&self, first: usize) -> Vec<Block> {
        let mut parameters = block::splat(&self.setup.parameters);
        parameters[self.parameter] = Block::from_fn(|lane| self.value(first + lane));
        parameters
    }

    /// Without its noise, its rounding or the stage shown.
    pub fn skeleton(self) -> Self {
        Self { setup: self.setup.skeleton(), stage: None, ..self }
    }

    pub fn is_deterministic(&self) -> bool {
        self.setup.noise == Noise::None && !self.setup.lattice
    }

    #[inline(never)]
    fn run_lanes(
        &self,
        model: &impl Model,
        first: usize,
        tolerance: f64,
        mut record: impl FnMut(Block, u32),
    ) {
        let parameters = self.block_parameters(first);
        let mut states = block::gather(&[&self.setup.start]);
        let settled = block::settle(model, &parameters, &mut states, self.transient, tolerance);
        if settled.is_none() && !is_trapped(model, &block::lane(&parameters, WIDTH - 1)) {
            self.blank_growth(&parameters, &mut states);
        }
        let lap = settled.unwrap_or(self.kept).min(self.kept);
        let laps = self.kept / lap;
        let extra = self.kept % lap;
        let mut step = 0;
        let variables = model.variables();
        model.advance_block(&parameters, &mut states, lap, |state| {
            record(self.sum_or_stage(state, variables), (laps + usize::from(step < extra)) as u32);
            step += 1;
            true
        });
    }

    /// Growth without bound has no long-run values, however far from overflow it still is. The test
    /// is slow, so it is kept for a linear model and for a run that has grown vastly.
    #[inline(never)]
    fn blank_growth(&self, parameters: &[Block], states: &mut States) {
        const VASTLY: f64 = 1e4;
        let Setup { model, start, .. } = &self.setup;
        let size = model.dimension();
        let is_vast = |lane| size_of(&block::lane(&states[..size], lane)) > VASTLY * size_of(start);
        if (0..WIDTH).any(is_vast) || is_linear(model, &block::lane(parameters, 0)) {
            let grows = runs_away(model, parameters, states);
            for lane in (0..WIDTH).filter(|&lane| grows[lane]) {
                states[..size].iter_mut().for_each(|stage| stage.as_mut_slice()[lane] = f64::NAN);
            }
        }
    }

    /// A column's run in any form, past its transient.
    pub fn process(&self, column: usize) -> Process {
        let mut process = Process::new(&self.setup, column as u64);
        process.parameters[self.parameter] = self.value(column);
        (0..self.transient).for_each(|_| process.advance());
        process
    }

    pub fn observe<T: Real>(&self, state: &[T]) -> T {
        self.sum_or_stage(state, self.setup.model.variables())
    }

    /// Lags are no part of a total.
    #[inline(always)]
    fn sum_or_stage<T: Real>(&self, state: &[T], variables: usize) -> T {
        match self.stage {
            Some(stage) => state[stage],
            None => state[1..variables].iter().fold(state[0], |sum, &count| sum + count),
        }
    }
}
