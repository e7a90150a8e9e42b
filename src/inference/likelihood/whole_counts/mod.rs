//! The probability of each count as a whole number, zeros included.
//!
//! Stages are independent, and each has one spread for each Σ. The spreads have no closed form, so
//! they are unknowns: that of stage i under Σ number k is the (k × stages + i)th.

mod negative_binomial;
mod rounded_normal;

use std::collections::BTreeMap;
use std::rc::Rc;

use nalgebra::DMatrix;
use rand_pcg::Pcg64;

use super::facts::MethodTraits;
use super::gaussian::Gaussian;
use super::{FittedNoise, Likelihood, MethodFacts, Step, Support, off_zero, refuse_negatives};
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::problem::{Problem, State, Transition};
use crate::inference::search::levenberg_marquardt::Quadratic;
use crate::inference::settings::{Form, Scale};
use crate::model::noise::Noise;
use crate::model::process::{generator, uniform};
use crate::model::{MAX_STATES, Model};
use negative_binomial::NegativeBinomial;
use rounded_normal::RoundedNormal;
pub use rounded_normal::interval_score;

/// Of the draws that place each residual within its count's interval.
const RESIDUAL_SEED: u64 = 1;

pub fn in_form(form: Form) -> Rc<dyn Likelihood> {
    match form {
        Form::Log => Rc::new(WholeCounts(RoundedNormal(Scale::Log))),
        Form::Sqrt => Rc::new(WholeCounts(RoundedNormal(Scale::Sqrt))),
        Form::NegativeBinomial => Rc::new(WholeCounts(NegativeBinomial)),
    }
}

/// The distribution of one count about its forecast.
trait Law: std::fmt::Debug {
    /// What is worked out once for each value of a spread's unknown.
    type Spread;

    fn spread(&self, unknown: f64) -> Self::Spread;
    /// s², as the tables and the simulator have it.
    fn variance(&self, unknown: f64) -> f64;
    fn bounds(&self, counts: &[Count]) -> (f64, f64);
    /// A start for the unknown, from each count and its forecast.
    fn start(&self, pairs: &[(Count, f64)]) -> f64;

    /// Adds what the law would otherwise work out at every step of the search.
    fn prepare(&self, animals: f64) -> Count;
    fn score(&self, count: Count, forecast: f64, spread: &Self::Spread) -> Score;
    /// The normal quantile of the point `share` of the way through the count's probability.
    fn quantile_residual(&self, count: Count, forecast: f64, variance: f64, share: f64) -> f64;
    fn draw(&self, forecast: f64, variance: f64, generator: &mut Pcg64) -> f64;

    fn allows_animals_from_none(&self) -> bool;
    fn words(&self) -> Words;
}

struct Words {
    form: Form,
    assumption: &'static str,
    sigma_caption: &'static str,
    noise: Noise,
}

#[derive(Clone, Copy)]
struct Count {
    animals: f64,
    /// As [`Transition::target`] and [`Transition::width`].
    target: f64,
    width: f64,
}

impl Count {
    fn of(transition: &Transition, stage: usize) -> Self {
        let Transition { next, target, width, .. } = transition;
        Self { animals: next[stage], target: target[stage], width: width[stage] }
    }
}

/// Minus the log-probability of a count, with its slopes and curvatures in the forecast and in the
/// unknown of the spread.
#[derive(Clone, Copy, Default)]
struct Score {
    cost: f64,
    by_forecast: f64,
    by_spread: f64,
    forecast_curvature: f64,
    cross_curvature: f64,
    spread_curvature: f64,
}

impl Score {
    /// Where the forecast is 0 and the law then allows no animals.
    fn of_nothing(count: Count) -> Self {
        Self { cost: if count.animals == 0.0 { 0.0 } else { f64::INFINITY }, ..Self::default() }
    }
}

#[derive(Debug)]
struct WholeCounts<L>(L);

fn spread_of(problem: &Problem, transition: &Transition, stage: usize) -> usize {
    problem.sigma_of(transition) * problem.model.variables() + stage
}

