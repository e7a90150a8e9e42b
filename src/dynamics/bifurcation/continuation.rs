//! The branches of equilibria and short cycles over a span of one parameter.
//!
//! They start from the equilibria and the attracting cycles at several values, from the shortest
//! cycles hidden in chaos, and from each bifurcation at which another branch begins.

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::branch::{BranchPoint, Family};
use super::kinds::{Bifurcation, BifurcationKind};
use crate::dynamics::attractors::classification::{AttractorKind, Effort};
use crate::dynamics::attractors::random_starts::random_starts;
use crate::dynamics::cycles::periodic_orbit::{Cycle, distance, size_of, trace};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::dynamics::simd::batch::{Run, classify_all};
use crate::dynamics::stability::equilibria::equilibria;
use crate::dynamics::stability::linearisation::{eigenvector, linearise};
use crate::model::{Model, ModelKind};

const EQUILIBRIUM_VALUES: usize = 7;
const CYCLE_VALUES: usize = 48;
/// At each of those, beside the view's own.
const OTHER_STARTS: usize = 3;
/// Chaos holds too many longer cycles to draw.
const LONGEST_HIDDEN: usize = 4;
const MOST_BRANCHES: usize = 60;
/// Bifurcations this close, as a share of the span, are one.
const SAME_PLACE: f64 = 1e-6;
/// How far from a corner the branch beyond it is looked for, in scaled units.
const PAST_CORNER: f64 = 1e-5;
/// How far from a flip the doubled cycle is first looked for, in scaled units.
const STEP_OFF: f64 = 2e-3;
/// The second try, for a branch that bends sharply.
const SHORT_STEP_OFF: f64 = 3e-4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    pub at: f64,
    pub points: Vec<Vec<f64>>,
    pub stable: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Continuation {
    pub branches: Vec<Vec<Solution>>,
    /// In order of the parameter.
    pub bifurcations: Vec<Bifurcation>,
}

pub fn continuation(sweep: &Sweep, longest_period: usize) -> Continuation {
    let seeds = seeds(sweep, longest_period);
    let scales = scales(&seeds, &sweep.setup.start);
    let mut search = Search { sweep, scales: &scales, found: Continuation::default() };
    let mut done = 0;
    for (value, cycle) in seeds {
        search.start_at(value, &cycle);
        while let Some(bifurcation) = search.found.bifurcations.get(done).cloned() {
            done += 1;
            match bifurcation.kind {
                BifurcationKind::Flip if 2 * bifurcation.points.len() <= longest_period => {
                    search.double(&bifurcation)
                }
                BifurcationKind::Transcritical | BifurcationKind::Pitchfork => {
                    search.switch(&bifurcation)
                }
                BifurcationKind::BorderCollision => search.turn_corner(&bifurcation),
                _ => {}
            }
        }
    }
    let Continuation { branches, bifurcations } = search.found;
    Continuation {
        branches,
        bifurcations: distinct(bifurcations, SAME_PLACE * (sweep.to - sweep.from)),
    }
}

/// Each variable has its own, so that its units do not matter.
fn scales(seeds: &[(f64, Cycle)], start: &[f64]) -> Vec<f64> {
    let typical = |sizes: &mut dyn Iterator<Item = f64>| {
        let mut sizes: Vec<_> = sizes.filter(|&size| size > 0.0).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.get(sizes.len() * 3 / 4).copied()
    };
    let whole = typical(&mut seeds.iter().map(|seed| seed.1.size()));
    let of = |stage: usize| {
        let reach = |cycle: &Cycle| {
            let largest = cycle.points.iter().map(|point| point[stage].abs()).fold(0.0, f64::max);
            if largest > 1e-12 * cycle.size() { largest } else { 0.0 }
        };
        let of_stage = typical(&mut seeds.iter().map(|seed| reach(&seed.1) * start.len() as f64));
        of_stage.or(Some(start[stage].abs()).filter(|&size| size > 0.0)).or(whole).unwrap_or(1.0)
    };
    (0..start.len()).map(of).collect()
}

