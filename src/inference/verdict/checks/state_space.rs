//! Checks on a fit of counts with error: its rival peaks, its approximation, and its regulation.

use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::stability::linearisation::linearise;
use crate::inference::fit::fit;
use crate::inference::likelihood::latent_process::ParticleCheck;
use crate::inference::search::levenberg_marquardt::Optimum;
use crate::inference::settings::Settings;
use crate::inference::true_numbers::Latent;
use crate::inference::verdict::regime::{Doubt, attractor_of, family};
use crate::inference::verdict::{Case, Check, Findings, Level, Reason, Remedy};
use crate::model::built_in::growth::Growth;
use crate::model::{Model, ModelKind};
use crate::text::{counted, decimals, listed, significant};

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

pub fn peaks(case: &Case, latent: &Latent) -> Findings {
    let (fit, problem) = (case.fit, &case.design.problem);
    let mut findings = Findings::default();
    for (rival, (place, own)) in latent
        .rivals
        .iter()
        .flat_map(|rival| fit.leading_treatments().iter().enumerate().map(move |own| (rival, own)))
    {
        let regime = |parameters: &[f64]| family(&attractor_of(&fit.model, parameters, &own.start));
        let name = regime(&problem.parameters(own.index, &rival.values));
        findings.doubts.extend((name != regime(&own.parameters)).then_some(Doubt { place, name }));
    }
    let noise_of = |peak: &Optimum| {
        listed(
            latent
                .noise
                .iter()
                .map(|own| format!("{} = {}", own.name, significant(own.sd(&peak.values), 2))),
        )
    };
    findings.reasons.extend(latent.rivals.first().map(|rival| Reason {
        check: Check::Modes,
        level: Level::Caution,
        gist: "another fit is nearly as good".into(),
        message: format!(
            "The likelihood has {} nearly as high. The next is only {} lower, with {}. The \
             intervals take them in.",
            counted(latent.rivals.len(), "other peak"),
            significant(rival.cost - fit.optimum.cost, 2),
            noise_of(rival)
        ),
        remedy: Remedy::ShowNoise,
    }));
    let at_zero = listed(
        latent.noise.iter().filter(|own| own.sd(&fit.optimum.values) == 0.0).map(|own| &own.name),
    );
    findings.reasons.extend((!at_zero.is_empty()).then(|| Reason {
        check: Check::Bound,
        level: Level::Sound,
        gist: "a variance is estimated as zero".into(),
        message: format!(
            "The estimate of {at_zero} is 0. That is common where two kinds of noise are hard to \
             tell apart, so read its interval rather than the zero."
        ),
        remedy: Remedy::ShowNoise,
    }));
    findings
}

pub fn approximation(case: &Case) -> Option<Findings> {
    let (problem, best) = (&case.design.problem, &case.fit.optimum);
    let check = problem.likelihood.follower()?.check(problem, &best.values)?;
    let ParticleCheck { log_likelihood, standard_error, .. } = check;
    let (gist, message) = match (log_likelihood + best.cost).abs() {
        gap if !gap.is_finite() || standard_error > TOO_ROUGH => (
            "its likelihood could not be checked",
            "The likelihood is an approximation, and a particle filter was too noisy here to \
             check it."
                .into(),
        ),
        gap if gap > APART + ERRORS * standard_error => (
            "its likelihood is only approximate",
            format!(
                "The approximate log-likelihood is {}, but a particle filter gives {} ± {}. The \
                 estimates, intervals and AIC may be off.",
                decimals(-best.cost, 2),
                decimals(log_likelihood, 2),
                decimals(standard_error, 2)
            ),
        ),
        _ => return Some(Findings { particles: Some(check), ..Findings::default() }),
    };
    let (level, remedy) = (Level::Caution, Remedy::ShowNoise);
    let reason = Reason { check: Check::Approximation, level, gist: gist.into(), message, remedy };
    Some(Findings { particles: Some(check), ..Some(reason).into() })
}

/// The usual test of density dependence takes counting error for regulation. So the fit is compared
/// with a random walk that has counting error too.
pub fn regulation(case: &Case) -> Option<Findings> {
    let (own, model) = (case.fit, &case.fit.model);
    let [treatment] = &own.treatments[..] else { return None };
    let attractor = attractor_of(model, &treatment.parameters, &treatment.start);
    if model.dimension() > 1 || attractor.kind != AttractorKind::Equilibrium {
        return None;
    }
    let settings = own.settings.for_another_model();
    let score = |model: &ModelKind, settings| {
        fit(case.dataset, model, settings, false).ok()?.log_likelihood
    };
    let walk = score(&ModelKind::Growth(Growth::DensityIndependent), &settings)?;
    let alike = Settings { counting: settings.counting.clone(), ..own.settings.clone() };
    let regulated = if alike == own.settings { own.log_likelihood? } else { score(model, &alike)? };
    let reason = |level, gist: &str, message: &str| {
        let (gist, message) = (gist.into(), message.into());
        Some(Reason {
            check: Check::Regulation,
            level,
            gist,
            message,
            remedy: Remedy::CompareModels,
        })
    };
    if 2.0 * (regulated - walk) < REGULATED {
        let message = "With counting error, a population with no crowding at all could give these \
                       counts. Where regulation is this weak, its estimate is biased upwards.";
        let doubts = vec![Doubt { place: 0, name: "No regulation".into() }];
        let reason = reason(Level::Caution, "the data do not show density dependence", message);
        return Some(Findings { doubts, ..reason.into() });
    }
    let message = "The return to equilibrium is slow, and then even this fit overstates it a \
                   little. Its 95% intervals hold the truth about 86% of the time.";
    let is_slow =
        linearise(model, &treatment.parameters, &attractor.state, 1, None).jacobian[0] > WEAK;
    Some(reason(Level::Sound, "regulation is weak", message).filter(|_| is_slow).into())
}
