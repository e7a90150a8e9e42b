//! A state-space likelihood: the logs of the true numbers follow the model with normal noise, and
//! each count scatters about the truth. `docs/counting-error.md` gives the methods.

pub mod derivatives;
mod grid;
mod kalman;
mod laplace;
pub mod observation;
mod particles;
mod reconstruct;
mod series;
mod simulate;

use std::collections::BTreeSet;

use nalgebra::{DMatrix, DVector};
use rand_pcg::Pcg64;

use super::latent_process::{Follower, ParticleCheck, Reconstruction, Variance};
use super::{FittedNoise, Likelihood, MethodFacts, Step, Support, refuse_negatives};
use crate::data::dataset::{Dataset, Shape};
use crate::inference::counting_error::{CountingError, FirstState};
use crate::inference::error::FitError;
use crate::inference::problem::{Problem, State, Transition};
use crate::inference::search::levenberg_marquardt::Quadratic;
use crate::inference::settings::{Scale, Settings, Zeros};
use crate::inference::testing::statistics::mean;
use crate::model::noise::Noise;
use crate::model::number::ln;
use crate::model::process::standard_normal;
use crate::model::{MAX_STATES, Model, Spec};
use crate::text::{exact, grouped};
use observation::Counter;
use series::{Guess, Rules, Series};

/// Steps in all, for one variable and for several. A fit's time is in proportion to them.
const MOST_STEPS: [usize; 2] = [5_000, 2_000];
const GREATEST_VARIANCE: f64 = 100.0;
/// The least process noise of one variable, as a share of the scatter about its curve. The grid
/// needs more nodes the smaller it is.
const LEAST_SHARE: f64 = 0.04;
/// The least process noise of several, below which the path is slow to find.
const LEAST_SD: f64 = 1e-3;
/// The scatter that a stage starts with if no one-step forecast of it can be compared.
const USUAL_VARIANCE: f64 = 0.1;

#[derive(Debug)]
pub struct StateSpace {
    error: CountingError,
    /// Lognormal errors only.
    tau: Option<f64>,
    zeros: Zeros,
    rules: Rules,
}

impl StateSpace {
    pub fn new(settings: &Settings, spec: &Spec) -> Self {
        let own = &settings.counting;
        let hidden = std::array::from_fn(|stage| {
            spec.stages.get(stage).is_some_and(|stage| own.hidden.contains(&stage.symbol))
        });
        let size = spec.variables().len();
        let is_total = size > 1 && !hidden[..size].contains(&false);
        let rules = Rules { first_state: own.first_state, hidden, is_total };
        Self { error: own.error, tau: own.tau, zeros: settings.zeros, rules }
    }

    fn estimates_tau(&self) -> bool {
        self.error == CountingError::Lognormal && self.tau.is_none()
    }

