//! The likelihood of the Poisson-binomial model, in which births are Poisson, survivors are
//! binomial, and a stage is the sum of its terms.

use std::sync::LazyLock;

use rand_pcg::Pcg64;

use super::facts::MethodTraits;
use super::gaussian::Gaussian;
use super::{FittedNoise, Likelihood, MethodFacts, Step, Support, refuse_negatives};
use crate::data::dataset::Dataset;
use crate::inference::error::{FitError, MOST_TERMS};
use crate::inference::problem::{Problem, Slopes, State, Transition};
use crate::inference::search::levenberg_marquardt::Quadratic;
use crate::inference::settings::Scale;
use crate::model::fate::{Fate, Sampled};
use crate::model::noise::Noise;
use crate::model::number::{Real, exp, ln};
use crate::model::{CLOCK, MAX_STATES, Model};

const LARGEST_COUNT: f64 = 1e6;
/// A term below this share of the largest cannot change the sum.
const NEGLIGIBLE: f64 = 1e-18;
/// Keeps the information finite for a count that is certain.
const LEAST_VARIANCE: f64 = 1e-12;

#[derive(Debug)]
pub struct PoissonBinomial;

/// It has no scale of its own, and the root is the one that steadies its variance.
const RESIDUALS: Gaussian = Gaussian::ROOT_SQUARES;

impl Likelihood for PoissonBinomial {
    fn describe(&self) -> MethodFacts {
        MethodFacts {
            name: "the Poisson-binomial likelihood".into(),
            assumption: "Births were taken as Poisson, and survivors as binomial.".into(),
            is_likelihood: true,
            form: None,
            scale: Scale::Sqrt,
            zeros: None,
            noise: Noise::PoissonBinomial,
            lattice: false,
            has_normal_tails: false,
            traits: MethodTraits::one_step(),
            sigma_caption: None,
        }
    }

    fn admit(&self, problem: &Problem, dataset: &Dataset) -> Result<(), FitError> {
        if !problem.model.tells_births() {
            return Err(FitError::NoTerms);
        }
        if !Ledger::can_read(problem) {
            return Err(FitError::TooManyTerms);
        }
        refuse_negatives(dataset)?;
        let censuses =
            problem.transitions.iter().flat_map(|t| [(t.rows.from, t.now), (t.rows.to, t.next)]);
        for (row, state) in censuses {
            let unfit = |count: &f64| count.fract() > 0.0 || *count > LARGEST_COUNT;
            if let Some(count) = state.into_iter().take(CLOCK).find(unfit) {
                return Err(FitError::NotWhole { place: dataset.place(row), count });
            }
        }
        Ok(())
    }

    fn prepare(&self, transition: &mut Transition, stages: usize) {
        RESIDUALS.prepare(transition, stages);
    }

    fn supports(
        &self,
        problem: &Problem,
        parameters: &[f64],
        transition: &Transition,
    ) -> [Support; MAX_STATES] {
        let parameters: Vec<_> = parameters.iter().map(|&value| Slopes::constant(value)).collect();
        let terms = Ledger::default().read(problem, &parameters, transition);
        std::array::from_fn(|stage| {
            terms.get(stage).map_or(Support::ANY, |(first, second)| {
                let (first, second) = (first.support(), second.support());
                Support::Between { fewest: first.0 + second.0, most: first.1 + second.1 }
            })
        })
    }

    fn cost(&self, problem: &Problem, values: &[f64]) -> f64 {
        quadratic(problem, values).cost
    }

    fn quadratic(&self, problem: &Problem, values: &[f64]) -> Quadratic {
        quadratic(problem, values)
    }

    /// Σ only scales the residuals, and is no part of the likelihood.
    fn noise(&self, problem: &Problem, values: &[f64]) -> FittedNoise {
        FittedNoise { sigmas: RESIDUALS.noise(problem, values).sigmas, ..FittedNoise::default() }
    }

    fn standardise(&self, noise: &FittedNoise, step: &Step) -> State {
        RESIDUALS.standardise(noise, step)
    }