/// Something of each count, gathered by its spread.
fn by_spread<T>(problem: &Problem, item: impl Fn(&Transition, usize) -> T) -> Vec<Vec<T>> {
    let spreads = problem.groups.len() * problem.model.variables();
    let mut gathered: Vec<_> = (0..spreads).map(|_| Vec::new()).collect();
    for transition in &problem.transitions {
        for stage in transition.stages() {
            gathered[spread_of(problem, transition, stage)].push(item(transition, stage));
        }
    }
    gathered
}

impl<L: Law> WholeCounts<L> {
    fn spreads(&self, problem: &Problem, values: &[f64]) -> Vec<L::Spread> {
        values[problem.unknowns.len()..].iter().map(|&unknown| self.0.spread(unknown)).collect()
    }
}

impl<L: Law> Likelihood for WholeCounts<L> {
    fn describe(&self) -> MethodFacts {
        let Words { form, assumption, sigma_caption, noise } = self.0.words();
        MethodFacts {
            name: format!("the whole-count likelihood in its {} form", form.in_words()),
            assumption: format!(
                "{assumption} Stages and steps were taken as independent, and zeros were kept as \
                 counted. Residuals are randomised quantile residuals, with \
                 a fixed seed."
            ),
            is_likelihood: true,
            form: Some(form),
            // The one scale that has a place for zero and still steadies the variance.
            scale: Scale::Sqrt,
            zeros: None,
            noise,
            lattice: !noise.draws_whole_animals(),
            has_normal_tails: true,
            traits: MethodTraits::one_step(),
            sigma_caption: Some(sigma_caption.into()),
        }
    }

    fn admit(&self, problem: &Problem, dataset: &Dataset) -> Result<(), FitError> {
        refuse_negatives(dataset)?;
        for transition in &problem.transitions {
            let mut counts = transition.stages().map(|stage| transition.next[stage]);
            if let Some(count) = counts.find(|count| count.fract() > 0.0) {
                return Err(FitError::Fractional {
                    place: dataset.place(transition.rows.to),
                    count,
                });
            }
        }
        Ok(())
    }

    fn prepare(&self, transition: &mut Transition, stages: usize) {
        for stage in 0..stages {
            let Count { target, width, .. } = self.0.prepare(transition.next[stage]);
            transition.target[stage] = target;
            transition.width[stage] = width;
        }
    }

    fn supports(
        &self,
        problem: &Problem,
        parameters: &[f64],
        transition: &Transition,
    ) -> [Support; MAX_STATES] {
        problem.one_step_forecast(parameters, transition).map(|forecast| {
            let is_scored = forecast != 0.0 || self.0.allows_animals_from_none();
            if is_scored { Support::ANY } else { Support::Unscored }
        })
    }

    fn noise_bounds(&self, problem: &Problem) -> Vec<(f64, f64)> {
        by_spread(problem, Count::of).iter().map(|counts| self.0.bounds(counts)).collect()
    }

    fn noise_start(&self, problem: &Problem, unknowns: &[f64]) -> Vec<f64> {
        let parameters = problem.all_parameters(unknowns);
        let pair = |transition: &Transition, stage: usize| {
            (Count::of(transition, stage), problem.step(&parameters, transition).forecast()[stage])
        };
        let starts = by_spread(problem, pair).into_iter().map(|pairs| self.0.start(&pairs));
        starts.map(|start| if start.is_finite() { start } else { 0.0 }).collect()
    }

    fn scout(&self) -> Option<Rc<dyn Likelihood>> {
        Some(Rc::new(Gaussian::ROOT_SQUARES))
    }

    fn cost(&self, problem: &Problem, values: &[f64]) -> f64 {
        let parameters = problem.all_parameters(values);
        let spreads = self.spreads(problem, values);
        let mut cost = 0.0;
        for transition in &problem.transitions {
            let forecast = problem.step(&parameters, transition).forecast();
            for stage in transition.stages() {
                let spread = &spreads[spread_of(problem, transition, stage)];
                cost += self.0.score(Count::of(transition, stage), forecast[stage], spread).cost;
            }
        }
        cost
    }

