//! How much can be taken? The maximum sustainable yield of a fitted curve f: the greatest
//! f(S) − S, with profile intervals.

use nalgebra::DVector;

use super::error::DecisionError;
use crate::inference::problem::Problem;
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::{
    Objective, Optimum, Quadratic, minimise, minimise_to,
};
use crate::inference::uncertainty::curve_bands::has_curve;
use crate::inference::uncertainty::profile::ONE_PARAMETER;
use crate::model::built_in::growth::Growth;
use crate::model::noise::Noise;
use crate::model::number::{exp, ln};
use crate::model::{MAX_STATES, Model, ModelKind};

/// The search and the interval reach this factor beyond the counts, in steps of `STRIDE`.
const FARTHEST: f64 = 1e3;
const STRIDE: f64 = 1.25;
const BISECTIONS: usize = 24;
/// The relative step of a difference quotient.
const NUDGE: f64 = 1e-5;
/// The weights of a miss in the figure that is held. Each refit starts from the one before.
const PENALTIES: [f64; 3] = [1e2, 1e4, 1e7];
const REFIT_TOLERANCE: f64 = 1e-7;
/// The curve is drawn to this multiple of the parents, seen or advised.
const SHOWN: f64 = 1.1;
const CURVE_INTERVALS: usize = 120;

/// Of an interval. The data may leave one open.
pub type Ends = [Option<f64>; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Yield {
    /// S_MSY: the parents to leave.
    pub spawners: f64,
    /// MSY.
    pub catch: f64,
    /// U_MSY: the share of the offspring that is taken.
    pub rate: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Harvest {
    /// Under log noise, that of the median curve.
    pub best: Yield,
    /// The interval of each of its figures.
    pub spawners: Ends,
    pub catch: Ends,
    pub rate: Ends,
    /// Under log noise only.
    pub of_mean_curve: Option<Yield>,
    /// The least and the most parents in the data.
    pub observed: [f64; 2],
    /// Points of the fitted curve, to draw.
    pub curve: Vec<(f64, f64)>,
}

impl Harvest {
    pub fn of(problem: &Problem, fit: &Fit) -> Result<Self, DecisionError> {
        let ([treatment], true) = (&fit.treatments[..], has_curve(fit)) else {
            return Err(DecisionError::NoCurve);
        };
        if fit.model == ModelKind::Growth(Growth::Walk) {
            return Err(DecisionError::RandomWalk);
        }
        let starts =
            || problem.transitions.iter().map(|step| step.now[0]).filter(|&count| count > 0.0);
        let observed = [f64::min, f64::max].map(|pick| starts().fold(f64::NAN, pick));
        let span = [observed[0] / FARTHEST, observed[1] * FARTHEST];
        if fit.has_failed() || fit.estimates.iter().any(|estimate| !estimate.identified) {
            return Err(DecisionError::AtEdge);
        }
        let curve = |count| next(problem, &treatment.parameters, count);
        let best = greatest_yield(curve, span)?;
        let counts = fit.counts as f64;
        let variance = treatment.sigma.and_then(|place| fit.sigmas[place].upper[0]);
        let variance = variance.filter(|_| fit.method.noise == Noise::Log);
        let to_mean = variance
            .map(|of_fit| exp(of_fit * counts / (counts - problem.unknowns.len() as f64) / 2.0));
        let tested = problem.for_tests();
        let optimum = minimise(&*tested, &fit.optimum.values, &[]);
        let profile = Profile { problem: &tested, treatment: treatment.index, span, optimum };
        let [low, high] = profile.ends(Figure::Spawners, best.spawners, span);
        let spawners = [Some(low.ok_or(DecisionError::SurplusUnproved)?), high];
        let around = |value: f64| [value / FARTHEST, value * FARTHEST];
        let [least, most] = profile.ends(Figure::Catch, best.catch, around(best.catch));
        let odds = profile.ends(Figure::Odds, best.odds(), around(best.odds()));
        let right = SHOWN * observed[1].max(best.spawners);
        let counts = (0..=CURVE_INTERVALS).map(|i| right * i as f64 / CURVE_INTERVALS as f64);
        Ok(Self {
            best,
            spawners,
            // With no limit to the parents there is none to the catch, though the search has one.
            catch: [least, high.and(most)],
            rate: odds.map(|end| end.map(|odds| odds / (1.0 + odds))),
            of_mean_curve: to_mean
                .and_then(|factor| greatest_yield(|count| factor * curve(count), span).ok()),
            observed,
            curve: counts.map(|count| (count, curve(count))).collect(),
        })
    }
}

impl Yield {
    /// The offspring taken for each that is left.
    fn odds(self) -> f64 {
        self.catch / self.spawners
    }
}

fn next(problem: &Problem, parameters: &[f64], count: f64) -> f64 {
    problem.model.forecast(parameters, &[count; MAX_STATES])[0]
}

fn slope(curve: impl Fn(f64) -> f64, count: f64) -> f64 {
    (curve(count * (1.0 + NUDGE)) - curve(count * (1.0 - NUDGE))) / (2.0 * NUDGE * count)
}

/// Where `is_beyond` first holds, going from `start` by factors of `stride` as far as `limit`.
fn crossing(
    start: f64,
    stride: f64,
    limit: f64,
    mut is_beyond: impl FnMut(f64) -> bool,
) -> Option<f64> {
    let strides = (ln(limit / start) / ln(stride)) as usize;
    let points = std::iter::successors(Some(start * stride), |point| Some(point * stride));
    let outer = points.take(strides).find(|&point| is_beyond(point))?;
    let mut ends = [outer / stride, outer];
    for _ in 0..BISECTIONS {
        let middle = (ends[0] + ends[1]) / 2.0;
        ends[usize::from(is_beyond(middle))] = middle;
    }
    Some(ends[0])
}

fn greatest_yield(
    curve: impl Fn(f64) -> f64,
    [low, high]: [f64; 2],
) -> Result<Yield, DecisionError> {
    let surplus = |count| curve(count) - count;
    let grid =
        std::iter::successors(Some(low), |count| Some(count * STRIDE).filter(|&next| next < high));
    let gains = grid.filter(|&count| surplus(count) > 0.0);
    let near =
        gains.max_by(|&a, &b| surplus(a).total_cmp(&surplus(b))).ok_or(DecisionError::NoSurplus)?;
    let is_past = |count| slope(&curve, count) < 1.0;
    let spawners = crossing(near / STRIDE, STRIDE, high, is_past).filter(|_| near > low);
    let spawners = spawners.ok_or(DecisionError::NoMaximum)?;
    Ok(Yield { spawners, catch: surplus(spawners), rate: surplus(spawners) / curve(spawners) })
}

/// What a profile holds at each trial value.
#[derive(Clone, Copy)]
enum Figure {
    Spawners,
    Catch,
    Odds,
}

struct Profile<'a> {
    problem: &'a Problem,
    treatment: usize,
    span: [f64; 2],
    optimum: Optimum,
}

impl Profile<'_> {
    /// Those of the 95% interval about `estimate`. An end that reaches its limit is open.
    fn ends(&self, figure: Figure, estimate: f64, [low, high]: [f64; 2]) -> Ends {
        [(1.0 / STRIDE, low), (STRIDE, high)].map(|(stride, limit)| {
            let mut values = self.optimum.values.clone();
            crossing(estimate, stride, limit, |trial| {
                let (refit, cost) = self.held_at(figure, trial, &values);
                let is_beyond = 2.0 * (cost - self.optimum.cost) > ONE_PARAMETER;
                values = if is_beyond { values.clone() } else { refit };
                is_beyond
            })
        })
    }

    /// The best values, and their cost, among curves that give `figure` this value.
    fn held_at(&self, figure: Figure, trial: f64, start: &[f64]) -> (Vec<f64>, f64) {
        PENALTIES.into_iter().fold((start.to_vec(), 0.0), |(values, _), penalty| {
            let held = Held { profile: self, figure, trial, penalty };
            let refit = minimise_to(&held, &values, &[], REFIT_TOLERANCE);
            (refit.values, refit.cost)
        })
    }
}

