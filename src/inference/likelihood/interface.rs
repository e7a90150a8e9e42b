//! What a problem asks of the method that scores it.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::rc::Rc;

use nalgebra::DMatrix;
use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::latent_process::Follower;
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::problem::{Problem, State, Transition};
use crate::inference::search::levenberg_marquardt::Quadratic;
use crate::inference::settings::{Form, Scale, Zeros};
use crate::model::MAX_STATES;
use crate::model::noise::Noise;
use crate::model::process::uniform;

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

    /// Itself, if it follows each series through time, in place of scoring each step alone.
    fn follower(&self) -> Option<&dyn Follower> {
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

/// What a reader of a fit needs to know of its method. It travels with the result, so the page
/// loads no likelihood.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MethodFacts {
    /// "maximum likelihood on the log scale".
    pub name: String,
    /// What it takes the noise to be, for the methods section of a paper.
    pub assumption: String,
    /// Whether the cost is a true likelihood, from which intervals, tests and AIC follow.
    pub is_likelihood: bool,
    /// Its place among the forms that `auto` ranks, if it has one.
    pub form: Option<Form>,
    /// The scale of residuals and of R².
    pub scale: Scale,
    /// The rule for zeros, if the method needs one.
    pub zeros: Option<Zeros>,
    /// The simulator's noise that matches it.
    pub noise: Noise,
    /// Whether that noise runs on the lattice.
    pub lattice: bool,
    /// What the entries of Σ are, or `None` if the noise has no parameters.
    pub sigma_caption: Option<String>,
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