    fn quadratic(&self, problem: &Problem, values: &[f64]) -> Quadratic {
        let seeded = problem.seeded_parameters(values);
        let spreads = self.spreads(problem, values);
        let mut quadratic = Quadratic::flat(0.0, values.len());
        let mut forecasts = Vec::new();
        let mut slopes = Vec::new();
        for transition in &problem.transitions {
            let passes = &seeded[transition.treatment];
            forecasts.clear();
            forecasts.extend(
                passes.iter().map(|pass| problem.one_step_forecast(&pass.parameters, transition)),
            );
            for stage in transition.stages() {
                let count = Count::of(transition, stage);
                let spread_index = spread_of(problem, transition, stage);
                let forecast = forecasts[0][stage].value;
                let mut score = self.0.score(count, forecast, &spreads[spread_index]);
                quadratic.cost += score.cost;
                if forecast == 0.0 {
                    let inside = forecasts
                        .iter()
                        .map(|forecast| off_zero(&forecast[stage]))
                        .fold(0.0, f64::max);
                    score = self.0.score(count, inside, &spreads[spread_index]);
                }
                slopes.clear();
                for (pass, forecast) in passes.iter().zip(&forecasts) {
                    let moved = pass.unknowns.iter().copied().zip(forecast[stage].slopes);
                    slopes.extend(moved.filter(|(_, slope)| *slope != 0.0));
                }
                add(&mut quadratic, &score, &slopes, problem.unknowns.len() + spread_index);
            }
        }
        quadratic
    }

    fn noise(&self, problem: &Problem, values: &[f64]) -> FittedNoise {
        let size = problem.model.variables();
        let mut sigmas = BTreeMap::new();
        let mut parameter_count = 0;
        let members = by_spread(problem, |_, _| ());
        for (sigma, members) in members.chunks(size).enumerate() {
            let is_known = |stage: usize| !members[stage].is_empty();
            let entry = |i: usize, j: usize| match is_known(i) && is_known(j) {
                true if i == j => {
                    self.0.variance(values[problem.unknowns.len() + sigma * size + i])
                }
                true => 0.0,
                false => f64::NAN,
            };
            let known = (0..size).filter(|&stage| is_known(stage)).count();
            if known > 0 {
                parameter_count += known;
                sigmas.insert(sigma, DMatrix::from_fn(size, size, entry));
            }
        }
        FittedNoise { sigmas, parameter_count, singular: Vec::new() }
    }

    /// Each count has its own draw, whichever others are fitted.
    fn standardise(&self, noise: &FittedNoise, step: &Step) -> State {
        let forecast = step.forecast();
        let transition = step.transition;
        let mut generator = generator(RESIDUAL_SEED, transition.rows.to as u64);
        let shares: Vec<_> =
            (0..step.problem.model.variables()).map(|_| uniform(&mut generator)).collect();
        let mut residuals = [0.0; MAX_STATES];
        for stage in transition.stages() {
            let count = Count::of(transition, stage);
            let variance = noise.variance(step, stage);
            let residual =
                self.0.quantile_residual(count, forecast[stage], variance, shares[stage]);
            residuals[stage] = if residual.is_finite() { residual } else { 0.0 };
        }
        residuals
    }

    fn draw(&self, noise: &FittedNoise, step: &Step, generator: &mut Pcg64) -> State {
        let mut census = step.forecast();
        for (stage, count) in census.iter_mut().enumerate().take(step.problem.model.variables()) {
            *count = self.0.draw(count.max(0.0), noise.variance(step, stage).max(0.0), generator);
        }
        census
    }
}

/// `slopes` are those of the count's forecast, each with its unknown.
fn add(quadratic: &mut Quadratic, score: &Score, slopes: &[(usize, f64)], spread: usize) {
    let Quadratic { gradient, information, .. } = quadratic;
    gradient[spread] += score.by_spread;
    information[(spread, spread)] += score.spread_curvature;
    for &(row, slope) in slopes {
        gradient[row] += score.by_forecast * slope;
        information[(row, spread)] += score.cross_curvature * slope;
        information[(spread, row)] += score.cross_curvature * slope;
        for &(column, other) in slopes {
            information[(row, column)] += score.forecast_curvature * slope * other;
        }
    }
}
