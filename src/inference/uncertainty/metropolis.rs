//! Samples the likelihood of a state-space fit, by random-walk Metropolis with a proposal that is
//! learnt during the burn-in (Haario, Saksman and Tamminen 2001, Bernoulli 7: 223–242).
//!
//! Refits would not serve, since they often put the process noise at zero. The priors are flat in
//! σ, τ and the parameters, and in the logs of multipliers such as b.

use nalgebra::{DMatrix, DVector};
use rand_pcg::Pcg64;

use super::profile::covariance;
use crate::inference::problem::Problem;
use crate::inference::search::levenberg_marquardt::{Objective, Optimum};
use crate::model::ParameterRole;
use crate::model::number::{exp, ln};
use crate::model::process::{standard_normal, uniform};

const ROUNDS: usize = 6;
/// Steps in each round of the burn-in, and between samples, for each unknown.
const ROUND: usize = 40;
const THINNING: usize = 6;
/// The best size of a step for a normal target, in standard deviations, times √dimension.
const STRIDE: f64 = 2.38;
/// The first proposal's step in a standard deviation of the noise, and its greatest in a log.
const FIRST_STEP: f64 = 0.05;
const LONGEST_STEP: f64 = 1.0;

/// A scout's sample will do if its weights leave it worth this share of an exact one.
const USABLE: f64 = 0.4;

/// The coordinate in which an unknown's prior is flat.
#[derive(Clone, Copy)]
enum Axis {
    Plain,
    Log,
    /// Of a variance.
    Root,
}

struct Chain<'a> {
    problem: &'a Problem,
    axes: Vec<Axis>,
    bounds: Vec<(f64, f64)>,
    point: DVector<f64>,
    cost: f64,
    /// Turns independent normals into a step.
    proposal: DMatrix<f64>,
}

/// Sets of values, in proportion to their likelihood.
pub struct Posterior {
    /// The one to reconstruct true numbers with: the scout's, if that made the sample.
    pub problem: Problem,
    pub sample: Vec<Vec<f64>>,
}

impl Posterior {
    pub fn new(problem: &Problem, peaks: &[Optimum], count: usize, generator: &mut Pcg64) -> Self {
        Self::quick(problem, peaks, count, generator)
            .unwrap_or_else(|| Self::exact(problem, peaks, count, generator))
    }

    fn exact(problem: &Problem, peaks: &[Optimum], count: usize, generator: &mut Pcg64) -> Self {
        Self { problem: problem.clone(), sample: sample(problem, peaks, count, generator) }
    }

    /// Where the likelihood has a scout, that is sampled, and the sample is then resampled by the
    /// ratio of the two. `None` if they differ too much for that.
    pub fn quick(
        problem: &Problem,
        peaks: &[Optimum],
        count: usize,
        generator: &mut Pcg64,
    ) -> Option<Self> {
        let Some(scout) = problem.likelihood.scout() else {
            return Some(Self::exact(problem, peaks, count, generator));
        };
        let rough = Self::exact(&problem.scored_by(scout), peaks, count, generator);
        let error = |values: &Vec<f64>| rough.problem.cost(values) - problem.cost(values);
        let errors: Vec<_> = rough.sample.iter().map(error).collect();
        let top = errors.iter().copied().fold(f64::MIN, f64::max);
        let weights: Vec<_> = errors.iter().map(|error| exp(error - top)).collect();
        let total: f64 = weights.iter().sum();
        let worth = total * total / weights.iter().map(|weight| weight * weight).sum::<f64>();
        let mut reached = 0.5;
        let mut sample = Vec::new();
        for (values, weight) in rough.sample.iter().zip(weights) {
            reached += weight / total * count as f64;
            sample.resize((reached as usize).clamp(sample.len(), count), values.clone());
        }
        (worth >= USABLE * count as f64).then_some(Self { sample, ..rough })
    }
}

/// From a chain that starts at each of the `peaks`.
fn sample(
    problem: &Problem,
    peaks: &[Optimum],
    count: usize,
    generator: &mut Pcg64,
) -> Vec<Vec<f64>> {
    let mut chains: Vec<_> = peaks.iter().map(|peak| Chain::new(problem, peak)).collect();
    chains.iter_mut().for_each(|chain| chain.burn_in(generator));
    let next = |number: usize| {
        let chain = &mut chains[number % peaks.len()];
        for _ in 0..THINNING * chain.axes.len() {
            chain.step(generator);
        }
        chain.values(&chain.point)
    };
    (0..count).map(next).collect()
}

impl<'a> Chain<'a> {
    fn new(problem: &'a Problem, peak: &Optimum) -> Self {
        let spread = covariance(problem, &peak.values);
        let placed = |(index, &value): (usize, &f64)| {
            let role = problem.unknowns.get(index).map(|known| problem.parameter_of(known).role);
            let error =
                spread.as_ref().map_or(FIRST_STEP * value.abs(), |all| all[(index, index)].sqrt());
            match role {
                None => (Axis::Root, (value.sqrt(), FIRST_STEP)),
                Some(ParameterRole::Fecundity) if value > 0.0 => {
                    (Axis::Log, (ln(value), (error / value).min(LONGEST_STEP)))
                }
                Some(_) => (Axis::Plain, (value, error)),
            }
        };
        let (axes, (point, steps)): (Vec<_>, (Vec<_>, Vec<_>)) =
            peak.values.iter().enumerate().map(placed).unzip();
        Self {
            problem,
            bounds: problem.bounds(),
            point: DVector::from_vec(point),
            cost: problem.cost(&peak.values),
            proposal: DMatrix::from_diagonal(&DVector::from_vec(steps)) / axes.len() as f64,
            axes,
        }
    }

    fn values(&self, point: &DVector<f64>) -> Vec<f64> {
        let value = |(axis, &place): (&Axis, &f64)| match axis {
            Axis::Plain => place,
            Axis::Log => exp(place),
            Axis::Root => place * place.abs(),
        };
        self.axes.iter().zip(point).map(value).collect()
    }

    /// Whether it moved.
    fn step(&mut self, generator: &mut Pcg64) -> bool {
        let normals = DVector::from_fn(self.axes.len(), |_, _| standard_normal(generator));
        let point = &self.point + &self.proposal * normals;
        let values = self.values(&point);
        let is_within = values
            .iter()
            .zip(&self.bounds)
            .all(|(value, (low, high))| (low..=high).contains(&value));
        let cost = if is_within { self.problem.cost(&values) } else { f64::INFINITY };
        let moves = ln(uniform(generator)) < self.cost - cost;
        if moves {
            self.point = point;
            self.cost = cost;
        }
        moves
    }

    fn burn_in(&mut self, generator: &mut Pcg64) {
        let size = self.axes.len();
        let mut visited = Vec::new();
        for _ in 0..ROUNDS {
            let mut moves = 0;
            for _ in 0..ROUND * size {
                moves += usize::from(self.step(generator));
                visited.push(self.point.clone());
            }
            let count = visited.len() as f64;
            let mean = visited.iter().sum::<DVector<f64>>() / count;
            let squares = visited.iter().map(|point| (point - &mean) * (point - &mean).transpose());
            match (squares.sum::<DMatrix<f64>>() / count).cholesky().filter(|_| moves > 2 * size) {
                Some(factor) => self.proposal = factor.unpack() * (STRIDE / (size as f64).sqrt()),
                None => self.proposal /= 3.0,
            }
        }
    }
}
