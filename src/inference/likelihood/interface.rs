//! What the rest of the engine asks of a method. The defaults are those of a method that scores
//! each step by itself, from the census before.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::rc::Rc;

use nalgebra::DMatrix;
use rand_pcg::Pcg64;

use super::CountingModel;
use super::facts::MethodFacts;
use super::latent_process::{ParticleCheck, Reconstruction};
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::forecast::simulation::Simulator;
use crate::inference::notes::Note;
use crate::inference::problem::unscorable_counts::{self, LeftOut};
use crate::inference::problem::{Problem, State, Transition};
use crate::inference::search::levenberg_marquardt::{Optimum, Quadratic, minimise_to};
use crate::inference::search::multistart::best_of_starts;
use crate::inference::settings::Settings;
use crate::inference::true_numbers::Latent;
use crate::model::process::uniform;
use crate::model::{MAX_STATES, Model, Spec};

/// Each method is given the whole [`Problem`], whose transitions are in order of culture and time,
/// so a likelihood may follow a series. `values` holds the model's unknowns, and then any that the
/// likelihood adds for its noise.
pub trait Likelihood: Debug {
    fn describe(&self) -> MethodFacts;

    /// Refuses a model or counts that this method cannot score.
    fn admit(&self, problem: &Problem, dataset: &Dataset) -> Result<(), FitError>;

    /// Applies the rule for zeros, and fills in the targets.
    fn prepare(&self, transition: &mut Transition, stages: usize);

    /// The counts of each stage that have any chance under these parameters.
    fn supports(
        &self,
        problem: &Problem,
        parameters: &[f64],
        transition: &Transition,
    ) -> [Support; MAX_STATES];

    /// The bounds of each unknown of the noise. Noise with a closed form needs none.
    fn noise_bounds(&self, _problem: &Problem) -> Vec<(f64, f64)> {
        Vec::new()
    }

    /// A start for those unknowns, given the model's.
    fn noise_start(&self, _problem: &Problem, _unknowns: &[f64]) -> Vec<f64> {
        Vec::new()
    }

    /// A cheaper method with optima in about the same places, on which starts can compete.
    fn scout(&self) -> Option<Rc<dyn Likelihood>> {
        None
    }

    /// For a method that is no likelihood, the nearest one that is, by which its fit is checked.
    fn for_tests(&self) -> Option<Rc<dyn Likelihood>> {
        None
    }

    /// Refuses settings that this method cannot honour.
    fn admit_settings(&self, _settings: &Settings) -> Result<(), FitError> {
        Ok(())
    }

    /// The pairs of rows that it can join across missed censuses, beyond the single `steps`.
    fn bridges(&self, _dataset: &Dataset, _steps: &[(usize, usize)]) -> Vec<(usize, usize)> {
        Vec::new()
    }

    /// Orders the transitions as it needs them, and blanks the counts that it is not to see.
    fn arrange(&self, _transitions: &mut [Transition], _spec: &Spec, _settings: &Settings) {}

    /// Takes out the counts that it cannot score. `probes` are some values of the unknowns.
    fn drop_unscorable(&self, problem: &mut Problem, probes: &[Vec<f64>]) -> LeftOut {
        unscorable_counts::drop_step_by_step(problem, probes)
    }

    /// The best fit, and then any other peaks that are nearly as high.
    fn peaks(&self, problem: &Problem, _progress: &dyn Fn(f64)) -> Vec<Optimum> {
        vec![best_of_starts(problem)]
    }

    /// The best fit from values that are close to it, as for a resample.
    fn refit(&self, problem: &Problem, values: &[f64], tolerance: f64) -> Optimum {
        minimise_to(problem, values, &[], tolerance)
    }

    /// The true numbers of each series, where they are not the counts.
    fn true_numbers(&self, _problem: &Problem, _values: &[f64]) -> Vec<Reconstruction> {
        Vec::new()
    }

    /// How the counts scatter about those.
    fn counting(&self, _problem: &Problem, _values: &[f64]) -> Option<CountingModel> {
        None
    }

    /// What it estimates beyond the parameters and Σ. With `has_bands`, the true numbers' bands
    /// take in the error of the estimates.
    fn latent(
        &self,
        _problem: &Problem,
        _settings: &Settings,
        _peaks: &[Optimum],
        _has_bands: bool,
    ) -> Option<Latent> {
        None
    }

    /// The `schedule` with simulated counts.
    fn simulate(
        &self,
        simulator: &Simulator,
        schedule: &[Transition],
        generator: &mut Pcg64,
    ) -> Vec<Transition> {
        simulator.step_by_step(schedule, generator)
    }

