//! The kernel of the bifurcation diagram: the long-run values of a model along one parameter.
//!
//! Every value of the parameter starts from the same state. Deterministic, continuous models run
//! a block of values at once in SIMD lanes, with the same bits as one at a time.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::model::number::{Lanes, Real};
use crate::model::process::Process;
use crate::model::setup::{Noise, Setup};
use crate::model::{MAX_STATES, Model, with_model};

type Block = Lanes<4>;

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
    pub fn run(&self, columns: Range<usize>, record: impl FnMut(usize, f64)) {
        if self.setup.noise == Noise::None && !self.setup.lattice {
            with_model!(&self.setup.model, model => self.run_blocks(model, columns, record));
        } else {
            self.run_processes(columns, record);
        }
    }

    fn run_blocks(
        &self,
        model: &impl Model,
        columns: Range<usize>,
        mut record: impl FnMut(usize, f64),
    ) {
        for first in columns.clone().step_by(Block::WIDTH) {
            let used = Block::WIDTH.min(columns.end - first);
            let values = Block::from_fn(|lane| self.value(first + lane));
            self.iterate(model, values, |observed| {
                for (lane, &value) in observed.as_slice()[..used].iter().enumerate() {
                    record(first + lane, value);
                }
            });
        }
    }

    /// The deterministic orbit at `value` of the swept parameter, in any number type.
    #[inline(always)]
    pub fn iterate<T: Real>(&self, model: &impl Model, value: T, mut record: impl FnMut(T)) {
        let mut parameters: Vec<T> =
            self.setup.parameters.iter().map(|&p| T::constant(p)).collect();
        parameters[self.parameter] = value;
        let mut state = [T::constant(0.0); MAX_STATES];
        for (count, &start) in state.iter_mut().zip(&self.setup.start) {
            *count = T::constant(start);
        }
        for step in 0..self.transient + self.kept {
            let now = state;
            model.step(&parameters, &now, &mut state);
            if step >= self.transient {
                record(self.observe(&state[..model.dimension()]));
            }
        }
    }

    fn run_processes(&self, columns: Range<usize>, mut record: impl FnMut(usize, f64)) {
        for column in columns {
            let mut process = Process::new(&self.setup, column as u64);
            process.parameters[self.parameter] = self.value(column);
            for step in 0..self.transient + self.kept {
                process.advance();
                if step >= self.transient {
                    record(column, self.observe(process.state()));
                }
            }
        }
    }

    #[inline(always)]
    fn observe<T: Real>(&self, state: &[T]) -> T {
        // Fixed indices, where `state[stage]` would force the state out of registers.
        let mut sum = T::constant(0.0);
        for (i, &count) in state.iter().enumerate() {
            if self.stage.is_none_or(|stage| stage == i) {
                sum = sum + count;
            }
        }
        sum
    }
}
