//! Finds and names the bifurcations on one step of a branch.
//!
//! One shows as a change in a test of the multipliers, and is then found by bisection.

use super::branch::{BranchPoint, Family};
use super::kinds::{Bifurcation, BifurcationKind};
use super::normal_form::Critical;
use crate::dynamics::cycles::periodic_orbit::{EDGE, distance, size_of, trace};
use crate::dynamics::stability::corner::growth_on_corner;
use crate::dynamics::stability::linearisation::{
    Eigenvalue, eigenvalues, linearise, modulus, spectral_radius,
};
use crate::model::Model;

/// At a true bifurcation, bisection brings a multiplier this close to the unit circle.
const ON_CIRCLE: f64 = 1e-4;
/// A true cycle comes back to within this share of its own size.
const RETURNS: f64 = 1e-3;
/// How far past the end of a branch a corner is looked for, in scaled units.
const PAST_CORNER: f64 = 1e-6;
/// A change of slope or of place across a corner that is more than the distance accounts for.
const KINK: f64 = 1e-3;
/// As a share of the branch's own size.
const NEAR_ORIGIN: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq)]
enum Test {
    /// A multiplier of +1.
    One,
    MinusOne,
    /// A pair with product 1.
    Pair,
    /// How many are outside the circle. It sees two that cross together, as in a symmetric model.
    Count,
}

impl Test {
    fn factors(self, knot: &BranchPoint) -> Vec<Eigenvalue> {
        let values = &knot.multipliers;
        match self {
            Self::One => values.iter().map(|value| value - 1.0).collect(),
            Self::MinusOne => values.iter().map(|value| value + 1.0).collect(),
            Self::Pair => (0..values.len())
                .flat_map(|i| (0..i).map(move |j| values[i] * values[j] - 1.0))
                .collect(),
            Self::Count => values.iter().map(|&value| (modulus(value) - 1.0).into()).collect(),
        }
    }

    fn side(self, knot: &BranchPoint) -> usize {
        let factors = self.factors(knot).into_iter();
        match self {
            Self::Count => factors.filter(|factor| factor.re > 0.0).count(),
            _ => usize::from(factors.product::<Eigenvalue>().re > 0.0),
        }
    }

    /// Where a test stays at zero, as in a map that keeps area, its side is only round-off.
    fn changes(self, last: &BranchPoint, next: &BranchPoint) -> bool {
        let is_zero =
            |knot: &BranchPoint| self.factors(knot).iter().any(|&factor| modulus(factor) <= EDGE);
        self.side(last) != self.side(next) && !(is_zero(last) && is_zero(next))
    }

    /// The multiplier that comes closest to passing it.
    fn multiplier(self, knot: &BranchPoint) -> Option<Eigenvalue> {
        let gap = |&value: &Eigenvalue| match self {
            Self::One => modulus(value - 1.0),
            Self::MinusOne => modulus(value + 1.0),
            Self::Pair | Self::Count => (modulus(value) - 1.0).abs(),
        };
        // Two real multipliers with product 1 change the sign too, but nothing happens there.
        let all = knot
            .multipliers
            .iter()
            .copied()
            .filter(|multiplier| self != Self::Pair || multiplier.im > ON_CIRCLE);
        all.min_by(|a, b| gap(a).total_cmp(&gap(b)))
            .filter(|multiplier| gap(multiplier) < ON_CIRCLE)
    }
}

