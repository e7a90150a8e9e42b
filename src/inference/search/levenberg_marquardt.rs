//! Levenberg–Marquardt steps inside a box.
//!
//! The `levenberg-marquardt` and `argmin` crates have no bounds for this method, and cannot take
//! weights (Σ⁻¹) that move with the parameters.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

const MOST_ITERATIONS: usize = 400;
/// Converged when a full step promises to gain less than this in log-likelihood, which leaves
/// an estimate within about 10⁻⁵ standard errors of the optimum.
pub const TOLERANCE: f64 = 1e-10;
/// Rounding can stall the search a little short of `TOLERANCE`, which is as good.
const STALL_TOLERANCE: f64 = 1e-5;
/// The same for slopes that are not exact, as a multiple of their precision.
const ROUGH_STALL: f64 = 300.0;
/// Nearly a plain Gauss–Newton step.
const FIRST_DAMPING: f64 = 1e-6;
/// Just enough to make a singular system solvable.
const LEAST_DAMPING: f64 = 1e-12;
/// Less would change the failed step too little.
const DAMPING_AFTER_FAILURE: f64 = 1e-4;

/// A cost near a point: its exact gradient, and the expected information for its curvature.
pub struct Quadratic {
    pub cost: f64,
    pub gradient: DVector<f64>,
    pub information: DMatrix<f64>,
}

impl Quadratic {
    pub fn flat(cost: f64, size: usize) -> Self {
        Self { cost, gradient: DVector::zeros(size), information: DMatrix::zeros(size, size) }
    }
}

pub trait Objective {
    fn bounds(&self) -> Vec<(f64, f64)>;
    /// The least gain that its slopes can show, if they are not exact.
    fn precision(&self) -> f64 {
        0.0
    }
    /// Infinite or NaN where the data are impossible.
    fn cost(&self, values: &[f64]) -> f64;
    fn quadratic(&self, values: &[f64]) -> Quadratic;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    Converged,
    /// No step lowered the cost, though the slope is not zero.
    Stalled,
    IterationLimit,
    /// The cost was not finite at the start.
    Infeasible,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Optimum {
    pub values: Vec<f64>,
    pub cost: f64,
    pub stop: Stop,
    pub iterations: usize,
}

/// Minimises over all the values but those whose indices are `held`.
pub fn minimise(objective: &impl Objective, start: &[f64], held: &[usize]) -> Optimum {
    minimise_to(objective, start, held, TOLERANCE)
}

pub fn minimise_to(
    objective: &impl Objective,
    start: &[f64],
    held: &[usize],
    tolerance: f64,
) -> Optimum {
    minimise_within(objective, start, held, tolerance, MOST_ITERATIONS)
}

pub fn minimise_within(
    objective: &impl Objective,
    start: &[f64],
    held: &[usize],
    tolerance: f64,
    most_iterations: usize,
) -> Optimum {
    let bounds = objective.bounds();
    let tolerance = tolerance.max(objective.precision());
    let mut values: Vec<_> = start.iter().zip(&bounds).map(|(v, b)| v.clamp(b.0, b.1)).collect();
    let mut damping = FIRST_DAMPING;
    for iterations in 0..most_iterations {
        let quadratic = objective.quadratic(&values);
        let stop = |stop, values| Optimum { values, cost: quadratic.cost, stop, iterations };
        if !quadratic.cost.is_finite() {
            return Optimum { cost: f64::INFINITY, ..stop(Stop::Infeasible, values) };
        }
        let can_move = |&i: &usize| {
            !held.contains(&i)
                && !is_pinned(values[i], bounds[i], quadratic.gradient[i])
                && quadratic.information[(i, i)] > 0.0
        };
        let free: Vec<_> = (0..values.len()).filter(can_move).collect();
        let promised =
            step(&quadratic, &free, LEAST_DAMPING).map_or(f64::INFINITY, |(_, gain)| gain);
        if promised < tolerance {
            return stop(Stop::Converged, values);
        }
        loop {
            if let Some((change, gain)) = step(&quadratic, &free, damping) {
                let mut trial = values.clone();
                for (&i, change) in free.iter().zip(change) {
                    trial[i] = (values[i] + change).clamp(bounds[i].0, bounds[i].1);
                }
                let gained = quadratic.cost - objective.cost(&trial);
                if gained > 0.0 {
                    // A poor gain means that the step overshot, as it does with large residuals.
                    damping =
                        if gained < 0.25 * gain { (damping * 4.0).max(0.1) } else { damping / 8.0 };
                    damping = damping.max(LEAST_DAMPING);
                    values = trial;
                    break;
                }
            }
            damping = (damping * 10.0).max(DAMPING_AFTER_FAILURE);
            if damping > 1e10 {
                let near = promised
                    < STALL_TOLERANCE.max(tolerance).max(ROUGH_STALL * objective.precision());
                return stop(if near { Stop::Converged } else { Stop::Stalled }, values);
            }
        }
    }
    let cost = objective.cost(&values);
    Optimum { values, cost, stop: Stop::IterationLimit, iterations: most_iterations }
}

/// Whether it is on a bound, and the slope of the cost holds it there.
fn is_pinned(value: f64, (low, high): (f64, f64), slope: f64) -> bool {
    (value <= low && slope > 0.0) || (value >= high && slope < 0.0)
}

/// Where one step leads on a `part` of a cost, from the optimum of the `whole`. A value of which
/// that part says nothing stays where it is.
pub fn gauss_newton_step(
    part: &Quadratic,
    whole: &Quadratic,
    values: &[f64],
    bounds: &[(f64, f64)],
) -> Vec<f64> {
    /// The share of the information that a subtraction can leave by rounding.
    const RESIDUE: f64 = 1e-9;
    let can_move = |&i: &usize| {
        !is_pinned(values[i], bounds[i], part.gradient[i])
            && part.information[(i, i)] > RESIDUE * whole.information[(i, i)]
    };
    let free: Vec<_> = (0..values.len()).filter(can_move).collect();
    let mut dampings = [LEAST_DAMPING, FIRST_DAMPING, DAMPING_AFTER_FAILURE, 1.0].into_iter();
    let (change, _) = dampings.find_map(|damping| step(part, &free, damping)).unwrap_or_default();
    let mut moved = values.to_vec();
    for (&i, change) in free.iter().zip(change) {
        moved[i] = (values[i] + change).clamp(bounds[i].0, bounds[i].1);
    }
    moved
}

/// The damped step in the `free` values, and about what it should gain. It is solved on the
/// correlation scale, since parameters differ in size by many orders.
fn step(quadratic: &Quadratic, free: &[usize], damping: f64) -> Option<(Vec<f64>, f64)> {
    let size = free.len();
    let unit: Vec<_> = free.iter().map(|&i| 1.0 / quadratic.information[(i, i)].sqrt()).collect();
    let scaled = DMatrix::from_fn(size, size, |i, j| match i == j {
        true => 1.0 + damping,
        false => quadratic.information[(free[i], free[j])] * unit[i] * unit[j],
    });
    let downhill = DVector::from_fn(size, |i, _| -quadratic.gradient[free[i]] * unit[i]);
    let solved = scaled.cholesky()?.solve(&downhill);
    let gain = solved.dot(&downhill) / 2.0;
    gain.is_finite().then(|| (solved.iter().zip(unit).map(|(x, unit)| x * unit).collect(), gain))
}
