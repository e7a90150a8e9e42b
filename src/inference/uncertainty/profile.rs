//! Profile-likelihood intervals, their curves, and the joint region of two parameters.
//!
//! All follow a ray from the estimate, holding the parameters of interest on it and refitting the
//! rest, to where twice the drop in log-likelihood reaches a χ² quantile. The root of that drop is
//! nearly straight along the ray, so the secant method needs only a few refits.

use std::f64::consts::TAU;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use crate::inference::search::levenberg_marquardt::{Objective, Optimum, Stop, minimise_to};

/// The 95% points of χ² with one and two degrees of freedom.
pub const ONE_PARAMETER: f64 = 3.841_458_820_694_124;
pub const TWO_PARAMETERS: f64 = 5.991_464_547_107_979;
/// A ray that has not closed in this many standard errors is taken as open.
const FARTHEST: f64 = 1e5;
const MOST_REFITS: usize = 100;
const REFIT_TOLERANCE: f64 = 1e-7;
/// The scale of an unknown that is zero and has no curvature.
const LEAST_UNIT: f64 = 1e-3;
/// Lets the information be inverted when an unknown is not identified.
const RIDGE: f64 = 1e-8;
/// An end is found when the root of the drop is this close to its goal.
const AT_THRESHOLD: f64 = 1e-3;
/// Or when its bracket has shrunk to this share, as at a jump.
const NO_ROOM: f64 = 1e-9;

/// An end is `None` where the interval does not close before the parameter's bound. The default is
/// an interval whose search never began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Interval {
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// For each end, whether its search finished. If not, the true end may lie further out, and a
    /// `None` does not mean that there is none.
    pub is_found: [bool; 2],
}

impl Interval {
    /// For each end, whether the data are known to set no limit there.
    pub fn open_ends(&self) -> [bool; 2] {
        [self.low.is_none() && self.is_found[0], self.high.is_none() && self.is_found[1]]
    }
}

/// Where a ray ends.
struct RayEnd {
    distance: f64,
    /// At the threshold, rather than at a bound.
    is_closed: bool,
    is_found: bool,
    /// The last good refit on the way there.
    values: Vec<f64>,
}

/// A refit at a point of a ray.
struct Refit {
    /// Of twice the drop in log-likelihood.
    root: f64,
    /// A refit that stops short of its optimum overstates the drop.
    is_cut_short: bool,
}

pub struct Profiler<'a, O> {
    objective: &'a O,
    best: &'a Optimum,
    bounds: Vec<(f64, f64)>,
    /// It sets the scale of the rays and predicts the refits.
    covariance: DMatrix<f64>,
}

/// The edge of a joint region.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outline {
    pub points: Vec<(f64, f64)>,
    /// Whether the likelihood closed it all round.
    pub is_closed: bool,
}

/// A feasible refit at a distance along a ray.
#[derive(Clone)]
struct FeasibleRefit {
    distance: f64,
    values: Vec<f64>,
}

struct Ray<'a> {
    held: &'a [usize],
    /// The change in every value for a unit of distance, which is about one standard error.
    direction: Vec<f64>,
}

/// The inverse of the information: about the covariance of the estimates. `None` if the information
/// has no inverse, as where a slope is not finite.
pub fn covariance(objective: &impl Objective, values: &[f64]) -> Option<DMatrix<f64>> {
    inverse(&objective.quadratic(values).information, values)
}

pub fn inverse(information: &DMatrix<f64>, values: &[f64]) -> Option<DMatrix<f64>> {
    let size = values.len();
    let unit = |i: usize| unit(information[(i, i)], values[i]);
    let scaled = DMatrix::from_fn(size, size, |i, j| match i == j {
        true => 1.0 + RIDGE,
        false => information[(i, j)] * unit(i) * unit(j),
    });
    let inverse = scaled.cholesky()?.inverse();
    Some(DMatrix::from_fn(size, size, |i, j| inverse[(i, j)] * unit(i) * unit(j)))
}

/// The standard error that a value would have if the others were known.
fn unit(curvature: f64, value: f64) -> f64 {
    if curvature > 0.0 { 1.0 / curvature.sqrt() } else { value.abs().max(LEAST_UNIT) }
}

impl<'a, O: Objective> Profiler<'a, O> {
    pub fn new(objective: &'a O, best: &'a Optimum) -> Self {
        let information = objective.quadratic(&best.values).information;
        // The refits find the ends, so without a covariance any scale for the rays will do.
        let covariance = inverse(&information, &best.values).unwrap_or_else(|| {
            let variance = |i: usize, _| unit(information[(i, i)], best.values[i]).powi(2);
            DMatrix::from_diagonal(&nalgebra::DVector::from_fn(best.values.len(), variance))
        });
        Self { objective, best, bounds: objective.bounds(), covariance }
    }

