//! The choice among LPA and its variants, in words and as a table.

use super::ranking::rank_in_words;
use crate::choice::Choice;
use crate::inference::result::{Estimate, Fit};
use crate::inference::search::levenberg_marquardt::Stop;
use crate::inference::testing::ranked_model::RankedModel;
use crate::inference::testing::ranking::rank_among;
use crate::inference::verdict::Verdict;
use crate::model::built_in::lpa_variants::LpaVariant;
use crate::model::{Model, ModelKind};
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, listed, percent, significant};

/// Why the model is the one that it is. `None` unless it was chosen.
pub fn choice(fit: &Fit) -> Option<String> {
    if !is_of_stages(&fit.variants) {
        let remark = match (fit.variants.first()?.tau, &fit.latent) {
            (Some(_), None) => " These estimates take the counts as exact.",
            (Some(_), Some(_)) => " It was then fitted again, to all the counts.",
            (None, _) => "",
        };
        return Some(format!(
            "The model was chosen from {}: {}.{}",
            fit.variants.len(),
            leader(&fit.variants)?,
            remark
        ));
    }
    if fit.variants.iter().find(|variant| variant.model == ModelKind::Lpa)?.aicc.is_none() {
        return Some("LPA could not be ranked against its variants on these data.".into());
    }
    let variant = match fit.model {
        ModelKind::LpaVariant(variant) => variant,
        _ => return Some("No variant of LPA fits clearly better than the plain model.".into()),
    };
    let young = variant.is_young().then_some("new adults lay no eggs".into());
    let changes = young.into_iter().chain(slowness(fit, variant));
    Some(format!("This variant fits clearly better than plain LPA. In it, {}.", listed(changes)))
}

const MOST_STAY: &str = "most larvae stay larvae from one census to the next";

fn estimates_of<'a>(fit: &'a Fit, key: &'a str) -> impl Iterator<Item = &'a Estimate> {
    fit.estimates.iter().filter(move |e| fit.model.spec().parameters[e.parameter].key == key)
}

fn do_most_stay(fit: &Fit) -> bool {
    let is_most = |share: &Estimate| share.identified && share.value > 0.5;
    estimates_of(fit, "s_l").map(is_most).reduce(|all, one| all && one).unwrap_or(false)
}

fn slowness(fit: &Fit, variant: LpaVariant) -> Option<String> {
    variant.is_slow().then(|| match do_most_stay(fit) {
        true => MOST_STAY.into(),
        false => "some larvae or pupae stay in their stage from one census to the next".into(),
    })
}

/// What a fit still shows where the censuses follow one generation, and so hold no births.
pub fn without_births(fit: &Fit) -> Option<String> {
    let mut of_births = ["b", "c_el", "c_ea"].into_iter().flat_map(|key| estimates_of(fit, key));
    let applies = fit.model.is_in_lpa_family() && fit.optimum.stop == Stop::Converged;
    (applies && do_most_stay(fit) && of_births.any(|estimate| !estimate.identified))
        .then(|| format!("{}, and births cannot be estimated", capitalised(MOST_STAY)))
}

/// "Gompertz with counting error".
pub fn name(ranked: &RankedModel) -> String {
    let error = if ranked.tau.is_some() { " with counting error" } else { "" };
    format!("{}{error}", ranked.model.spec().name)
}

fn is_of_stages(ranking: &[RankedModel]) -> bool {
    ranking.iter().any(|ranked| ranked.model.is_in_lpa_family())
}

/// The models that were ranked for this fit, whether or not it chose among them.
pub fn ranking<'a>(fit: &'a Fit, verdict: Option<&'a Verdict>) -> &'a [RankedModel] {
    let weighed = verdict.and_then(|verdict| verdict.behaviour.as_ref());
    weighed.map_or(&fit.variants, |behaviour| &behaviour.models)
}

/// For the methods section of a paper.
pub fn method(ranking: &[RankedModel]) -> Option<String> {
    let count = Some(ranking.len()).filter(|&count| count > 1)?;
    let handicap = ranking.iter().map(|ranked| ranked.handicap).filter(|&handicap| handicap > 0.0);
    Some(match (is_of_stages(ranking), handicap.reduce(f64::min)) {
        (true, handicap) => format!(
            "The model was chosen from {count} versions of LPA by AICc on the square-root scale, \
             with a handicap of {} for each change to LPA.",
            significant(handicap?, 3)
        ),
        (false, handicap) => format!(
            "{count} models were fitted to the same counts and given Akaike weights from AICc{}. \
             Each weight was shared among behaviours by draws from that model’s estimates.",
            if handicap.is_some() {
                ", with a handicap of 2 for a trend and 6 for regulation"
            } else {
                ""
            }
        ),
    })
}

/// "Best", "Tied", or nothing.
pub fn rank(ranking: &[RankedModel], ranked: &RankedModel) -> &'static str {
    let scores: Vec<_> = ranking.iter().filter_map(RankedModel::score).collect();
    ranked.score().map_or("It has no maximum", |score| rank_in_words(rank_among(score, &scores)))
}

/// "Gompertz has 46% of the weight".
pub fn leader(ranking: &[RankedModel]) -> Option<String> {
    let best = ranking.first()?;
    Some(format!(
        "{} leads, with {} of the weight",
        name(best),
        percent(best.standing(ranking)?.weight)
    ))
}

pub fn sheet(ranking: &[RankedModel]) -> Sheet {
    let row = |ranked: &RankedModel| {
        let noise = [("s", ranked.spread), ("τ", ranked.tau)].into_iter();
        let noise = noise.filter_map(|(name, value)| Some((name.to_owned(), value?)));
        let estimate =
            |(name, value): (String, f64)| format!("{name}\u{a0}{}", significant(value, 4));
        let estimates: Vec<_> =
            ranked.estimates.iter().cloned().chain(noise).map(estimate).collect();
        let standing = ranked.standing(ranking);
        vec![
            Cell::Prose(name(ranked)),
            Cell::decimals(ranked.aicc, 1),
            Cell::decimals(ranked.handicap, 1),
            Cell::decimals(standing.as_ref().map(|standing| standing.gap), 1),
            Cell::decimals(standing.map(|standing| standing.weight), 2),
            Cell::text(rank(ranking, ranked)),
            Cell::text(ranked.form.label()),
            Cell::Prose(estimates.join(", ")),
        ]
    };
    let header = ["Model", "AICc", "Handicap", "Behind by", "Weight", "Rank", "Noise", "Estimates"];
    let caption = match is_of_stages(ranking) {
        true => {
            "Each change to LPA pays a handicap, since differences between cultures would \
             otherwise often favour a change. The model with the lowest AICc plus handicap wins, \
             and is then fitted by the method that you chose."
        }
        false => {
            "A weight is a model’s share of the evidence, from the sum of its AICc and handicap. \
             Regulation pays a handicap in a series, because a random walk often looks regulated. \
             s is the size of the noise, and τ that of the counting error. Here all models score \
             the same counts, so an estimate can differ from that of a model fitted by itself."
        }
    };
    Sheet::new("Models", header, ranking.iter().map(row)).caption(caption)
}
