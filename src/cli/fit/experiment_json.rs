//! What a fit of a replicated experiment adds to the JSON. These field names are a public
//! interface.

use serde_json::{Map, Value, json};

use crate::cli::run::attractor;
use crate::dynamics::attractors::regime::Regime;
use crate::inference::effects::{Effect, Effects};
use crate::inference::result::{Fit, Treatment};
use crate::inference::verdict::Verdict;
use crate::inference::verdict::regime::PredictedRegime;
use crate::model::Model;
use crate::report::document::Study;
use crate::report::fit::regimes;
use crate::scenario::Scenario;
use crate::text::capitalised;

pub fn fields(study: &Study) -> Vec<(&'static str, Value)> {
    let fit = &study.analysis.fit;
    let fields = [
        ("culture_intervals", fit.is_replicated().then(|| culture_intervals(fit))),
        ("effects", fit.effects.as_ref().map(|found| effects(fit, found))),
        ("core", core(fit, &study.verdict)),
    ];
    fields.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
}

/// An estimate that the cultures cannot move keeps its profile interval.
fn culture_intervals(fit: &Fit) -> Value {
    let entries =
        fit.estimates.iter().filter(|estimate| estimate.identified).filter_map(|estimate| {
            let profiled =
                || estimate.interval.map(|interval| json!([interval.low, interval.high]));
            let by_culture =
                estimate.by_culture.map(|interval| json!([interval.low, interval.high]));
            Some((estimate.name.clone(), by_culture.or_else(profiled)?))
        });
    Value::Object(entries.collect())
}

fn effects(fit: &Fit, effects: &Effects) -> Value {
    let entry = |effect: &Effect| {
        json!({
            "parameter": fit.model.spec().parameters[effect.parameter].key,
            "group": effects.groups[effect.group].name,
            "against": effects.groups[effects.baseline].name,
            "ratio": effect.ratio,
            "interval": effect.interval,
            "p": effect.p.ok(),
        })
    };
    effects.rows.iter().map(entry).collect()
}

fn core(fit: &Fit, verdict: &Verdict) -> Option<Value> {
    let core = verdict.core()?;
    let entry = |(treated, regime): &(Treatment, PredictedRegime)| {
        treatment(fit, treated, regime).into_iter().filter(|(key, _)| key != "noisy_link").collect()
    };
    Some(json!({
        "cultures": core.cultures,
        "to": core.unit.text(core.to),
        "treatments": verdict.core_regimes.iter().map(entry).map(Value::Object).collect::<Value>(),
    }))
}

pub fn treatment(fit: &Fit, treatment: &Treatment, regime: &PredictedRegime) -> Map<String, Value> {
    let keys = fit.model.spec().parameters.iter().map(|parameter| parameter.key.clone());
    let parameters: Map<_, _> = keys.zip(treatment.parameters.iter().map(|&v| json!(v))).collect();
    let at_estimate = regime.attractor.observable_regime();
    let is_other = |other: &Regime| match regime.shares {
        Some(_) => *other != at_estimate.coarse(),
        None => *other != at_estimate,
    };
    let others = regime.candidates().into_iter().filter(is_other);
    let share =
        |(regime, share): &(Regime, f64)| json!({ "regime": regime.noun(), "share": share });
    let drawn = regime.shares.as_ref();
    let fields = [
        ("label", json!(treatment.label())),
        ("parameters", parameters.into()),
        ("attractor", attractor(&regime.attractor)),
        ("stochastic_lyapunov", json!(regime.stochastic)),
        ("uncertain", json!(regime.is_uncertain())),
        ("other_regimes", others.map(|other| capitalised(&other.noun())).collect()),
        ("shares", json!(drawn.map(|drawn| drawn.shares.iter().map(share).collect::<Value>()))),
        ("lyapunov_interval", json!(drawn.and_then(|drawn| drawn.exponent))),
        ("stochastic_lyapunov_interval", json!(drawn.and_then(|drawn| drawn.noisy_exponent))),
        ("periods_seen", json!(regime.periods.map(|periods| periods.range))),
        ("disagreement", json!(regime.periods.and_then(regimes::disagreement))),
        ("link", json!(Scenario::new(fit.setup(treatment)).link())),
        ("noisy_link", json!(Scenario::new(fit.noisy_setup(treatment)).link())),
    ];
    fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}
