//! Likelihood-ratio tests: do groups or cultures share parameters, and is there an Allee effect?

use std::collections::BTreeSet;

use super::density_dependence::{self, MOST_SIMULATIONS};
use super::nested_fits::{SharedFit, Split, as_fitted, refit};
use super::significance::{Conclusion, LEVEL, NullHypothesis, Test};
use super::statistics::chi_squared_tail;
use crate::data::dataset::Dataset;
use crate::inference::problem::design::{Design, design};
use crate::inference::problem::{Problem, Slot, Transition, Unknown};
use crate::inference::search::identifiability::identified;
use crate::inference::search::levenberg_marquardt::{Optimum, Stop, TOLERANCE};
use crate::inference::settings::{Settings, Zeros};
use crate::model::{Model, ModelKind};

/// The tests that apply to a fit whose `settings` name a method.
pub fn tests(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
    best: &Optimum,
) -> Vec<Test> {
    let Ok(fitted) = design(dataset, model, settings) else { return Vec::new() };
    let mut tests = likelihood_ratios(&fitted.problem, best);
    if !tests.is_empty() {
        heed_zero_rule(&mut tests, &fitted, |zeros| {
            let other = design(dataset, model, &Settings { zeros, ..settings.clone() }).ok()?;
            Some(likelihood_ratios(&other.problem, &best_fit(&other.problem)))
        });
    }
    // Counting error alone makes growth seem to fall as numbers rise.
    if fitted.problem.likelihood.describe().traits.takes_counts_as_exact && model.variables() == 1 {
        tests.extend(density_dependence(dataset, settings));
    }
    tests
}

fn best_fit(problem: &Problem) -> Optimum {
    problem.likelihood.peaks(problem, &|_| {}).swap_remove(0)
}

fn density_dependence(dataset: &Dataset, settings: &Settings) -> Vec<Test> {
    let Ok(fitted) = density_dependence::design(dataset, settings, settings.zeros) else {
        return Vec::new();
    };
    let mut tests = Vec::from_iter(density_dependence::test(&fitted.problem, MOST_SIMULATIONS));
    heed_zero_rule(&mut tests, &fitted, |zeros| {
        let other = density_dependence::design(dataset, settings, zeros).ok()?;
        Some(Vec::from_iter(density_dependence::test(&other.problem, MOST_SIMULATIONS)))
    });
    tests
}

/// Withdraws each answer that another rule for zeros would reverse.
fn heed_zero_rule(tests: &mut [Test], fitted: &Design, under: impl Fn(Zeros) -> Option<Vec<Test>>) {
    let rules = fitted.other_zero_rules().into_iter();
    let others: Vec<_> = rules.filter_map(|rule| Some((rule, under(rule)?))).collect();
    for test in tests {
        let Some(p) = test.p else { continue };
        let found = others.iter().filter_map(|(rule, tests)| {
            Some((*rule, tests.iter().find(|other| other.null == test.null)?.p?))
        });
        let found: Vec<_> = found.collect();
        if found.iter().any(|&(_, other)| (other < LEVEL) != (p < LEVEL)) {
            test.conclusion = Conclusion::HangsOnZeros { zeros: fitted.zeros, rules: found };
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
    let sharing = |hypothesis: NullHypothesis, null: &Split, other: &Split| {
        let null = refit(problem, optimum, null, TOLERANCE)?;
        let other = refit(&null.problem, &null.optimum, other, TOLERANCE)?;
        compare(hypothesis, &null, &other)
    };
    let mut tests = Vec::from_iter(allee(problem));
    tests.extend(sharing(NullHypothesis::GroupsShareAll, &|_, _| 0, &|_, t| t.group));
    for &tested in estimated.iter().filter(|_| estimated.len() > 1) {
        tests.extend(sharing(
            NullHypothesis::GroupsShare(keys(tested)),
            &|i, t| if i == tested { 0 } else { as_fitted(i, t) },
            &|i, t| if i == tested { t.group } else { as_fitted(i, t) },
        ));
    }
    let within_groups = problem.unknowns.iter().any(|unknown| unknown.group.is_some());

    tests.extend(sharing(
        NullHypothesis::CulturesShareAll { within_groups },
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
    let null = fitted(ModelKind::Ricker);
    let other = fitted(ModelKind::RickerAllee);
    let test = compare(NullHypothesis::NoAlleeEffect, &null, &other)?;
    Some(Test { allee_exponent: Some(other.optimum.values[1]), ..test })
}

fn compare(hypothesis: NullHypothesis, null: &SharedFit, other: &SharedFit) -> Option<Test> {
    let unknowns = other.problem.unknowns.len();
    let df = unknowns.checked_sub(null.problem.unknowns.len()).filter(|&df| df > 0)?;
    let statistic = (2.0 * (null.optimum.cost - other.optimum.cost)).max(0.0);
    let converged = |shared: &&SharedFit| shared.optimum.stop == Stop::Converged;
    let is_determined = |SharedFit { problem, optimum }: &&SharedFit| {
        problem.noise(&optimum.values).singular.is_empty()
            && identified(problem, &optimum.values).iter().all(|&known| known)
    };
    let converged = [null, other].iter().all(converged);
    let is_determined = [null, other].iter().all(is_determined);
    let p = (converged && is_determined).then(|| chi_squared_tail(statistic, df));
    let thin = other.problem.observations() < 10 * unknowns;
    let conclusion = match p {
        None if is_determined => Conclusion::SearchFailed,
        None => Conclusion::Undetermined,
        Some(p) if p >= LEVEL => Conclusion::NotRejected,
        Some(_) if thin => Conclusion::RejectedOnFewData,
        Some(_) => Conclusion::Rejected,
    };
    Some(Test {
        null: hypothesis,
        statistic,
        df,
        p,
        conclusion,
        simulations: None,
        allee_exponent: None,
    })
}