    /// The groups that have noise of their own. They stay the same in a resample.
    fn sigmas(problem: &Problem) -> Vec<usize> {
        let all = problem.schedule.iter().map(|own| problem.sigma_of(own));
        all.collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn series(&self, problem: &Problem, transitions: &[Transition]) -> Vec<Series> {
        Series::all(problem, transitions, &Self::sigmas(problem), self.rules)
    }

    fn guess<'a>(&self, problem: &'a Problem, values: &[f64]) -> Guess<'a> {
        let (size, mut noise) = (problem.model.variables(), &values[problem.unknowns.len()..]);
        let counter = match (self.error, self.tau) {
            (CountingError::Poisson, _) => Counter::Poisson,
            (_, Some(tau)) => Counter::Lognormal(tau * tau),
            _ => Counter::Lognormal(noise.split_off_last().copied().unwrap_or(0.0)),
        };
        // A lag has no noise of its own, but the filters need a trace of it.
        let rest = |i: usize| if i < problem.model.dimension() { LEAST_SD * LEAST_SD } else { 0.0 };
        let padded = |own: &[f64]| std::array::from_fn(|i| own.get(i).copied().unwrap_or(rest(i)));
        let variances = noise.chunks(size).map(padded).collect();
        Guess {
            model: &problem.model,
            parameters: problem.all_parameters(values),
            variances,
            counter,
        }
    }

    /// The scatter about the curve is judged without a model, from steps that start close together.
    fn least_variance(problem: &Problem) -> f64 {
        if problem.model.dimension() > 1 {
            return LEAST_SD * LEAST_SD;
        }
        let steps = problem.schedule.iter().map(|own| (own.now[0], own.next[0]));
        let mut steps: Vec<_> = steps.filter(|&(now, next)| now > 0.0 && next > 0.0).collect();
        steps.sort_by(|(one, _), (other, _)| one.total_cmp(other));
        let gaps = steps.windows(2).map(|pair| ln(pair[1].1 / pair[0].1).powi(2) / 2.0);
        let variance = LEAST_SHARE * LEAST_SHARE * mean(&gaps.collect::<Vec<_>>());
        if variance > 0.0 { variance } else { LEAST_SD * LEAST_SD }
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, FitError> {
    Err(FitError::StateSpace(reason.into()))
}

impl Likelihood for StateSpace {
    fn describe(&self) -> MethodFacts {
        let error = match (self.error, self.tau) {
            (CountingError::Poisson, _) => "Poisson counting error".into(),
            (_, Some(tau)) => format!("lognormal counting error of τ = {}", exact(tau)),
            _ => "lognormal counting error".into(),
        };
        let first = match self.rules.first_state {
            FirstState::Conditional => "The likelihood is conditional on each first census",
            FirstState::Known => "The first census of each culture was taken as exact",
            FirstState::Stationary => "Each first state was drawn from the stationary distribution",
        };
        MethodFacts {
            name: format!("a state-space likelihood with {error}"),
            assumption: format!(
                "The logs of the true numbers had independent normal noise. They were integrated \
                 out on a grid for one variable, or else by Laplace’s approximation. {first}."
            ),
            is_likelihood: true,
            form: None,
            scale: if self.error == CountingError::Poisson { Scale::Sqrt } else { Scale::Log },
            zeros: (self.error == CountingError::Lognormal).then_some(self.zeros),
            noise: Noise::Log,
            lattice: false,
            sigma_caption: Some(
                "Of the logs of the true numbers, without the counting error.".into(),
            ),
        }
    }

    fn admit(&self, problem: &Problem, dataset: &Dataset) -> Result<(), FitError> {
        refuse_negatives(dataset)?;
        let (model, all) = (&problem.model, &problem.transitions);
        let (size, steps) = (model.dimension(), all.iter().map(|own| own.steps).sum::<usize>());
        let most = MOST_STEPS[usize::from(size > 1)];
        let is_fraction = |count: &&f64| count.fract() > 0.0;
        let fraction =
            all.iter().find_map(|own| Some((own, own.next[..size].iter().find(is_fraction)?)));
        match fraction.filter(|_| self.error == CountingError::Poisson) {
            _ if dataset.shape == Shape::Pairs => refuse(
                "needs series through time, to tell that error from real change. These are pairs",
            ),
            _ if steps > most => refuse(format!(
                "takes at most {} steps for this model, and these are {}. Choose fewer cultures \
                 or times",
                grouped(most),
                grouped(steps)
            )),
            _ if model.variables() == 1 && self.rules.hidden[0] => {
                refuse("cannot hide the only variable")
            }
            _ if self.rules.is_total && size > model.variables() => {
                refuse("cannot take a total for a model with lags")
            }
            _ if self.rules.first_state == FirstState::Stationary
                && !series::is_linear_in_logs(model) =>
            {
                refuse(
                    "can start from the long run only if the model is of one variable and a \
                     straight line in logs, as Gompertz is. Choose another first census",
                )
            }
            Some((own, count)) => refuse(format!(
                "needs whole numbers for Poisson error, but {} has {count}. Lognormal error takes \
                 any",
                dataset.place(own.rows.to)
            )),
            None => Ok(()),
        }
    }

    fn prepare(&self, transition: &mut Transition, stages: usize) {
        let counts = transition.now[..stages].iter_mut().chain(&mut transition.next[..stages]);
        let zeros = counts.filter(|count| **count == 0.0 && self.error == CountingError::Lognormal);
        zeros.for_each(|count| *count = self.zeros.replacement().unwrap_or(f64::NAN));
    }

    fn supports(&self, _: &Problem, _: &[f64], _: &Transition) -> [Support; MAX_STATES] {
        [Support::ANY; MAX_STATES]
    }

    fn noise_bounds(&self, problem: &Problem) -> Vec<(f64, f64)> {
        let least = Self::least_variance(problem);
        let low = |own| if own == Variance::Counting { 0.0 } else { least };
        self.variances(problem).into_iter().map(|own| (low(own), GREATEST_VARIANCE)).collect()
    }

    fn noise_start(&self, problem: &Problem, unknowns: &[f64]) -> Vec<f64> {
        self.noise_split(problem, unknowns, 0.5)
    }

    fn follower(&self) -> Option<&dyn Follower> {
        Some(self)
    }

    fn precision(&self, problem: &Problem) -> f64 {
        derivatives::precision(problem)
    }

    fn cost(&self, problem: &Problem, values: &[f64]) -> f64 {
        let (guess, all) =
            (self.guess(problem, values), self.series(problem, &problem.transitions));
        all.iter()
            .map(|series| {
                derivatives::score(series, &guess, None).map_or(f64::INFINITY, |own| own.cost)
            })
            .sum()
    }

    fn quadratic(&self, problem: &Problem, values: &[f64]) -> Quadratic {
        let all = self.series(problem, &problem.transitions);
        derivatives::quadratic(problem, &all, values, |values| self.guess(problem, values))
    }

    fn noise(&self, problem: &Problem, values: &[f64]) -> FittedNoise {
        let (size, variances) = (problem.model.variables(), self.guess(problem, values).variances);
        let matrix = |own: &State| DMatrix::from_diagonal(&DVector::from_row_slice(&own[..size]));
        FittedNoise {
            sigmas: Self::sigmas(problem).into_iter().zip(variances.iter().map(matrix)).collect(),
            parameter_count: values.len() - problem.unknowns.len(),
            singular: Vec::new(),
        }
    }

    /// A count's forecast depends on all before it, so its residual comes with the reconstruction.
    fn standardise(&self, _: &FittedNoise, _: &Step) -> State {
        [f64::NAN; MAX_STATES]
    }

    fn jacobian(&self, problem: &Problem) -> f64 {
        let all = self.series(problem, &problem.transitions);
        let counts = all.iter().flat_map(Series::scored_counts);
        if self.error == CountingError::Lognormal { -counts.map(ln).sum::<f64>() } else { 0.0 }
    }

    /// The true numbers one step after true ones.
    fn draw(&self, noise: &FittedNoise, step: &Step, generator: &mut Pcg64) -> State {
        let mut next = step.forecast();
        for (stage, own) in next.iter_mut().enumerate().take(step.problem.model.variables()) {
            let shock = noise.variance(step, stage).sqrt() * standard_normal(generator);
            *own = Noise::Log.disturb(*own, shock);
        }
        next
    }
}

impl Follower for StateSpace {
    fn variances(&self, problem: &Problem) -> Vec<Variance> {
        let stages = |sigma| {
            (0..problem.model.variables()).map(move |stage| Variance::Process { sigma, stage })
        };
        let process = Self::sigmas(problem).into_iter().flat_map(stages);
        process.chain(self.estimates_tau().then_some(Variance::Counting)).collect()
    }

    fn noise_split(&self, problem: &Problem, unknowns: &[f64], share: f64) -> Vec<f64> {
        let parameters = problem.all_parameters(unknowns);
        let scatter_of = |stage: usize| {
            let steps = problem.transitions.iter().filter(|own| own.steps == 1);
            let gaps = steps
                .map(|own| ln(own.next[stage] / problem.step(&parameters, own).forecast()[stage]));
            let squares: Vec<_> = gaps.filter(|gap| gap.is_finite()).map(|gap| gap * gap).collect();
            let mean = squares.iter().sum::<f64>() / squares.len() as f64;
            if mean > 0.0 { mean.min(10.0) } else { USUAL_VARIANCE }
        };
        let scatters: Vec<_> = (0..problem.model.variables()).map(scatter_of).collect();
        let least = Self::least_variance(problem);
        let start = |own| match own {
            Variance::Process { stage, .. } => ((1.0 - share) * scatters[stage]).max(least),
            // An error is in two residuals, and it is the same for every stage.
            Variance::Counting => share * scatters.iter().copied().fold(f64::MAX, f64::min) / 2.0,
        };
        self.variances(problem).into_iter().map(start).collect()
    }

    fn reconstruct(&self, problem: &Problem, values: &[f64]) -> Vec<Reconstruction> {
        let mut all = [&problem.transitions[..], &problem.held_out].concat();
        let stages = problem.model.dimension();
        all.iter_mut().for_each(|own| self.prepare(own, stages));
        all.sort_by_key(|own| (own.origin, own.rows.from));
        let guess = self.guess(problem, values);
        self.series(problem, &all).iter().filter_map(|own| reconstruct::of(own, &guess)).collect()
    }

    fn simulate(
        &self,
        problem: &Problem,
        values: &[f64],
        schedule: &[Transition],
        origins: &[Reconstruction],
        generator: &mut Pcg64,
    ) -> Vec<Transition> {
        let (guess, all) = (self.guess(problem, values), self.series(problem, schedule));
        simulate::counts(&all, &guess, schedule, origins, generator)
    }

    fn check(&self, problem: &Problem, values: &[f64]) -> Option<ParticleCheck> {
        let all = self.series(problem, &problem.transitions);
        (problem.model.dimension() > 1)
            .then(|| particles::check(&all, &self.guess(problem, values)))
    }
}
