//! A fit as JSON. These field names are a public interface.

use serde_json::{Map, Value, json};

use super::experiment_json::treatment;
use crate::choice::Choice;
use crate::data::dataset::Dataset;
use crate::inference::reading::Reading;
use crate::inference::result::{Estimate, Fit};
use crate::inference::testing::diagnostics::Diagnostics;
use crate::inference::testing::ranking::{Rival, Standing, aicc, standings};
use crate::inference::testing::significance::Test;
use crate::inference::uncertainty::bootstrap::{Bootstrap, RegimeShare};
use crate::inference::verdict::Verdict;
use crate::inference::verdict::reason::{Cause, Reason};
use crate::model::Model;
use crate::report::document::Study;
use crate::report::fit::ranking::remark;
use crate::report::verdict::headline;

fn by_name(fit: &Fit, value: impl Fn(&Estimate) -> Option<Value>) -> Map<String, Value> {
    fit.estimates.iter().filter_map(|e| Some((e.name.clone(), value(e)?))).collect()
}

/// An end of an interval that does not close is null, as is an estimate that is not identified.
pub fn describe(study: &Study) -> Value {
    let fit = &study.analysis.fit;
    let dataset = &study.request.dataset;
    let spec = fit.model.spec();
    let interval = |estimate: &Estimate| {
        let resampled = || Some(json!(study.bootstrap.as_ref()?.intervals.get(estimate.index)?));
        let profiled = estimate.interval.map(|interval| json!([interval.low, interval.high]));
        profiled.or_else(resampled).filter(|_| estimate.identified)
    };
    let treatments = fit.treatments.iter().zip(&study.verdict.regimes);
    let treatments =
        treatments.map(|(treated, regime)| Value::Object(treatment(fit, treated, regime)));
    let sigmas = fit.sigmas.iter().map(|sigma| (sigma.group.clone(), json!(sigma.upper)));
    let forms = fit.forms.candidates.iter().map(|candidate| {
        json!({
            "form": candidate.form.word(),
            "log_likelihood": candidate.log_likelihood,
            "aic": candidate.aic,
        })
    });
    json!({
        "model": spec.key,
        "method": fit.settings.method.word(),
        "scale": fit.method.scale.word(),
        "form": fit.method.form.map(Choice::word),
        "forms": forms.collect::<Value>(),
        "forms_left_out": fit.forms.left_out,
        "verdict": verdict(fit, &study.verdict),
        "estimates": estimates(fit),
        "intervals": by_name(fit, interval),
        "sigma": sigmas.collect::<Map<_, _>>(),
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "aicc": aicc(fit),
        "transitions": fit.transitions,
        "reading": reading(&fit.reading),
        "stop": fit.optimum.stop,
        "notes": fit.notes_in_words(),
        "warnings": fit.warnings.iter().map(Reason::message).collect::<Vec<_>>(),
        "treatments": treatments.collect::<Value>(),
        "bootstrap": study.bootstrap.as_ref().map(|b| bootstrap(fit, b)),
        "diagnostics": diagnostics(fit, dataset, &study.analysis.residuals),
        "validation": study.analysis.validation.as_ref().map(|d| diagnostics(fit, dataset, d)),
    })
}

fn verdict(fit: &Fit, verdict: &Verdict) -> Value {
    let reasons = verdict.reasons.iter().map(|reason| {
        let mut entry = json!({
            "check": reason.check(),
            "level": reason.level,
            "cause": match reason.cause() {
                Cause::Misfit => json!("misfit"),
                Cause::UnlikeParts => json!("unlike-parts"),
                Cause::NotChecked | Cause::Single(_) => json!(reason.check()),
            },
            "message": reason.message(),
            "remedy": reason.remedy.label(),
        });
        if reason.is_not_run() {
            entry["outcome"] = "not-run".into();
        }
        entry
    });
    json!({
        "level": verdict.level,
        "headline": headline::headline(fit, verdict).to_string(),
        "reasons": reasons.collect::<Value>(),
    })
}

pub fn tests(tests: &[Test]) -> Value {
    let entry = |test: &Test| {
        json!({
            "question": test.question(),
            "statistic": test.statistic,
            "df": test.df,
            "p": test.p,
            "verdict": test.answer(),
            "simulations": test.simulations,
        })
    };
    tests.iter().map(entry).collect()
}

