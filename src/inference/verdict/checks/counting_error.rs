//! Do counts that are taken as exact look as if they had error?

use crate::data::dataset::Shape;
use crate::inference::likelihood::latent_process::LatentProcess;
use crate::inference::likelihood::with_lognormal_error;
use crate::inference::problem::Problem;
use crate::inference::search::levenberg_marquardt::{Stop, minimise_to};
use crate::inference::testing::significance::LEVEL;
use crate::inference::testing::statistics::chi_squared_tail;
use crate::inference::verdict::finding::{Finding, Obstacle};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::regime::Doubt;
use crate::inference::verdict::{ALARM, Case, CheckResult, Checked, nothing_found};
use crate::model::Model;

/// More transitions would add to the wait, and with more the check of autocorrelation is strong.
const MOST_TRANSITIONS: usize = 200;
/// With a greater share of zeros, lognormal error is no model of the counts.
const MOST_ZEROS: f64 = 0.02;
/// A gain in log-likelihood that is too small to matter here.
const ROUGHLY: f64 = 0.05;

/// A likelihood-ratio test of lognormal counting error against none. The error must also explain
/// the counts better than the fit's own noise does, or it may only stand in for that.
pub fn check(case: &Case) -> Checked {
    let fit = case.fit;
    let fitted = &*case.design.problem.for_tests();
    let size = fit.model.variables();
    if let Some(stage) =
        case.dataset.counts().iter().position(|column| column.values.iter().all(Option::is_none))
    {
        let stage = fit.counted(stage).name_in_sentence();
        return Ok(reason(Level::Unreliable, Finding::UncountedStage { stage }).into());
    }
    let few = fitted
        .with_transitions(fitted.transitions.iter().take(MOST_TRANSITIONS).cloned().collect());
    let counts = || few.transitions.iter().flat_map(|step| &step.next[..size]);
    let zeros =
        counts().filter(|&&count| count < 1.0 && case.design.zeros > 0 || count <= 0.0).count();
    if case.dataset.shape == Shape::Pairs
        || zeros as f64 > MOST_ZEROS * counts().count() as f64
        || fit.has_failed()
    {
        return nothing_found();
    }
    let process = with_lognormal_error(fit.model.spec());
    let mut noisy = few.scored_by(process.clone());
    noisy.transitions.sort_by_key(|step| (step.origin, step.rows.from));
    let unknowns = &fit.optimum.values[..fitted.unknowns.len()];
    let from = |share: f64| [unknowns, &process.noise_split(&noisy, unknowns, share)].concat();
    let tau = from(0.0).len() - 1;
    let with = minimise_to(&noisy, &from(0.5), &[], ROUGHLY);
    if with.stop == Stop::Infeasible {
        return Err(Obstacle::NotConverged);
    }
    if with.values[tau] == 0.0 {
        return nothing_found();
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
        return nothing_found();
    }
    let doubts = Doubt::all_under(fit, &noisy, &with.values);
    let finding = Finding::CountingError {
        tau: with.values[tau].sqrt(),
        p,
        changes_regime: !doubts.is_empty(),
    };
    let level = if p < ALARM { Level::Caution } else { Level::Sound };
    Ok(CheckResult { doubts, ..reason(level, finding).into() })
}

fn reason(level: Level, finding: Finding) -> Reason {
    Reason { finding, level, remedy: Remedy::CountingError }
}
