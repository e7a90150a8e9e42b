//! The kernel of the bifurcation diagram: the long-run values of a model along one parameter.
//!
//! Every value of the parameter starts from the same state. Deterministic, continuous models run
//! a block of values at once in SIMD lanes, with the same bits as one at a time.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::block::{self, Block, LAP, WIDTH};
use crate::model::number::Real;
use crate::model::process::Process;
use crate::model::setup::{Noise, Setup};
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

    /// Calls `record(column, value)` for each kept step of each of `columns`.
    pub fn run(&self, columns: Range<usize>, mut record: impl FnMut(usize, f64)) {
        self.run_until_settled(columns, None, |column, value, _| record(column, value));
    }

    /// As [`Self::run`], but columns that come within a relative `tolerance` of a short cycle stop
    /// after one lap of it. `record` is also told how many steps the value stands for.
    pub fn run_until_settled(
        &self,
        columns: Range<usize>,
        tolerance: Option<f64>,
        mut record: impl FnMut(usize, f64, u32),
    ) {
        if self.is_deterministic() {
            with_model!(&self.setup.model, model => {
                self.run_blocks(model, columns, tolerance, record)
            });
        } else {
            self.run_processes(columns, |column, value| record(column, value, 1));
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

    pub fn is_deterministic(&self) -> bool {
        self.setup.noise == Noise::None && !self.setup.lattice
    }

    fn run_blocks(
        &self,
        model: &impl Model,
        columns: Range<usize>,
        tolerance: Option<f64>,
        mut record: impl FnMut(usize, f64, u32),
    ) {
        for first in columns.clone().step_by(WIDTH) {
            let (used, parameters) = (WIDTH.min(columns.end - first), self.block_parameters(first));
            let mut states = block::gather(&[&self.setup.start]);
            let settled = match tolerance {
                Some(near) => block::settle(model, &parameters, &mut states, self.transient, near),
                None => {
                    model.advance(&parameters, &mut states, self.transient, |_| {});
                    false
                }
            };
            let lap = if settled { LAP.min(self.kept) } else { self.kept };
            let mut step = 0;
            model.advance(&parameters, &mut states, lap, |state| {
                let weight = (self.kept / lap + usize::from(step < self.kept % lap)) as u32;
                step += 1;
                for (lane, &value) in self.observe(state).as_slice()[..used].iter().enumerate() {
                    record(first + lane, value, weight);
                }
            });
        }
    }

    /// A column's run in any form, past its transient.
    pub fn process(&self, column: usize) -> Process {
        let mut process = Process::new(&self.setup, column as u64);
        process.parameters[self.parameter] = self.value(column);
        (0..self.transient).for_each(|_| process.advance());
        process
    }

    fn run_processes(&self, columns: Range<usize>, mut record: impl FnMut(usize, f64)) {
        for column in columns {
            let mut process = self.process(column);
            for _ in 0..self.kept {
                process.advance();
                record(column, self.observe(process.state()));
            }
        }
    }

    #[inline(always)]
    pub fn observe<T: Real>(&self, state: &[T]) -> T {
        match self.stage {
            Some(stage) => state[stage],
            None => state[1..].iter().fold(state[0], |sum, &count| sum + count),
        }
    }
}
