//! A fit in words.

use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::reason::Level;
use crate::model::Model;
use crate::report::document::Study;
use crate::text::{counted, decimals, listed};

/// "Caution: the cultures differ. The fit predicts a 2-cycle". An unreliable fit names no regime.
pub fn headline(verdict: &Verdict) -> String {
    let gists = listed(verdict.gists());
    match verdict.level {
        Level::Sound => format!("Sound. {}", prediction(verdict)),
        Level::Caution => format!("Caution: {gists}. {}", prediction(verdict)),
        Level::Unreliable => format!("Unreliable: {gists}"),
    }
}

fn prediction(verdict: &Verdict) -> String {
    let (uncertain, firm): (Vec<_>, Vec<_>) =
        verdict.regimes.iter().partition(|own| own.is_uncertain());
    let mut named: Vec<String> = Vec::new();
    for words in firm.iter().map(|regime| with_article(&regime.attractor.name())) {
        if !named.contains(&words) {
            named.push(words);
        }
    }
    let predicted = format!("The fit predicts {}", listed(&named));
    match uncertain[..] {
        [] => predicted,
        [only] if firm.is_empty() => format!("The regime is uncertain: {}", only.choices()),
        _ if firm.is_empty() => "The regime is uncertain in every treatment".into(),
        _ => format!(
            "{predicted} for {} of {} treatments, and the regime is uncertain in the rest",
            firm.len(),
            verdict.regimes.len()
        ),
    }
}

fn with_article(regime: &str) -> String {
    match regime.to_lowercase() {
        name if name == "extinct" => "extinction".into(),
        name if name == "chaos" || name.starts_with("unbounded") => name,
        name if name.starts_with(['e', 'i', '8']) || ["11-cycle", "18-cycle"].contains(&&*name) => {
            format!("an {name}")
        }
        name => format!("a {name}"),
    }
}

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
    let (fit, timing) = (&study.analysis.fit, study.request.dataset.timing);
    let mut sentences = vec![format!(
        "The model was fitted to {} of {} by {}, {} ({}).",
        counted(fit.transitions, "transition"),
        counted(fit.cultures, "culture"),
        fit.method.name,
        match fit.latent {
            Some(_) => "following each culture one step at a time",
            None => "conditioning each forecast on the census one step before",
        },
        timing.unit.length(timing.step),
    )];
    sentences.extend(study.request.dataset.tolerance_caution());
    sentences.extend(Some(fit.method.assumption.clone()).filter(|words| !words.is_empty()));
    if !fit.forms.candidates.is_empty() {
        let forms = listed(fit.forms.candidates.iter().map(|own| own.form.in_words()));
        sentences.push(format!("That form had the lowest AIC among the {forms} forms."));
    }
    if fit.sigmas.len() > 1 {
        let groups = listed(fit.sigmas.iter().map(|sigma| &sigma.group));
        sentences.push(format!("The noise was estimated for each group ({groups})."));
    }
    sentences.extend(fit.notes.iter().cloned());
    let slopes = if fit.latent.is_some() { "numerical" } else { "exact" };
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
