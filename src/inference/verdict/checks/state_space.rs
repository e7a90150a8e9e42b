//! Checks on a fit of counts with error: its rival peaks, its approximation, and its regulation.

use super::regulation::{predicts_one_equilibrium, unregulated};
use crate::dynamics::stability::linearisation::linearise;
use crate::inference::fit::fit;
use crate::inference::result::{Fit, Treatment};
use crate::inference::search::levenberg_marquardt::Optimum;
use crate::inference::settings::Settings;
use crate::inference::verdict::finding::{Check, Finding, Obstacle};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::regime::{Doubt, attractor_of};
use crate::inference::verdict::{Case, CheckResult, Checked, nothing_found};
use crate::model::ModelKind;
use crate::model::built_in::growth::Growth;

/// Two log-likelihoods disagree if they are this far apart, beyond so many standard errors.
const APART: f64 = 1.0;
const ERRORS: f64 = 3.0;
/// A particle filter with a greater standard error checks nothing.
const TOO_ROUGH: f64 = 2.0;
/// Twice the gain over a random walk that shows regulation at about 5%. It is the square of Dickey
/// and Fuller's 2.86, since χ² does not hold there.
const REGULATED: f64 = 8.2;
/// Below this slope at the equilibrium, regulation is strong enough to leave little bias.
const WEAK: f64 = 0.5;

pub fn peaks(case: &Case) -> Checked {
    let fit = case.fit;
    let Some(latent) = &fit.latent else { return nothing_found() };
    let doubts_at = |peak: &Optimum| Doubt::all_under(fit, &case.design.problem, &peak.values);
    let doubts = latent.rivals.iter().flat_map(doubts_at).collect();
    let mut reasons = Vec::new();
    if let Some(next) = latent.rivals.first() {
        let noise = latent.noise.iter().map(|noise| (noise.name.clone(), noise.sd(&next.values)));
        let finding = Finding::OtherPeaks {
            count: latent.rivals.len(),
            gap: next.cost - fit.optimum.cost,
            noise: noise.collect(),
        };
        reasons.push(Reason { finding, level: Level::Caution, remedy: Remedy::ShowNoise });
    }
    let at_zero = latent.noise.iter().filter(|noise| noise.sd(&fit.optimum.values) == 0.0);
    let names: Vec<_> = at_zero.map(|noise| noise.name.clone()).collect();
    if !names.is_empty() {
        let finding = Finding::ZeroVariance { names };
        reasons.push(Reason { finding, level: Level::Sound, remedy: Remedy::ShowNoise });
    }
    Ok(CheckResult { reasons, doubts, ..CheckResult::default() })
}

pub fn approximation(case: &Case) -> Checked {
    let problem = &case.design.problem;
    let best = &case.fit.optimum;
    let Some(particles) = problem.likelihood.particle_check(problem, &best.values) else {
        return nothing_found();
    };
    let reason = match (particles.log_likelihood + best.cost).abs() {
        gap if !gap.is_finite() || particles.standard_error > TOO_ROUGH => {
            Some(Reason::not_run(Check::Approximation, Obstacle::NoisyParticleFilter))
        }
        gap if gap > APART + ERRORS * particles.standard_error => Some(Reason {
            finding: Finding::PoorApproximation { log_likelihood: -best.cost, particles },
            level: Level::Caution,
            remedy: Remedy::ShowNoise,
        }),
        _ => None,
    };
    let reasons = Vec::from_iter(reason);
    Ok(CheckResult { reasons, particles: Some(particles), ..CheckResult::default() })
}

/// The usual test of density dependence takes counting error for regulation. So the fit is compared
/// with a random walk that has counting error too.
pub fn regulation(case: &Case) -> Checked {
    let Fit { model, settings, treatments, log_likelihood, .. } = case.fit;
    if !predicts_one_equilibrium(case.fit) {
        return nothing_found();
    }
    let score = |model: &ModelKind, settings: &Settings| {
        fit(case.dataset, model, settings, false)?.log_likelihood.ok_or(Obstacle::SingularNoise)
    };
    let for_walk = settings.for_another_model();
    let walk = score(&ModelKind::Growth(Growth::DensityIndependent), &for_walk)?;
    let alike = Settings { counting: for_walk.counting, ..settings.clone() };
    let regulated = match log_likelihood.filter(|_| alike == *settings) {
        Some(known) => known,
        None => score(model, &alike)?,
    };
    if 2.0 * (regulated - walk) < REGULATED {
        return Ok(unregulated(Finding::NoRegulationWithError));
    }
    let Treatment { parameters, start, .. } = &treatments[0];
    let equilibrium = attractor_of(model, parameters, start).state;
    if linearise(model, parameters, &equilibrium, 1, None).jacobian[0] > WEAK {
        let finding = Finding::WeakRegulation;
        return Ok(Reason { finding, level: Level::Sound, remedy: Remedy::CompareModels }.into());
    }
    nothing_found()
}