    pub fn interval(&self, index: usize) -> Interval {
        self.interval_near(index, None)
    }

    /// All the values at each end of an interval.
    pub fn ends(&self, index: usize) -> [Vec<f64>; 2] {
        let held = [index];
        [-1.0, 1.0].map(|sign| self.reach(&self.side(&held, sign), ONE_PARAMETER, None).values)
    }

    /// The search for each end begins at a hint, such as the [`Self::ends`] of an approximation.
    pub fn interval_near(&self, index: usize, hints: Option<&[Vec<f64>; 2]>) -> Interval {
        let held = [index];
        let [(low, has_low), (high, has_high)] = [(0, -1.0), (1, 1.0)].map(|(side, sign)| {
            let ray = self.side(&held, sign);
            let end = self.reach(&ray, ONE_PARAMETER, hints.map(|hints| &hints[side][..]));
            let value = self.best.values[index] + end.distance * ray.direction[index];
            (end.is_closed.then_some(value), end.is_found)
        });
        Interval { low, high, is_found: [has_low, has_high] }
    }

    /// Points (value, twice the drop in log-likelihood) on both sides, in order of value. `drop`
    /// is that of the values that it starts from.
    pub fn curve(&self, index: usize, points_a_side: usize, drop: f64) -> Vec<(f64, f64)> {
        let held = [index];
        let mut curve = vec![(self.best.values[index], drop)];
        for sign in [-1.0, 1.0] {
            let ray = self.side(&held, sign);
            let RayEnd { distance, is_closed, .. } = self.reach(&ray, ONE_PARAMETER, None);
            let end =
                (if is_closed { 1.3 * distance } else { distance.min(6.0) }).min(self.room(&ray));
            let mut last = FeasibleRefit { distance: 0.0, values: self.best.values.clone() };
            for point in (1..=points_a_side).filter(|_| end > 0.0) {
                let root =
                    self.refit(&ray, end * point as f64 / points_a_side as f64, &mut last).root;
                if root.is_finite() {
                    curve.push((last.values[index], root * root));
                }
            }
        }
        curve.sort_by(|a, b| a.0.total_cmp(&b.0));
        curve
    }

    /// The outline of the joint 95% region, cut off at the parameters' bounds.
    pub fn region(&self, held: [usize; 2], rays: usize) -> Outline {
        let spread = held.map(|i| self.covariance[(i, i)].sqrt());
        let correlation = self.covariance[(held[0], held[1])] / (spread[0] * spread[1]);
        let mut all_closed = true;
        let point = |k: usize| {
            let (sine, cosine) = libm::sincos(TAU * k as f64 / rays as f64);
            let across = (1.0 - correlation * correlation).max(0.0).sqrt();
            let change = [spread[0] * cosine, spread[1] * (correlation * cosine + across * sine)];
            let RayEnd { distance, is_closed, .. } =
                self.reach(&self.ray(&held, &change), TWO_PARAMETERS, None);
            all_closed &= is_closed;
            let distance = if is_closed { distance } else { distance.min(10.0) };
            let at = |side: usize| self.best.values[held[side]] + distance * change[side];
            (at(0), at(1))
        };
        let points = (0..rays).map(point).collect();
        Outline { points, is_closed: all_closed }
    }