impl<M: Model> Family<'_, M> {
    /// Adds the bifurcations along a branch to `found`, and returns it with a knot on either side
    /// of each.
    pub fn examine(&self, knots: &[BranchPoint], found: &mut Vec<Bifurcation>) -> Vec<BranchPoint> {
        let mut all = Vec::from_iter(knots.first().cloned());
        let on_corner: Vec<_> = knots.iter().map(|knot| self.judged_on_corner(knot)).collect();
        for (pair, on_corner) in knots.windows(2).zip(on_corner.windows(2)) {
            if let [Some(last), Some(next)] = on_corner {
                all.pop();
                all.push(last.clone());
                all.extend(self.crossing_on_corner(last, next, found));
                all.push(next.clone());
                continue;
            }
            if self.sides(&pair[0].place) == self.sides(&pair[1].place) {
                all.extend(self.crossings(&pair[0], &pair[1], found));
            } else {
                found.extend(self.collision(&pair[0]));
            }
            all.push(pair[1].clone());
        }
        found.extend(knots.last().and_then(|end| self.collision(end)));
        all
    }

    /// The knot with its true stability, if it is an equilibrium on a corner. Its multipliers then
    /// decide nothing.
    fn judged_on_corner(&self, knot: &BranchPoint) -> Option<BranchPoint> {
        let (parameters, state) = (self.period == 1).then(|| self.unscale(&knot.place))?;
        // Where a branch leaves the origin, a push shrinks too slowly to be measured.
        let is_populated = size_of(&state) > NEAR_ORIGIN * size_of(self.scales);
        let growth = growth_on_corner(self.model, &parameters, &state).filter(|_| is_populated)?;
        Some(BranchPoint { is_stable: growth < 0.0, ..knot.clone() })
    }

    /// Where a branch that runs along a corner gains or loses stability.
    fn crossing_on_corner(
        &self,
        last: &BranchPoint,
        next: &BranchPoint,
        found: &mut Vec<Bifurcation>,
    ) -> Vec<BranchPoint> {
        if last.is_stable == next.is_stable {
            return Vec::new();
        }
        let mut ends = [last.clone(), next.clone()];
        for _ in 0..12 {
            let middle = self.correct(&ends[0].place.lerp(&ends[1].place, 0.5), &last.tangent);
            let Some(knot) = middle.and_then(|knot| self.judged_on_corner(&knot)) else { break };
            let side = usize::from(knot.is_stable != last.is_stable);
            ends[side] = knot;
        }
        let (at, points) = self.cycle_at(&ends[0]);
        let kind = BifurcationKind::BorderCollision;
        found.push(Bifurcation { kind, at, points, changes_stability: true, criticality: None });
        ends.into()
    }

    fn crossings(
        &self,
        last: &BranchPoint,
        next: &BranchPoint,
        found: &mut Vec<Bifurcation>,
    ) -> Vec<BranchPoint> {
        let mut knots = Vec::new();
        for test in [Test::One, Test::MinusOne, Test::Pair, Test::Count] {
            if !test.changes(last, next) || test == Test::Count && !knots.is_empty() {
                continue;
            }
            let mut ends = self.bisect(test, last, next);
            let Some(bifurcation) = self.name(test, [last, next], &ends) else { continue };
            found.push(bifurcation);
            // These two are closer to the edge than any margin, but on known sides of it.
            for knot in &mut ends {
                knot.is_stable = spectral_radius(&knot.multipliers) < 1.0
                    && !last.is_on_edge()
                    && !next.is_on_edge();
            }
            knots.extend(ends);
        }
        let along = |knot: &BranchPoint| knot.place.dot(&last.tangent);
        knots.sort_by(|a, b| along(a).total_cmp(&along(b)));
        knots
    }

    /// Each guess lies between two solutions, so it keeps to this branch where another crosses.
    /// There the system is singular, which ends the search.
    fn bisect(&self, test: Test, last: &BranchPoint, next: &BranchPoint) -> [BranchPoint; 2] {
        let mut ends = [last.clone(), next.clone()];
        for _ in 0..32 {
            let at = |share: f64| {
                let guess = ends[0].place.lerp(&ends[1].place, share);
                let is_near = |point: &BranchPoint| {
                    (&point.place - &guess).norm() < (&ends[0].place - &ends[1].place).norm() / 4.0
                };
                self.correct(&guess, &last.tangent).filter(is_near)
            };
            let Some(knot) = [0.5, 0.3, 0.7].into_iter().find_map(at) else { break };
            let side = usize::from(test.side(&knot) != test.side(last));
            ends[side] = knot;
        }
        ends
    }

    fn name(
        &self,
        test: Test,
        [last, next]: [&BranchPoint; 2],
        [low, high]: &[BranchPoint; 2],
    ) -> Option<Bifurcation> {
        let multiplier = test.multiplier(low).or(test.multiplier(high))?;
        let gap = |knot: &BranchPoint| {
            test.multiplier(knot).map_or(f64::NAN, |multiplier| modulus(multiplier) - 1.0)
        };
        let share =
            Some(gap(low) / (gap(low) - gap(high))).filter(|share| (0.0..=1.0).contains(share));
        let share = share.unwrap_or(f64::from(u8::from(gap(low).is_nan())));
        let (parameters, state) = self.unscale(&low.place.lerp(&high.place, share));
        let mut points = trace(self.model, &parameters, &state, self.period + 1);
        // Close to the origin any state passes for a solution on the scale of the whole branch.
        let returns = distance(&state, &points.pop()?) <= RETURNS * size_of(&state);
        let is_real = multiplier.im.abs() <= ON_CIRCLE;
        let critical = Critical {
            model: self.model,
            parameters: &parameters,
            state: &state,
            period: self.period,
            scales: self.scales,
            multiplier: if is_real { multiplier.re.signum().into() } else { multiplier },
        };
        let kind = match multiplier.re > 0.0 {
            _ if !is_real => BifurcationKind::NeimarkSacker,
            false => BifurcationKind::Flip,
            true if last.is_advancing() != next.is_advancing() => BifurcationKind::Fold,
            true if critical.is_pitchfork() => BifurcationKind::Pitchfork,
            true => BifurcationKind::Transcritical,
        };
        // Whatever else is born at the origin has negative counts.
        let unreal = self.model.counts_animals()
            && size_of(&state) == 0.0
            && kind != BifurcationKind::Transcritical;
        let radii = || low.multipliers.iter().map(|&multiplier| modulus(multiplier));
        let is_alone =
            radii().filter(|&radius| radius > 1.0 - ON_CIRCLE).count() <= 1 + usize::from(!is_real);
        let leads = radii().all(|radius| radius < 1.0 + ON_CIRCLE);
        let has_onset = !matches!(kind, BifurcationKind::Fold | BifurcationKind::Transcritical);
        (returns && !unreal).then(|| Bifurcation {
            kind,
            at: parameters[self.varied],
            points,
            changes_stability: leads && (is_alone || last.is_stable != next.is_stable),
            criticality: has_onset.then(|| critical.criticality()).flatten(),
        })
    }

    /// The collision just ahead of a knot, if the equations have a corner there that matters.
    fn collision(&self, knot: &BranchPoint) -> Option<Bifurcation> {
        let beyond = &knot.place + &knot.tangent * PAST_CORNER;
        if self.sides(&beyond) == self.sides(&knot.place)
            || !(0.0..=1.0).contains(&beyond[beyond.len() - 1])
        {
            return None;
        }
        let [here, there] = [&knot.place, &beyond].map(|place| {
            let (parameters, state) = self.unscale(place);
            linearise(self.model, &parameters, &state, self.period, Some(self.varied))
        });
        let jumps = (&there.image - &here.image)
            .iter()
            .zip(self.scales)
            .any(|(gap, scale)| gap.abs() > KINK * scale);
        let bends = (&there.jacobian - &here.jacobian).amax()
            > KINK * here.jacobian.amax().max(1.0)
            || (&there.by_parameter - &here.by_parameter).amax() > KINK * here.by_parameter.amax();
        let stays_stable = !jumps && spectral_radius(&eigenvalues(&there.jacobian)) < 1.0;
        let (at, points) = self.cycle_at(knot);
        (jumps || bends).then_some(Bifurcation {
            kind: BifurcationKind::BorderCollision,
            at,
            points,
            changes_stability: knot.is_stable != stays_stable,
            criticality: None,
        })
    }
}
