//! Do counts that are taken as exact look as if they had error?

use crate::data::dataset::Shape;
use crate::inference::likelihood::chosen_by;
use crate::inference::problem::Problem;
use crate::inference::result::Treatment;
use crate::inference::search::levenberg_marquardt::minimise_to;
use crate::inference::settings::{Method, Settings};
use crate::inference::testing::significance::LEVEL;
use crate::inference::testing::statistics::chi_squared_tail;
use crate::inference::verdict::regime::{Doubt, attractor_of, family};
use crate::inference::verdict::{ALARM, Case, Check, Findings, Level, Reason, Remedy};
use crate::model::Model;
use crate::text::{p_clause, significant};

/// More transitions would add to the wait, and with more the check of autocorrelation is strong.
const MOST_TRANSITIONS: usize = 200;
/// With a greater share of zeros, lognormal error is no model of the counts.
const MOST_ZEROS: f64 = 0.02;
/// A gain in log-likelihood that is too small to matter here.
const ROUGHLY: f64 = 0.05;

/// A likelihood-ratio test of lognormal counting error against none. The error must also explain
/// the counts better than the fit's own noise does, or it may only stand in for that.
pub fn check(case: &Case) -> Option<Findings> {
    let (fit, own) = (case.fit, &*case.design.problem.for_tests());
    let size = fit.model.variables();
    if let Some(stage) =
        case.dataset.counts().iter().position(|own| own.values.iter().all(Option::is_none))
    {
        let name = fit.counted(stage).name_in_sentence();
        let message =
            format!("There are no counts of {name}, which this method needs for its forecasts.");
        return Some(Some(reason(Level::Unreliable, "a stage was not counted", message)).into());
    }
    let few =
        own.with_transitions(own.transitions.iter().take(MOST_TRANSITIONS).cloned().collect());
    let counts = || few.transitions.iter().flat_map(|step| &step.next[..size]);
    let zeros =
        counts().filter(|&&count| count < 1.0 && case.design.zeros > 0 || count <= 0.0).count();
    if case.dataset.shape == Shape::Pairs
        || zeros as f64 > MOST_ZEROS * counts().count() as f64
        || fit.has_failed()
    {
        return None;
    }
    let settings = Settings { method: Method::StateSpace, ..Settings::default() };
    let mut noisy = few.scored_by(chosen_by(&settings, fit.model.spec()));
    noisy.transitions.sort_by_key(|step| (step.origin, step.rows.from));
    let (follower, unknowns) =
        (noisy.likelihood.follower()?, &fit.optimum.values[..own.unknowns.len()]);
    let from = |share: f64| [unknowns, &follower.noise_split(&noisy, unknowns, share)].concat();
    let tau = from(0.0).len() - 1;
    let with = minimise_to(&noisy, &from(0.5), &[], ROUGHLY);
    if with.values[tau] == 0.0 {
        return None;
    }
    let without = minimise_to(&noisy, &from(0.0), &[tau], ROUGHLY);
    let aic =
        |problem: &Problem, values: &[f64], cost: f64| problem.aic(-cost, &problem.noise(values));
    let as_fitted = minimise_to(&few, &fit.optimum.values, &[], ROUGHLY);
    let gain =
        aic(&few, &as_fitted.values, as_fitted.cost) - aic(&noisy, &with.values, with.cost) + 2.0;
    // The variance cannot be negative, which halves the chance.
    let p = chi_squared_tail((2.0 * (without.cost - with.cost)).min(gain), 1) / 2.0;
    if p >= LEVEL {
        return None;
    }
    let doubt = |(place, treatment): (usize, &Treatment)| {
        let regime =
            |parameters: &[f64]| family(&attractor_of(&fit.model, parameters, &treatment.start));
        let name = regime(&noisy.parameters(treatment.index, &with.values));
        (name != regime(&treatment.parameters)).then_some(Doubt { place, name })
    };
    let doubts: Vec<_> = fit.leading_treatments().iter().enumerate().filter_map(doubt).collect();
    let message = format!(
        "The counts look as if they have error, of about τ = {} ({}). Taking them as exact biases \
         the estimates{}.",
        significant(with.values[tau].sqrt(), 2),
        p_clause(p),
        if doubts.is_empty() { "" } else { ", and here it changes the regime" }
    );
    let level = if p < ALARM { Level::Caution } else { Level::Sound };
    Some(Findings { doubts, ..Some(reason(level, "the counts may have error", message)).into() })
}

fn reason(level: Level, gist: &str, message: String) -> Reason {
    Reason {
        check: Check::Counting,
        level,
        gist: gist.into(),
        message,
        remedy: Remedy::CountingError,
    }
}
