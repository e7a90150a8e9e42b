//! A fit in words.

use crate::inference::result::Fit;
use crate::model::Model;
use crate::report::document::Study;
use crate::text::{counted, decimals, listed};

pub fn summary(fit: &Fit) -> String {
    let score = fit.log_likelihood.zip(fit.aic).map(|(log_likelihood, aic)| {
        format!(
            " Log-likelihood {}, AIC {} on the scale of counts.",
            decimals(log_likelihood, 3),
            decimals(aic, 1)
        )
    });
    format!(
        "{} by {}{}, on {} of {}.{}",
        fit.model.spec().name,
        fit.method.name,
        if fit.is_automatic { " (chosen automatically)" } else { "" },
        counted(fit.transitions, "transition"),
        counted(fit.cultures, "culture"),
        score.unwrap_or_default(),
    )
}

/// For the methods section of a paper.
pub fn paragraph(study: &Study) -> String {
    let fit = &study.analysis.fit;
    let timing = study.request.dataset.timing;
    let mut sentences = vec![format!(
        "The model was fitted to {} of {} by {}, {} ({}).",
        counted(fit.transitions, "transition"),
        counted(fit.cultures, "culture"),
        fit.method.name,
        fit.method.traits.conditioning,
        timing.unit.length(timing.step),
    )];
    sentences.extend(study.request.dataset.tolerance_caution());
    sentences.extend(Some(fit.method.assumption.clone()).filter(|words| !words.is_empty()));
    if !fit.forms.candidates.is_empty() {
        let forms = listed(fit.forms.candidates.iter().map(|candidate| candidate.form.in_words()));
        sentences.push(format!("That form had the lowest AIC among the {forms} forms."));
    }
    if fit.sigmas.len() > 1 {
        let groups = listed(fit.sigmas.iter().map(|sigma| &sigma.group));
        sentences.push(format!("The noise was estimated for each group ({groups})."));
    }
    sentences.extend(fit.notes_in_words());
    let slopes = if fit.method.traits.has_exact_slopes { "exact" } else { "numerical" };
    sentences.push(format!(
        "The optimum was found by bounded Levenberg–Marquardt steps with {slopes} derivatives, \
         from several starts."
    ));
    if fit.log_likelihood.is_some() {
        sentences.push(
            "Each 95% interval holds the values at which twice the drop in profile \
            log-likelihood is under 3.841."
                .into(),
        );
    }
    sentences.extend(study.bootstrap.as_ref().map(|bootstrap| {
        format!(
            "The model was refitted to {} ({}, seed {}), which gave percentile intervals and the \
             share of each kind of attractor.",
            bootstrap.plan.resampling.in_words(),
            counted(bootstrap.refits, "bootstrap refit"),
            bootstrap.plan.seed
        )
    }));
    sentences.push(format!(
        "Residuals were tested by culture and stage for autocorrelation, normality \
         (Lin–Mudholkar) and bias (Student's t). Computed with Beetle Lab {}.",
        env!("CARGO_PKG_VERSION")
    ));
    sentences.join(" ")
}
