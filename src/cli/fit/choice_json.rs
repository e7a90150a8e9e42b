//! The ranking of models, the behaviour of one count, and the periodogram, as JSON. These field
//! names are a public interface.

use serde_json::{Map, Value, json};

use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::inference::analysis::FitModel;
use crate::inference::search::variant_choice::ranking_settings;
use crate::inference::testing::cycle_test::cycle_test;
use crate::inference::testing::ranked_model::RankedModel;
use crate::jobs::Job;
use crate::jobs::fit::estimate::FitAndJudge;
use crate::model::Model;
use crate::report::document::Study;
use crate::report::fit::variants;

pub fn fields(study: &Study) -> Vec<(&'static str, Value)> {
    let fit = &study.analysis.fit;
    let stated = study.verdict.stated_behaviour(fit).map(|stated| &stated.names[..]);
    let fields = [
        ("models", (!fit.variants.is_empty()).then(|| models(study))),
        ("behaviour", fit.has_behaviour.then(|| json!(stated.unwrap_or_default()))),
    ];
    fields.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
}

/// The first has the verdict's level. A variant of LPA has that of its own fit on the root scale.
fn models(study: &Study) -> Value {
    let all = &study.analysis.fit.variants;
    let least = all.iter().filter_map(|ranked| ranked.aicc).reduce(f64::min);
    let entry = |(place, ranked): (usize, &RankedModel)| {
        let request = FitModel {
            dataset: study.request.dataset.clone(),
            model: ranked.model.clone(),
            settings: ranking_settings(&study.request.settings),
        };
        let level = match place {
            0 => Some(study.verdict.level),
            _ if !ranked.model.is_in_lpa_family() => None,
            _ => FitAndJudge(request).run().ok().map(|judged| judged.verdict.level),
        };
        let estimates = ranked.estimates.iter().map(|(name, value)| (name.clone(), json!(value)));
        json!({
            "name": variants::name(ranked),
            "model": ranked.model.spec().key,
            "estimates": estimates.collect::<Map<_, _>>(),
            "form": ranked.form.word(),
            "noise_sd": ranked.spread,
            "counting_sd": ranked.tau,
            "log_likelihood": ranked.log_likelihood,
            "aicc": ranked.aicc,
            "delta_aicc": ranked.aicc.zip(least).map(|(aicc, least)| aicc - least),
            "handicap": ranked.handicap,
            "weight": ranked.standing(all).map(|standing| standing.weight),
            "rank": variants::rank(all, ranked),
            "level": level,
        })
    };
    all.iter().enumerate().map(entry).collect()
}

/// For each stage of each fitted culture that has counts enough.
pub fn periodograms(study: &Study) -> Value {
    let fit = &study.analysis.fit;
    let dataset = &study.request.dataset;
    let cultures = fit.forecasts.chunk_by(|a, b| a.culture == b.culture);
    let cultures = cultures.map(|forecasts| forecasts[0].culture as usize);
    let stages = if dataset.shape == Shape::Pairs { 0 } else { fit.model.variables() };
    let entry = |(culture, stage): (usize, usize)| {
        let test = cycle_test(fit, dataset, culture, stage)?;
        Some(json!({
            "culture": dataset.cultures[culture],
            "stage": fit.counted(stage).symbol,
            "period": test.periods[test.peak],
            "power": test.powers[test.peak],
            "rho": test.rho,
            "p": test.p,
            "periods": test.periods,
            "powers": test.powers,
        }))
    };
    cultures
        .flat_map(|culture| (0..stages).map(move |stage| (culture, stage)))
        .filter_map(entry)
        .collect()
}
