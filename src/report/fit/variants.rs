//! The choice among LPA and its variants, in words and as a table.

use super::ranking::rank_in_words;
use crate::inference::result::{Estimate, Fit};
use crate::inference::search::levenberg_marquardt::Stop;
use crate::inference::search::variant_choice::Variant;
use crate::inference::testing::ranking::rank_among;
use crate::model::built_in::lpa_variants::LpaVariant;
use crate::model::{Model, ModelKind};
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, listed, significant};

/// Why the model is the one that it is. `None` unless it was chosen.
pub fn choice(fit: &Fit) -> Option<String> {
    fit.variants.iter().find(|variant| variant.model == ModelKind::Lpa)?;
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

/// For the methods section of a paper.
pub fn method(fit: &Fit) -> Option<String> {
    let handicap = fit.variants.iter().map(|variant| variant.handicap).filter(|&h| h > 0.0);
    Some(format!(
        "The model was chosen from {} versions of LPA by AICc on the square-root scale, with a \
         handicap of {} for each change to LPA.",
        fit.variants.len(),
        significant(handicap.reduce(f64::min)?, 3)
    ))
}

/// "Best", "Tied", or nothing.
pub fn rank(fit: &Fit, variant: &Variant) -> &'static str {
    let scores: Vec<_> = fit.variants.iter().filter_map(Variant::score).collect();
    variant.score().map_or("It has no maximum", |score| rank_in_words(rank_among(score, &scores)))
}

pub fn sheet(fit: &Fit) -> Sheet {
    let row = |variant: &Variant| {
        let estimate =
            |(name, value): &(String, f64)| format!("{name}\u{a0}{}", significant(*value, 4));
        let (gap, weight) = variant.standing(&fit.variants).unzip();
        vec![
            Cell::text(variant.model.spec().name),
            Cell::decimals(variant.aicc, 1),
            Cell::decimals(variant.handicap, 1),
            Cell::decimals(gap, 1),
            Cell::decimals(weight, 2),
            Cell::Prose(rank(fit, variant).into()),
            Cell::Prose(variant.estimates.iter().map(estimate).collect::<Vec<_>>().join(", ")),
        ]
    };
    let header = ["Model", "AICc", "Handicap", "Behind by", "Weight", "Rank", "Estimates"];
    Sheet::new("Models", header, fit.variants.iter().map(row)).caption(
        "All are fitted on the square-root scale, with independent stages. Each change to LPA pays \
         a handicap, since cultures that differ would otherwise often buy one. The least sum of \
         AICc and handicap wins, and is then fitted by the method that you chose.",
    )
}