pub fn comparison(rivals: &[Rival]) -> Value {
    let entry = |(rival, standing): (&Rival, Standing)| {
        json!({
            "fit": rival.label,
            "aic": standing.criterion,
            "delta_aic": standing.gap,
            "rank": remark(rival, &standing),
            "error": rival.outcome.as_ref().err().map(ToString::to_string),
        })
    };
    rivals.iter().zip(standings(rivals, |fit| fit.aic)).map(entry).collect()
}

pub fn models(rivals: &[Rival]) -> Value {
    let entry = |(rival, standing): (&Rival, Standing)| {
        let fit = rival.fit();
        json!({
            "name": rival.label,
            "model": fit.map(|fit| fit.model.spec().key),
            "estimates": fit.map(estimates),
            "log_likelihood": fit.and_then(|fit| fit.log_likelihood),
            "aicc": standing.criterion,
            "delta_aicc": standing.gap,
            "weight": standing.weight,
            "rank": remark(rival, &standing),
            "level": rival.outcome.as_ref().ok().map(|scored| scored.verdict.level),
        })
    };
    rivals.iter().zip(standings(rivals, aicc)).map(entry).collect()
}

fn estimates(fit: &Fit) -> Map<String, Value> {
    by_name(fit, |estimate| Some(json!(estimate.identified.then_some(estimate.value))))
}

fn bootstrap(fit: &Fit, bootstrap: &Bootstrap) -> Value {
    let regimes = fit.treatments.iter().zip(&bootstrap.regimes).map(|(treatment, regimes)| {
        let share = |&RegimeShare { kind, period, share }| {
            json!({
                "kind": kind,
                "period": period,
                "share": share,
            })
        };
        let shares = regimes.shares.iter().map(share);
        json!({
            "treatment": treatment.label(),
            "shares": shares.collect::<Value>(),
            "lyapunov": regimes.lyapunov,
        })
    });
    let interval = |e: &Estimate| bootstrap.intervals.get(e.index).filter(|_| e.identified);
    json!({
        "kind": bootstrap.plan.resampling.word(),
        "seed": bootstrap.plan.seed,
        "refits": bootstrap.refits,
        "failed": bootstrap.failed,
        "intervals": by_name(fit, |e| Some(json!(interval(e)?))),
        "regimes": regimes.collect::<Value>(),
    })
}

fn diagnostics(fit: &Fit, dataset: &Dataset, diagnostics: &Diagnostics) -> Value {
    let symbol = |stage: usize| &fit.counted(stage).symbol;
    let accuracy = diagnostics.accuracy.iter().map(|accuracy| {
        json!({
            "stage": symbol(accuracy.stage),
            "n": accuracy.n,
            "r_squared": accuracy.r_squared,
            "mean_absolute_error": accuracy.mean_absolute_error,
        })
    });
    let series = diagnostics.series.iter().map(|series| {
        let flags =
            ["rho1", "rho2", "z", "t"].into_iter().zip(series.flags()).filter(|flag| flag.1);
        json!({
            "culture": dataset.cultures[series.culture],
            "stage": symbol(series.stage),
            "n": series.n,
            "rho1": series.autocorrelations[0],
            "rho2": series.autocorrelations[1],
            "z": series.normality,
            "t": series.bias.map(|bias| bias.0),
            "p": series.bias.map(|bias| bias.1),
            "flags": flags.map(|flag| flag.0).collect::<Vec<_>>(),
        })
    });
    let outliers = diagnostics.outliers.iter().map(|forecast| {
        let row = forecast.rows.to;
        json!({
            "row": row + 1,
            "culture": dataset.culture_name(row),
            "time": dataset.cell(row, 1),
            "stage": symbol(forecast.stage.into()),
            "observed": forecast.observed,
            "forecast": forecast.expected,
            "standardised": forecast.standardised,
        })
    });
    json!({
        "accuracy": accuracy.collect::<Value>(),
        "series": series.collect::<Value>(),
        "outliers": outliers.collect::<Value>(),
    })
}

fn reading(reading: &Reading) -> Value {
    let left_out =
        reading.left_out.iter().map(|(why, count)| json!({ "why": why, "count": count }));
    json!({
        "sentence": reading.sentence(),
        "rows": reading.source.rows,
        "rows_unread": reading.source.unread_rows,
        "transitions_possible": reading.possible,
        "transitions_used": reading.used,
        "left_out": left_out.collect::<Value>(),
    })
}