/// In order. Two branches that cross both report it, and so do mirror images.
fn distinct(mut all: Vec<Bifurcation>, near: f64) -> Vec<Bifurcation> {
    all.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut kept: Vec<Bifurcation> = Vec::new();
    for bifurcation in all {
        let mut close = kept.iter_mut().rev().take_while(|known| bifurcation.at - known.at < near);
        match close.find(|known| {
            (known.kind, known.points.len()) == (bifurcation.kind, bifurcation.points.len())
        }) {
            Some(known) if bifurcation.changes_stability && !known.changes_stability => {
                *known = bifurcation
            }
            Some(_) => {}
            None => kept.push(bifurcation),
        }
    }
    kept
}

fn seeds(sweep: &Sweep, longest_period: usize) -> Vec<(f64, Cycle)> {
    let model = &sweep.setup.model;
    // Off the round numbers, where bifurcations like to sit.
    let values = |count: usize| {
        (0..count)
            .map(move |i| sweep.from + (sweep.to - sweep.from) * (i as f64 + 0.4871) / count as f64)
    };
    let mut seeds = Vec::new();
    let ends = [0.003, 0.997].map(|share| sweep.from + share * (sweep.to - sweep.from));
    for value in values(EQUILIBRIUM_VALUES).chain(ends) {
        seeds.extend(
            equilibria(model, &sweep.parameters_at(value), 30).into_iter().map(|e| (value, e)),
        );
    }
    let values: Vec<_> = values(CYCLE_VALUES).filter(|_| longest_period > 1).collect();
    let run = |&value: &f64| Run {
        parameters: sweep.parameters_at(value),
        start: sweep.setup.start.clone(),
    };
    let reached = classify_all(model, &values.iter().map(run).collect::<Vec<_>>(), Effort::GLANCE);
    let scattered =
        values.iter().zip(&reached).enumerate().flat_map(|(number, (value, attractor))| {
            let starts = random_starts(
                model,
                &sweep.parameters_at(*value),
                &attractor.state,
                OTHER_STARTS,
                number as u64,
            );
            starts.into_iter().map(|start| Run { start, ..run(value) })
        });
    let others = classify_all(model, &scattered.collect::<Vec<_>>(), Effort::GLANCE);
    for ((&value, from_start), others) in
        values.iter().zip(&reached).zip(others.chunks(OTHER_STARTS))
    {
        let parameters = sweep.parameters_at(value);
        if from_start.kind == AttractorKind::Chaos {
            let hidden =
                hidden(model, &parameters, &from_start.state, longest_period.min(LONGEST_HIDDEN));
            seeds.extend(hidden.into_iter().map(|cycle| (value, cycle)));
        }
        for attractor in [from_start].into_iter().chain(others) {
            let period = attractor.period.filter(|period| (2..=longest_period).contains(period));
            seeds.extend(
                period
                    .and_then(|p| Cycle::solve(model, &parameters, &attractor.state, p))
                    .map(|c| (value, c)),
            );
        }
    }
    seeds.sort_by_key(|seed| seed.1.period());
    seeds
}

/// The cycles that the orbit from `start` comes closest to, one of each period. They lead back to
/// windows that are too narrow to be hit.
fn hidden(model: &impl Model, parameters: &[f64], start: &[f64], longest: usize) -> Vec<Cycle> {
    let orbit = trace(model, parameters, start, 300);
    let of_period = |period: usize| {
        let gap = |run: &&[Vec<f64>]| distance(&run[0], &run[period]) / size_of(&run[0]);
        let mut returns: Vec<_> = orbit.windows(period + 1).collect();
        returns.sort_by_cached_key(|run| gap(run).abs().to_bits());
        let solved = |run: &[Vec<f64>]| Cycle::solve(model, parameters, &run[0], period);
        returns.into_iter().take(24).filter_map(solved).find(|cycle| cycle.period() == period)
    };
    (2..=longest).filter_map(of_period).collect()
}

struct Search<'a> {
    sweep: &'a Sweep,
    scales: &'a [f64],
    found: Continuation,
}

