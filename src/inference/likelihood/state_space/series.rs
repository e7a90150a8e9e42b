//! A culture as the filters see it: its first census, and then one leg for each model step.

use std::ops::Range;

use super::observation::{CountingModel, LEAST_VARIANCE};
use crate::inference::counting_error::FirstState;
use crate::inference::likelihood::latent_process::series_in;
use crate::inference::problem::{Problem, State, Transition};
use crate::model::number::{Dual, Real, exp, ln};
use crate::model::setup::Setup;
use crate::model::{CLOCK, MAX_STATES, Model, ModelKind};

/// The variance of the log of a first number that was not counted: within a factor of 50 of the
/// culture's typical count. With a flat prior the likelihood would be infinite.
const VAGUE: f64 = 4.0;
/// What a first count of zero stands for.
const HALF_AN_ANIMAL: f64 = 0.5;
/// Slopes in logs that differ by less are the same.
const STRAIGHT: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub first_state: FirstState,
    pub hidden: [bool; MAX_STATES],
    /// Whether the count in the place of the last stage is the sum of all.
    pub is_total: bool,
}

/// One set of values for everything that is estimated.
pub struct Guess<'a> {
    pub model: &'a ModelKind,
    /// For each treatment.
    pub parameters: Vec<Vec<f64>>,
    /// Of the process noise, for each group.
    pub variances: Vec<State>,
    pub counting: CountingModel,
    /// Whether one variable is followed by the extended Kalman filter, and not on the grid.
    pub is_linearised: bool,
}

pub struct Series {
    pub culture: usize,
    pub transitions: Range<usize>,
    pub first_row: usize,
    pub first_counts: State,
    pub first_state: FirstState,
    pub is_total: bool,
    pub legs: Vec<Leg>,
    /// The mean log of its counts.
    typical: f64,
}

pub struct Leg {
    pub treatment: usize,
    /// An index into [`Guess::variances`].
    pub group: usize,
    pub clock: f64,
    /// At its end. NaN where there is none.
    pub counts: State,
    /// The last census at or before its end, and the steps since.
    pub row: usize,
    pub later: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Normal {
    pub mean: f64,
    pub variance: f64,
}

impl Series {
    /// A group that is not among `sigmas`, as when it is held out, borrows the noise of the first.
    pub fn all(
        problem: &Problem,
        transitions: &[Transition],
        sigmas: &[usize],
        rules: Rules,
    ) -> Vec<Self> {
        let size = problem.model.dimension();
        let series = |range: Range<usize>| {
            let run = &transitions[range.clone()];
            let mut legs = Vec::new();
            for transition in run {
                let group = sigmas.binary_search(&problem.sigma_of(transition)).unwrap_or(0);
                legs.extend((1..=transition.steps).map(|step| {
                    let arrives = step == transition.steps;
                    let count = |i| {
                        if arrives && transition.observed >> i & 1 == 1 {
                            transition.next[i]
                        } else {
                            f64::NAN
                        }
                    };
                    Leg {
                        treatment: transition.treatment,
                        group,
                        clock: transition.now[CLOCK] + (step - 1) as f64,
                        counts: std::array::from_fn(count),
                        row: if arrives { transition.rows.to } else { transition.rows.from },
                        later: step % transition.steps,
                    }
                }));
            }
            let first_state = match rules.first_state {
                FirstState::Known if !run[0].is_first || rules.is_total => FirstState::Conditional,
                other => other,
            };
            let is_seen = |i: usize| {
                i < size && (!rules.hidden[i] || first_state == FirstState::Known || rules.is_total)
            };
            let first_counts: State =
                std::array::from_fn(|i| if is_seen(i) { run[0].now[i] } else { f64::NAN });
            let counts = legs.iter().flat_map(|leg| leg.counts).chain(first_counts);
            let logs: Vec<_> = counts.filter(|&count| count > 0.0).map(ln).collect();
            Self {
                culture: run[0].culture,
                transitions: range,
                first_row: run[0].rows.from,
                first_counts,
                first_state,
                is_total: rules.is_total,
                legs,
                typical: logs.iter().sum::<f64>() / logs.len().max(1) as f64,
            }
        };
        series_in(transitions).into_iter().map(series).collect()
    }

    pub fn scores_first(&self) -> bool {
        self.first_state == FirstState::Stationary
    }

