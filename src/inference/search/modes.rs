//! The search for every peak of a likelihood that follows series.
//!
//! Scatter can be laid to the counting or to the population, and each account is often a peak of
//! its own, sometimes with one variance at zero. So the search starts from both edges and between.

use super::guesses::Guesser;
use super::identifiability::identified;
use super::levenberg_marquardt::{Objective, Optimum, Stop, minimise_to, minimise_within};
use super::log_parameters::minimise_or_in_logs;
use super::multistart::{best_of_starts, probes};
use crate::inference::likelihood::in_logs;
use crate::inference::likelihood::latent_process::{LatentProcess, Variance};
use crate::inference::problem::Problem;
use crate::inference::problem::unscorable_counts::drop_unscorable;
use crate::inference::uncertainty::profile::covariance;
use crate::model::Model;

/// A peak whose log-likelihood is within this of the best is nearly tied: it lies inside a 95%
/// interval.
pub const NEAR_TIE: f64 = 1.92;
/// A gain in log-likelihood at which a start has shown where it leads.
const ROUGHLY: f64 = 0.01;
/// A start that needs more steps than this is creeping along an edge.
const ROUGH_STEPS: usize = 40;
/// A rough search can stop this far short of its peak.
const SHORTFALL: f64 = 1.0;
/// Where a scout's log-likelihood is off by more than this, the exact one must finish its work.
pub const FAITHFUL: f64 = 0.3;
/// Guesses that are scored, and how many of them become starts for one variable and for several.
const GUESSES: u64 = 24;
const FOLLOWED: [usize; 2] = [3, 1];
/// Two peaks are one if the likelihood between them never dips by this much.
const DIP: f64 = 1e-3;
/// Or if no value differs by this many standard errors.
const SAME_PLACE: f64 = 0.1;

/// The best fit, and then any near ties.
pub fn search(
    problem: &Problem,
    process: &dyn LatentProcess,
    progress: &dyn Fn(f64),
) -> Vec<Optimum> {
    let scout = problem.likelihood.scout().map(|scout| problem.scored_by(scout));
    let starts = starts(scout.as_ref().unwrap_or(problem), process);
    let follow = |(number, Start { values, held }): (usize, &Start)| {
        progress(number as f64 / (starts.len() + 1) as f64);
        let by =
            |problem, start: &[f64]| minimise_within(problem, start, held, ROUGHLY, ROUGH_STEPS);
        let Some(found) = scout.as_ref().map(|scout| by(scout, values)) else {
            return by(problem, values);
        };
        match problem.cost(&found.values) {
            cost if (cost - found.cost).abs() < FAITHFUL => Optimum { cost, ..found },
            cost if cost < problem.cost(values) => by(problem, &found.values),
            _ => by(problem, values),
        }
    };
    let mut rough: Vec<_> = starts.iter().enumerate().map(follow).collect();
    rough.sort_by(|one, other| one.cost.total_cmp(&other.cost));
    let is_known = |peaks: &[Optimum], candidate: &Optimum| {
        let is_alike = |peak: &Optimum| is_same(problem, scout.as_ref(), peak, candidate);
        peaks.iter().any(is_alike)
    };
    let mut peaks: Vec<Optimum> = Vec::new();
    for candidate in &rough {
        let best = peaks.iter().map(|peak| peak.cost).fold(f64::INFINITY, f64::min);
        if !peaks.is_empty()
            && (candidate.cost > best + NEAR_TIE + SHORTFALL || is_known(&peaks, candidate))
        {
            continue;
        }
        let peak = minimise_or_in_logs(problem, &candidate.values);
        if peak.cost < best - DIP {
            peaks.retain(|old| !is_known(std::slice::from_ref(&peak), old));
        } else if !peaks.is_empty() && (peak.stop != Stop::Converged || is_known(&peaks, &peak)) {
            continue;
        }
        peaks.push(peak);
    }
    peaks.sort_by(|one, other| one.cost.total_cmp(&other.cost));
    let best = peaks[0].cost;
    peaks.retain(|peak| peak.cost <= best + NEAR_TIE);
    peaks
}

/// The best fit from values that are close to it, as for a resample.
pub fn near(
    problem: &Problem,
    process: &dyn LatentProcess,
    values: &[f64],
    tolerance: f64,
) -> Optimum {
    let first = minimise_to(problem, values, &[], tolerance);
    if problem.model.dimension() > 1 {
        return first;
    }
    let unknowns = &values[..problem.unknowns.len()];
    let others = [0.0, 0.9].map(|share| {
        let start = [unknowns, &process.noise_split(problem, unknowns, share)].concat();
        minimise_to(problem, &start, &[], tolerance)
    });
    let is_better =
        |best: &Optimum, other: &Optimum| other.stop == Stop::Converged && other.cost < best.cost;
    others
        .into_iter()
        .fold(first, |best, other| if is_better(&best, &other) { other } else { best })
}

