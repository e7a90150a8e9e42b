//! Follows one equilibrium or cycle along a parameter, by pseudo-arclength continuation, which goes
//! round folds.

use nalgebra::{DMatrix, DVector};

use crate::dynamics::EMPTY;
use crate::dynamics::cycles::periodic_orbit::{EDGE, trace};
use crate::dynamics::stability::linearisation::{
    Eigenvalue, eigenvalues, linearise, spectral_radius,
};
use crate::model::Model;

/// Arc lengths, where the span of the parameter and the size of the state are each 1.
const LONGEST_STEP: f64 = 0.008;
const SHORTEST_STEP: f64 = 1e-8;
const MOST_STEPS: usize = 1_500;
/// The relative error of a parameter after a few operations.
const ROUND_OFF: f64 = 1e-13;
/// Newton's method stops at a step of this size, in scaled units.
const CONVERGED: f64 = 1e-10;
/// Points this close, as a share of their size, are one.
const SAME_POINT: f64 = 1e-6;
/// Two halves of a cycle this close have met in a flip, near which the solver is less exact.
const MERGED: f64 = 1e-4;
/// Only a step this short may cross a corner in the equations.
const OVER_CORNER: f64 = 1e-7;

/// The model along one parameter, and the cycles of one period.
pub struct Family<'a, M> {
    pub model: &'a M,
    pub parameters: &'a [f64],
    pub varied: usize,
    pub span: (f64, f64),
    /// For each variable, the size that counts as 1.
    pub scales: &'a [f64],
    pub period: usize,
}

/// A solution. `place` is the scaled state and then the scaled parameter.
#[derive(Clone)]
pub struct BranchPoint {
    pub place: DVector<f64>,
    pub tangent: DVector<f64>,
    pub multipliers: Vec<Eigenvalue>,
    pub is_stable: bool,
}

impl BranchPoint {
    pub fn is_on_edge(&self) -> bool {
        (spectral_radius(&self.multipliers) - 1.0).abs() <= EDGE
    }

    fn share(&self) -> f64 {
        self.place[self.place.len() - 1]
    }

    pub fn is_advancing(&self) -> bool {
        self.tangent[self.tangent.len() - 1] > 0.0
    }
}

