//! Draws of the parameters and the noise that carry the error of the estimates.
//!
//! Each is a refit to steps simulated from the real censuses, with noise whose variance is drawn
//! too. Unlike normal draws from the Hessian, they do not depend on how the equations are written.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, DVector};
use rand_distr::{ChiSquared, Distribution};
use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::error::DecisionError;
use super::origin::Origin;
use super::sources::{Estimates, Role, Source};
use crate::data::dataset::Dataset;
use crate::inference::analysis::FitModel;
use crate::inference::behaviour::candidates::{MOST_STEPS, TOLERANCE};
use crate::inference::forecast::from_census::ready_to_run;
use crate::inference::forecast::simulation::{self, Simulator};
use crate::inference::inputs::adjacent_censuses::AdjacentCensuses;
use crate::inference::likelihood::{CountingModel, FittedNoise};
use crate::inference::problem::Problem;
use crate::inference::problem::design::design;
use crate::inference::search::guesses::Guesser;
use crate::inference::search::levenberg_marquardt::{Optimum, Stop, minimise_within};
use crate::inference::uncertainty::metropolis::Posterior;
use crate::model::Model;
use crate::model::covariance::Covariance;
use crate::model::process::generator;
use crate::model::setup::Setup;

const REFIT_TOLERANCE: f64 = 1e-6;
/// Keeps these random numbers apart from those of the runs.
const STREAM: u64 = 1 << 40;