struct Held<'a> {
    profile: &'a Profile<'a>,
    figure: Figure,
    trial: f64,
    penalty: f64,
}

impl Held<'_> {
    fn miss(&self, values: &[f64]) -> f64 {
        let Profile { problem, treatment, span, .. } = *self.profile;
        let parameters = problem.parameters(treatment, values);
        let curve = |count| next(problem, &parameters, count);
        let missed = |figure: fn(Yield) -> f64| {
            greatest_yield(curve, span).map_or(f64::NAN, |best| ln(figure(best) / self.trial))
        };
        match self.figure {
            Figure::Spawners => slope(curve, self.trial) - 1.0,
            Figure::Catch => missed(|best| best.catch),
            Figure::Odds => missed(Yield::odds),
        }
    }
}

impl Objective for Held<'_> {
    fn bounds(&self) -> Vec<(f64, f64)> {
        self.profile.problem.bounds()
    }

    fn precision(&self) -> f64 {
        self.profile.problem.precision()
    }

    fn cost(&self, values: &[f64]) -> f64 {
        self.profile.problem.cost(values) + self.penalty * self.miss(values).powi(2) / 2.0
    }

    fn quadratic(&self, values: &[f64]) -> Quadratic {
        let Quadratic { cost, gradient, information } = self.profile.problem.quadratic(values);
        let miss = self.miss(values);
        let slopes = DVector::from_fn(values.len(), |index, _| {
            let error = 1.0 / information[(index, index)].sqrt();
            let step =
                NUDGE * if values[index] == 0.0 { error.min(1.0) } else { values[index].abs() };
            let mut nudged = values.to_vec();
            nudged[index] += step;
            (self.miss(&nudged) - miss) / step
        });
        Quadratic {
            cost: cost + self.penalty * miss * miss / 2.0,
            gradient: gradient + &slopes * (self.penalty * miss),
            information: information + &slopes * slopes.transpose() * self.penalty,
        }
    }
}