    pub fn scored_counts(&self) -> impl Iterator<Item = f64> {
        let first = self.first_counts.into_iter().filter(|_| self.scores_first());
        first.chain(self.legs.iter().flat_map(|leg| leg.counts)).filter(|count| !count.is_nan())
    }

    /// Of the log of each stage at the first census. It takes in that census unless it is scored.
    /// A variance is NaN if the model has no stationary state at these values.
    pub fn prior(&self, guess: &Guess) -> [Normal; MAX_STATES] {
        let size = guess.model.dimension();
        let leg = &self.legs[0];
        let of_stage = |stage: usize| {
            let count = self.first_counts[if self.is_total { size - 1 } else { stage }];
            let log = ln(if count == 0.0 { HALF_AN_ANIMAL } else { count });
            match (self.first_state, guess.counting) {
                _ if stage >= size => Normal::default(),
                (FirstState::Stationary, _) => {
                    let Dual { value, slopes: [slope] } = guess.slope(leg, 0.0);
                    let variance = guess.variances[leg.group][0] / (1.0 - slope * slope);
                    let variance = if slope.abs() < 1.0 { variance } else { f64::NAN };
                    Normal { mean: value / (1.0 - slope), variance }
                }
                _ if count.is_nan() => Normal { mean: self.typical, variance: VAGUE },
                _ if self.is_total => Normal { mean: log - ln(size as f64), variance: VAGUE / 4.0 },
                (FirstState::Known, _) => Normal { mean: log, variance: 0.0 },
                (_, CountingModel::Lognormal(variance)) => {
                    Normal { mean: log, variance: variance.max(LEAST_VARIANCE) }
                }
                _ if count == 0.0 => Normal { mean: log, variance: VAGUE },
                // Close to the moments of the log of a gamma variable, which a flat prior gives.
                (_, CountingModel::Poisson) => {
                    Normal { mean: ln(count - 0.5), variance: 1.0 / (count - 0.5) }
                }
            }
        };
        std::array::from_fn(of_stage)
    }

    /// Whether its likelihood is the same under both.
    pub fn is_indifferent(&self, one: &Guess, other: &Guess) -> bool {
        let is_same = |leg: &Leg| {
            one.parameters[leg.treatment] == other.parameters[leg.treatment]
                && one.variances[leg.group] == other.variances[leg.group]
        };
        one.counting == other.counting && self.legs.iter().all(is_same)
    }
}

impl Guess<'_> {
    /// The log of the forecast of each stage, from the logs of the state.
    pub fn forecast(&self, leg: &Leg, logs: &[f64]) -> State {
        let (mut now, mut next) = ([0.0; MAX_STATES], [0.0; MAX_STATES]);
        now.iter_mut().zip(logs).for_each(|(count, &log)| *count = exp(log));
        now[CLOCK] = leg.clock;
        self.model.step(&self.parameters[leg.treatment], &now, &mut next);
        next[..logs.len()].iter_mut().for_each(|count| *count = ln(*count));
        next
    }

    /// The same for one variable, with its slope.
    pub fn slope(&self, leg: &Leg, log: f64) -> Dual<1> {
        slope_in_logs(self.model, &self.parameters[leg.treatment], leg.clock, log)
    }
}

fn slope_in_logs(model: &ModelKind, parameters: &[f64], clock: f64, log: f64) -> Dual<1> {
    let parameters: Vec<_> = parameters.iter().map(|&value| Dual::constant(value)).collect();
    let (mut now, mut next) =
        ([Dual::constant(0.0); MAX_STATES], [Dual::constant(0.0); MAX_STATES]);
    now[0] = Dual::<1>::variable(log, 0).exponential();
    now[CLOCK] = Dual::constant(clock);
    model.step(&parameters, &now, &mut next);
    Dual { value: ln(next[0].value), slopes: [next[0].slopes[0] / next[0].value] }
}

/// And with a slope that its parameters set, or it could not be stationary.
pub fn is_linear_in_logs(model: &ModelKind) -> bool {
    let parameters: Vec<_> =
        Setup::new(model).parameters.iter().map(|value| 0.9 * value + 0.01).collect();
    let slope = |log: f64| slope_in_logs(model, &parameters, 0.0, log).slopes[0];
    model.dimension() == 1
        && !model.uses_time()
        && (slope(0.0) - 1.0).abs() > STRAIGHT
        && [-1.0, 2.0, 5.0].into_iter().all(|log| (slope(log) - slope(0.0)).abs() < STRAIGHT)
}
