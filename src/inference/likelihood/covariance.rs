//! The cross-products of residuals, and the Σ that they give.
//!
//! Σ has a closed form given the other parameters, so it is profiled out. Where some transitions
//! lack a stage, it is found by EM from the cross-products of each pattern of missing stages.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use nalgebra::DMatrix;

use super::Step;
use crate::inference::problem::{Problem, State, Transition};
use crate::inference::settings::Scale;
use crate::model::number::ln;
use crate::model::{MAX_STATES, Model};

/// A stage is foretold by the others if they leave less than this share of its variance.
const COLLINEAR: f64 = 1e-7;
/// The iteration for Σ stops at a change of this share, which is rounding.
const SETTLED: f64 = 1e-13;

type Square = [State; MAX_STATES];

/// Added to each variance, so that data without noise still lead the search to their parameters.
const FLOOR: f64 = 1e-14;
/// The same, as a share of each variance, for residuals that are perfectly correlated.
const RIDGE: f64 = 1e-12;

/// The residuals of the transitions that share a Σ and a set of observed stages.
#[derive(Default)]
struct Pattern {
    count: f64,
    products: Square,
    /// The inverse of Σ over the observed stages, and zero elsewhere.
    weights: Square,
}

/// A Σ's number, and the observed stages as bits.
type Key = (usize, u16);

pub struct Products {
    size: usize,
    patterns: BTreeMap<Key, Pattern>,
}

pub fn residuals(scale: Scale, step: &Step) -> State {
    let forecast = step.forecast();
    let mut residuals = [0.0; MAX_STATES];
    for stage in step.transition.stages() {
        residuals[stage] = step.transition.target[stage] - scale.apply(forecast[stage]);
    }
    residuals
}

impl Products {
    pub fn new(problem: &Problem, scale: Scale, values: &[f64]) -> Self {
        let size = problem.model.variables();
        let parameters = problem.all_parameters(values);
        let mut patterns = BTreeMap::<Key, Pattern>::new();
        let key = |transition: &Transition| (problem.sigma_of(transition), transition.observed);
        for run in problem.transitions.chunk_by(|a, b| key(a) == key(b)) {
            let pattern = patterns.entry(key(&run[0])).or_default();
            pattern.count += run.len() as f64;
            for transition in run {
                let residuals = residuals(scale, &problem.step(&parameters, transition));
                for i in 0..size {
                    for j in 0..size {
                        pattern.products[i][j] += residuals[i] * residuals[j];
                    }
                }
            }
        }
        Self { size, patterns }
    }

    pub fn are_finite(&self) -> bool {
        self.patterns.values().all(|p| p.products.as_flattened().iter().all(|x| x.is_finite()))
    }

    /// Each Σ that has data. A stage that is never observed has NaN in its row and column.
    pub fn sigmas(&self, diagonal: bool) -> BTreeMap<usize, DMatrix<f64>> {
        let mut sigmas = BTreeMap::new();
        for &(index, _) in self.patterns.keys() {
            let of_sigma = self.patterns.range((index, 0)..=(index, u16::MAX));
            let of_sigma: Vec<_> =
                of_sigma.map(|(key, pattern)| (stages(key.1), pattern)).collect();
            sigmas.entry(index).or_insert_with(|| sigma(&of_sigma, self.size, diagonal));
        }
        sigmas
    }

    pub fn weights(&self, sigma: usize, observed: u16) -> &Square {
        &self.patterns[&(sigma, observed)].weights
    }

    /// Sets the weights, and returns minus the log-likelihood, constants included.
    pub fn weigh_by_sigma(&mut self, diagonal: bool) -> Option<f64> {
        let sigmas = self.sigmas(diagonal);
        let mut cost = 0.0;
        for (&(index, observed), pattern) in &mut self.patterns {
            let stages = stages(observed);
            let factor = regular(part(&sigmas[&index], &stages, &stages)).cholesky()?;
            let log_determinant: f64 =
                factor.l_dirty().diagonal().iter().map(|&d| 2.0 * ln(d)).sum();
            let inverse = factor.inverse();
            cost += pattern.count * (stages.len() as f64 * ln(TAU) + log_determinant) / 2.0;
            for (a, &i) in stages.iter().enumerate() {
                for (b, &j) in stages.iter().enumerate() {
                    pattern.weights[i][j] = inverse[(a, b)];
                    cost += inverse[(a, b)] * pattern.products[i][j] / 2.0;
                }
            }
        }
        Some(cost)
    }

