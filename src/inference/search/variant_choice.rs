//! Chooses among LPA and its variants, which is what `--model auto` does for counts of stages.
//!
//! All are fitted on the root scale, which can score any count, and ranked by AICc. Each change to
//! LPA also pays a handicap, because cultures that differ, or noise of another form, would
//! otherwise often buy a change that is not there.

use std::collections::HashMap;

use super::guesses::Guesser;
use super::levenberg_marquardt::{Optimum, Stop, minimise_to};
use super::multistart::{best_of_starts, polish};
use crate::data::dataset::{Dataset, Shape};
use crate::inference::problem::Problem;
use crate::inference::problem::design::design;
use crate::inference::settings::{Form, Method, ModelChoice, Scale, Settings};
use crate::inference::testing::ranked_model::RankedModel;
use crate::inference::testing::ranking::corrected_aic;
use crate::model::ModelKind;

/// In AICc, for each change: this much, or so much for each transition if that is more.
const HANDICAP: f64 = 10.0;
const HANDICAP_PER_TRANSITION: f64 = 0.05;
/// Where the search for a share that stays in its stage begins.
const SMALL_SHARE: f64 = 0.05;
/// A gain in log-likelihood at which a start has shown where it leads.
const ROUGHLY: f64 = 1e-2;

/// Whether these data and settings leave a choice of variants.
pub fn has_variants(dataset: &Dataset, model: &ModelKind, settings: &Settings) -> bool {
    let is_counted = |stage: usize| dataset.numbers[stage].values.iter().any(Option::is_some);
    model.is_in_lpa_family()
        && dataset.shape == Shape::Stages
        && settings.hidden().is_empty()
        && (0..dataset.shape.dimension()).all(is_counted)
}

/// The settings by which the variants are ranked.
pub fn ranking_settings(settings: &Settings) -> Settings {
    Settings {
        model_choice: ModelChoice::Named,
        method: Method::Ml,
        scale: Scale::Sqrt,
        diagonal_sigma: true,
        // To a density, each step of an extinct culture is a perfect forecast.
        skip_extinct: settings.skip_extinct || settings.method == Method::Auto,
        drop_impossible: true,
        ..settings.clone()
    }
}

/// The best first. A variant that lacks a parameter which the settings name is left out.
pub fn rank(dataset: &Dataset, settings: &Settings) -> Vec<RankedModel> {
    let settings = ranking_settings(settings);
    let ranking = rank_by(dataset, &settings);
    // One group with a stage that never varies leaves its own noise without a maximum.
    let has_failed = ranking.first().is_some_and(|first| first.aicc.is_none());
    match has_failed && !settings.shared_sigma {
        true => rank_by(dataset, &Settings { shared_sigma: true, ..settings }),
        false => ranking,
    }
}

fn rank_by(dataset: &Dataset, settings: &Settings) -> Vec<RankedModel> {
    let problem = |model: ModelKind| Some(design(dataset, &model, settings).ok()?.problem);
    let mut problems: Vec<_> = ModelKind::lpa_family().filter_map(problem).collect();
    keep_shared_counts(&mut problems);
    let mut simplest = Vec::new();
    let mut variants = Vec::new();
    for problem in &problems {
        let is_first = variants.is_empty();
        let optimum = if is_first { best_of_starts(problem) } else { extend(problem, &simplest) };
        variants.push(scored(problem, &optimum));
        if is_first {
            simplest.clone_from(&variants[0].estimates);
        }
    }
    // Without a score for the simplest, nothing shows that a change is needed.
    if variants.first().is_some_and(|simplest| simplest.aicc.is_some()) {
        variants.sort_by(RankedModel::by_score);
    }
    variants
}

/// Leaves each problem with the counts that all can score.
fn keep_shared_counts(problems: &mut [Problem]) {
    let masks = |problem: &Problem| -> HashMap<_, _> {
        problem.transitions.iter().map(|step| (step.rows.from, step.observed)).collect()
    };
    let all: Vec<_> = problems.iter().map(masks).collect();
    for problem in problems {
        for step in &mut problem.transitions {
            let masks = all.iter().map(|masks| masks.get(&step.rows.from).copied().unwrap_or(0));
            step.observed = masks.fold(step.observed, |shared, mask| shared & mask);
        }
        problem.transitions.retain(|step| step.observed != 0);
    }
}

/// The better of a search from the estimates of a `simpler` model, and one from the plain guess.
fn extend(problem: &Problem, simpler: &[(String, f64)]) -> Optimum {
    let inherited = problem.unknowns.iter().map(|unknown| {
        simpler.iter().find(|(name, _)| *name == unknown.name).map_or(SMALL_SHARE, |known| known.1)
    });
    let [one, other] = [inherited.collect(), Guesser::new(problem).guess(0)]
        .map(|start: Vec<_>| minimise_to(problem, &start, &[], ROUGHLY));
    polish(problem, if other.cost < one.cost { &other.values } else { &one.values })
}

fn scored(problem: &Problem, optimum: &Optimum) -> RankedModel {
    let noise = problem.noise(&optimum.values);
    let has_maximum = optimum.stop != Stop::Infeasible && noise.singular.is_empty();
    let log_likelihood = has_maximum.then_some(-optimum.cost);
    let aicc = log_likelihood.and_then(|value| {
        let parameters = problem.parameter_count(&noise);
        corrected_aic(problem.aic(value, &noise), problem.observations(), parameters)
    });
    let changes = match problem.model {
        ModelKind::LpaVariant(variant) => {
            u8::from(variant.is_young()) + u8::from(variant.is_slow())
        }
        _ => 0,
    };
    let each = HANDICAP.max(HANDICAP_PER_TRANSITION * problem.transitions.len() as f64);
    let fitted = problem.unknowns.iter().zip(optimum.values.iter().copied());
    let counted = problem.counted.iter().map(|tally| (&tally.unknown, tally.value()));
    let estimates = fitted.chain(counted).map(|(unknown, value)| (unknown.name.clone(), value));
    RankedModel {
        model: problem.model.clone(),
        estimates: estimates.collect(),
        parameters: problem.parameters(0, &optimum.values),
        form: Form::Sqrt,
        spread: None,
        tau: None,
        log_likelihood,
        aicc,
        handicap: f64::from(changes) * each,
    }
}