impl<M: Model> Family<'_, M> {
    pub fn place(&self, state: &[f64], value: f64) -> DVector<f64> {
        let share = (value - self.span.0) / (self.span.1 - self.span.0);
        DVector::from_iterator(
            state.len() + 1,
            state.iter().zip(self.scales).map(|(x, scale)| x / scale).chain([share]),
        )
    }

    /// The model's parameters and the state at a place.
    pub fn unscale(&self, place: &DVector<f64>) -> (Vec<f64>, Vec<f64>) {
        let size = place.len() - 1;
        let mut parameters = self.parameters.to_vec();
        parameters[self.varied] = self.span.0 + place[size] * (self.span.1 - self.span.0);
        (parameters, place.iter().zip(self.scales).map(|(x, scale)| x * scale).collect())
    }

    /// The parameter's value and the cycle's points.
    pub fn cycle_at(&self, knot: &BranchPoint) -> (f64, Vec<Vec<f64>>) {
        let (parameters, state) = self.unscale(&knot.place);
        (parameters[self.varied], trace(self.model, &parameters, &state, self.period))
    }

    /// The solution on the plane through `guess` at right angles to `direction`.
    pub fn correct(&self, guess: &DVector<f64>, direction: &DVector<f64>) -> Option<BranchPoint> {
        let size = guess.len() - 1;
        let mut place = guess.clone();
        let stretch = self.span.1 - self.span.0;
        let scales = self.scales;
        for _ in 0..10 {
            let (parameters, state) = self.unscale(&place);
            let linear = linearise(self.model, &parameters, &state, self.period, Some(self.varied));
            let system = DMatrix::from_fn(size + 1, size + 1, |i, j| match (i < size, j < size) {
                (true, true) => {
                    linear.jacobian[(i, j)] * scales[j] / scales[i] - f64::from(u8::from(i == j))
                }
                (true, false) => linear.by_parameter[i] * stretch / scales[i],
                (false, _) => direction[j],
            })
            .lu();
            let residual = DVector::from_fn(size + 1, |i, _| match i < size {
                true => place[i] - linear.image[i] / scales[i],
                false => 0.0,
            });
            let change = system.solve(&residual)?;
            place += &change;
            // In a narrow span, rounding in the parameter is a large share of it.
            let rounding = ROUND_OFF * self.span.1.abs() / (self.span.1 - self.span.0);
            if change.lp_norm(1) < CONVERGED + rounding {
                let onward = DVector::from_fn(size + 1, |i, _| f64::from(u8::from(i == size)));
                let tangent = system.solve(&onward)?.normalize();
                let multipliers = eigenvalues(&linear.jacobian);
                let is_stable = spectral_radius(&multipliers) < 1.0 - EDGE;
                return (!multipliers.is_empty()).then_some(BranchPoint {
                    place,
                    tangent,
                    multipliers,
                    is_stable,
                });
            }
        }
        None
    }

    /// The solution near `guess` with the same value of the parameter.
    pub fn solve(&self, guess: &DVector<f64>) -> Option<BranchPoint> {
        let along = DVector::from_fn(guess.len(), |i, _| f64::from(u8::from(i + 1 == guess.len())));
        self.correct(guess, &along)
    }

    /// Follows the tangent of `start` until the branch leaves the span, ends, or closes. Says
    /// whether it closed.
    pub fn follow(&self, start: &BranchPoint) -> (Vec<BranchPoint>, bool) {
        let mut knots = vec![start.clone()];
        let mut step = LONGEST_STEP / 8.0;
        while knots.len() < MOST_STEPS && step > SHORTEST_STEP {
            let last = &knots[knots.len() - 1];
            let guess = &last.place + &last.tangent * step;
            let smooth = |next: &BranchPoint| {
                next.tangent.dot(&last.tangent) > 0.98 && (&next.place - &guess).norm() < step / 2.0
            };
            let Some(next) = self
                .correct(&guess, &last.tangent)
                .filter(smooth)
                .filter(|next| self.goes_on(last, next))
                .filter(|next| {
                    step <= OVER_CORNER || self.sides(&last.place) == self.sides(&next.place)
                })
            else {
                step /= 2.0;
                continue;
            };
            let closed = knots.len() > 1 && self.passes(start, last, &next);
            let wild = next.place.amax() > 50.0 || spectral_radius(&next.multipliers) > 1e6;
            knots.push(next);
            if closed || wild {
                return (knots, closed);
            }
            step = (1.6 * step).min(LONGEST_STEP);
        }
        (knots, false)
    }

    /// Whether the cycle at `start` lies between two knots. A closed branch may come back to it at
    /// any of its points.
    fn passes(&self, start: &BranchPoint, last: &BranchPoint, next: &BranchPoint) -> bool {
        let part = (start.share() - last.share()) / (next.share() - last.share());
        let is_start = |knot: BranchPoint| {
            let state = self.unscale(&start.place).1;
            self.cycle_at(&knot)
                .1
                .iter()
                .any(|point| self.gap(point, &state).lp_norm(1) < SAME_POINT)
        };
        (0.0..=1.0).contains(&part)
            && self.solve(&last.place.lerp(&next.place, part)).is_some_and(is_start)
    }

    /// False past the end of the span, of the positive counts, or of this cycle, which ends where
    /// it merges with one of half its period. Halving the step then closes in on that end.
    fn goes_on(&self, last: &BranchPoint, next: &BranchPoint) -> bool {
        let size = next.place.len() - 1;
        let split = |knot: &BranchPoint| {
            let points = self.cycle_at(knot).1;
            self.gap(&points[self.period / 2], &points[0])
        };
        let merged = self.period.is_multiple_of(2) && {
            let now = split(next);
            now.dot(&split(last)) <= 0.0 || now.amax() < MERGED
        };
        let collapsed = self.period > 1 && {
            let points = self.cycle_at(next).1;
            self.gap(&points[0], &points[1]).lp_norm(1)
                <= SAME_POINT * next.place.rows(0, size).lp_norm(1).max(1.0)
        };
        (0.0..=1.0).contains(&next.share()) && !self.is_negative(next) && !merged && !collapsed
    }

    pub fn is_negative(&self, knot: &BranchPoint) -> bool {
        self.model.counts_animals() && knot.place.rows(0, self.scales.len()).min() < -EMPTY
    }

    /// The scaled difference of two states.
    fn gap(&self, one: &[f64], other: &[f64]) -> DVector<f64> {
        DVector::from_fn(one.len(), |i, _| (one[i] - other[i]) / self.scales[i])
    }

    /// The side of each corner in the equations that each point of a cycle is on.
    pub fn sides(&self, place: &DVector<f64>) -> Vec<bool> {
        let (parameters, state) = self.unscale(place);
        let mut sides = self.model.sides(&parameters, &state);
        if !sides.is_empty() {
            let later = trace(self.model, &parameters, &state, self.period).into_iter().skip(1);
            sides.extend(later.flat_map(|point| self.model.sides(&parameters, &point)));
        }
        sides
    }
}
