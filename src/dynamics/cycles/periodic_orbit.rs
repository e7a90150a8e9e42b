//! Equilibria and cycles, stable or not, by Newton's method on F^p(x) = x.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use crate::dynamics::stability::corner::growth_on_corner;
use crate::dynamics::stability::linearisation::{Eigenvalue, eigenvalues, linearise, modulus};
use crate::model::number::exp;
use crate::model::{MAX_STATES, Model};

/// A multiplier this close to the unit circle is on it.
pub const EDGE: f64 = 1e-9;
/// Cycles of one period are similar if their mean gap is under this share of their size.
pub const SIMILAR: f64 = 0.12;
/// Points this close, as a share of their size, are one. Newton's method gets far closer.
const SAME_POINT: f64 = 1e-6;
/// An entry below this share of the largest is rounding.
const DUST: f64 = 1e-13;
/// Newton's method stops at a step of this share of the point.
const CONVERGED: f64 = 1e-10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cycle {
    /// In order of time, from the one with the greatest first count.
    pub points: Vec<Vec<f64>>,
    /// Real and imaginary parts, the largest first. Empty on the lattice.
    pub multipliers: Vec<(f64, f64)>,
    /// For an equilibrium on a corner of the equations, the factor by which a small push grows at
    /// each step. Its multipliers are then those of one side, and decide nothing.
    pub corner_growth: Option<f64>,
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum()
}

pub fn size_of(state: &[f64]) -> f64 {
    state.iter().map(|count| count.abs()).sum()
}

/// `steps` states, the first being `start`.
pub fn trace(model: &impl Model, parameters: &[f64], start: &[f64], steps: usize) -> Vec<Vec<f64>> {
    let mut state = [0.0; MAX_STATES];
    state[..start.len()].copy_from_slice(start);
    let next = |_| {
        let now = state;
        model.step(parameters, &now, &mut state);
        now[..start.len()].to_vec()
    };
    (0..steps).map(next).collect()
}

impl Cycle {
    /// The cycle that Newton's method reaches from `guess`, at its least period.
    pub fn solve(
        model: &impl Model,
        parameters: &[f64],
        guess: &[f64],
        period: usize,
    ) -> Option<Self> {
        let point = newton(model, parameters, guess, period)?;
        let mut points = trace(model, parameters, point.as_slice(), period + 1);
        let end = points.pop()?;
        let size = points.iter().map(|point| size_of(point)).fold(0.0, f64::max);
        // Newton's last step can land on the far side of a jump in the map.
        if distance(&points[0], &end) > SAME_POINT * size {
            return None;
        }
        let returns = |&lag: &usize| {
            period.is_multiple_of(lag) && distance(&points[0], &points[lag]) <= SAME_POINT * size
        };
        if let Some(least) = (1..period).find(returns) {
            return Self::solve(model, parameters, &points[0], least);
        }
        let top = (0..period).max_by(|&a, &b| points[a][0].total_cmp(&points[b][0]))?;
        points.rotate_left(top);
        let values = eigenvalues(&linearise(model, parameters, &points[0], period, None).jacobian);
        let on_corner = (period == 1).then(|| growth_on_corner(model, parameters, &points[0]));
        Some(Self {
            multipliers: values.iter().map(|z| (z.re, z.im)).collect(),
            corner_growth: on_corner.flatten().map(exp),
            points,
        })
    }

    pub fn period(&self) -> usize {
        self.points.len()
    }

    pub fn eigenvalues(&self) -> impl Iterator<Item = Eigenvalue> {
        self.multipliers.iter().map(|&(re, im)| Eigenvalue::new(re, im))
    }

    /// Infinite where the map has no finite slope.
    pub fn radius(&self) -> f64 {
        self.corner_growth
            .unwrap_or_else(|| self.eigenvalues().next().map_or(f64::INFINITY, modulus))
    }

    /// Not on the edge, where round-off would decide, as along a line of equilibria.
    pub fn is_stable(&self) -> bool {
        self.radius() < 1.0 - EDGE
    }

    pub fn size(&self) -> f64 {
        self.points.iter().map(|point| size_of(point)).fold(0.0, f64::max)
    }

    pub fn is_origin(&self) -> bool {
        self.size() == 0.0
    }

    /// The index of the point nearest to `state`, and how far it is.
    pub fn nearest(&self, state: &[f64]) -> (usize, f64) {
        let distances = self.points.iter().map(|point| distance(point, state)).enumerate();
        distances.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// At every point, because two cycles of a chaotic map can all but meet at its hump.
    pub fn is_same(&self, other: &Self) -> bool {
        let near = SAME_POINT * self.size();
        self.period() == other.period()
            && other.points.iter().all(|point| self.nearest(point).1 <= near)
    }

    /// The counts of each stage, a point at a time.
    pub fn stages(&self) -> Vec<Vec<f64>> {
        by_stage(&self.points)
    }
}

pub fn by_stage(states: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let size = states.first().map_or(0, Vec::len);
    (0..size).map(|stage| states.iter().map(|state| state[stage]).collect()).collect()
}

/// Steps are halved until the residual falls, and counts are kept from going negative.
fn newton(
    model: &impl Model,
    parameters: &[f64],
    guess: &[f64],
    period: usize,
) -> Option<DVector<f64>> {
    let mut point = DVector::from_row_slice(guess);
    let mut linear = linearise(model, parameters, guess, period, None);
    for _ in 0..50 {
        let residual = &linear.image - &point;
        if residual.iter().all(|&entry| entry == 0.0) {
            return Some(point);
        }
        let change = (DMatrix::identity(guess.len(), guess.len()) - &linear.jacobian)
            .lu()
            .solve(&residual)?;
        let moved = |share: f64| {
            let moved = &point + &change * share;
            // Dust is swept to zero, so that the origin is reached exactly.
            let dust = DUST * point.amax();
            moved.map(
                |x| if x.abs() < dust || (x < 0.0 && model.counts_animals()) { 0.0 } else { x },
            )
        };
        if change.lp_norm(1) <= CONVERGED * point.lp_norm(1) {
            return Some(moved(1.0))
                .filter(|_| residual.lp_norm(1) <= SAME_POINT * point.lp_norm(1));
        }
        (point, linear) = (0..8).find_map(|halvings| {
            let trial = moved(0.5_f64.powi(halvings));
            let there = linearise(model, parameters, trial.as_slice(), period, None);
            ((&there.image - &trial).lp_norm(1) < residual.lp_norm(1)).then_some((trial, there))
        })?;
    }
    None
}
