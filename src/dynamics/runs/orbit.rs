//! A run of a model, step by step, and the graph of a map of one variable.

use serde::{Deserialize, Serialize};

use crate::model::process::{Process, has_diverged};
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Orbit {
    /// The step of the first state kept.
    pub first_step: usize,
    /// The counts of each stage, a step at a time.
    pub stages: Vec<Vec<f64>>,
    /// The step at which the run left the range of numbers. It ends just before.
    pub diverged_at: Option<usize>,
}

impl Orbit {
    /// Runs `steps` steps and keeps the states from `first_step` on. The start is step 0.
    pub fn run(setup: &Setup, replicate: u64, first_step: usize, steps: usize) -> Self {
        let mut process = Process::new(setup, replicate);
        let stages = vec![Vec::new(); setup.model.dimension()];
        let mut orbit = Self { first_step, stages, diverged_at: None };
        for step in 0..=steps {
            if has_diverged(process.state()) {
                orbit.diverged_at = Some(step);
                break;
            }
            if step >= first_step {
                for (stage, &count) in orbit.stages.iter_mut().zip(process.state()) {
                    stage.push(count);
                }
            }
            process.advance();
        }
        orbit
    }

    pub fn len(&self) -> usize {
        self.stages[0].len()
    }

    pub fn states(&self) -> impl Iterator<Item = Vec<f64>> {
        (0..self.len()).map(|i| self.stages.iter().map(|stage| stage[i]).collect())
    }
}

/// States of a run after its first thousand.
pub fn settled(setup: &Setup, count: usize) -> Vec<Vec<f64>> {
    let mut run = Process::new(setup, 0);
    (0..1_000).for_each(|_| run.advance());
    run.record(count)
}

/// Points (N, the next N) of a model of one variable, at the ends of so many equal intervals.
pub fn graph(
    model: &impl Model,
    parameters: &[f64],
    (low, high): (f64, f64),
    intervals: usize,
) -> Vec<(f64, f64)> {
    let point = |index: usize| {
        let [mut now, mut next] = [[0.0; MAX_STATES]; 2];
        now[0] = low + (high - low) * index as f64 / intervals as f64;
        model.step(parameters, &now, &mut next);
        (now[0], next[0])
    };
    (0..=intervals).map(point).collect()
}
