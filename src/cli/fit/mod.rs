//! `beetlelab fit`.

pub mod choice_json;
pub mod decisions;
pub mod decisions_json;
pub mod experiment_json;
pub mod extras;
pub mod json;
pub mod state_space_json;

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use serde_json::{Map, Value, json};

use super::file::{FileArgs, read_bytes};
use super::load::{Attempt, Loaded};
use super::note;
use super::refusal::Refusal;
use crate::choice::Choice;
use crate::data::dataset::{Dataset, Shape};
use crate::inference::analysis::FitModel;
use crate::inference::counting_error::{Counting, CountingError, FirstState, TAUS};
use crate::inference::inputs::group_columns;
use crate::inference::inputs::state_columns::{adapted, model_for, steps_by_census};
use crate::inference::result::Fit;
use crate::inference::settings::{
    Fix, Form, Holdout, Method, ModelChoice, Named, Scale, Settings, Zeros,
};
use crate::inference::verdict::Verdict;
use crate::jobs::Job;
use crate::model::{Model, ModelKind};
use crate::report::document::Study;
use crate::report::fit::{effects, tables, variants};
use crate::report::verdict::causes::explanations;
use crate::report::verdict::headline;
use crate::scenario::keys::{Value as _, within};
use crate::scenario::reopening::Reopening;
use crate::text::quoted;
use crate::value_error::ValueError;
use extras::Extras;

#[derive(Args)]
pub struct FitArgs {
    /// auto (recommended), lpa, lpa-young, lpa-slow, lpa-young-slow, ricker, ricker-allee,
    /// walk, density-independent, gompertz, delayed-gompertz, beverton-holt, hassell or
    /// theta-ricker [default: lpa for stages, ricker for one count]
    #[arg(long, value_parser = ModelFlag::parse)]
    model: Option<ModelFlag>,
    /// A text file with the equations of your own model
    #[arg(long, value_name = "FILE", conflicts_with = "model")]
    model_file: Option<PathBuf>,
    /// The column that holds one of its state variables [default: by name or initial]
    #[arg(long, value_name = "STATE=COLUMN", value_parser = state_column)]
    state: Vec<Named>,
    /// auto (recommended), counts, ml, cls, poisson-binomial or state-space [default: ml, but auto
    /// for one count with --model auto]
    #[arg(long, value_parser = Method::parse)]
    method: Option<Method>,
    /// For counts: log, sqrt or negative-binomial [default: sqrt]
    #[arg(long, value_parser = Form::parse)]
    form: Option<Form>,
    /// For ml and cls: log, sqrt or raw (raw is for cls) [default: log]
    #[arg(long, value_parser = Scale::parse)]
    scale: Option<Scale>,
    /// For state-space: lognormal or poisson [default: lognormal]
    #[arg(long, value_name = "KIND", value_parser = CountingError::parse)]
    counting_error: Option<CountingError>,
    /// The standard deviation of a lognormal counting error, if it is known [default: estimated]
    #[arg(long, value_parser = tau)]
    tau: Option<f64>,
    /// For state-space: conditional, known or stationary [default: conditional]
    #[arg(long, value_name = "KIND", value_parser = FirstState::parse)]
    first_state: Option<FirstState>,
    /// For state-space, the stages that were not counted. Name them all if their total was
    #[arg(long, value_name = "STAGES", value_delimiter = ',')]
    hidden: Vec<String>,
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
    /// Take the groups from a column of the file
    #[arg(long, value_name = "COLUMN", conflicts_with = "group")]
    group_by: Option<String>,
    /// Compare the groups, with the culture as the replicate
    #[arg(long)]
    effects: bool,
    /// A second factor for that comparison to allow for, such as the trial
    #[arg(long, value_name = "COLUMN")]
    block: Option<String>,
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
    /// Let estimates leave the ranges typed in your own model
    #[arg(long)]
    ignore_ranges: bool,
    /// One Σ for all groups
    #[arg(long)]
    shared_sigma: bool,
    /// No covariance between stages
    #[arg(long)]
    diagonal_sigma: bool,
    /// Leave out counts that the model makes impossible
    #[arg(long)]
    drop_impossible: bool,
    /// Leave out the steps after a culture has died out
    #[arg(long)]
    skip_extinct: bool,
    /// Score only the counts on which all models of one count can be compared
    #[arg(long)]
    shared_counts: bool,
    /// Keep data back for validation: cultures:LIST, half:SEED or times:FROM,TO
    #[arg(long, default_value = "none")]
    holdout: Holdout,
    #[command(flatten)]
    extras: Extras,
    #[command(flatten)]
    file: FileArgs,
}

#[derive(Clone, PartialEq)]
enum ModelFlag {
    Auto,
    Named(ModelKind),
}