    fn draw(&self, _noise: &FittedNoise, step: &Step, generator: &mut Pcg64) -> State {
        let model = &step.problem.model;
        let mut census = [0.0; MAX_STATES];
        model.flows(step.parameters, &step.transition.now, &mut Sampled(generator), &mut census);
        census
    }
}

#[derive(Clone, Copy)]
struct Term {
    /// The animals that may survive, or `None` for births.
    trials: Option<f64>,
    /// The chance of surviving, or the mean of births.
    rate: Slopes,
}

/// Writes down the terms of the equations. Term k is given the value 2^k, so that the bits of
/// each stage's sum say which terms it has.
#[derive(Default)]
struct Ledger(Vec<Term>);

impl Ledger {
    fn enter(&mut self, term: Term) -> Slopes {
        self.0.push(term);
        Slopes::constant((1_u64 << (self.0.len() - 1).min(MOST_TERMS)) as f64)
    }

    /// The sum that stands for each stage.
    fn sums(
        &mut self,
        problem: &Problem,
        parameters: &[Slopes],
        now: &State,
    ) -> [Slopes; MAX_STATES] {
        self.0.clear();
        let mut sums = [Slopes::constant(0.0); MAX_STATES];
        problem.model.flows(parameters, &now.map(Slopes::constant), self, &mut sums);
        sums
    }

    /// The births among the terms of a sum, which together are Poisson, and then its survivors.
    fn terms(&self, sum: Slopes) -> impl Iterator<Item = Term> {
        let terms = self.0.iter().enumerate().filter(move |(k, _)| sum.value as u64 >> k & 1 == 1);
        let terms = terms.map(|(_, &term)| term);
        let births = terms.clone().filter(|term| term.trials.is_none());
        let births = births.reduce(|a, b| Term { rate: a.rate + b.rate, ..a });
        births.into_iter().chain(terms.filter(|term| term.trials.is_some()))
    }

    fn can_read(problem: &Problem) -> bool {
        let mut ledger = Self::default();
        let one = Slopes::constant(1.0);
        let parameters = vec![one; problem.model.spec().parameters.len()];
        let sums = ledger.sums(problem, &parameters, &[1.0; MAX_STATES]);
        let variables = &sums[..problem.model.variables()];
        ledger.0.len() <= MOST_TERMS && variables.iter().all(|&sum| ledger.terms(sum).count() <= 2)
    }

    /// The two terms of each variable.
    fn read(
        &mut self,
        problem: &Problem,
        parameters: &[Slopes],
        transition: &Transition,
    ) -> Vec<(Term, Term)> {
        let sums = self.sums(problem, parameters, &transition.now);
        let none = Term { trials: Some(0.0), rate: Slopes::constant(0.5) };
        let pair = |&sum: &Slopes| {
            let mut terms = self.terms(sum);
            (terms.next().unwrap_or(none), terms.next().unwrap_or(none))
        };
        sums[..problem.model.variables()].iter().map(pair).collect()
    }
}

impl Fate<Slopes> for Ledger {
    fn births(&mut self, mean: Slopes) -> Slopes {
        self.enter(Term { trials: None, rate: mean })
    }

    fn survivors(&mut self, animals: Slopes, chance: Slopes) -> Slopes {
        self.enter(Term { trials: Some(animals.value), rate: chance })
    }
}

fn ln_factorial(n: f64) -> f64 {
    static SMALL: LazyLock<Vec<f64>> =
        LazyLock::new(|| (0..4096).map(|n| libm::lgamma(f64::from(n) + 1.0)).collect());
    SMALL.get(n as usize).copied().unwrap_or_else(|| libm::lgamma(n + 1.0))
}

impl Term {
    /// A typed model can give a chance above 1, a negative mean, or part of an animal.
    fn is_lawful(self) -> bool {
        let most = if self.trials.is_some() { 1.0 } else { f64::MAX };
        (0.0..=most).contains(&self.rate.value)
            && self.trials.is_none_or(|trials| trials >= 0.0 && trials.fract() == 0.0)
    }

    /// The fewest and the most animals that it can give.
    fn support(self) -> (f64, f64) {
        match self.trials {
            _ if self.rate.value <= 0.0 => (0.0, 0.0),
            None => (0.0, f64::INFINITY),
            Some(trials) => (if self.rate.value >= 1.0 { trials } else { 0.0 }, trials),
        }
    }