/// Whether the likelihood rises all the way from `candidate` to `peak`, or the two are close. A
/// `scout` that is faithful at both gives the standard errors.
fn is_same(
    problem: &Problem,
    scout: Option<&Problem>,
    peak: &Optimum,
    candidate: &Optimum,
) -> bool {
    let ends = [peak, candidate];
    let is_faithful = |scout: &&Problem| {
        ends.iter().all(|end| (scout.cost(&end.values) - end.cost).abs() < FAITHFUL)
    };
    let pairs = || candidate.values.iter().zip(&peak.values);
    let is_close = || {
        let judge = scout.filter(is_faithful).unwrap_or(problem);
        let Some(spread) = covariance(judge, &peak.values) else { return false };
        let spread = spread.diagonal();
        pairs().zip(&spread).all(|((a, b), variance)| (a - b).abs() < SAME_PLACE * variance.sqrt())
    };
    let between =
        |share: f64| problem.cost(&pairs().map(|(a, b)| a + share * (b - a)).collect::<Vec<_>>());
    let rises = |share: f64| between(share) < candidate.cost.max(peak.cost) + DIP;
    // Without a scout, the standard errors cost more than the three points.
    (scout.is_some() && is_close())
        || [0.03, 0.15, 0.5].into_iter().all(rises)
        || (scout.is_none() && is_close())
}

struct Start {
    values: Vec<f64>,
    /// Variances that stay on their edge until the rest have settled.
    held: Vec<usize>,
}

fn starts(problem: &Problem, process: &dyn LatentProcess) -> Vec<Start> {
    let first = problem.unknowns.len();
    let variances = process.variances(problem);
    let start = |unknowns: &[f64], share: f64| {
        let is_held = |&(_, variance): &(usize, &Variance)| match variance {
            Variance::Counting => share == 0.0,
            Variance::Process { .. } => share == 1.0,
        };
        Start {
            values: [unknowns, &process.noise_split(problem, unknowns, share)].concat(),
            held: variances
                .iter()
                .enumerate()
                .filter(is_held)
                .map(|(index, _)| first + index)
                .collect(),
        }
    };
    let guesser = Guesser::new(problem);
    let scouted = as_if_exact(problem);
    let is_one = problem.model.dimension() == 1;
    let is_whole = scouted.iter().all(Option::is_some);
    let filled = |number: u64| -> Vec<f64> {
        let known = scouted.iter().map(|&scouted| scouted.filter(|_| !is_whole || number == 0));
        known.zip(guesser.guess(number)).map(|(scouted, guess)| scouted.unwrap_or(guess)).collect()
    };
    let mut guesses: Vec<_> = (0..GUESSES).map(filled).collect();
    guesses.extend(guesser.is_blind().then(|| guesser.typed()));
    let mut scored: Vec<_> =
        guesses.iter().map(|guess| (problem.cost(&start(guess, 0.5).values), guess)).collect();
    scored[usize::from(is_whole)..].sort_by(|(one, _), (other, _)| one.total_cmp(other));
    let shares: &[f64] = match (variances.contains(&Variance::Counting), is_one) {
        (true, true) => &[0.5, 0.0, 0.9, 1.0],
        (true, false) => &[0.5, 0.0, 1.0],
        (false, _) => &[0.0, 0.9],
    };
    let others =
        scored.iter().skip(1).take(FOLLOWED[usize::from(!is_one)] + usize::from(!is_whole));
    let from_best = shares.iter().map(|&share| start(scored[0].1, share));
    from_best.chain(others.map(|(_, guess)| start(guess, shares[0]))).collect()
}

/// Each unknown from an ordinary fit, where the steps between complete counts identify it.
fn as_if_exact(problem: &Problem) -> Vec<Option<f64>> {
    let single = problem.transitions.iter().filter(|step| step.steps == 1).cloned().collect();
    let mut exact = problem.with_transitions(single).scored_by(in_logs());
    let probes = probes(&exact);
    drop_unscorable(&mut exact, &probes);
    // A first census that has a hidden stage gives a lone count of another, which fits exactly.
    let stages = 0..problem.model.dimension();
    let is_rare = |&stage: &usize| {
        let counts =
            exact.transitions.iter().filter(|step| step.stages().any(|other| other == stage));
        counts.clone().all(|step| step.is_first) || counts.count() <= problem.unknowns.len()
    };
    let rare = stages.filter(is_rare).fold(0_u16, |mask, stage| mask | 1 << stage);
    exact.transitions.iter_mut().for_each(|step| step.observed &= !rare);
    exact.transitions.retain(|step| step.observed != 0);
    let best = (!exact.transitions.is_empty()).then(|| best_of_starts(&exact));
    let Some(best) = best.filter(|optimum| optimum.stop != Stop::Infeasible) else {
        return vec![None; problem.unknowns.len()];
    };
    let known = identified(&exact, &best.values);
    best.values.into_iter().zip(known).map(|(value, is_known)| is_known.then_some(value)).collect()
}
