//! Likelihood-ratio tests: do groups or cultures share parameters, and is there an Allee effect?

use std::collections::BTreeSet;

use super::density_dependence::{self, MOST_SIMULATIONS};
use super::nested_fits::{SharedFit, Split, as_fitted, refit};
use super::significance::{LEVEL, Test};
use super::statistics::chi_squared_tail;
use crate::data::dataset::Dataset;
use crate::inference::problem::design::{Design, design};
use crate::inference::problem::{Problem, Slot, Transition, Unknown};
use crate::inference::search::levenberg_marquardt::{Optimum, Stop, TOLERANCE};
use crate::inference::search::modes;
use crate::inference::settings::{Settings, Zeros};
use crate::inference::verdict::checks::optimum::identified;
use crate::model::{Model, ModelKind};
use crate::text::{counted, listed, p_value, significant};

/// The tests that apply to a fit whose `settings` name a method.
pub fn tests(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
    best: &Optimum,
) -> Vec<Test> {
    let Ok(own) = design(dataset, model, settings) else { return Vec::new() };
    let mut tests = likelihood_ratios(&own.problem, best);
    if !tests.is_empty() {
        heed_zero_rule(&mut tests, &own, |zeros| {
            let other = design(dataset, model, &Settings { zeros, ..settings.clone() }).ok()?;
            Some(likelihood_ratios(&other.problem, &best_fit(&other.problem)))
        });
    }
    // Counting error alone makes growth seem to fall as numbers rise.
    if own.problem.likelihood.follower().is_none() {
        tests.extend(density_dependence(dataset, model, settings));
    }
    tests
}

fn best_fit(problem: &Problem) -> Optimum {
    modes::search(problem, &|_| {}).swap_remove(0)
}

fn density_dependence(dataset: &Dataset, model: &ModelKind, settings: &Settings) -> Vec<Test> {
    let Some(own) = density_dependence::design(dataset, model, settings, settings.zeros) else {
        return Vec::new();
    };
    let mut tests = Vec::from_iter(density_dependence::test(&own.problem, MOST_SIMULATIONS));
    heed_zero_rule(&mut tests, &own, |zeros| {
        let other = density_dependence::design(dataset, model, settings, zeros)?;
        Some(Vec::from_iter(density_dependence::test(&other.problem, MOST_SIMULATIONS)))
    });
    tests
}

/// Withdraws each answer that another rule for zeros would reverse.
fn heed_zero_rule(tests: &mut [Test], own: &Design, under: impl Fn(Zeros) -> Option<Vec<Test>>) {
    let rules = own.other_zero_rules().into_iter();
    let others: Vec<_> = rules.filter_map(|rule| Some((rule, under(rule)?))).collect();
    for test in tests {
        let Some(p) = test.p else { continue };
        let found = others.iter().filter_map(|(rule, tests)| {
            Some((rule, tests.iter().find(|other| other.question == test.question)?.p?))
        });
        let found: Vec<_> = found.collect();
        if found.iter().any(|&(_, other)| (other < LEVEL) != (p < LEVEL)) {
            let part =
                |&(rule, p): &(&Zeros, f64)| format!("{} with {}", p_value(p), rule.in_words());
            test.verdict = format!(
                "Cannot tell: it hangs on the rule for {}. p is {}",
                counted(own.zeros, "zero"),
                listed(found.iter().map(part))
            );
        }
    }
}

