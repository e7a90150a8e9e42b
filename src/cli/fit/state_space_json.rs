//! The further fields of a fit of counts with error. Their names are a public interface.

use serde_json::{Map, Value, json};

use crate::choice::Choice;
use crate::inference::counting_error::CountingError;
use crate::inference::likelihood::latent_process::{Reconstruction, Variance};
use crate::inference::search::levenberg_marquardt::Optimum;
use crate::inference::true_numbers::{Latent, NoiseEstimate};
use crate::model::Model;
use crate::report::document::Study;
use crate::report::fit::true_numbers::time_of;

pub fn fields(study: &Study, latent: &Latent) -> Vec<(&'static str, Value)> {
    let fit = &study.analysis.fit;
    let dataset = &study.request.dataset;
    let stages = &fit.model.spec().stages;
    let counting = &fit.settings.counting;
    let by_stage = |value: &dyn Fn(&NoiseEstimate) -> Value| -> Value {
        let entry = |noise: &NoiseEstimate| {
            let Variance::Process { stage, .. } = noise.of else { return None };
            let group = noise.group.as_ref().map(|group| format!("[{group}]")).unwrap_or_default();
            Some((format!("{}{group}", stages[stage].symbol), value(noise)))
        };
        latent.noise.iter().filter_map(entry).collect::<Map<_, _>>().into()
    };
    let process_sd = |peak: &Optimum| by_stage(&|noise| json!(noise.sd(&peak.values)));
    let fixed = counting.tau.filter(|_| counting.error == CountingError::Lognormal);
    let counting_sd =
        |peak: &Optimum| json!(latent.counting().map(|noise| noise.sd(&peak.values)).or(fixed));
    let interval = |noise: &NoiseEstimate| {
        json!(noise.interval.map(|ends| json!([ends.low.unwrap_or(0.0), ends.high])))
    };
    let mode = |peak: &Optimum| {
        let fitted = fit.estimates.iter().filter(|estimate| estimate.deaths.is_none());
        let estimates =
            fitted.map(|estimate| (estimate.name.clone(), json!(peak.values[estimate.index])));
        json!({
            "estimates": estimates.collect::<Map<_, _>>(),
            "process_sd": process_sd(peak),
            "counting_sd": counting_sd(peak),
            "log_likelihood": -peak.cost,
        })
    };
    let states = |Reconstruction { culture, moments, .. }: &Reconstruction| {
        let bands = |(stage, symbol): (usize, String)| {
            (symbol, moments.iter().map(|moment| json!(moment.truth[stage])).collect())
        };
        let stages = fit.model.spec().stage_words().into_iter().take(fit.model.variables());
        json!({
            "culture": dataset.cultures[*culture],
            "times": moments.iter().map(|moment| time_of(dataset, moment)).collect::<Vec<_>>(),
            "bands": stages.map(bands).collect::<Map<_, _>>(),
        })
    };
    vec![
        ("counting_error", json!(counting.error.word())),
        ("first_state", json!(counting.first_state.word())),
        ("hidden", latent.hidden.iter().map(|&stage| json!(stages[stage].symbol)).collect()),
        ("process_sd", process_sd(&fit.optimum)),
        ("process_sd_intervals", by_stage(&interval)),
        ("counting_sd", counting_sd(&fit.optimum)),
        ("counting_sd_interval", latent.counting().map(interval).unwrap_or_default()),
        ("modes", [&fit.optimum].into_iter().chain(&latent.rivals).map(mode).collect()),
        ("particle_filter", json!(study.verdict.particles)),
        ("states", latent.series.iter().map(states).collect()),
    ]
}