impl<'a> Search<'a> {
    fn family(&self, period: usize) -> Family<'a, ModelKind> {
        let Sweep { setup, parameter, from, to, .. } = self.sweep;
        let model = &setup.model;
        let parameters = &setup.parameters;
        Family {
            model,
            parameters,
            varied: *parameter,
            span: (*from, *to),
            scales: self.scales,
            period,
        }
    }

    /// Whether a branch already passes through this cycle.
    fn is_known(&self, value: f64, cycle: &Cycle) -> bool {
        let parameters = self.sweep.parameters_at(value);
        let stretches = self.found.branches.iter().flat_map(|branch| branch.windows(2));
        let mut across = stretches.filter(|pair| {
            pair[0].points.len() == cycle.period()
                && (pair[0].at - value) * (pair[1].at - value) <= 0.0
        });
        across.any(|pair| {
            let share = (value - pair[0].at) / (pair[1].at - pair[0].at);
            let ends = pair[0].points[0].iter().zip(&pair[1].points[0]);
            let guess: Vec<_> = ends.map(|(a, b)| a + share * (b - a)).collect();
            Cycle::solve(&self.sweep.setup.model, &parameters, &guess, cycle.period())
                .is_some_and(|solved| solved.is_same(cycle))
        })
    }

    fn start_at(&mut self, value: f64, cycle: &Cycle) {
        let family = self.family(cycle.period());
        if let Some(knot) = family.solve(&family.place(&cycle.points[0], value)) {
            self.add(&family, &knot);
        }
    }

    /// Steps off a flip along the eigenvector of −1.
    fn double(&mut self, flip: &Bifurcation) {
        self.step_off(flip, 2 * flip.points.len(), -1.0, 1.0);
    }

    /// Steps on to the branch that crosses, which may be too short for any seed to have hit.
    fn switch(&mut self, crossing: &Bifurcation) {
        [1.0, -1.0]
            .into_iter()
            .for_each(|side| self.step_off(crossing, crossing.points.len(), 1.0, side));
    }

    fn step_off(&mut self, from: &Bifurcation, period: usize, multiplier: f64, side: f64) {
        let family = self.family(period);
        let state = &from.points[0];
        let parameters = self.sweep.parameters_at(from.at);
        let linear = linearise(family.model, &parameters, state, from.points.len(), None);
        let vector = eigenvector(&linear.jacobian, multiplier.into());
        let scaled = vector.iter().zip(self.scales).map(|(z, scale)| side * z.re / scale);
        let away = DVector::from_iterator(state.len() + 1, scaled.chain([0.0])).normalize();
        let step_off = |distance: f64| {
            family.correct(&(family.place(state, from.at) + &away * distance), &away)
        };
        let is_real = |knot: &BranchPoint| !family.is_negative(knot);
        if let Some(knot) =
            [STEP_OFF, SHORT_STEP_OFF].into_iter().find_map(step_off).filter(is_real)
        {
            self.add(&family, &knot);
        }
    }

    /// The branch beyond a corner may go on, or turn back.
    fn turn_corner(&mut self, corner: &Bifurcation) {
        let family = self.family(corner.points.len());
        let place = family.place(&corner.points[0], corner.at);
        let size = place.len() - 1;
        for (stage, side, way) in
            (0..4 * size).map(|i| (i / 4, [1.0, -1.0][i % 2], [1.0, -1.0][i / 2 % 2]))
        {
            let mut guess = place.clone();
            guess[stage] += 100.0 * side * PAST_CORNER;
            guess[size] += way * PAST_CORNER;
            family.solve(&guess).into_iter().for_each(|knot| self.add(&family, &knot));
        }
    }

    fn add(&mut self, family: &Family<ModelKind>, knot: &BranchPoint) {
        let (value, points) = family.cycle_at(knot);
        let cycle =
            Cycle::solve(family.model, &self.sweep.parameters_at(value), &points[0], family.period);
        let is_new = cycle
            .is_some_and(|cycle| cycle.period() == family.period && !self.is_known(value, &cycle));
        if !is_new
            || self.found.branches.len() >= MOST_BRANCHES
            || !(self.sweep.from..=self.sweep.to).contains(&value)
        {
            return;
        }
        let reversed = BranchPoint { tangent: -&knot.tangent, ..knot.clone() };
        let (back, closed) = family.follow(&reversed);
        let onward = if closed { Vec::new() } else { family.follow(knot).0 };
        let [back, onward] =
            [back, onward].map(|points| family.examine(&points, &mut self.found.bifurcations));
        let solution = |knot: &BranchPoint| {
            let (at, points) = family.cycle_at(knot);
            Solution { at, points, stable: knot.is_stable }
        };
        self.found
            .branches
            .push(back.iter().rev().chain(onward.iter().skip(1)).map(solution).collect());
    }
}