impl ModelFlag {
    fn parse(word: &str) -> Result<Self, ValueError> {
        let keys = || ModelKind::built_in().map(|model| model.spec().key);
        match word {
            "auto" => Ok(Self::Auto),
            _ => ModelKind::parse(word)
                .map(Self::Named)
                .map_err(|_| ValueError::not_among(["auto"].into_iter().chain(keys()))),
        }
    }
}

fn state_column(written: &str) -> Result<Named, ValueError> {
    let (state, column) =
        written.split_once('=').ok_or(ValueError::Malformed { example: "H=hosts" })?;
    Ok(Named { name: state.into(), cultures: column.into() })
}

fn tau(written: &str) -> Result<f64, ValueError> {
    f64::read(written).and_then(|value| within(TAUS)(&value).map(|()| value))
}

impl FitArgs {
    fn counting(&self) -> Result<Counting, Refusal> {
        let counting = Counting {
            error: self.counting_error.unwrap_or_default(),
            tau: self.tau,
            first_state: self.first_state.unwrap_or_default(),
            hidden: self.hidden.clone(),
        };
        let is_asked = counting != Counting::default() || self.counting_error.is_some();
        match counting {
            _ if is_asked && !self.method().takes().counting => Err(Refusal::CountingFlags),
            Counting { error: CountingError::Poisson, tau: Some(_), .. } => {
                Err(Refusal::TauWithPoisson)
            }
            counting => Ok(counting),
        }
    }

    fn model(&self) -> Result<Option<ModelKind>, Refusal> {
        let Some(path) = &self.model_file else {
            return Ok(match &self.model {
                Some(ModelFlag::Named(model)) => Some(model.clone()),
                Some(ModelFlag::Auto) | None => None,
            });
        };
        let text = String::from_utf8_lossy(&read_bytes(path)?).replace("\r\n", "\n");
        ModelKind::custom(&text)
            .map(Some)
            .map_err(|error| Refusal::Model { path: path.clone(), error })
    }

    fn method(&self) -> Method {
        self.method.unwrap_or_default()
    }

    fn model_choice(&self) -> ModelChoice {
        if self.model == Some(ModelFlag::Auto) { ModelChoice::Auto } else { ModelChoice::Named }
    }

    /// The data of a file or of a report, and whether only the chosen cultures were read.
    fn load(
        &self,
        model: Option<&ModelKind>,
        mapping: &Settings,
    ) -> Result<(Loaded, bool), Refusal> {
        let mut job = self.file.job()?;
        let is_by_census = steps_by_census(model.unwrap_or(&ModelKind::Lpa), mapping);
        if let Some(report) = Reopening::read(&job.bytes) {
            let mut dataset = report?.entry()?.ok_or(Refusal::ReportWithoutData)?.dataset()?;
            let step = dataset.step_of_censuses().filter(|_| is_by_census);
            dataset.timing.step = step.unwrap_or(dataset.timing.step);
            return Ok((Loaded { dataset, headings: Default::default() }, false));
        }
        job.options.uncounted |= !self.hidden.is_empty();
        let mut attempt = Attempt::new(job)?.narrowed(self.cultures.as_deref())?;
        if let Some(custom) = model.filter(|model| model.is_custom()) {
            let suits =
                |dataset: &Dataset| adapted(&dataset.clone().into(), custom, mapping).is_ok();
            attempt =
                attempt.for_own_model(custom.variables() > 1 || !self.state.is_empty(), suits)?;
        }
        if is_by_census {
            attempt = attempt.with_step_of_censuses()?;
        }
        let is_narrowed = attempt.is_narrowed();
        Ok((attempt.finish()?, is_narrowed))
    }

