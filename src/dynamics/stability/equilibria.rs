//! All the equilibria that Newton's method finds from starts of every size.

use nalgebra::{DMatrix, DVector};

use super::linearisation::{eigenvalues, linearise, modulus};
use crate::dynamics::cycles::periodic_orbit::{Cycle, by_stage, distance, trace};
use crate::model::Model;
use crate::model::number::{exp, ln};
use crate::model::process::{generator, has_diverged, uniform};
use crate::model::setup::Setup;
use crate::text::round_significant;

/// Six competing species can have so many.
pub const MOST_EQUILIBRIA: usize = 64;

pub const THOROUGH: usize = 90;
/// Steps of the run that shows which equilibrium matters.
const WATCHED: usize = 1_000;
/// A point smaller than this is on its way to the origin, and is no equilibrium of its own.
const UNDERFLOWING: f64 = 1e-100;
/// An eigenvalue this near to 1 is 1. Rounding splits a double one by its own square root.
const NEUTRAL: f64 = 1e-6;
/// The rough search stops at a step this small, and Newton's method does the rest.
const CLOSE_ENOUGH: f64 = 1e-6;

/// In order of size, and then the stable last. `starts` are spread from 10⁻⁴ to 10⁸, and more lie
/// around a typed start.
pub fn equilibria(model: &impl Model, parameters: &[f64], starts: usize) -> Vec<Cycle> {
    let size = model.dimension();
    let mut generator = generator(0, 0);
    let mut guesses = vec![vec![0.0; size]];
    for number in 0..starts * size.div_ceil(2) {
        let scale = exp(ln(1e-4) + ln(1e12) * (number % starts) as f64 / starts as f64);
        let mut guess: Vec<_> =
            (0..size).map(|_| scale * (0.2 + uniform(&mut generator))).collect();
        guesses.extend(per_head(model, parameters, &guess));
        // Some stages absent, as where one of two species has gone, or negative if they may be.
        for count in guess.iter_mut().filter(|_| uniform(&mut generator) < 0.4) {
            *count *= if model.counts_animals() { 0.0 } else { -1.0 };
        }
        guesses.push(guess);
    }
    let usual = model.usual_start();
    for factor in [1.0, 0.3, 3.0, 0.03, 30.0].into_iter().filter(|_| !usual.is_empty()) {
        let guess: Vec<_> = usual.iter().map(|count| factor * count).collect();
        guesses.extend(per_head(model, parameters, &guess));
        guesses.push(guess);
    }
    let mut found = Vec::<Cycle>::new();
    let mut tried = 0;
    while tried < guesses.len() && found.len() < MOST_EQUILIBRIA {
        tried += 1;
        let Some(cycle) = Cycle::solve(model, parameters, &guesses[tried - 1], 1) else { continue };
        let is_new = !found.iter().any(|known| known.is_same(&cycle));
        // Where only round-off holds a state still, it is no equilibrium.
        let is_drifting =
            cycle.eigenvalues().any(|value| modulus(value - 1.0) <= NEUTRAL) && !cycle.is_origin();
        if is_new && !is_drifting && (cycle.is_origin() || cycle.size() > UNDERFLOWING) {
            guesses.extend(next_door(model, parameters, &cycle));
            found.push(cycle);
        }
    }
    // Those that share a conserved total differ in size only by rounding.
    let size = |equilibrium: &Cycle| round_significant(equilibrium.size(), 9);
    found.sort_by(|a, b| size(a).total_cmp(&size(b)).then(a.is_stable().cmp(&b.is_stable())));
    found
}

/// Guesses with one more species than an equilibrium has, or one fewer.
fn next_door(model: &impl Model, parameters: &[f64], known: &Cycle) -> Vec<Vec<f64>> {
    let state = &known.points[0];
    let usual = model.usual_start();
    let toggled = |stage: usize| {
        let mut guess = state.clone();
        let typical = if usual[stage] > 0.0 { usual[stage] } else { known.size() };
        guess[stage] = if state[stage] > 0.0 { 0.0 } else { typical };
        per_head(model, parameters, &guess).unwrap_or(guess)
    };
    (0..usual.len()).filter(|_| model.counts_animals() && usual.len() > 1).map(toggled).collect()
}

/// Newton's method on ln F(x) = ln x, which cannot fall into the origin. What is absent stays so.
fn per_head(model: &impl Model, parameters: &[f64], guess: &[f64]) -> Option<Vec<f64>> {
    let size = guess.len();
    let mut point = guess.to_vec();
    for _ in 0..60 {
        let linear = linearise(model, parameters, &point, 1, None);
        let present = |i: usize, value: f64| if guess[i] == 0.0 { 0.0 } else { value };
        let growth = DVector::from_fn(size, |i, _| present(i, ln(linear.image[i] / point[i])));
        let elasticity = DMatrix::from_fn(size, size, |i, j| {
            present(i, linear.jacobian[(i, j)] * point[j] / linear.image[i])
        });
        let change = (DMatrix::identity(size, size) - elasticity).lu().solve(&growth)?;
        if !change.iter().all(|entry| entry.is_finite()) {
            return None;
        }
        if change.amax() < CLOSE_ENOUGH {
            return Some(point);
        }
        let share = (1.5 / change.amax()).min(1.0);
        point.iter_mut().zip(&change).for_each(|(count, change)| *count *= exp(share * change));
    }
    None
}

/// The one that the user chose, or else the one that the model's run goes round. For a built-in
/// model that is the largest.
pub fn choose(setup: &Setup, equilibria: &[Cycle], chosen: Option<usize>) -> Option<usize> {
    let circled = || {
        let mut run = trace(&setup.model, &setup.parameters, &setup.start, WATCHED);
        run.retain(|state| !has_diverged(state));
        let late = &run[run.len() / 2..];
        let mean = |stage: &Vec<f64>| stage.iter().sum::<f64>() / stage.len() as f64;
        let centre: Vec<_> = by_stage(late).iter().map(mean).collect();
        let gap = |index: &usize| distance(&equilibria[*index].points[0], &centre);
        let is_empty =
            |index: &usize| setup.model.counts_animals() && equilibria[*index].is_origin();
        let living = (0..equilibria.len()).rev().filter(|index| !is_empty(index));
        living.min_by(|a, b| gap(a).total_cmp(&gap(b)))
    };
    let chosen = chosen.filter(|&index| index < equilibria.len());
    let is_typed = setup.model.underlying().is_custom();
    chosen.or_else(|| is_typed.then(circled)?).or(equilibria.len().checked_sub(1))
}

/// With the eigenvalue of 1 that each conserved total has.
pub fn with_every_eigenvalue(setup: &Setup, equilibrium: &Cycle) -> Cycle {
    let model = setup.model.without_totals();
    let values =
        eigenvalues(&linearise(model, &setup.parameters, &equilibrium.points[0], 1, None).jacobian);
    Cycle { multipliers: values.iter().map(|z| (z.re, z.im)).collect(), ..equilibrium.clone() }
}