    /// Another estimate of the log-likelihood, if the cost is an approximation.
    fn particle_check(&self, _problem: &Problem, _values: &[f64]) -> Option<ParticleCheck> {
        None
    }

    /// How it treated counts that are missing.
    fn notes(&self, problem: &Problem, _settings: &Settings) -> Vec<Note> {
        let spec = problem.model.spec();
        let lags = &spec.stages[spec.variables().len()..];
        let symbols = lags.iter().map(|lag| lag.symbol.clone()).collect();
        let fall_back = lags.iter().all(|lag| lag.falls_back);
        Vec::from_iter((!lags.is_empty()).then_some(Note::Lags { symbols, fall_back }))
    }

    /// How many steps from no animals to none it can use at the end of a culture, if not all.
    fn most_steps_after_extinction(&self) -> Option<usize> {
        None
    }

    /// As [`crate::inference::search::levenberg_marquardt::Objective::precision`].
    fn precision(&self, _problem: &Problem) -> f64 {
        0.0
    }

    /// Minus the log-likelihood.
    fn cost(&self, problem: &Problem, values: &[f64]) -> f64;

    /// The cost with its slopes.
    fn quadratic(&self, problem: &Problem, values: &[f64]) -> Quadratic;

    /// Shows `visit` each culture's term of [`Self::quadratic`], with the noise of the whole fit.
    fn by_culture(
        &self,
        problem: &Problem,
        values: &[f64],
        cultures: &[&[Transition]],
        visit: &mut dyn FnMut(&[Transition], Quadratic),
    ) {
        for culture in cultures {
            visit(culture, self.quadratic(&problem.term(culture), values));
        }
    }

    fn noise(&self, problem: &Problem, values: &[f64]) -> FittedNoise;

    /// Residuals that are about standard normal if the model holds.
    fn standardise(&self, noise: &FittedNoise, step: &Step) -> State;

    /// What turns the log-likelihood into that of the counts themselves.
    fn jacobian(&self, _problem: &Problem) -> f64 {
        0.0
    }

    /// A census drawn from the fitted model, one step after `step.transition.now`.
    fn draw(&self, noise: &FittedNoise, step: &Step, generator: &mut Pcg64) -> State;

    /// Transitions drawn with replacement within each group. A one-step likelihood depends on the
    /// data only through them, and their scores are uncorrelated if the model holds, so this
    /// assumes nothing about the shape or evenness of the noise.
    fn resample(&self, problem: &Problem, generator: &mut Pcg64) -> Problem {
        let mut groups = BTreeMap::<usize, Vec<usize>>::new();
        for (index, transition) in problem.transitions.iter().enumerate() {
            groups.entry(transition.group).or_default().push(index);
        }
        let mut drawn = Vec::with_capacity(problem.transitions.len());
        for members in groups.values() {
            let draw = |_| members[(uniform(generator) * members.len() as f64) as usize];
            drawn.extend(members.iter().map(draw));
        }
        drawn.sort_unstable();
        problem.with_transitions(drawn.iter().map(|&i| problem.transitions[i].clone()).collect())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Support {
    Between {
        fewest: f64,
        most: f64,
    },
    /// The method has no score for this forecast, whatever was counted.
    Unscored,
}

impl Support {
    pub const ANY: Self = Self::Between { fewest: f64::NEG_INFINITY, most: f64::INFINITY };

    pub fn allows(self, count: f64) -> bool {
        matches!(self, Self::Between { fewest, most } if (fewest..=most).contains(&count))
    }
}

#[derive(Clone, Debug, Default)]
pub struct FittedNoise {
    /// Each Σ that has data. A stage that is never observed has NaN in its row and column.
    pub sigmas: BTreeMap<usize, DMatrix<f64>>,
    /// How many quantities were estimated for it.
    pub parameter_count: usize,
    /// Each Σ that leaves the likelihood without a maximum.
    pub singular: Vec<usize>,
}

impl FittedNoise {
    /// A group that is wholly held out borrows the first.
    pub fn sigma_for(&self, step: &Step) -> Option<&DMatrix<f64>> {
        self.sigmas.get(&step.problem.sigma_of(step.transition)).or(self.sigmas.values().next())
    }

    /// NaN for a stage that was never observed.
    pub fn variance(&self, step: &Step, stage: usize) -> f64 {
        self.sigma_for(step).map_or(f64::NAN, |sigma| sigma[(stage, stage)])
    }
}

/// One transition under its treatment's parameters.
pub struct Step<'a> {
    pub problem: &'a Problem,
    pub parameters: &'a [f64],
    pub transition: &'a Transition,
}

impl Step<'_> {
    pub fn forecast(&self) -> State {
        self.problem.one_step_forecast(self.parameters, self.transition)
    }
}
