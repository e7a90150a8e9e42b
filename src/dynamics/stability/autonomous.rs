//! Brings a model to the form that a search for equilibria needs: the same at every step, and with
//! nothing conserved.

use crate::dynamics::attractors::classification::{Attractor, AttractorKind};
use crate::dynamics::cycles::periodic_orbit::{distance, size_of, trace};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::model::derived::{Change, Total};
use crate::model::process::{generator, uniform};
use crate::model::setup::Setup;
use crate::model::{CLOCK, MAX_STATES, Model, ModelKind};

pub const LONGEST_LAP: usize = 60;
/// Steps are compared for this long, and again much later, in case the habitat changes once.
const WATCHED: usize = 4 * LONGEST_LAP;
const LATE: usize = 10_000;
/// A relative difference that rounding can make.
const ROUND_OFF: f64 = 1e-9;

/// A state with no special numbers, of about the size of the start.
fn probe(start: &[f64], number: u64) -> [f64; MAX_STATES] {
    let mut generator = generator(0, number);
    let mut state = [0.0; MAX_STATES];
    let typical =
        Some(size_of(start) / start.len() as f64).filter(|&mean| mean > 0.0).unwrap_or(1.0);
    for (count, &first) in state.iter_mut().zip(start) {
        *count = (0.2 + uniform(&mut generator)) * if first == 0.0 { typical } else { first };
    }
    state
}

/// The steps after which the equations repeat, under each of these sets of parameters.
fn period(setup: &Setup, sets: &[Vec<f64>]) -> Option<usize> {
    let state = probe(&setup.start, 0);
    let steps = |parameters: &[f64], first: usize| -> Vec<_> {
        let at = |step: usize| {
            let mut now = state;
            now[CLOCK] = step as f64;
            setup.model.forecast(parameters, &now)[..setup.model.dimension()].to_vec()
        };
        (first..first + WATCHED).map(at).collect()
    };
    let runs: Vec<_> =
        sets.iter().map(|parameters| [steps(parameters, 0), steps(parameters, LATE)]).collect();
    (1..=LONGEST_LAP).find(|&lap| {
        runs.iter().all(|[early, late]| {
            let all = early.iter().enumerate().chain((LATE..).zip(late));
            all.into_iter()
                .all(|(step, next)| distance(next, &early[step % lap]) <= ROUND_OFF * size_of(next))
        })
    })
}

/// The weighted sums that no step changes, with the values that they have at the start.
fn conserved(model: &ModelKind, sets: &[Vec<f64>], start: &[f64]) -> Vec<Total> {
    let size = model.dimension();
    let change = |number: usize| {
        let now = probe(start, number as u64);
        let next = model.forecast(&sets[number % sets.len()], &now);
        let change_in =
            |i: usize| Some(next[i] - now[i]).filter(|change| change.abs() > 1e-14 * now[i].abs());
        let is_finite = next[..size].iter().all(|count| count.is_finite());
        is_finite.then(|| (0..size).map(|i| change_in(i).unwrap_or(0.0)).collect::<Vec<_>>())
    };
    let mut rows: Vec<_> = (0..4 * MAX_STATES).filter_map(change).collect();
    if rows.len() < 2 * size {
        return Vec::new();
    }
    // One huge step must not hide the others.
    for row in &mut rows {
        let length = size_of(row).max(f64::MIN_POSITIVE);
        row.iter_mut().for_each(|entry| *entry /= length);
    }
    let reach: Vec<_> =
        (0..size).map(|i| rows.iter().map(|row| row[i].abs()).fold(0.0, f64::max)).collect();
    // Gauss–Jordan elimination. A stage with no pivot changes only as the earlier ones dictate.
    let mut pivots = Vec::<usize>::new();
    let mut totals = Vec::new();
    for stage in 0..size {
        let rank = pivots.len();
        let entry = |row: usize| rows[row][stage].abs();
        let best = (rank..rows.len()).max_by(|&a, &b| entry(a).total_cmp(&entry(b)));
        let Some(best) = best.filter(|&row| entry(row) > ROUND_OFF * reach[stage]) else {
            let mut weights = vec![0.0; size];
            weights[stage] = 1.0;
            for (row, &other) in rows.iter().zip(&pivots) {
                let is_real = row[stage].abs() * reach[other] > ROUND_OFF * reach[stage];
                weights[other] =
                    if is_real { crate::text::round_significant(-row[stage], 10) } else { 0.0 };
            }
            let value = weights.iter().zip(start).map(|(weight, count)| weight * count).sum();
            totals.push(Total { weights, value, stage });
            continue;
        };
        rows.swap(rank, best);
        let pivot: Vec<_> = rows[rank].iter().map(|entry| entry / rows[rank][stage]).collect();
        for row in &mut rows {
            let factor = row[stage];
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= factor * other);
        }
        rows[rank] = pivot;
        pivots.push(stage);
    }
    totals
}

