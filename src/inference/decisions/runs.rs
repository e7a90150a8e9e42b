//! Runs of the model into the future, from one origin and under one draw.

use rand_pcg::Pcg64;

use super::draws::{Draw, Draws};
use crate::dynamics::runs::ensemble::scatter;
use crate::inference::likelihood::CountingModel;
use crate::model::MAX_STATES;
use crate::model::process::{Process, generator};

pub struct Runs {
    pub process: Process,
    start: [f64; MAX_STATES],
    /// The factor of the covariance of the logs of the start, where it is uncertain.
    spread: Option<[[f64; MAX_STATES]; MAX_STATES]>,
    counting: Option<CountingModel>,
    generator: Pcg64,
}

impl Runs {
    /// `origin` is its place among the origins. Each `stream` has its own random numbers.
    pub fn new(draws: &Draws, draw: &Draw, origin: usize, stream: u64) -> Self {
        let start = &draws.starts[origin];
        let conditions = &draw.conditions[start.conditions];
        let truth = draw.truth.get(&origin);
        let mut setup = draws.setup.clone();
        setup.parameters.clone_from(&conditions.parameters);
        conditions.sigma.iter().for_each(|sigma| setup.set_sigma(setup.noise, sigma.clone()));
        setup.start.clone_from(&start.state);
        let medians = truth.iter().flat_map(|truth| &truth.medians);
        setup.start.iter_mut().zip(medians).for_each(|(count, median)| *count = *median);
        let process = Process::new(&setup, stream);
        Self {
            start: *process.slots(),
            process,
            spread: truth.and_then(|truth| truth.spread.factor().ok()),
            counting: draw.counting,
            generator: generator(setup.seed, u64::MAX - stream),
        }
    }

    /// Puts the process back at a start.
    pub fn restart(&mut self) {
        self.process.set_state(&self.start);
        if let Some(spread) = &self.spread {
            self.process.set_state(&scatter(self.process.state(), spread, &mut self.generator));
        }
    }

    /// What a census would find of a stage.
    pub fn count(&mut self, stage: usize) -> f64 {
        let truth = self.process.state()[stage];
        self.counting.map_or(truth, |counting| counting.draw(truth, &mut self.generator))
    }
}