    /// Along one value, down or up.
    fn side<'h>(&self, held: &'h [usize; 1], sign: f64) -> Ray<'h> {
        self.ray(held, &[sign * self.covariance[(held[0], held[0])].sqrt()])
    }

    /// Moves the `held` values by `change`, and the others by their regression on those.
    fn ray<'h>(&self, held: &'h [usize], change: &[f64]) -> Ray<'h> {
        let of_held =
            DMatrix::from_fn(held.len(), held.len(), |i, j| self.covariance[(held[i], held[j])]);
        let weights =
            of_held.cholesky().map(|f| f.solve(&nalgebra::DVector::from_row_slice(change)));
        let slope = |i: usize| match (held.iter().position(|&h| h == i), &weights) {
            (Some(k), _) => change[k],
            (None, Some(weights)) => {
                held.iter().zip(weights).map(|(&h, w)| self.covariance[(i, h)] * w).sum()
            }
            (None, None) => 0.0,
        };
        Ray { held, direction: (0..self.best.values.len()).map(slope).collect() }
    }

    /// The distance at which a held value meets its bound.
    fn room(&self, ray: &Ray) -> f64 {
        let to_bound = |&i: &usize| {
            let bound = if ray.direction[i] < 0.0 { self.bounds[i].0 } else { self.bounds[i].1 };
            ((bound - self.best.values[i]) / ray.direction[i]).abs()
        };
        ray.held.iter().map(to_bound).fold(FARTHEST, f64::min)
    }

    /// `last` is the latest feasible refit on this ray.
    fn refit(&self, ray: &Ray, distance: f64, last: &mut FeasibleRefit) -> Refit {
        let moved = |i: usize| last.values[i] + (distance - last.distance) * ray.direction[i];
        let clamped = |i: usize| moved(i).clamp(self.bounds[i].0, self.bounds[i].1);
        let predicted: Vec<_> = (0..last.values.len()).map(clamped).collect();
        let still = |i: usize| if ray.held.contains(&i) { predicted[i] } else { last.values[i] };
        let cautious: Vec<_> = (0..last.values.len()).map(still).collect();
        let inside = (0..last.values.len()).all(|i| predicted[i] == moved(i));
        let trusted = inside && (distance - last.distance).abs() < 3.0;
        let starts =
            match trusted || self.objective.cost(&predicted) < self.objective.cost(&cautious) {
                true => [predicted, cautious],
                false => [cautious, predicted],
            };
        let from = |start: &[f64]| minimise_to(self.objective, start, ray.held, REFIT_TOLERANCE);
        let root = |refit: &Optimum| (2.0 * (refit.cost - self.best.cost)).max(0.0).sqrt();
        let mut refit = from(&starts[0]);
        // A drop far steeper than the standard error foretold may be the fault of the start.
        if refit.stop != Stop::Converged || root(&refit) > 1.5 * distance + 0.1 {
            let second = from(&starts[1]);
            refit = if second.cost < refit.cost { second } else { refit };
        }
        let is_cut_short = matches!(refit.stop, Stop::Stalled | Stop::IterationLimit);
        let root = root(&refit);
        if refit.cost.is_finite() {
            *last = FeasibleRefit { distance, values: refit.values };
        }
        Refit { root, is_cut_short }
    }

    /// Follows the ray to `threshold`, or to a bound.
    ///
    /// A refit from far away can stick on a slope or a plateau, and so put a point outside that is
    /// not. Each refit therefore starts from the last good one, and an end that turns out to be a
    /// jump rather than a crossing is tried again from close by.
    fn reach(&self, ray: &Ray, threshold: f64, hint: Option<&[f64]>) -> RayEnd {
        let goal = threshold.sqrt();
        let room = self.room(ray);
        let mut last = FeasibleRefit { distance: 0.0, values: self.best.values.clone() };
        let (mut inside, mut outside) = (0.0, f64::INFINITY);
        let mut last_distance = 0.0;
        let mut last_root = 0.0;
        let mut distance = goal.min(room);
        let mut hint = hint.and_then(|values| {
            let index = ray.held[0];
            let along = (values[index] - self.best.values[index]) / ray.direction[index];
            (along > 0.0)
                .then(|| FeasibleRefit { distance: along.min(room), values: values.into() })
        });
        distance = hint.as_ref().map_or(distance, |hint| hint.distance);
        for _ in 0..MOST_REFITS {
            let mut reached = hint.take().unwrap_or_else(|| last.clone());
            let Refit { root, is_cut_short } = self.refit(ray, distance, &mut reached);
            if root < goal && distance >= room {
                let values = reached.values;
                return RayEnd { distance: room, is_closed: false, is_found: true, values };
            }
            if root < 1.5 * goal {
                last = reached;
            }
            let was_retried = distance == outside;
            match root < goal {
                true if was_retried => (inside, outside) = (distance, f64::INFINITY),
                true => inside = distance,
                false => outside = distance,
            }
            let secant = distance + (goal - root) * (distance - last_distance) / (root - last_root);
            let usable = secant > inside && secant < outside;
            if (root - goal).abs() < AT_THRESHOLD || outside - inside < NO_ROOM * inside {
                let distance = if usable { secant } else { distance };
                let values = last.values;
                return RayEnd { distance, is_closed: true, is_found: !is_cut_short, values };
            }
            last_distance = distance;
            last_root = root;
            distance = match outside.is_finite() {
                true if root < goal && secant >= outside && !was_retried => outside,
                true if usable => secant,
                true => (inside + outside) / 2.0,
                false => (if usable { secant } else { f64::INFINITY }).min(4.0 * inside).min(room),
            };
        }
        // An end that was never found is safer left open than closed too soon.
        let is_closed = outside - inside < 0.01 * inside;
        RayEnd { distance, is_closed, is_found: is_closed, values: last.values }
    }
}