    /// The log-probability of k animals, as a function of k within the support.
    fn law(self) -> impl Fn(f64) -> f64 {
        let rate = self.rate.value;
        let ln_rate = ln(rate);
        let ln_rest = libm::log1p(-rate);
        let times = |count: f64, log: f64| if count == 0.0 { 0.0 } else { count * log };
        move |k| {
            let rest = match self.trials {
                None => -rate,
                Some(n) => ln_factorial(n) - ln_factorial(n - k) + times(n - k, ln_rest),
            };
            times(k, ln_rate) - ln_factorial(k) + rest
        }
    }

    /// The derivative of the log-probability of `k` with respect to the rate.
    fn score(self, k: f64) -> f64 {
        let share = |count: f64, chance: f64| if count == 0.0 { 0.0 } else { count / chance };
        let rate = self.rate.value;
        share(k, rate) - self.trials.map_or(1.0, |n| share(n - k, 1.0 - rate))
    }

    fn variance(self) -> f64 {
        self.trials.map_or(self.rate.value, |n| n * self.rate.value * (1.0 - self.rate.value))
    }
}

/// The log-probability that two terms sum to `total`, and the first's expected part of it.
fn convolve((first, second): (Term, Term), total: f64) -> (f64, f64) {
    let of_first = first.support();
    let other = second.support();
    let (fewest, most) = (of_first.0.max(total - other.1), of_first.1.min(total - other.0));
    if fewest > most || !first.is_lawful() || !second.is_lawful() {
        return (f64::NEG_INFINITY, 0.0);
    }
    let (first, second) = (first.law(), second.law());
    let weight = |k: f64| first(k) + second(total - k);
    // The weights are log-concave: bisect for the peak, and sum outwards until they vanish.
    let mut peak = fewest;
    let mut high = most;
    while peak < high {
        let middle = ((peak + high) / 2.0).floor();
        if weight(middle + 1.0) > weight(middle) { peak = middle + 1.0 } else { high = middle }
    }
    let top = weight(peak);
    let mut sum = 1.0;
    let mut moment = peak;
    for direction in [-1.0, 1.0] {
        let mut k = peak + direction;
        while (fewest..=most).contains(&k) {
            let share = exp(weight(k) - top);
            sum += share;
            moment += share * k;
            k += direction;
            if share < NEGLIGIBLE {
                break;
            }
        }
    }
    (top + ln(sum), moment / sum)
}

/// The information is that of a count with the stage's mean and variance, which is exact for a
/// single term and close for two.
fn quadratic(problem: &Problem, values: &[f64]) -> Quadratic {
    let mut quadratic = Quadratic::flat(0.0, values.len());
    let seeded = problem.seeded_parameters(values);
    let mut ledger = Ledger::default();
    let mut columns = Vec::new();
    for transition in &problem.transitions {
        let passes = &seeded[transition.treatment];
        let terms: Vec<_> =
            passes.iter().map(|pass| ledger.read(problem, &pass.parameters, transition)).collect();
        for stage in transition.stages() {
            let total = transition.next[stage];
            let (first, second) = terms[0][stage];
            let (log_probability, part) = convolve((first, second), total);
            quadratic.cost -= log_probability;
            let scores = [first.score(part), second.score(total - part)];
            columns.clear();
            for (pass, terms) in passes.iter().zip(&terms) {
                for (direction, &unknown) in pass.unknowns.iter().enumerate() {
                    let mut mean_slope = 0.0;
                    for (term, score) in [terms[stage].0, terms[stage].1].into_iter().zip(scores) {
                        let slope = term.rate.slopes[direction];
                        if slope != 0.0 && score.is_finite() {
                            quadratic.gradient[unknown] -= score * slope;
                        }
                        mean_slope += term.trials.unwrap_or(1.0) * slope;
                    }
                    columns.push((unknown, mean_slope));
                }
            }
            let variance = (first.variance() + second.variance()).max(LEAST_VARIANCE);
            for &(row, a) in &columns {
                for &(column, b) in &columns {
                    quadratic.information[(row, column)] += a * b / variance;
                }
            }
        }
    }
    quadratic
}
