//! `beetlelab fit`.

use clap::Args;
use serde_json::{Map, Value, json};

use super::file::FileArgs;
use super::note;
use crate::choice::Choice;
use crate::data::dataset::Dataset;
use crate::inference::design::model_for;
use crate::inference::error::FitError;
use crate::inference::result::Fit;
use crate::inference::settings::{Fix, Holdout, Method, Named, Scale, Settings, Zeros};
use crate::jobs::Job;
use crate::jobs::fit::FitModel;
use crate::model::{Model, ModelKind};
use crate::scenario::{Scenario, View};
use crate::text::quoted;

#[derive(Args)]
pub struct FitArgs {
    /// lpa, ricker or ricker-allee [default: lpa for stages, ricker for one count]
    #[arg(long, value_parser = ModelKind::parse)]
    model: Option<ModelKind>,
    /// ml, cls or poisson-binomial
    #[arg(long, default_value = "ml", value_parser = Method::parse)]
    method: Method,
    /// log, sqrt or raw (raw is for cls)
    #[arg(long, default_value = "log", value_parser = Scale::parse)]
    scale: Scale,
    /// The cultures to fit, such as 1-24 or A,B,new.* [default: all]
    #[arg(long, value_name = "LIST")]
    cultures: Option<String>,
    /// The first time to use, in the file's unit
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    from: Option<String>,
    /// The last time to use
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    to: Option<String>,
    /// Fix a parameter, such as mu_a=0.96@manipulated
    #[arg(long, value_name = "NAME=VALUE[@CULTURES]")]
    fix: Vec<Fix>,
    /// Define a group, such as RR@1-12 [default: controls and manipulated]
    #[arg(long, value_name = "NAME@CULTURES")]
    group: Vec<Named>,
    /// Estimate these parameters for each group separately
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    separate: Vec<String>,
    /// Leave a stage out of the fit, such as A@manipulated
    #[arg(long, value_name = "STAGE[@CULTURES]")]
    omit: Vec<Named>,
    /// What a zero becomes on the log scale, or drop
    #[arg(long, default_value = "0.5")]
    zeros: Zeros,
    /// Do not fix parameters from the file's columns
    #[arg(long)]
    ignore_columns: bool,
    /// Estimate mu_a from the live counts, even where the dead were counted
    #[arg(long)]
    ignore_dead: bool,
    /// One Σ for all groups
    #[arg(long)]
    shared_sigma: bool,
    /// No covariance between stages
    #[arg(long)]
    diagonal_sigma: bool,
    /// Leave out counts that the model makes impossible
    #[arg(long)]
    drop_impossible: bool,
    /// Keep data back for validation: cultures:LIST, half:SEED or times:FROM,TO
    #[arg(long, default_value = "none")]
    holdout: Holdout,
    #[command(flatten)]
    file: FileArgs,
}

impl FitArgs {
    pub fn run(&self) -> Result<String, String> {
        let dataset = self.file.dataset()?;
        let job = FitModel {
            model: self.model.clone().unwrap_or_else(|| model_for(dataset.shape, &ModelKind::Lpa)),
            settings: self.settings(&dataset)?,
            dataset: dataset.into(),
        };
        let fit = job.clone().run().map_err(refusal)?;
        fit.notes.iter().for_each(|text| note(text));
        fit.warnings.iter().for_each(|text| note(&format!("Warning: {text}")));
        Ok(format!("{:#}\n", Value::Object(describe(&fit))))
    }

    fn settings(&self, dataset: &Dataset) -> Result<Settings, String> {
        let time = |typed: &Option<String>| {
            let read = |typed: &String| {
                let unit = dataset.timing.unit;
                let noun = unit.label().to_lowercase();
                unit.read(typed).ok_or_else(|| format!("{} is not a {noun}.", quoted(typed)))
            };
            typed.as_ref().map(read).transpose()
        };
        Ok(Settings {
            method: self.method,
            scale: self.scale,
            cultures: self.cultures.clone(),
            from: time(&self.from)?,
            to: time(&self.to)?,
            groups: self.group.clone(),
            fixes: self.fix.clone(),
            separate: self.separate.clone(),
            omitted: self.omit.clone(),
            zeros: self.zeros,
            ignore_columns: self.ignore_columns,
            ignore_dead: self.ignore_dead,
            shared_sigma: self.shared_sigma,
            diagonal_sigma: self.diagonal_sigma,
            drop_impossible: self.drop_impossible,
            holdout: self.holdout.clone(),
        })
    }
}

fn refusal(error: FitError) -> String {
    let FitError::Impossible { cases, .. } = &error else { return error.to_string() };
    let cases = cases.iter().map(|case| format!("{}: {}.\n", case.place, case.reason));
    format!(
        "{}{error}\nUse --drop-impossible, or --method ml --scale sqrt.",
        cases.collect::<String>()
    )
}

/// An end of an interval that does not close is null, as is an estimate that is not identified.
fn describe(fit: &Fit) -> Map<String, Value> {
    let spec = fit.model.spec();
    let estimates =
        fit.estimates.iter().map(|e| (e.name.clone(), json!(e.identified.then_some(e.value))));
    let intervals = fit.estimates.iter().filter_map(|estimate| {
        estimate
            .interval
            .map(|interval| (estimate.name.clone(), json!([interval.low, interval.high])))
    });
    let sigmas = fit.sigmas.iter().map(|sigma| (sigma.group.clone(), json!(sigma.upper)));
    let treatments = fit.treatments.iter().take(200).map(|treatment| {
        let keys = spec.parameters.iter().map(|parameter| parameter.key.clone());
        let parameters: Map<_, _> =
            keys.zip(treatment.parameters.iter().map(|&v| json!(v))).collect();
        let scenario = Scenario { view: View::Simulate, ..Scenario::new(fit.setup(treatment)) };
        json!({ "label": treatment.label, "parameters": parameters, "link": scenario.link() })
    });
    let fields = [
        ("model", json!(spec.key)),
        ("method", json!(fit.settings.method.word())),
        ("scale", json!(fit.settings.residual_scale().word())),
        ("estimates", Value::Object(estimates.collect())),
        ("intervals", Value::Object(intervals.collect())),
        ("sigma", Value::Object(sigmas.collect())),
        ("log_likelihood", json!(fit.log_likelihood)),
        ("aic", json!(fit.aic)),
        ("transitions", json!(fit.transitions)),
        ("stop", json!(fit.optimum.stop)),
        ("treatments", treatments.collect()),
        ("notes", json!(fit.notes)),
        ("warnings", json!(fit.warnings)),
    ];
    fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}
