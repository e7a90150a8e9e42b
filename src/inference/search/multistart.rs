//! The best fit with no starting values asked for: a local search from each of several guesses, and
//! then a close one from the best.

use super::frequency_scan;
use super::guesses::Guesser;
use super::levenberg_marquardt::{Objective, Optimum, Stop, minimise, minimise_to};
use super::log_parameters::minimise_or_in_logs;
use crate::inference::problem::Problem;
use crate::model::process::{generator, uniform};

const STARTS: u64 = 6;
/// Where parameters could be of any size, this many guesses are scored on a few transitions, and
/// the best become starts.
const BLIND_GUESSES: u64 = 1_000;
const BLIND_STARTS: usize = 10;
const PROBES: u64 = 120;
const FEW: usize = 120;
/// The starts compete on about this many transitions, and only the winner sees all of them.
const SAMPLE: usize = 2_000;
/// A gain in log-likelihood at which a start has shown where it leads.
const ROUGHLY: f64 = 1e-3;
/// Optima whose costs differ by less are taken to be the same one.
const SAME_OPTIMUM: f64 = 0.05;
/// The distinct optima of a scout that the true likelihood follows up.
const LEADS: usize = 2;

/// Values of the unknowns that are unlike enough to show what the model can never forecast.
pub fn probes(problem: &Problem) -> Vec<Vec<f64>> {
    let guesser = Guesser::new(problem);
    let scattered = if guesser.is_blind() { PROBES } else { 0 };
    let typed = guesser.is_blind().then(|| guesser.typed());
    (0..=scattered).map(|number| guesser.guess(number)).chain(typed).collect()
}

pub fn best_of_starts(problem: &Problem) -> Optimum {
    let thinned = thinned(problem, SAMPLE);
    let trial = thinned.as_ref().unwrap_or(problem);
    let mut found = match trial.likelihood.scout() {
        Some(scout) => follow_leads(trial, &explore(&trial.scored_by(scout))),
        None => explore(trial),
    };
    if let Some(best) = found.first_mut() {
        *best = frequency_scan::scan(trial, best.clone(), ROUGHLY);
    }
    // What suits the sample may be impossible for a transition outside it.
    let polished = found.iter().map(|rough| polish(problem, &rough.values));
    let best = polished.into_iter().find(|optimum| optimum.stop != Stop::Infeasible);
    best.unwrap_or_else(|| {
        minimise(problem, &problem.with_noise_start(&Guesser::new(problem).guess(0)), &[])
    })
}

/// For groups that share no parameter: a start that suits most of them can leave one on a poor
/// peak, so each is also searched by itself.
pub fn with_each_group_alone(problem: &Problem, best: &Optimum) -> Optimum {
    let mut values = best.values.clone();
    for group in 0..problem.groups.len() {
        let steps = problem.transitions.iter().filter(|step| step.group == group);
        let alone = problem.with_transitions(steps.cloned().collect());
        let has_data = alone.observations() > 0;
        let Some(found) = has_data.then(|| best_of_starts(&alone)) else { continue };
        if found.cost < alone.cost(&best.values) - SAME_OPTIMUM {
            let all = problem.unknowns.iter().enumerate();
            let of_group = all.filter(|(_, unknown)| unknown.group == Some(group));
            of_group.for_each(|(index, _)| values[index] = found.values[index]);
        }
    }
    let other = (values != best.values).then(|| polish(problem, &values));
    other.filter(|other| other.cost < best.cost).unwrap_or_else(|| best.clone())
}

/// Finishes a search. A forecast of zero puts a cusp in the root scale's likelihood, which can
/// hold an estimate on its bound, so such an estimate is tried again from inside.
pub fn polish(problem: &Problem, start: &[f64]) -> Optimum {
    let first = minimise_or_in_logs(problem, start);
    let inside = off_bounds(problem, &first.values);
    if inside == first.values {
        return first;
    }
    let second = minimise(problem, &inside, &[]);
    if second.cost < first.cost - ROUGHLY { second } else { first }
}

/// The same values, with each unknown that is on a bound moved a little towards the plain guess.
fn off_bounds(problem: &Problem, values: &[f64]) -> Vec<f64> {
    let mut inside = values.to_vec();
    let plain = Guesser::new(problem).guess(0);
    for ((value, unknown), plain) in inside.iter_mut().zip(&problem.unknowns).zip(plain) {
        let (low, high) = problem.bounds_of(unknown);
        if *value <= low || *value >= high {
            *value += 0.05 * (plain - *value);
        }
    }
    inside
}

fn thinned(problem: &Problem, about: usize) -> Option<Problem> {
    let stride = problem.transitions.len() / about;
    (stride > 1).then(|| {
        let mut generator = generator(0, 0);
        let kept =
            problem.transitions.iter().filter(|_| uniform(&mut generator) * (stride as f64) < 1.0);
        problem.with_transitions(kept.cloned().collect())
    })
}

fn roughly(problem: &Problem, unknowns: &[f64]) -> Optimum {
    minimise_to(problem, &problem.with_noise_start(unknowns), &[], ROUGHLY)
}

fn best_first(found: impl Iterator<Item = Optimum>) -> Vec<Optimum> {
    let mut found: Vec<_> = found.filter(|rough| rough.stop != Stop::Infeasible).collect();
    found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    found
}

/// Where each start leads, the best first.
fn explore(problem: &Problem) -> Vec<Optimum> {
    let guesser = Guesser::new(problem);
    let mut starts: Vec<_> = (0..STARTS).map(|number| guesser.guess(number)).collect();
    let mut promising = Vec::new();
    if guesser.is_blind() {
        starts.push(guesser.typed());
        promising = promising_guesses(problem, &guesser);
    }
    let promising = promising.iter().map(|guess| roughly(problem, guess));
    let promising = promising.filter(|rough| rough.stop != Stop::Infeasible).take(BLIND_STARTS);
    best_first(starts.iter().map(|start| roughly(problem, start)).chain(promising))
}

fn promising_guesses(problem: &Problem, guesser: &Guesser) -> Vec<Vec<f64>> {
    let thinned = thinned(problem, FEW);
    let few = thinned.as_ref().unwrap_or(problem);
    let scored = (STARTS..BLIND_GUESSES).map(|number| {
        let guess = guesser.guess(number);
        (few.cost(&few.with_noise_start(&guess)), guess)
    });
    let mut scored: Vec<_> = scored.filter(|(cost, _)| cost.is_finite()).collect();
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    scored.into_iter().map(|(_, guess)| guess).collect()
}

/// The true likelihood from a scout's best optima, or from its own starts if none of them serves.
/// Where data are few the two can disagree about the best basin, and both searches are cheap.
fn follow_leads(problem: &Problem, scouted: &[Optimum]) -> Vec<Optimum> {
    let mut leads: Vec<_> = scouted.iter().collect();
    leads.dedup_by(|later, earlier| later.cost - earlier.cost < SAME_OPTIMUM);
    let follow = |lead: &&Optimum| roughly(problem, &off_bounds(problem, &lead.values));
    let found = best_first(leads.iter().take(LEADS).map(follow));
    let has_arrived = found.first().is_some_and(|best| best.stop == Stop::Converged);
    match has_arrived && problem.observations() > FEW {
        true => found,
        false => best_first(found.into_iter().chain(explore(problem))),
    }
}