/// Those of one [`Source`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draws {
    pub role: Role,
    /// The model, its form of noise, and the seed.
    pub setup: Setup,
    /// One for each origin.
    pub starts: Vec<Start>,
    pub sample: Vec<Draw>,
    pub failed: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start {
    pub state: Vec<f64>,
    /// An index into [`Draw::conditions`].
    pub conditions: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draw {
    pub number: u64,
    pub conditions: Vec<Conditions>,
    /// Where the counts have error, its form, and the true numbers at the origins by their places.
    pub counting: Option<CountingModel>,
    pub truth: BTreeMap<usize, Truth>,
}

/// Those of a culture's last step, which are taken to last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conditions {
    pub parameters: Vec<f64>,
    pub sigma: Option<Covariance>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Truth {
    pub medians: Vec<f64>,
    /// Of their logs.
    pub spread: Covariance,
}

/// A treatment of the problem, and the key of its Σ.
type Setting = (usize, usize);

impl Source {
    pub fn draw(&self) -> Draws {
        let FitModel { dataset, model, settings } = &self.request;
        let tried = self.numbers.clone().count();
        let setup = Setup { seed: self.seed, ..Setup::new(model) };
        let (starts, sample) = Default::default();
        let mut draws = Draws { role: self.role, setup, starts, sample, failed: tried };
        if let Ok(design) = design(dataset, model, settings) {
            let problem = &design.problem;
            let method = problem.likelihood.describe();
            draws.setup.noise = method.noise;
            draws.setup.lattice = method.lattice;
            let (starts, settings) = starts_of(problem, dataset, &self.origins);
            draws.starts = starts;
            draws.sample = self.sample(problem, &settings);
            draws.failed = tried - draws.sample.len();
        }
        draws
    }

    fn sample(&self, problem: &Problem, settings: &[Setting]) -> Vec<Draw> {
        let peaks = match &self.estimates {
            Estimates::Peaks(peaks) => peaks.clone(),
            Estimates::Near(known) => vec![search_near(problem, known)],
        };
        let best = &peaks[0].values;
        let at = |problem: &Problem, number, values: &[f64]| Draw {
            number,
            conditions: conditions(problem, values, &problem.noise(values), settings),
            counting: problem.likelihood.counting(problem, values),
            truth: truth(problem, values, &self.origins),
        };
        let numbers = self.numbers.clone();
        match self.role {
            _ if peaks[0].stop == Stop::Infeasible => Vec::new(),
            Role::Estimate => vec![at(problem, numbers.start, best)],
            _ if problem.likelihood.describe().traits.takes_counts_as_exact => numbers
                .filter_map(|number| self.refitted(problem, best, settings, number))
                .collect(),
            _ => {
                let mut generator = generator(self.seed, STREAM + numbers.start);
                let Posterior { problem, sample } =
                    Posterior::new(problem, &peaks, numbers.clone().count(), &mut generator);
                numbers.zip(sample).map(|(number, values)| at(&problem, number, &values)).collect()
            }
        }
    }

    fn refitted(
        &self,
        problem: &Problem,
        estimate: &[f64],
        settings: &[Setting],
        number: u64,
    ) -> Option<Draw> {
        let mut generator = generator(self.seed, STREAM + number);
        let mut simulator = Simulator::new(problem, estimate, simulation::Origin::RealCensus);
        redraw(&mut simulator.noise, problem, &mut generator)?;
        let experiment = simulator.experiment(&mut generator);
        let refit = match self.is_candidate {
            true => minimise_within(&experiment, estimate, &[], TOLERANCE, MOST_STEPS),
            false => experiment.likelihood.refit(&experiment, estimate, REFIT_TOLERANCE),
        };
        let is_usable =
            refit.stop == Stop::Converged || (self.is_candidate && refit.stop != Stop::Infeasible);
        is_usable.then(|| Draw {
            number,
            conditions: conditions(&experiment, &refit.values, &simulator.noise, settings),
            counting: None,
            truth: BTreeMap::new(),
        })
    }
}

fn search_near(problem: &Problem, known: &[(String, f64)]) -> Optimum {
    let guessed = problem.unknowns.iter().zip(Guesser::new(problem).guess(0));
    let start = guessed.map(|(unknown, guess)| {
        known.iter().find(|(name, _)| *name == unknown.name).map_or(guess, |&(_, value)| value)
    });
    let start = problem.with_noise_start(&start.collect::<Vec<_>>());
    match problem.likelihood.describe().traits.takes_counts_as_exact {
        true => minimise_within(problem, &start, &[], TOLERANCE, MOST_STEPS),
        // A chain finds its own way, and does so sooner from between the edges than from one.
        false => minimise_within(problem, &start, &[], f64::INFINITY, 1),
    }
}

/// A start at each origin, and the distinct settings that they refer to.
fn starts_of(
    problem: &Problem,
    dataset: &Dataset,
    origins: &[Origin],
) -> (Vec<Start>, Vec<Setting>) {
    let steps = problem.held_out.iter().chain(&problem.transitions);
    let last_steps: BTreeMap<_, _> = steps.map(|step| (step.culture, step)).collect();
    let adjacent = AdjacentCensuses::new(dataset);
    let spec = problem.model.spec();
    let mut settings = Vec::new();
    let start = |origin: &Origin| {
        let last = last_steps.get(&origin.culture).copied().unwrap_or(&problem.transitions[0]);
        let setting = (problem.reported_treatment(last), problem.sigma_of(last));
        let conditions = settings.iter().position(|known| *known == setting).unwrap_or_else(|| {
            settings.push(setting);
            settings.len() - 1
        });
        let mut state: Vec<f64> = Vec::new();
        for (stage, of_model) in spec.stages.iter().enumerate() {
            // An earlier count that is missing is taken to be the same as the later one.
            let otherwise = of_model.lag_of.map_or_else(|| origin.counts[stage], |i| state[i]);
            state.push(adjacent.count(spec, origin.row, stage).unwrap_or(otherwise));
        }
        let zeros = problem.likelihood.describe().zeros;
        Start { state: ready_to_run(state, &problem.model, zeros, dataset, origin.row), conditions }
    };
    (origins.iter().map(start).collect(), settings)
}

fn conditions(
    problem: &Problem,
    values: &[f64],
    noise: &FittedNoise,
    settings: &[Setting],
) -> Vec<Conditions> {
    let size = problem.model.variables();
    let covariance = |sigma: &DMatrix<f64>| {
        let upper = (0..size).flat_map(|i| (i..size).map(move |j| sigma[(i, j)]));
        Covariance::new(size, upper.map(|x| if x.is_nan() { 0.0 } else { x }).collect()).ok()
    };
    let of = |&(treatment, sigma): &Setting| Conditions {
        parameters: problem.parameters(treatment, values),
        sigma: noise.sigmas.get(&sigma).or(noise.sigmas.values().next()).and_then(covariance),
    };
    settings.iter().map(of).collect()
}

fn truth(problem: &Problem, values: &[f64], origins: &[Origin]) -> BTreeMap<usize, Truth> {
    let all = problem.likelihood.true_numbers(problem, values).into_iter();
    let at_origin = all.filter_map(|series| {
        let place = origins.binary_search_by_key(&series.culture, |origin| origin.culture).ok()?;
        let row = origins[place].row;
        let moment = series.moments.iter().find(|moment| moment.row == row)?;
        Some((place, Truth { medians: moment.medians(), spread: series.spread }))
    });
    at_origin.collect()
}

/// Multiplies the variance of a stage with n counts by n / χ²(ν), and keeps the correlations. Each
/// stage gives up its share of the degrees of freedom. `None` if there are none left.
fn redraw(noise: &mut FittedNoise, problem: &Problem, generator: &mut Pcg64) -> Option<()> {
    let share_left = 1.0 - problem.unknowns.len() as f64 / problem.observations() as f64;
    for (&group, sigma) in &mut noise.sigmas {
        let mut counts = DVector::<f64>::zeros(sigma.nrows());
        let steps = problem.transitions.iter().filter(|step| problem.sigma_of(step) == group);
        steps.flat_map(|step| step.stages()).for_each(|stage| counts[stage] += 1.0);
        let mut factor = |&count: &f64| match count {
            0.0 => Some(1.0),
            _ => Some((count / ChiSquared::new(count * share_left).ok()?.sample(generator)).sqrt()),
        };
        let factors = DVector::from_vec(counts.iter().map(&mut factor).collect::<Option<_>>()?);
        sigma.component_mul_assign(&(&factors * factors.transpose()));
    }
    Some(())
}

/// How many draws were to carry the error of the estimates, and how many of those failed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    pub tried: usize,
    pub failed: usize,
}

impl Tally {
    pub fn of(all: &[Draws]) -> Result<Self, DecisionError> {
        let sample = || all.iter().filter(|draws| draws.role == Role::Sample);
        let failed = sample().map(|draws| draws.failed).sum();
        let tried = failed + sample().map(|draws| draws.sample.len()).sum::<usize>();
        match 2 * failed > tried {
            true => Err(DecisionError::NoDraws { failed, tried }),
            false => Ok(Self { tried, failed }),
        }
    }
}