    pub fn run(&self) -> Result<String, Refusal> {
        let model = self.model()?;
        let method = self.method();
        let counting = self.counting()?;
        let columns = self.state.clone();
        let mapping = Settings {
            model_choice: self.model_choice(),
            method,
            counting,
            columns,
            ..Settings::default()
        };
        let (Loaded { dataset, headings }, is_narrowed) = self.load(model.as_ref(), &mapping)?;
        let dataset = Arc::new(dataset);
        let model = model.unwrap_or_else(|| model_for(dataset.shape, &ModelKind::Lpa, &mapping));
        let mut settings = self.settings(&dataset)?;
        // Each model of one count is ranked with its best form of noise.
        let is_unnamed = self.method.is_none() && self.scale.is_none();
        if is_unnamed && settings.model_choice == ModelChoice::Auto && model.variables() == 1 {
            settings.method = Method::Auto;
        }
        settings.cultures.take_if(|_| is_narrowed);
        // The user knows a count by its heading in the file, and not as N.
        for Named { cultures: column, .. } in &mut settings.columns {
            let is_meant = |name: &&str| headings.get(*name) == Some(&*column);
            let count_name = dataset.shape.count_names().iter().copied().find(is_meant);
            *column = count_name.map_or_else(|| column.clone(), str::to_owned);
        }
        for name in [&mut settings.group_by, &mut settings.block].into_iter().flatten() {
            let is_meant = |column: &&String| headings.get(*column) == Some(&*name);
            let column = group_columns::names(&dataset).iter().find(is_meant).cloned();
            *name = column.unwrap_or_else(|| name.clone());
        }
        let as_read = dataset.clone();
        let dataset = adapted(&dataset, &model, &settings)?;
        let states = model.spec().stages.iter().zip(dataset.counts());
        let columns = states.filter(|(_, column)| column.values.iter().any(Option::is_some)).map(
            |(state, column)| {
                (state.symbol.clone(), json!(headings.get(&column.name).unwrap_or(&column.name)))
            },
        );
        let columns: Map<_, _> = columns.collect();
        // The fit's own notes name plain columns, but only here is the heading of N known.
        if model.is_custom() && !matches!(dataset.shape, Shape::Variables(_)) {
            let took = |(state, column): (&String, &Value)| {
                format!("{state} is {}", quoted(column.as_str().unwrap_or_default()))
            };
            note(&format!(
                "In the data, {}.",
                columns.iter().map(took).collect::<Vec<_>>().join(", ")
            ));
        }
        let request = FitModel { dataset, model, settings };
        let analysis = request.clone().run()?;
        analysis.fit.notes_in_words().iter().for_each(|text| note(text));
        let verdict = analysis.judge(&request.dataset);
        tell(&request, &analysis.fit, &verdict);
        let name = self.file.file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let (bootstrap, comparisons, answers) = Default::default();
        let study = Study { name, request, analysis, verdict, bootstrap, comparisons, answers };
        let mut result = self.extras.run(study, as_read)?;
        result["columns"] = columns.into();
        Ok(format!("{result:#}\n"))
    }

    fn settings(&self, dataset: &Dataset) -> Result<Settings, Refusal> {
        if self.form.is_some() && !self.method().takes().form {
            return Err(Refusal::FormFlag);
        }
        if self.scale.is_some()
            && !self.method().takes().scale
            && self.method() != Method::PoissonBinomial
        {
            return Err(Refusal::ScaleFlag);
        }
        let time = |typed: &Option<String>| {
            let read = |typed: &String| {
                let unit = dataset.timing.unit;
                unit.read(typed).ok_or_else(|| Refusal::NotATime { typed: typed.clone(), unit })
            };
            typed.as_ref().map(read).transpose()
        };
        Ok(Settings {
            model_choice: self.model_choice(),
            effects: self.effects || self.block.is_some(),
            block: self.block.clone(),
            method: self.method(),
            scale: self.scale.unwrap_or_default(),
            form: self.form.unwrap_or_default(),
            counting: self.counting()?,
            group_by: self.group_by.clone(),
            ignore_ranges: self.ignore_ranges,
            cultures: self.cultures.clone(),
            from: time(&self.from)?,
            to: time(&self.to)?,
            groups: self.group.clone(),
            fixes: self.fix.clone(),
            separate: self.separate.clone(),
            omitted: self.omit.clone(),
            columns: self.state.clone(),
            zeros: self.zeros,
            ignore_columns: self.ignore_columns,
            ignore_dead: self.ignore_dead,
            shared_sigma: self.shared_sigma,
            diagonal_sigma: self.diagonal_sigma,
            drop_impossible: self.drop_impossible,
            skip_extinct: self.skip_extinct,
            shared_counts: self.shared_counts,
            holdout: self.holdout.clone(),
        })
    }
}

/// The answer and its doubts, as notes.
fn tell(request: &FitModel, fit: &Fit, verdict: &Verdict) {
    let choice = variants::choice(fit);
    choice.iter().for_each(|why| note(&format!("The model is {}. {why}", fit.model.spec().key)));
    note(&format!("{}.", headline::headline(fit, verdict)));
    let remarks = fit.effects.iter().flat_map(|found| effects::remarks(fit, found, Some(verdict)));
    remarks.for_each(|remark| note(&remark));
    tables::few_cultures(fit).into_iter().for_each(note);
    for reason in explanations(&verdict.reasons) {
        note(&format!("Warning: {}", reason.message));
    }
    let has_groups = fit.settings.group_by.is_some() || !fit.settings.groups.is_empty();
    if let Some((question, column)) =
        effects::label_question(&request.dataset).filter(|_| !has_groups)
    {
        note(&format!("{question} If so, use --group-by '{column}' --effects."));
    }
}
