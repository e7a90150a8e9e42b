//! Follows one equilibrium or cycle along a parameter, and solves for its bifurcations.
//!
//! Pseudo-arclength continuation goes round folds. A bifurcation shows as a change of sign in a
//! function of the multipliers, and is then found by bisection along the arc.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::EMPTY;
use super::linear::{Eigenvalue, eigenvalues, linearise, modulus, spectral_radius};
use super::periodic::{EDGE, distance, size_of, trace};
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
/// At a true bifurcation, bisection brings a multiplier this close to the unit circle.
const ON_CIRCLE: f64 = 1e-4;
/// A true cycle comes back to within this share of its own size.
const RETURNS: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BifurcationKind {
    Transcritical,
    Fold,
    Flip,
    NeimarkSacker,
}

impl BifurcationKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Transcritical => "Transcritical",
            Self::Fold => "Fold",
            Self::Flip => "Flip",
            Self::NeimarkSacker => "Neimark–Sacker",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bifurcation {
    pub kind: BifurcationKind,
    pub at: f64,
    /// The cycle that it happens to.
    pub points: Vec<Vec<f64>>,
    /// Whether the cycle is stable on one side, so that the long run changes there.
    pub changes_stability: bool,
}

/// The model along one parameter, and the cycles of one period.
pub struct Family<'a, M> {
    pub model: &'a M,
    pub parameters: &'a [f64],
    pub varied: usize,
    pub span: (f64, f64),
    /// A typical size of the state.
    pub scale: f64,
    pub period: usize,
}

/// A solution. `place` is the scaled state and then the scaled parameter.
#[derive(Clone)]
pub struct Knot {
    pub place: DVector<f64>,
    pub tangent: DVector<f64>,
    pub multipliers: Vec<Eigenvalue>,
    pub is_stable: bool,
}

/// A knot at a distance along one step of a branch.
struct Along {
    distance: f64,
    knot: Knot,
}

impl Knot {
    fn is_on_edge(&self) -> bool {
        (spectral_radius(&self.multipliers) - 1.0).abs() <= EDGE
    }

    fn share(&self) -> f64 {
        self.place[self.place.len() - 1]
    }

    fn is_advancing(&self) -> bool {
        self.tangent[self.tangent.len() - 1] > 0.0
    }

    /// The factors of a test function: 0 for a multiplier of +1, 1 for one of −1, and 2 for a pair
    /// with product 1.
    fn factors(&self, test: usize) -> Vec<Eigenvalue> {
        let values = &self.multipliers;
        match test {
            0 => values.iter().map(|value| value - 1.0).collect(),
            1 => values.iter().map(|value| value + 1.0).collect(),
            _ => (0..values.len())
                .flat_map(|i| (0..i).map(move |j| values[i] * values[j] - 1.0))
                .collect(),
        }
    }

    fn sign(&self, test: usize) -> bool {
        self.factors(test).into_iter().product::<Eigenvalue>().re > 0.0
    }
}

