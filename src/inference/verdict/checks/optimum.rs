//! Did the search end at a maximum that the data determine?

use nalgebra::DMatrix;

use crate::data::culture_list::write_list;
use crate::inference::likelihood::{FittedNoise, raw_squares};
use crate::inference::problem::{Problem, Slot, Transition, Unknown};
use crate::inference::search::guesses::Guesser;
use crate::inference::search::levenberg_marquardt::{Objective, Optimum, Stop};
use crate::inference::settings::{ALL, Fix};
use crate::inference::verdict::reason::{Check, Level, Reason, Remedy};
use crate::model::number::exp;
use crate::model::process::{generator, standard_normal};
use crate::model::setup::Setup;
use crate::model::{Model, ParameterRole};
use crate::text::{self, counted, listed};

/// The data say nothing of an unknown if a plausible change costs less log-likelihood than this.
const INFORMED: f64 = 1e-6;
/// Lets a singular matrix be inverted, with huge entries in its flat directions.
const RIDGE: f64 = 1e-11;

/// For each unknown, whether the data say anything about it apart from the others: whether it has
/// a part in a direction along which the information vanishes.
pub fn identified(problem: &Problem, values: &[f64]) -> Vec<bool> {
    let information = problem.quadratic(values).information;
    let size = problem.unknowns.len();
    // Flat over any plausible change, as when a rate has run so high that its term is gone.
    let guesser = Guesser::new(problem);
    let change = |i: usize| values[i].abs().max(guesser.natural_size(&problem.unknowns[i]));
    let informed = |i: usize| information[(i, i)] * change(i).powi(2) > INFORMED;
    let scaled = DMatrix::from_fn(size, size, |i, j| match i == j {
        true => 1.0 + RIDGE,
        false if informed(i) && informed(j) => {
            information[(i, j)] / (information[(i, i)] * information[(j, j)]).sqrt()
        }
        false => 0.0,
    });
    let inflation = scaled.cholesky().map(|factor| factor.inverse());
    (0..size).map(|i| informed(i) && inflation.as_ref().is_some_and(|m| m[(i, i)] < 1e8)).collect()
}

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
    reasons.extend(singular(problem, noise));
    let known = problem.unknowns.iter().zip(&optimum.values).zip(identified).filter(|own| *own.1);
    reasons.extend(known.filter_map(|((unknown, &value), _)| on_bound(problem, unknown, value)));
    for tally in problem.counted.iter().filter(|tally| tally.dead > tally.at_risk) {
        let name = &tally.unknown.name;
        reasons.push(Reason {
            check: Check::Bound,
            level: Level::Unreliable,
            gist: "more adults died than were alive".into(),
            message: format!("More adults died than were alive before, so {name} is taken as 1."),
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
    let (cause, remedy) = match lost.last() {
        Some(last) if optimum.stop == Stop::IterationLimit => {
            let names = listed(lost.iter().map(|unknown| &unknown.name));
            (format!(" It was still following a ridge in {names}."), simplify(problem, last))
        }
        _ => (String::new(), if is_automatic { Remedy::LeastSquares } else { Remedy::Auto }),
    };
    Reason {
        check: Check::Convergence,
        level: Level::Unreliable,
        gist: "the search did not converge".into(),
        message: format!(
            "The search did not converge in {}, so these may not be the best estimates.{cause}",
            counted(optimum.iterations, "iteration")
        ),
        remedy,
    }
}

/// Whether an estimate that the data do not hold has gone towards infinity, or a capacity to 0.
pub fn has_run_away(problem: &Problem, values: &[f64], identified: &[bool]) -> bool {
    const FAR: f64 = 1e4;
    let guesser = Guesser::new(problem);
    problem.unknowns.iter().zip(values).zip(identified).any(|((unknown, value), known)| {
        let size = value.abs() / guesser.natural_size(unknown);
        !known
            && (size > FAR
                || (problem.parameter_of(unknown).role == ParameterRole::Capacity
                    && size < 1.0 / FAR))
    })
}

fn unidentified(problem: &Problem, lost: &[&Unknown], has_run_away: bool) -> Option<Reason> {
    let last = lost.last()?;
    let names = listed(lost.iter().map(|unknown| &unknown.name));
    let (gist, message) = match is_redundant(problem) {
        true => (
            format!("the equations cannot determine {names}"),
            format!(
                "The equations cannot determine {names}, whatever the data: other values give \
                 the same forecasts. Fix a parameter at a value that you know, or take it out."
            ),
        ),
        false if has_run_away => (
            "the best fit lies at the edge of the model".into(),
            format!(
                "The fit keeps improving as it takes {names} to extreme values, so there is no \
                 estimate to give. The data call for a shape that this model only approaches."
            ),
        ),
        false => (
            format!("these data cannot identify {names}"),
            format!(
                "These data cannot identify {names}: other values fit equally well. Fix a \
                 parameter at a value that you know, or add data in which the counts vary more."
            ),
        ),
    };
    let remedy = simplify(problem, last);
    Some(Reason { check: Check::Identified, level: Level::Unreliable, gist, message, remedy })
}

/// Whether some unknown would stay unidentified if the censuses were scattered at random.
fn is_redundant(problem: &Problem) -> bool {
    const ENOUGH: usize = 200;
    let guesser = Guesser::new(problem);
    let (size, mut generator) = (problem.model.dimension(), generator(0, 0));
    let all = problem.transitions.iter().cycle().take(problem.transitions.len().max(ENOUGH));
    let mut scattered: Vec<_> = all.cloned().collect();
    for count in scattered.iter_mut().flat_map(|transition| &mut transition.now[..size]) {
        *count = guesser.typical * exp(standard_normal(&mut generator) - 1.0);
    }
    let ideal = problem.with_transitions(scattered).scored_by(raw_squares());
    let guesses = (0..8).map(|number| guesser.guess(2 * number));
    let mut usable = guesses.filter(|guess| ideal.cost(guess).is_finite()).peekable();
    usable.peek().is_some() && usable.all(|guess| identified(&ideal, &guess).contains(&false))
}

fn singular(problem: &Problem, noise: &FittedNoise) -> Option<Reason> {
    let groups = listed(noise.singular.iter().map(|&index| &problem.groups[index]));
    let whose =
        if problem.shared_sigma { String::new() } else { format!(" for the {groups} group") };
    (!noise.singular.is_empty()).then(|| Reason {
        check: Check::Noise,
        level: Level::Unreliable,
        gist: "the likelihood has no maximum".into(),
        message: format!(
            "Σ is singular{whose}: a stage is forecast exactly, or there are too few transitions. \
             The likelihood then has no maximum, so there are no intervals. Leave out a stage \
             that the experimenter set, share Σ, or use least squares."
        ),
        remedy: Remedy::LeastSquares,
    })
}

/// A typed range that ends at 0, or is that of a proportion, is a bound of the model like another.
fn on_bound(problem: &Problem, unknown: &Unknown, value: f64) -> Option<Reason> {
    let (low, high) = problem.bounds_of(unknown);
    if value > low && value < high {
        return None;
    }
    let (name, shown) = (&unknown.name, text::exact(value));
    let is_natural = value == 0.0 || (low, high) == (0.0, 1.0);
    Some(match problem.range_of(unknown).is_some() && !is_natural {
        true => Reason {
            check: Check::Range,
            level: Level::Unreliable,
            gist: format!("your range for {name} stops it"),
            message: format!(
                "{name} is stopped at {shown} by the range that you typed, [{}, {}]. The data \
                 would take it further.",
                text::exact(low),
                text::exact(high)
            ),
            remedy: Remedy::IgnoreRanges,
        },
        false => Reason {
            check: Check::Bound,
            level: Level::Caution,
            gist: format!("{name} is on its bound"),
            message: format!(
                "{name} sits on its bound of {shown}: the data would take it further than the \
                 model allows."
            ),
            // Fixing it at an arbitrary limit would only hide the warning.
            remedy: if is_natural { fix(problem, unknown, value) } else { Remedy::ShowProfiles },
        },
    })
}
