//! A state-space likelihood: the logs of the true numbers follow the model with normal noise, and
//! each count scatters about the truth. `docs/counting-error.md` gives the methods.

mod derivatives;
mod description;
mod extended;
mod gaps;
mod grid;
mod kalman;
mod laplace;
mod observation;
mod particles;
mod reconstruct;
mod series;
mod simulate;

use std::collections::BTreeSet;
use std::rc::Rc;

use nalgebra::{DMatrix, DVector};
use rand_pcg::Pcg64;

use super::latent_process::{LatentProcess, ParticleCheck, Reconstruction, Variance};
use super::{FittedNoise, Likelihood, MethodFacts, Step, Support, refuse_negatives};
use crate::data::dataset::{Dataset, Shape};
use crate::inference::counting_error::{CountingError, FirstState};
use crate::inference::error::{FitError, StateSpaceLimit};
use crate::inference::forecast::simulation::Simulator;
use crate::inference::notes::Note;
use crate::inference::problem::unscorable_counts::LeftOut;
use crate::inference::problem::{Problem, State, Transition};
use crate::inference::search::levenberg_marquardt::{Optimum, Quadratic};
use crate::inference::search::modes;
use crate::inference::settings::{Settings, Zeros};
use crate::inference::testing::statistics::mean;
use crate::inference::true_numbers::Latent;
use crate::inference::uncertainty::true_number_bands::add_estimation_error;
use crate::model::noise::Noise;
use crate::model::number::ln;
use crate::model::process::standard_normal;
use crate::model::{MAX_STATES, Model, Spec};
use series::{Guess, Rules, Series};

pub use observation::CountingModel;

/// Steps in all, for one variable and for several. A fit's time is in proportion to them.
const MOST_STEPS: [usize; 2] = [5_000, 2_000];
/// A log of the true number cannot reach extinction. Further zeros would only say that it keeps
/// falling, and each would need a wider grid than the last.
const STEPS_AFTER_EXTINCTION: usize = 5;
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
    /// Whether it would need the grid, so that the extended Kalman filter can scout for it.
    has_scout: bool,
    is_scout: bool,
}

impl StateSpace {
    pub fn new(settings: &Settings, spec: &Spec) -> Self {
        let counting = &settings.counting;
        let hidden = std::array::from_fn(|stage| {
            spec.stages.get(stage).is_some_and(|stage| counting.hidden.contains(&stage.symbol))
        });
        let size = spec.variables().len();
        let is_total = size > 1 && !hidden[..size].contains(&false);
        let rules = Rules { first_state: counting.first_state, hidden, is_total };
        Self {
            error: counting.error,
            tau: counting.tau,
            zeros: settings.zeros,
            rules,
            has_scout: spec.stages.len() == 1,
            is_scout: false,
        }
    }

    fn estimates_tau(&self) -> bool {
        self.error == CountingError::Lognormal && self.tau.is_none()
    }

    /// The groups that have noise of their own. They stay the same in a resample.
    fn sigmas(problem: &Problem) -> Vec<usize> {
        let all = problem.schedule.iter().map(|step| problem.sigma_of(step));
        all.collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn series(&self, problem: &Problem, transitions: &[Transition]) -> Vec<Series> {
        Series::all(problem, transitions, &Self::sigmas(problem), self.rules)
    }

    fn guess<'a>(&self, problem: &'a Problem, values: &[f64]) -> Guess<'a> {
        let size = problem.model.variables();
        let mut noise = &values[problem.unknowns.len()..];
        let counting = match (self.error, self.tau) {
            (CountingError::Poisson, _) => CountingModel::Poisson,
            (_, Some(tau)) => CountingModel::Lognormal(tau * tau),
            _ => CountingModel::Lognormal(noise.split_off_last().copied().unwrap_or(0.0)),
        };
        // A lag has no noise of its own, but the filters need a trace of it.
        let rest = |i: usize| if i < problem.model.dimension() { LEAST_SD * LEAST_SD } else { 0.0 };
        let padded = |variances: &[f64]| {
            std::array::from_fn(|i| variances.get(i).copied().unwrap_or(rest(i)))
        };
        let variances = noise.chunks(size).map(padded).collect();
        Guess {
            model: &problem.model,
            parameters: problem.all_parameters(values),
            variances,
            counting,
            is_linearised: self.is_scout || extended::is_exact(&problem.model, counting),
        }
    }

    /// The scatter about the curve is judged without a model, from steps that start close together.
    fn least_variance(problem: &Problem) -> f64 {
        if problem.model.dimension() > 1 {
            return LEAST_SD * LEAST_SD;
        }
        let steps = problem.schedule.iter().map(|step| (step.now[0], step.next[0]));
        let mut steps: Vec<_> = steps.filter(|&(now, next)| now > 0.0 && next > 0.0).collect();
        steps.sort_by(|(one, _), (other, _)| one.total_cmp(other));
        let gaps = steps.windows(2).map(|pair| ln(pair[1].1 / pair[0].1).powi(2) / 2.0);
        let variance = LEAST_SHARE * LEAST_SHARE * mean(&gaps.collect::<Vec<_>>());
        if variance > 0.0 { variance } else { LEAST_SD * LEAST_SD }
    }
}

