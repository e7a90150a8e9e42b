//! A fit in words.

use super::{effects, variants};
use crate::inference::result::Fit;
use crate::inference::verdict::regime::shares::BATCH;
use crate::model::Model;
use crate::report::document::Study;
use crate::scenario::views::fit_name::short_name;
use crate::text::{counted, decimals, listed};

/// What was fitted to what.
pub fn summary(fit: &Fit) -> String {
    format!(
        "{}, by {}{}, on {} of {}.",
        fit.model.spec().name,
        fit.method.name,
        if fit.is_automatic { " (chosen automatically)" } else { "" },
        counted(fit.transitions, "transition"),
        counted(fit.cultures, "culture"),
    )
}

pub fn likelihood(fit: &Fit) -> Option<String> {
    let (log_likelihood, aic) = fit.log_likelihood.zip(fit.aic)?;
    Some(format!(
        "Log-likelihood {}, AIC {} on the scale of counts.",
        decimals(log_likelihood, 3),
        decimals(aic, 1)
    ))
}

fn model_in_words(fit: &Fit) -> String {
    match short_name(&fit.model) {
        _ if fit.model.is_custom() => "The model below".into(),
        name if fit.model.is_in_lpa_family() => {
            format!("The larva-pupa-adult model ({name}; Dennis et al. 1997)")
        }
        name => format!("The {name} model"),
    }
}

fn replication(fit: &Fit) -> &'static str {
    match fit.cultures {
        _ if fit.has_culture_intervals() => {
            "The culture was the unit of replication: intervals by culture are from a jackknife \
             that left out each culture in turn, with Student’s t."
        }
        1 => {
            "The transition was the unit of replication, so the intervals describe this one \
             population, and not how others would vary."
        }
        _ => {
            "The transition was the unit of replication, so the intervals assume that all the \
             cultures are alike."
        }
    }
}

/// The works that the paragraph rests on.
pub fn references(fit: &Fit) -> Vec<String> {
    let software = format!(
        "The Beetle Lab contributors. Beetle Lab, version {} [software].",
        env!("CARGO_PKG_VERSION")
    );
    let of_lpa = "Dennis, B., Desharnais, R.A., Cushing, J.M. and Costantino, R.F. (1997). \
        Transitions in population dynamics: equilibria to periodic cycles to aperiodic cycles. \
        Journal of Animal Ecology 66, 704–729.";
    let source = "The source of the counts, which the data file does not record.";
    let of_model = fit.model.is_in_lpa_family().then(|| of_lpa.into());
    [software].into_iter().chain(of_model).chain([source.into()]).collect()
}

/// For the methods section of a paper.
pub fn paragraph(study: &Study) -> String {
    let fit = &study.analysis.fit;
    let ranking = variants::ranking(fit, Some(&study.verdict));
    let timing = study.request.dataset.timing;
    let mut sentences = vec![format!(
        "{} was fitted to {} (steps from one census to the next) of {} by {}, {} ({}).",
        model_in_words(fit),
        counted(fit.transitions, "transition"),
        counted(fit.cultures, "culture"),
        fit.method.name,
        fit.method.traits.conditioning,
        timing.unit.length(timing.step),
    )];
    sentences.push(fit.reading.use_of_steps());
    sentences.extend(study.request.dataset.tolerance_caution());
    sentences.extend(variants::method(ranking).into_iter().chain(variants::choice(fit)));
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
    sentences.push(replication(fit).into());
    sentences.extend(fit.effects.as_ref().map(|found| effects::method(fit, found)));
    if fit.log_likelihood.is_some() {
        sentences.push(
            "Each 95% profile interval holds the values at which twice the drop in profile \
            log-likelihood is under 3.841."
                .into(),
        );
    }
    let has_shares = study.verdict.regimes.iter().any(|regime| regime.shares.is_some());
    sentences.extend((has_shares && study.verdict.names_regimes()).then(|| {
        format!(
            "The share of each regime is among {BATCH} or more draws from the sampling \
             distribution of the estimates, each run from its treatment’s first census."
        )
    }));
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
         (Lin–Mudholkar) and bias (Student's t). The analysis was made with Beetle Lab {}.",
        env!("CARGO_PKG_VERSION")
    ));
    sentences.join(" ")
}
