//! The answers to "What next?" as JSON.

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::dynamics::runs::ensemble::{Band, LEVELS};
use crate::experiments::planning::Plan;
use crate::experiments::planning::precision::{Precision, Prospect};
use crate::inference::decisions::bands::Outlook;
use crate::inference::decisions::harvest::Yield;
use crate::inference::decisions::risk::{Chances, Risk};
use crate::inference::decisions::skill::Score;
use crate::jobs::decisions::inquiry::Findings;
use crate::model::Model;
use crate::report::decisions::{Answer, Basis};

/// Adds the words to the numbers.
fn told(mut fields: Value, answer: &Answer) -> Value {
    fields["sentence"] = json!(answer.sentence);
    fields["cautions"] = json!([&answer.cautions[..], &answer.assumptions].concat());
    fields
}

fn by_stage(basis: Basis, values: &[impl Serialize]) -> Map<String, Value> {
    let stages = basis.fit.model.spec().variables().iter().zip(values);
    stages.map(|(stage, value)| (stage.symbol.clone(), json!(value))).collect()
}

pub fn fields(basis: Basis, findings: &Findings, answer: &Answer) -> Vec<(String, Value)> {
    let dataset = basis.dataset;
    let named = match findings {
        Findings::Outlooks(all, tally) => {
            let each = all.iter().map(|at| told(outlook(basis, at), &basis.of_outlook(at, *tally)));
            vec![("forecasts_with_error", each.collect())]
        }
        Findings::Risks(origin, all, _) => {
            let mut fields = told(risk(&all[0]), answer);
            fields["threshold"] = json!(all[0].case.threshold);
            fields["times"] = (1..=all[0].case.horizon).collect();
            fields["culture"] = json!(dataset.cultures[origin.culture]);
            fields["from"] = json!(dataset.cell(origin.row, 1));
            fields["compared"] = all[1..].iter().map(risk).collect();
            vec![("risk", fields)]
        }
        Findings::Harvest(harvest) => {
            let figures =
                |of: Yield| json!({ "s_msy": of.spawners, "u_msy": of.rate, "msy": of.catch });
            let mut fields = told(figures(harvest.best), answer);
            fields["s_msy_interval"] = json!(harvest.spawners);
            fields["u_msy_interval"] = json!(harvest.rate);
            fields["msy_interval"] = json!(harvest.catch);
            fields["mean_curve"] = json!(harvest.of_mean_curve.map(figures));
            vec![("harvest", fields)]
        }
        Findings::Skill(skill, _) => {
            let score = |Score { forecaster, rmse, by_stage: errors, outcome }: &Score| {
                let errors = by_stage(basis, errors);
                json!({
                    "forecaster": forecaster,
                    "rmse": rmse,
                    "by_stage": errors,
                    "model_is": outcome,
                })
            };
            let summary = told(json!({ "steps": skill.steps }), answer);
            vec![("skill", skill.scores.iter().map(score).collect()), ("skill_summary", summary)]
        }
        Findings::Prospects(of, all) => vec![("plan", plan(of, all, answer))],
    };
    named.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

fn outlook(basis: Basis, Outlook { origin, bands, of_counts, unregulated }: &Outlook) -> Value {
    let if_any = |bands: &[Band]| (!bands.is_empty()).then(|| by_stage(basis, bands));
    json!({
        "culture": basis.dataset.cultures[origin.culture],
        "from": basis.dataset.cell(origin.row, 1),
        "levels": LEVELS,
        "quantiles": by_stage(basis, bands),
        "counted": if_any(of_counts),
        "density_independent": if_any(unregulated),
    })
}

fn risk(Risk { case, chances, plug_in, unregulated }: &Risk) -> Value {
    let described =
        |of: &Chances| json!({ "probability": of.probability, "low": of.low, "high": of.high });
    let mut fields = described(chances);
    fields["plug_in"] = json!(plug_in);
    fields["added"] = json!(case.added);
    fields["density_independent"] = json!(unregulated.as_ref().map(described));
    fields
}

pub fn plan(plan: &Plan, prospects: &[Prospect], answer: &Answer) -> Value {
    let precision = |of: &Precision| {
        let fields = json!({
            "value": of.value,
            "half_width": of.median,
            "half_width_90": of.unlucky,
            "coverage": of.coverage,
            "failed_or_open": of.unbounded,
        });
        (plan.parameter(of.parameter).key.clone(), fields)
    };
    let design = |Prospect { design, experiments, precisions, power }: &Prospect| {
        json!({
            "cultures": design.cultures,
            "censuses": design.censuses,
            "experiments": experiments,
            "parameters": precisions.iter().map(precision).collect::<Map<_, _>>(),
            "power": power,
        })
    };
    told(json!({ "designs": prospects.iter().map(design).collect::<Vec<_>>() }), answer)
}