fn refuse(limit: StateSpaceLimit) -> Result<(), FitError> {
    Err(FitError::StateSpace(limit))
}

impl Likelihood for StateSpace {
    fn describe(&self) -> MethodFacts {
        self.facts()
    }

    fn admit(&self, problem: &Problem, dataset: &Dataset) -> Result<(), FitError> {
        refuse_negatives(dataset)?;
        let model = &problem.model;
        let all = &problem.transitions;
        let size = model.dimension();
        let steps = all.iter().map(|step| step.steps).sum::<usize>();
        let most = MOST_STEPS[usize::from(size > 1)];
        let is_fraction = |count: &&f64| count.fract() > 0.0;
        let fraction =
            all.iter().find_map(|step| Some((step, step.next[..size].iter().find(is_fraction)?)));
        match fraction.filter(|_| self.error == CountingError::Poisson) {
            _ if dataset.shape == Shape::Pairs => refuse(StateSpaceLimit::Pairs),
            _ if steps > most => refuse(StateSpaceLimit::TooManySteps { steps, most }),
            _ if model.variables() == 1 && self.rules.hidden[0] => {
                refuse(StateSpaceLimit::OnlyVariableHidden)
            }
            _ if self.rules.is_total && size > model.variables() => {
                refuse(StateSpaceLimit::TotalWithLags)
            }
            _ if self.rules.first_state == FirstState::Stationary
                && !series::is_linear_in_logs(model) =>
            {
                refuse(StateSpaceLimit::NoStationaryState)
            }
            Some((step, count)) => refuse(StateSpaceLimit::Fractional {
                place: dataset.place(step.rows.to),
                count: *count,
            }),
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
        let low = |variance| if variance == Variance::Counting { 0.0 } else { least };
        self.variances(problem)
            .into_iter()
            .map(|variance| (low(variance), GREATEST_VARIANCE))
            .collect()
    }

    fn noise_start(&self, problem: &Problem, unknowns: &[f64]) -> Vec<f64> {
        self.noise_split(problem, unknowns, 0.5)
    }

    fn scout(&self) -> Option<Rc<dyn Likelihood>> {
        self.has_scout.then(|| Rc::new(Self { has_scout: false, is_scout: true, ..*self }) as _)
    }

    fn counting(&self, problem: &Problem, values: &[f64]) -> Option<CountingModel> {
        Some(self.guess(problem, values).counting)
    }

    fn admit_settings(&self, settings: &Settings) -> Result<(), FitError> {
        if settings.omitted.is_empty() { Ok(()) } else { refuse(StateSpaceLimit::OmittedStage) }
    }

    fn bridges(&self, dataset: &Dataset, steps: &[(usize, usize)]) -> Vec<(usize, usize)> {
        if dataset.shape == Shape::Pairs { Vec::new() } else { gaps::bridges(dataset, steps) }
    }

    fn arrange(&self, transitions: &mut [Transition], spec: &Spec, settings: &Settings) {
        gaps::hide(transitions, spec, settings.hidden());
        transitions.sort_by_key(|step| (step.origin, step.rows.from));
    }

    /// A missing count breaks no forecast, and every count has some chance.
    fn drop_unscorable(&self, problem: &mut Problem, _: &[Vec<f64>]) -> LeftOut {
        for step in &mut problem.transitions {
            let missing = step.stages().filter(|&stage| step.next[stage].is_nan());
            step.observed &= !missing.fold(0, |mask, stage| mask | 1 << stage);
        }
        LeftOut::default()
    }

    fn peaks(&self, problem: &Problem, progress: &dyn Fn(f64)) -> Vec<Optimum> {
        modes::search(problem, self, progress)
    }

    fn refit(&self, problem: &Problem, values: &[f64], tolerance: f64) -> Optimum {
        modes::near(problem, self, values, tolerance)
    }

    fn true_numbers(&self, problem: &Problem, values: &[f64]) -> Vec<Reconstruction> {
        self.reconstruct(problem, values)
    }

    fn latent(
        &self,
        problem: &Problem,
        settings: &Settings,
        peaks: &[Optimum],
        has_bands: bool,
    ) -> Option<Latent> {
        let mut latent = Latent::new(problem, self, settings, peaks);
        if has_bands && !latent.is_exploratory(problem.model.variables()) {
            add_estimation_error(&mut latent.series, problem, peaks);
        }
        Some(latent)
    }

    fn simulate(
        &self,
        simulator: &Simulator,
        schedule: &[Transition],
        generator: &mut Pcg64,
    ) -> Vec<Transition> {
        let guess = self.guess(simulator.problem, simulator.values);
        let all = self.series(simulator.problem, schedule);
        simulate::counts(&all, &guess, schedule, &simulator.truth, generator)
    }

    fn particle_check(&self, problem: &Problem, values: &[f64]) -> Option<ParticleCheck> {
        let all = self.series(problem, &problem.transitions);
        (problem.model.dimension() > 1)
            .then(|| particles::check(&all, &self.guess(problem, values)))
    }

    fn notes(&self, problem: &Problem, settings: &Settings) -> Vec<Note> {
        gaps::notes(problem, settings)
    }

    fn most_steps_after_extinction(&self) -> Option<usize> {
        (self.error == CountingError::Poisson).then_some(STEPS_AFTER_EXTINCTION)
    }

    fn precision(&self, problem: &Problem) -> f64 {
        derivatives::precision(problem)
    }

    fn cost(&self, problem: &Problem, values: &[f64]) -> f64 {
        let guess = self.guess(problem, values);
        let all = self.series(problem, &problem.transitions);
        all.iter()
            .map(|series| {
                derivatives::score(series, &guess, None).map_or(f64::INFINITY, |score| score.cost)
            })
            .sum()
    }

    fn quadratic(&self, problem: &Problem, values: &[f64]) -> Quadratic {
        let all = self.series(problem, &problem.transitions);
        derivatives::quadratic(problem, &all, values, |values| self.guess(problem, values))
    }

    fn noise(&self, problem: &Problem, values: &[f64]) -> FittedNoise {
        let size = problem.model.variables();
        let variances = self.guess(problem, values).variances;
        let matrix = |variances: &State| {
            DMatrix::from_diagonal(&DVector::from_row_slice(&variances[..size]))
        };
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
        for (stage, count) in next.iter_mut().enumerate().take(step.problem.model.variables()) {
            let shock = noise.variance(step, stage).sqrt() * standard_normal(generator);
            *count = Noise::Log.disturb(*count, shock);
        }
        next
    }
}

impl LatentProcess for StateSpace {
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
            let steps = problem.transitions.iter().filter(|step| step.steps == 1);
            let gaps = steps.map(|step| {
                ln(step.next[stage] / problem.step(&parameters, step).forecast()[stage])
            });
            let squares: Vec<_> = gaps.filter(|gap| gap.is_finite()).map(|gap| gap * gap).collect();
            let mean = squares.iter().sum::<f64>() / squares.len() as f64;
            if mean > 0.0 { mean.min(10.0) } else { USUAL_VARIANCE }
        };
        let scatters: Vec<_> = (0..problem.model.variables()).map(scatter_of).collect();
        let least = Self::least_variance(problem);
        let start = |variance| match variance {
            Variance::Process { stage, .. } => ((1.0 - share) * scatters[stage]).max(least),
            // An error is in two residuals, and it is the same for every stage.
            Variance::Counting => share * scatters.iter().copied().fold(f64::MAX, f64::min) / 2.0,
        };
        self.variances(problem).into_iter().map(start).collect()
    }

    fn reconstruct(&self, problem: &Problem, values: &[f64]) -> Vec<Reconstruction> {
        let mut all = [&problem.transitions[..], &problem.held_out].concat();
        let stages = problem.model.dimension();
        all.iter_mut().for_each(|step| self.prepare(step, stages));
        all.sort_by_key(|step| (step.origin, step.rows.from));
        let guess = self.guess(problem, values);
        self.series(problem, &all)
            .iter()
            .filter_map(|series| reconstruct::of(series, &guess))
            .collect()
    }
}
