//! The stable and unstable spaces of a saddle equilibrium, and the fly-bys of a series: runs of
//! censuses that stay near it (Cushing et al. 1998).

use std::f64::consts::TAU;
use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::linearisation::{Eigenvalue, eigenspace, eigenvector, linearise, modulus};
use crate::dynamics::cycles::periodic_orbit::{Cycle, EDGE, size_of, trace};
use crate::model::Model;
use crate::model::process::has_diverged;

/// A fly-by stays near for at least this many censuses.
const SHORTEST_FLYBY: usize = 3;
/// Within this share of a saddle's size, its manifold is as good as its eigenspace.
const LINEAR_REACH: f64 = 2e-3;
/// Stands for the size of a saddle at the origin.
const LEAST_SIZE: f64 = 1e-3;

pub struct Saddle {
    pub state: DVector<f64>,
    pub jacobian: DMatrix<f64>,
    pub eigenvalues: Vec<Eigenvalue>,
    /// Orthonormal bases of the eigenspaces.
    pub stable: Vec<DVector<f64>>,
    pub unstable: Vec<DVector<f64>>,
}

/// What is left of `vector` after its part in the span of `basis` is taken away.
pub fn remainder(vector: &DVector<f64>, basis: &[DVector<f64>]) -> DVector<f64> {
    basis.iter().fold(vector.clone(), |rest, direction| rest - direction * direction.dot(vector))
}

impl Saddle {
    /// Any equilibrium will do. One eigenspace is empty unless it is a saddle.
    pub fn new(model: &impl Model, parameters: &[f64], equilibrium: &Cycle) -> Self {
        let jacobian = linearise(model, parameters, &equilibrium.points[0], 1, None).jacobian;
        let space = |outside| {
            eigenspace(
                &jacobian,
                equilibrium
                    .eigenvalues()
                    .filter(|&z| (modulus(z) > 1.0) == outside && (modulus(z) - 1.0).abs() > EDGE),
            )
        };
        Self {
            state: DVector::from_row_slice(&equilibrium.points[0]),
            eigenvalues: equilibrium.eigenvalues().collect(),
            stable: space(false),
            unstable: space(true),
            jacobian,
        }
    }

    pub fn eigenvectors(&self) -> Vec<Vec<Eigenvalue>> {
        self.eigenvalues.iter().map(|&value| eigenvector(&self.jacobian, value)).collect()
    }

    pub fn offset(&self, state: &[f64]) -> DVector<f64> {
        DVector::from_row_slice(state) - &self.state
    }

    /// δ: the Euclidean distance of each state from the equilibrium.
    pub fn distances(&self, states: &[Vec<f64>]) -> Vec<f64> {
        states.iter().map(|state| self.offset(state).norm()).collect()
    }

    /// sin θ: of the angle between the step that leaves each state and the unstable eigenspace,
    /// which is a line for a real eigenvalue and a plane for a complex pair.
    pub fn sines(&self, states: &[Vec<f64>]) -> Vec<f64> {
        let steps = states.windows(2).map(|pair| self.offset(&pair[1]) - self.offset(&pair[0]));
        steps.map(|step| remainder(&step, &self.unstable).norm() / step.norm()).collect()
    }

    /// Curves on the unstable manifold: images of a short piece of the eigenspace under the map.
    /// A curve ends where it is `farthest` from the equilibrium, so that a branch which grows
    /// without bound does not set the scale of the picture.
    pub fn unstable_manifold(
        &self,
        model: &impl Model,
        parameters: &[f64],
        farthest: f64,
    ) -> Vec<Vec<Vec<f64>>> {
        let growth = self.eigenvalues.first().map_or(1.0, |&value| modulus(value));
        let radius = LINEAR_REACH * size_of(self.state.as_slice()).max(LEAST_SIZE);
        // Enough steps to grow from `radius` to well past the size of the equilibrium.
        let steps = ((libm::log(3_000.0) / libm::log(growth)).ceil() as usize).clamp(4, 400);
        let images = |offset: DVector<f64>| {
            trace(model, parameters, (&self.state + offset).as_slice(), steps + 3)
        };
        let mut curves: Vec<Vec<Vec<f64>>> = match &self.unstable[..] {
            [] => Vec::new(),
            // Two steps bring a point back to its own side, whatever the eigenvalue's sign.
            [line] => [1.0, -1.0]
                .map(|side| {
                    let pieces = 1_200 / steps;
                    let along = |i: usize| {
                        side * radius * libm::pow(growth, 2.0 * i as f64 / pieces as f64)
                    };
                    let orbits: Vec<_> = (0..pieces).map(|i| images(line * along(i))).collect();
                    (0..steps + 3)
                        .step_by(2)
                        .flat_map(|t| orbits.iter().map(move |orbit| orbit[t].clone()))
                        .collect()
                })
                .into(),
            [first, second, ..] => {
                let around = |i: u32| libm::sincos(TAU * f64::from(i) / 240.0);
                let orbits: Vec<_> = (0..=240)
                    .map(around)
                    .map(|(s, c)| images((first * c + second * s) * radius))
                    .collect();
                let ring = |t: usize| orbits.iter().map(|orbit| orbit[t].clone()).collect();
                (steps / 3..steps - steps / 8).step_by(steps.div_ceil(24)).map(ring).collect()
            }
        };
        let is_real = |state: &Vec<f64>| {
            !(has_diverged(state) || (model.counts_animals() && state.iter().any(|&x| x < 0.0)))
        };
        for curve in &mut curves {
            curve.retain(is_real);
            let near = curve.iter().take_while(|state| self.offset(state).norm() <= farthest);
            curve.truncate(near.count());
        }
        // On a line the curves only fold back over one interval.
        if self.state.len() == 1 && !curves.is_empty() {
            let counts = || curves.iter().flatten().map(|state| state[0]);
            let (low, high) =
                (counts().fold(self.state[0], f64::min), counts().fold(self.state[0], f64::max));
            return vec![
                (0..=200).map(|i| vec![low + (high - low) * f64::from(i) / 200.0]).collect(),
            ];
        }
        curves
    }

    /// An eigenspace as lines: one through the equilibrium, or a grid on its first plane.
    pub fn outline(&self, basis: &[DVector<f64>], reach: f64) -> Vec<Vec<Vec<f64>>> {
        let point = |offset: DVector<f64>| (&self.state + offset * reach).as_slice().to_vec();
        match basis {
            // With one variable it is all of state space.
            _ if self.state.len() == 1 => Vec::new(),
            [] => Vec::new(),
            [line] => vec![vec![point(-line), point(line.clone())]],
            [first, second, ..] => {
                let rule = |along: &DVector<f64>, offset: DVector<f64>| {
                    vec![point(&offset - along), point(&offset + along)]
                };
                let shares = [-1.0, -0.5, 0.0, 0.5, 1.0].into_iter();
                shares
                    .flat_map(|share| [rule(first, second * share), rule(second, first * share)])
                    .collect()
            }
        }
    }
}

/// The runs of positions at which `test` holds.
pub fn runs(length: usize, test: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for position in (0..length).filter(|&position| test(position)) {
        match runs.last_mut() {
            Some(run) if run.end == position => run.end += 1,
            _ => runs.push(position..position + 1),
        }
    }
    runs
}

pub fn flybys(distances: &[f64], near: f64) -> Vec<Range<usize>> {
    let mut found = runs(distances.len(), |t| distances[t] < near);
    found.retain(|run| run.len() >= SHORTEST_FLYBY && run.len() < distances.len());
    found
}