impl<M: Model> Family<'_, M> {
    pub fn place(&self, state: &[f64], value: f64) -> DVector<f64> {
        let share = (value - self.span.0) / (self.span.1 - self.span.0);
        DVector::from_iterator(state.len() + 1, state.iter().map(|x| x / self.scale).chain([share]))
    }

    /// The model's parameters and the state at a place.
    pub fn unscale(&self, place: &DVector<f64>) -> (Vec<f64>, Vec<f64>) {
        let (size, mut parameters) = (place.len() - 1, self.parameters.to_vec());
        parameters[self.varied] = self.span.0 + place[size] * (self.span.1 - self.span.0);
        (parameters, place.iter().take(size).map(|x| x * self.scale).collect())
    }

    /// The parameter's value and the cycle's points.
    pub fn cycle_at(&self, knot: &Knot) -> (f64, Vec<Vec<f64>>) {
        let (parameters, state) = self.unscale(&knot.place);
        (parameters[self.varied], trace(self.model, &parameters, &state, self.period))
    }

    /// The solution on the plane through `guess` at right angles to `direction`.
    pub fn correct(&self, guess: &DVector<f64>, direction: &DVector<f64>) -> Option<Knot> {
        let (size, mut place) = (guess.len() - 1, guess.clone());
        let stretch = (self.span.1 - self.span.0) / self.scale;
        for _ in 0..10 {
            let (parameters, state) = self.unscale(&place);
            let here = linearise(self.model, &parameters, &state, self.period, Some(self.varied));
            let system = DMatrix::from_fn(size + 1, size + 1, |i, j| match (i < size, j < size) {
                (true, true) => here.jacobian[(i, j)] - f64::from(u8::from(i == j)),
                (true, false) => here.by_parameter[i] * stretch,
                (false, _) => direction[j],
            })
            .lu();
            let residual = DVector::from_fn(size + 1, |i, _| match i < size {
                true => place[i] - here.image[i] / self.scale,
                false => 0.0,
            });
            let change = system.solve(&residual)?;
            place += &change;
            // In a narrow span, rounding in the parameter is a large share of it.
            let rounding = ROUND_OFF * self.span.1.abs() / (self.span.1 - self.span.0);
            if change.lp_norm(1) < CONVERGED + rounding {
                let onward = DVector::from_fn(size + 1, |i, _| f64::from(u8::from(i == size)));
                let (tangent, multipliers) =
                    (system.solve(&onward)?.normalize(), eigenvalues(&here.jacobian));
                let is_stable = spectral_radius(&multipliers) < 1.0 - EDGE;
                return (!multipliers.is_empty()).then_some(Knot {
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
    pub fn solve(&self, guess: &DVector<f64>) -> Option<Knot> {
        let along = DVector::from_fn(guess.len(), |i, _| f64::from(u8::from(i + 1 == guess.len())));
        self.correct(guess, &along)
    }

    /// Follows the tangent of `start` until the branch leaves the span, ends, or closes. Says
    /// whether it closed.
    pub fn follow(&self, start: &Knot, found: &mut Vec<Bifurcation>) -> (Vec<Knot>, bool) {
        let (mut knots, mut step) = (vec![start.clone()], LONGEST_STEP / 8.0);
        while knots.len() < MOST_STEPS && step > SHORTEST_STEP {
            let last = &knots[knots.len() - 1];
            let guess = &last.place + &last.tangent * step;
            let smooth = |next: &Knot| {
                next.tangent.dot(&last.tangent) > 0.98 && (&next.place - &guess).norm() < step / 2.0
            };
            let Some(next) = self
                .correct(&guess, &last.tangent)
                .filter(smooth)
                .filter(|next| self.goes_on(last, next))
            else {
                step /= 2.0;
                continue;
            };
            let closed = knots.len() > 1 && self.passes(start, last, &next);
            knots.extend(self.events(&last.clone(), &next, step, found));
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
    fn passes(&self, start: &Knot, last: &Knot, next: &Knot) -> bool {
        let part = (start.share() - last.share()) / (next.share() - last.share());
        let is_start = |knot: Knot| {
            let state = self.unscale(&start.place).1;
            self.cycle_at(&knot)
                .1
                .iter()
                .any(|point| distance(point, &state) < SAME_POINT * self.scale)
        };
        (0.0..=1.0).contains(&part)
            && self.solve(&last.place.lerp(&next.place, part)).is_some_and(is_start)
    }

    /// False past the end of the span, of the positive counts, or of this cycle, which ends where
    /// it merges with one of half its period. Halving the step then closes in on that end.
    fn goes_on(&self, last: &Knot, next: &Knot) -> bool {
        let size = next.place.len() - 1;
        let negative = self.model.counts_animals() && next.place.rows(0, size).min() < -EMPTY;
        let split = |knot: &Knot| {
            let points = self.cycle_at(knot).1;
            DVector::from_fn(size, |i, _| points[self.period / 2][i] - points[0][i])
        };
        let merged = self.period.is_multiple_of(2) && {
            let now = split(next);
            now.dot(&split(last)) <= 0.0 || now.amax() < MERGED * self.scale
        };
        let collapsed = self.period > 1 && {
            let points = self.cycle_at(next).1;
            distance(&points[0], &points[1]) <= SAME_POINT * size_of(&points[0]).max(self.scale)
        };
        (0.0..=1.0).contains(&next.share()) && !negative && !merged && !collapsed
    }

    /// Records the bifurcations between two knots, and returns the knots on either side of each.
    fn events(
        &self,
        last: &Knot,
        next: &Knot,
        step: f64,
        found: &mut Vec<Bifurcation>,
    ) -> Vec<Knot> {
        let mut knots = Vec::new();
        // Where a test stays at zero, as in a map that keeps area, its sign is only round-off.
        let changes = |&test: &usize| {
            let is_zero = |knot: &Knot| knot.factors(test).iter().any(|&own| modulus(own) <= EDGE);
            last.sign(test) != next.sign(test) && !(is_zero(last) && is_zero(next))
        };
        for test in (0..3).filter(changes) {
            let (mut low, mut high) = (
                Along { distance: 0.0, knot: last.clone() },
                Along { distance: step, knot: next.clone() },
            );
            for _ in 0..32 {
                let middle = (low.distance + high.distance) / 2.0;
                // At a crossing of two branches the system is singular, which ends the search
                // there.
                let Some(knot) =
                    self.correct(&(&last.place + &last.tangent * middle), &last.tangent)
                else {
                    break;
                };
                let side = if knot.sign(test) == last.sign(test) { &mut low } else { &mut high };
                *side = Along { distance: middle, knot };
            }
            // These two are closer to the edge than any margin, but on known sides of it.
            for knot in [&mut low.knot, &mut high.knot] {
                knot.is_stable = spectral_radius(&knot.multipliers) < 1.0
                    && !last.is_on_edge()
                    && !next.is_on_edge();
            }
            let critical = || {
                low.knot
                    .multipliers
                    .iter()
                    .filter(|&&value| (modulus(value) - 1.0).abs() < ON_CIRCLE)
            };
            let kind = match test {
                0 if last.is_advancing() != next.is_advancing() => BifurcationKind::Fold,
                0 => BifurcationKind::Transcritical,
                1 => BifurcationKind::Flip,
                // Two real multipliers with product 1 change the sign too, but nothing happens
                // there.
                _ if critical().any(|value| value.im != 0.0) => BifurcationKind::NeimarkSacker,
                _ => continue,
            };
            let (at, points) = self.cycle_at(&low.knot);
            // Whatever else is born at the origin has negative counts.
            let unreal = self.model.counts_animals() && size_of(&points[0]) == 0.0 && test > 0;
            // Close to the origin any state passes for a solution on the scale of the whole branch.
            let again =
                trace(self.model, &self.unscale(&low.knot.place).0, &points[0], self.period + 1);
            let returns =
                distance(&points[0], &again[self.period]) <= RETURNS * size_of(&points[0]);
            if critical().next().is_some() && !unreal && returns {
                let changes_stability = low.knot.is_stable != high.knot.is_stable;
                found.push(Bifurcation { kind, at, points, changes_stability });
                knots.extend([low, high]);
            }
        }
        knots.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        knots.into_iter().map(|own| own.knot).collect()
    }
}
