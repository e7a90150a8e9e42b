//! A run, with its skeleton, its replicates and its map.

use serde::{Deserialize, Serialize};

use crate::data::export;
use crate::dynamics::runs::ensemble::{Ensemble, Replicates};
use crate::dynamics::runs::orbit::{Orbit, graph};
use crate::jobs::Job;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::setup::Setup;

/// Replicates × steps is kept under this by running fewer replicates.
const MOST_ENSEMBLE_STEPS: usize = 10_000_000;
/// Replicates × steps that can be run between two moves of a slider.
const QUICK_STEPS: usize = 40_000;
/// Replicates × steps in one job: a few frames' worth.
const STRETCH: usize = 100_000;
const CURVE_POINTS: usize = 400;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulate {
    pub setup: Setup,
    pub steps: usize,
    /// Only so many steps are returned, from the end.
    pub window: usize,
    pub replicates: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    /// With noise, the first replicate.
    pub run: Orbit,
    pub skeleton: Option<Orbit>,
    pub ensemble: Option<Ensemble>,
    /// For a model of one variable, points (N, N′) of its map.
    pub curve: Vec<(f64, f64)>,
}

impl Simulation {
    /// As far as it had come at `step`.
    pub fn until(&self, step: usize) -> Self {
        let mut cut = self.clone();
        let kept = (step + 1).saturating_sub(self.run.first_step).max(1);
        let orbits = cut.skeleton.iter_mut().chain([&mut cut.run]);
        let bands =
            cut.ensemble.iter_mut().flat_map(|ensemble| ensemble.bands.iter_mut().flatten());
        orbits
            .flat_map(|orbit| &mut orbit.stages)
            .chain(bands)
            .for_each(|counts| counts.truncate(kept));
        cut
    }
}

impl Simulate {
    /// Every step of one run.
    pub fn whole(setup: &Setup, steps: usize) -> Self {
        Self { setup: setup.clone(), steps, window: steps, replicates: 1 }
    }

    /// Points of the skeleton's attractor.
    pub fn attractor(setup: &Setup) -> Self {
        Self { window: 800, ..Self::whole(&setup.skeleton(), 2_000) }
    }

    /// Itself if it is quick, and otherwise the first steps of its first replicate.
    pub fn sketch(self) -> Self {
        let runs = if self.setup.noise == Noise::None { 1 } else { self.replicates };
        if runs.saturating_mul(self.steps) <= QUICK_STEPS {
            return self;
        }
        Self { steps: self.steps.min(QUICK_STEPS), replicates: 1, ..self }
    }

    /// The replicates whose bands go with `run`, if there are any.
    pub fn replicates_of(&self, run: &Orbit) -> Option<Replicates> {
        let count = self.replicates.min(MOST_ENSEMBLE_STEPS / self.steps.max(1));
        (self.setup.noise != Noise::None && count > 1)
            .then(|| Replicates::new(&self.setup, count, run.first_step, self.last_step(run)))
    }

    fn last_step(&self, run: &Orbit) -> usize {
        (run.first_step + self.window).min(self.steps)
    }
}

impl Job for Simulate {
    type Output = Simulation;

    fn run(self) -> Simulation {
        let Self { setup, steps, window, .. } = &self;
        let mut run = Orbit::run(setup, 0, steps.saturating_sub(*window), *steps);
        if let Some(end) = run.diverged_at.filter(|_| run.first_step > 0) {
            run = Orbit::run(setup, 0, end.saturating_sub(*window), end);
        }
        let (first, last) = (run.first_step, self.last_step(&run));
        let noisy = setup.noise != Noise::None;
        Simulation {
            skeleton: noisy.then(|| Orbit::run(&setup.without_noise(), 0, first, last)),
            ensemble: self.replicates_of(&run).map(Replicates::finish),
            curve: if run.stages.len() == 1 { curve(setup, &run.stages[0]) } else { Vec::new() },
            run,
        }
    }
}

/// The next stretch of the bands. A long job would keep its core for seconds after it is cancelled.
impl Job for Replicates {
    type Output = (Ensemble, Option<Self>);

    fn run(self) -> Self::Output {
        self.advance(STRETCH)
    }
}

/// Over the counts visited and a little beyond.
fn curve(setup: &Setup, visited: &[f64]) -> Vec<(f64, f64)> {
    let low = 1.1 * visited.iter().copied().fold(0.0, f64::min);
    let high = 1.1 * visited.iter().copied().fold(0.0, f64::max);
    let high = if high > low { high } else { 1.0 };
    graph(&setup.model, &setup.parameters, (low, high), CURVE_POINTS)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunAsCsv(pub Simulate);

impl Job for RunAsCsv {
    type Output = String;

    fn run(self) -> String {
        let Simulate { setup, steps, .. } = self.0;
        let stages = setup.model.spec().stages.iter().map(|stage| stage.symbol.clone());
        let header = ["step".to_owned()].into_iter().chain(stages).collect();
        let orbit = Orbit::run(&setup, 0, 0, steps);
        let row = |(step, state): (usize, Vec<f64>)| {
            [step as f64].into_iter().chain(state).map(crate::text::exact).collect()
        };
        export::csv(std::iter::once(header).chain(orbit.states().enumerate().map(row)))
    }
}