    /// The same for independent errors of one variance.
    pub fn weigh_equally(&mut self) -> f64 {
        let mut squares = 0.0;
        let mut count = 0.0;
        for (key, pattern) in &self.patterns {
            squares += (0..MAX_STATES).map(|i| pattern.products[i][i]).sum::<f64>();
            count += pattern.count * f64::from(key.1.count_ones());
        }
        let variance = squares / count + FLOOR;
        for pattern in self.patterns.values_mut() {
            (0..MAX_STATES).for_each(|i| pattern.weights[i][i] = 1.0 / variance);
        }
        count * (ln(TAU * variance) + 1.0) / 2.0
    }
}

fn stages(observed: u16) -> Vec<usize> {
    (0..MAX_STATES).filter(|stage| observed >> stage & 1 == 1).collect()
}

fn part(matrix: &DMatrix<f64>, rows: &[usize], columns: &[usize]) -> DMatrix<f64> {
    DMatrix::from_fn(rows.len(), columns.len(), |i, j| matrix[(rows[i], columns[j])])
}

fn regular(mut matrix: DMatrix<f64>) -> DMatrix<f64> {
    (0..matrix.nrows()).for_each(|i| matrix[(i, i)] += FLOOR + RIDGE * matrix[(i, i)]);
    matrix
}

/// Whether some stage, or some combination of stages, has no noise left in it.
pub fn is_singular(sigma: &DMatrix<f64>) -> bool {
    let known: Vec<_> = (0..sigma.nrows()).filter(|&i| !sigma[(i, i)].is_nan()).collect();
    let sigma = part(sigma, &known, &known);
    let Some(factor) = sigma.clone().cholesky() else { return true };
    (0..known.len())
        .any(|i| factor.l_dirty()[(i, i)].powi(2) < 1e3 * FLOOR + COLLINEAR * sigma[(i, i)])
}

/// The maximum-likelihood Σ of one group's patterns.
fn sigma(patterns: &[(Vec<usize>, &Pattern)], size: usize, diagonal: bool) -> DMatrix<f64> {
    let products = |pattern: &Pattern| DMatrix::from_fn(size, size, |i, j| pattern.products[i][j]);
    let seen = |stage| patterns.iter().filter(move |(stages, _)| stages.contains(&stage));
    let count = |stage| seen(stage).map(|(_, pattern)| pattern.count).sum::<f64>();
    let variance = |i| seen(i).map(|(_, pattern)| pattern.products[i][i]).sum::<f64>() / count(i);
    let known: Vec<_> = (0..size).filter(|&stage| count(stage) > 0.0).collect();
    let mut sigma = DMatrix::from_fn(size, size, |i, j| match i == j && known.contains(&i) {
        true => variance(i),
        false => 0.0,
    });
    let total: f64 = patterns.iter().map(|(_, pattern)| pattern.count).sum();
    let rounds = match patterns.len() {
        _ if diagonal => 0,
        1 => 1,
        _ => 500,
    };
    for _ in 0..rounds {
        let mut expected = DMatrix::zeros(size, size);
        for (stages, pattern) in patterns {
            // Fills in each missing residual by its regression on the observed ones.
            let mut fill = DMatrix::identity(size, size);
            let missing: Vec<_> = known.iter().copied().filter(|i| !stages.contains(i)).collect();
            if !missing.is_empty()
                && let Some(factor) = regular(part(&sigma, stages, stages)).cholesky()
            {
                let cross = part(&sigma, stages, &missing);
                let slopes = factor.solve(&cross);
                let rest = part(&sigma, &missing, &missing) - cross.tr_mul(&slopes);
                for (a, &i) in missing.iter().enumerate() {
                    stages.iter().enumerate().for_each(|(b, &j)| fill[(i, j)] = slopes[(b, a)]);
                    for (b, &j) in missing.iter().enumerate() {
                        expected[(i, j)] += pattern.count * rest[(a, b)];
                    }
                }
            }
            expected += &fill * products(pattern) * fill.transpose();
        }
        expected /= total;
        let settled = (&expected - &sigma).amax() <= SETTLED * sigma.amax();
        sigma = expected;
        if settled {
            break;
        }
    }
    let is_known = |i, j| known.contains(&i) && known.contains(&j);
    DMatrix::from_fn(size, size, |i, j| if is_known(i, j) { sigma[(i, j)] } else { f64::NAN })
}