fn over_a_period(setup: &Setup, sets: &[Vec<f64>]) -> Option<Setup> {
    let model = match setup.model.uses_time() {
        true => setup.model.changed(Change::Lap(period(setup, sets)?)),
        false => setup.model.clone(),
    };
    Some(Setup { model, ..setup.clone() })
}

fn isolated(setup: &Setup, sets: &[Vec<f64>]) -> Option<Setup> {
    let mut wrapped = over_a_period(setup, sets)?;
    if wrapped.model.is_custom() && wrapped.model.dimension() > 1 {
        let totals = conserved(&wrapped.model, sets, &wrapped.start);
        if !totals.is_empty() {
            wrapped.model = wrapped.model.changed(Change::Totals(totals));
        }
    }
    Some(wrapped)
}

impl Setup {
    /// With a step that spans one period of its habitat. `None` if the habitat does not repeat.
    pub fn over_a_period(&self) -> Option<Self> {
        over_a_period(self, std::slice::from_ref(&self.parameters))
    }

    /// The same, and held to the totals that it conserves.
    pub fn isolated(&self) -> Option<Self> {
        isolated(self, std::slice::from_ref(&self.parameters))
    }
}

impl Sweep {
    fn samples(&self) -> [Vec<f64>; 3] {
        [0.137, 0.519, 0.883]
            .map(|share| self.parameters_at(self.from + share * (self.to - self.from)))
    }

    /// Whether its habitat has one period all along it.
    pub fn repeats(&self) -> bool {
        !self.setup.model.uses_time() || period(&self.setup, &self.samples()).is_some()
    }

    /// As [`Setup::isolated`], with a period and totals that hold all along it.
    pub fn isolated(&self) -> Option<Self> {
        Some(Self { setup: isolated(&self.setup, &self.samples())?, ..self.clone() })
    }
}

/// Every census of a cycle that is given by its states at the start of each period of the habitat.
pub fn unfolded(model: &ModelKind, parameters: &[f64], points: &[Vec<f64>]) -> Vec<Vec<f64>> {
    match points.first().filter(|_| model.lap() > 1) {
        Some(first) => trace(model.stepwise(), parameters, first, points.len() * model.lap()),
        None => points.to_vec(),
    }
}

/// The same without repeats, as of extinction, which the habitat does not move.
pub fn least_cycle(model: &ModelKind, parameters: &[f64], points: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut all = unfolded(model, parameters, points);
    let repeats = |&lag: &usize| {
        all.len().is_multiple_of(lag)
            && all.iter().zip(&all[lag..]).all(|(a, b)| distance(a, b) <= ROUND_OFF * size_of(a))
    };
    if let Some(period) = (1..all.len()).find(repeats).filter(|_| model.lap() > 1) {
        all.truncate(period);
    }
    all
}

/// An attractor of the map over a period, with its own period and its exponent in single steps.
pub fn in_steps(model: &ModelKind, parameters: &[f64], attractor: &Attractor) -> Attractor {
    let laps = |count: usize| vec![attractor.state.clone(); count];
    let period = attractor.period.map(|period| least_cycle(model, parameters, &laps(period)).len());
    Attractor {
        kind: if period > Some(1) { AttractorKind::Cycle } else { attractor.kind },
        period,
        lyapunov: attractor.lyapunov.map(|exponent| exponent / model.lap() as f64),
        ..attractor.clone()
    }
}