/// Least squares has no likelihood, and so none of these.
fn likelihood_ratios(problem: &Problem, optimum: &Optimum) -> Vec<Test> {
    if !problem.likelihood.describe().is_likelihood {
        return Vec::new();
    }
    let keys = |parameter: usize| problem.model.spec().parameters[parameter].key.clone();
    let estimated: BTreeSet<_> = problem.unknowns.iter().map(|unknown| unknown.parameter).collect();
    let as_fitted = as_fitted(problem);
    let sharing = |question: String, null: &Split, other: &Split| {
        let null = refit(problem, optimum, null, TOLERANCE)?;
        let other = refit(&null.problem, &null.optimum, other, TOLERANCE)?;
        compare(question, &null, &other, ["No: they differ", "No sign that they differ"])
    };
    let mut tests = Vec::from_iter(allee(problem));
    tests.extend(sharing("Do the groups share all parameters?".into(), &|_, _| 0, &|_, t| t.group));
    for &tested in estimated.iter().filter(|_| estimated.len() > 1) {
        tests.extend(sharing(
            format!("Do the groups share {}?", keys(tested)),
            &|i, t| if i == tested { 0 } else { as_fitted(i, t) },
            &|i, t| if i == tested { t.group } else { as_fitted(i, t) },
        ));
    }
    let some_separate = problem.unknowns.iter().any(|unknown| unknown.group.is_some());
    let whose = if some_separate { " in each group" } else { "" };
    tests.extend(sharing(
        format!("Do the cultures{whose} share all parameters?"),
        &as_fitted,
        &|i, t| t.culture * problem.groups.len() + as_fitted(i, t),
    ));
    tests
}

/// Plain Ricker against Ricker-Allee, unless the user has fixed a parameter.
fn allee(problem: &Problem) -> Option<Test> {
    let is_ricker = [ModelKind::Ricker, ModelKind::RickerAllee].contains(&problem.model);
    let free = |slots: &Vec<Slot>| slots.iter().all(|slot| matches!(slot, Slot::Unknown(_)));
    if !is_ricker || !problem.treatments.iter().all(free) {
        return None;
    }
    let fitted = |model: ModelKind| {
        let size = model.spec().parameters.len();
        let pooled = problem.transitions.iter().map(|t| Transition { treatment: 0, ..t.clone() });
        let unknown = |parameter| Unknown { parameter, group: None, name: String::new() };
        let problem = Problem {
            transitions: pooled.collect(),
            model,
            treatments: vec![(0..size).map(Slot::Unknown).collect()],
            unknowns: (0..size).map(unknown).collect(),
            ..problem.with_transitions(Vec::new())
        };
        let optimum = best_fit(&problem);
        SharedFit { problem, optimum }
    };
    let (null, other) = (fitted(ModelKind::Ricker), fitted(ModelKind::RickerAllee));
    let alpha = other.optimum.values[1];
    let shown = significant(alpha, 3);
    let found = if alpha > 1.0 {
        format!("Yes: α = {shown}")
    } else {
        format!("No, the reverse: α = {shown}")
    };
    compare(
        "Is there an Allee effect (α ≠ 1)?".into(),
        &null,
        &other,
        [&found, &format!("No sign of one: α = {shown}")],
    )
}

/// `verdicts` are for a p-value under [`LEVEL`], and over it.
fn compare(
    question: String,
    null: &SharedFit,
    other: &SharedFit,
    verdicts: [&str; 2],
) -> Option<Test> {
    let unknowns = other.problem.unknowns.len();
    let df = unknowns.checked_sub(null.problem.unknowns.len()).filter(|&df| df > 0)?;
    let statistic = (2.0 * (null.optimum.cost - other.optimum.cost)).max(0.0);
    let converged = |own: &&SharedFit| own.optimum.stop == Stop::Converged;
    let is_determined = |SharedFit { problem, optimum }: &&SharedFit| {
        problem.noise(&optimum.values).singular.is_empty()
            && identified(problem, &optimum.values).iter().all(|&known| known)
    };
    let (converged, is_determined) =
        ([null, other].iter().all(converged), [null, other].iter().all(is_determined));
    let p = (converged && is_determined).then(|| chi_squared_tail(statistic, df));
    let thin = other.problem.observations() < 10 * unknowns;
    let verdict = match p {
        None if is_determined => "Cannot tell: the search for one of the two fits failed".into(),
        None => "Cannot tell: the data do not determine both fits".into(),
        Some(p) if p < LEVEL && thin => {
            format!("{}, but with so few data p is too small", verdicts[0])
        }
        Some(p) => verdicts[usize::from(p >= LEVEL)].into(),
    };
    Some(Test { question, statistic, df, p, verdict, simulations: None })
}
