//! Did the search end at a maximum that the data determine?

use std::collections::HashSet;

use crate::data::culture_list::ALL;
use crate::data::culture_list::write_list;
use crate::inference::likelihood::FittedNoise;
use crate::inference::problem::{Problem, Slot, Transition, Unknown};
use crate::inference::search::identifiability::{has_run_away, is_redundant};
use crate::inference::search::levenberg_marquardt::{Optimum, Stop};
use crate::inference::settings::Fix;
use crate::inference::verdict::finding::{Finding, Flatness};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::model::setup::Setup;
use crate::model::{CLOCK, Model};

pub fn warnings(
    problem: &Problem,
    optimum: &Optimum,
    noise: &FittedNoise,
    identified: &[bool],
    is_automatic: bool,
) -> Vec<Reason> {
    let lost = problem.unknowns.iter().zip(identified).filter(|(_, known)| !**known);
    let lost: Vec<_> = lost.map(|(unknown, _)| unknown).collect();
    // A search that failed says nothing of the data, so they are not blamed beside it.
    let mut reasons = match optimum.stop {
        Stop::Converged => Vec::from_iter(unidentified(
            problem,
            &lost,
            has_run_away(problem, &optimum.values, identified),
        )),
        _ => vec![unconverged(problem, optimum, &lost, is_automatic)],
    };
    reasons.extend(few_starts(problem));
    reasons.extend(singular(problem, noise));
    let known =
        problem.unknowns.iter().zip(&optimum.values).zip(identified).filter(|entry| *entry.1);
    reasons.extend(known.filter_map(|((unknown, &value), _)| on_bound(problem, unknown, value)));
    for tally in problem.counted.iter().filter(|tally| tally.dead > tally.at_risk) {
        reasons.push(Reason {
            finding: Finding::MoreDeadThanAlive { name: tally.unknown.name.clone() },
            level: Level::Unreliable,
            remedy: Remedy::IgnoreDead,
        });
    }
    reasons
}

/// A fix overrides the file's columns, so it must name just the groups that have this unknown. If
/// those also have other values, nothing can be fixed in one click.
fn fix(problem: &Problem, unknown: &Unknown, value: f64) -> Remedy {
    let has_it = |transition: &&Transition| {
        let slot = problem.treatments[transition.treatment][unknown.parameter];
        matches!(slot, Slot::Unknown(index) if problem.unknowns[index] == *unknown)
    };
    let (with, without): (Vec<_>, Vec<_>) = problem.schedule.iter().partition(has_it);
    let mut chosen = vec![false; problem.groups.len()];
    with.iter().for_each(|transition| chosen[transition.group] = true);
    if without.iter().any(|transition| chosen[transition.group]) {
        return Remedy::ShowProfiles;
    }
    let cultures =
        if without.is_empty() { ALL.into() } else { write_list(&problem.groups, &chosen) };
    Remedy::Fix(Fix { parameter: problem.parameter_of(unknown).key.clone(), value, cultures })
}

/// A simpler model if there is a choice of them, and otherwise one parameter less.
fn simplify(problem: &Problem, unknown: &Unknown) -> Remedy {
    match problem.model.dimension() == 1 && !problem.model.is_custom() {
        true => Remedy::CompareModels,
        false => fix(problem, unknown, Setup::new(&problem.model).parameters[unknown.parameter]),
    }
}

fn unconverged(
    problem: &Problem,
    optimum: &Optimum,
    lost: &[&Unknown],
    is_automatic: bool,
) -> Reason {
    let (ridge, remedy) = match lost.last() {
        Some(last) if optimum.stop == Stop::IterationLimit => {
            (names_of(lost), simplify(problem, last))
        }
        _ => (Vec::new(), if is_automatic { Remedy::LeastSquares } else { Remedy::Auto }),
    };
    let finding = Finding::NotConverged { iterations: optimum.iterations, ridge };
    Reason { finding, level: Level::Unreliable, remedy }
}

fn names_of(unknowns: &[&Unknown]) -> Vec<String> {
    unknowns.iter().map(|unknown| unknown.name.clone()).collect()
}

fn unidentified(problem: &Problem, lost: &[&Unknown], has_run_away: bool) -> Option<Reason> {
    let last = lost.last()?;
    let cause = match is_redundant(problem) {
        true => Flatness::Equations,
        false if has_run_away => Flatness::EdgeOfModel,
        false => Flatness::Data,
    };
    let finding = Finding::Unidentified { names: names_of(lost), cause };
    Some(Reason { finding, level: Level::Unreliable, remedy: simplify(problem, last) })
}

/// A curve of one variable, of any shape, can pass through as many points as it has parameters.
fn few_starts(problem: &Problem) -> Option<Reason> {
    let size = problem.model.dimension();
    let start = |step: &Transition| {
        let clock = problem.model.uses_time().then_some(step.now[CLOCK]);
        let state = step.now[..size].iter().copied().chain(clock).map(f64::to_bits);
        (step.treatment, state.collect::<Vec<_>>())
    };
    let parameters = problem.unknowns.len();
    let mut starts = HashSet::new();
    let is_few = problem.model.variables() == 1
        && problem.transitions.iter().all(|step| {
            starts.insert(start(step));
            starts.len() <= parameters
        });
    is_few.then_some(Reason {
        finding: Finding::FewStarts { distinct: starts.len(), parameters },
        level: Level::Unreliable,
        remedy: Remedy::ShowResiduals,
    })
}

fn singular(problem: &Problem, noise: &FittedNoise) -> Option<Reason> {
    let groups = noise.singular.iter().filter(|_| !problem.shared_sigma);
    let groups = groups.map(|&index| problem.groups[index].clone()).collect();
    (!noise.singular.is_empty()).then_some(Reason {
        finding: Finding::SingularNoise { groups },
        level: Level::Unreliable,
        remedy: Remedy::LeastSquares,
    })
}

/// A typed range that ends at 0, or is that of a proportion, is a bound of the model like another.
fn on_bound(problem: &Problem, unknown: &Unknown, value: f64) -> Option<Reason> {
    let (low, high) = problem.bounds_of(unknown);
    if value > low && value < high {
        return None;
    }
    let name = unknown.name.clone();
    let is_natural = value == 0.0 || (low, high) == (0.0, 1.0);
    Some(match problem.range_of(unknown).is_some() && !is_natural {
        true => Reason {
            finding: Finding::StoppedByRange { name, value, low, high },
            level: Level::Unreliable,
            remedy: Remedy::IgnoreRanges,
        },
        false => Reason {
            finding: Finding::OnBound { name, value },
            level: Level::Caution,
            // Fixing it at an arbitrary limit would only hide the warning.
            remedy: if is_natural { fix(problem, unknown, value) } else { Remedy::ShowProfiles },
        },
    })
}
