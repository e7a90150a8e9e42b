//! What `beetlelab fit` does beyond the fit, on request.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use serde_json::{Map, Value, json};

use super::decisions::Decisions;
use super::json::{self, describe};
use super::{choice_json, experiment_json, state_space_json};
use crate::choice::Choice;
use crate::cli::refusal::Refusal;
use crate::data::dataset::Dataset;
use crate::data::stored::Entry;
use crate::dynamics::runs::ensemble::LEVELS;
use crate::inference::analysis::{FitModel, JudgedFit};
use crate::inference::forecast::plug_in::outlook;
use crate::inference::result::Fit;
use crate::inference::testing::ranking::Rival;
use crate::inference::true_numbers::Latent;
use crate::inference::uncertainty::bootstrap::{Bootstrap, Plan, Resampling};
use crate::inference::uncertainty::profile::Outline;
use crate::jobs::Job;
use crate::jobs::fit::estimate::FitAndJudge;
use crate::jobs::fit::follow_up::{JointRegion, ProfileCurve, Report, Resample};
use crate::jobs::fit::model_comparison::contest;
use crate::model::Model;
use crate::model::setup::Setup;
use crate::report::document::Study;
use crate::report::document::provenance::Provenance;
use crate::report::fit::{diagnostics, effects, ranking, true_numbers};
use crate::scenario::views::fit::{MOST_REFITS, read_recipe, recipe};
use crate::scenario::views::fit_name::recipe_label;
use crate::scenario::{Scenario, View, keys};
use crate::text::for_shell;

#[derive(Args)]
#[command(next_help_heading = "Beyond the estimates")]
pub struct Extras {
    /// Refit to this many resamples, for intervals and the share of each regime
    #[arg(long, value_name = "N", value_parser = up_to(MOST_REFITS))]
    bootstrap: Option<u64>,
    /// What to refit to: transitions or cultures (resampled), parametric or runs (simulated)
    #[arg(long, value_name = "KIND", default_value = "transitions")]
    #[arg(value_parser = Resampling::parse)]
    bootstrap_kind: Resampling,
    /// The seed of the bootstrap and of “What next?”
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Add the curve of each profile likelihood
    #[arg(long)]
    profiles: bool,
    /// Add the joint 95% region of two estimates
    #[arg(long, value_name = "NAME,NAME")]
    region: Option<String>,
    /// Add the likelihood-ratio tests, and for one count the test of density dependence
    #[arg(long)]
    tests: bool,
    /// Add the periodogram of each stage of each culture, with its test for a cycle
    #[arg(long)]
    periodogram: bool,
    /// For one count, rank the seven built-in models by AICc
    #[arg(long)]
    models: bool,
    /// Rank by AIC against this fit with some link keys changed, such as scale=sqrt
    #[arg(long, value_name = "KEYS")]
    compare: Vec<String>,
    /// Write every table as CSV into this folder
    #[arg(long, value_name = "FOLDER")]
    tables: Option<PathBuf>,
    /// Write a self-contained HTML report
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Leave the data out of that report
    #[arg(long, requires = "report")]
    report_without_data: bool,
    #[command(flatten)]
    decisions: Decisions,
}

pub fn up_to(most: usize) -> clap::builder::RangedU64ValueParser {
    clap::value_parser!(u64).range(1..=most as u64)
}

fn write(path: &Path, text: &str) -> Result<(), Refusal> {
    std::fs::write(path, text).map_err(|error| Refusal::CannotWrite { path: path.into(), error })
}

impl Extras {
    /// `as_read` are the data before the model chose its columns.
    pub fn run(&self, mut study: Study, as_read: Arc<Dataset>) -> Result<Value, Refusal> {
        let plan = Plan { resampling: self.bootstrap_kind, seed: self.seed };
        study.bootstrap = self.bootstrap.map(|refits| {
            let job = Resample::new(&study.request, &study.analysis.fit, plan, refits as usize);
            Bootstrap::summarise(job.plan, &job.run())
        });
        let rivals = self.rivals(&study)?;
        let models = self.models(&study)?;
        study.comparisons.extend((rivals.len() > 1).then(|| ranking::saved_fits(&rivals)));
        study.comparisons.extend((!models.is_empty()).then(|| ranking::models(&models)));
        let answers = self.decisions.run(&mut study, self.seed)?;
        let fit = &study.analysis.fit;
        let mut result = describe(&study);
        for (key, value) in
            fit.latent.iter().flat_map(|latent| state_space_json::fields(&study, latent))
        {
            result[key] = value;
        }
        for (key, value) in
            experiment_json::fields(&study).into_iter().chain(choice_json::fields(&study))
        {
            result[key] = value;
        }
        if self.profiles {
            let profiled = fit.estimates.iter().filter(|estimate| estimate.interval.is_some());
            let curves = profiled.map(|e| {
                (e.name.clone(), json!(ProfileCurve { fit: study.solved(), index: e.index }.run()))
            });
            let tau = fit
                .latent
                .as_ref()
                .and_then(Latent::counting)
                .filter(|noise| noise.interval.is_some());
            let tau = tau.map(|noise| {
                let curve =
                    ProfileCurve { fit: study.solved(), index: noise.index }.run().into_iter();
                (
                    "counting_sd".to_owned(),
                    curve.map(|(variance, drop)| json!([variance.sqrt(), drop])).collect(),
                )
            });
            result["profiles"] = Value::Object(curves.chain(tau).collect());
        }
        if let Some(names) = &self.region {
            let Outline { points: outline, is_closed: closed } =
                JointRegion { fit: study.solved(), indices: pair(fit, names)? }.run();
            result["region"] = json!({ "outline": outline, "closed": closed });
        }
        if self.periodogram {
            result["periodograms"] = choice_json::periodograms(&study);
        }
        if self.tests {
            result["tests"] = json::tests(&study.tests());
        }
        if rivals.len() > 1 {
            result["comparison"] = json::comparison(&rivals);
        }
        if !models.is_empty() {
            result["models"] = json::models(&models);
        }
        if let Some(steps) = self.decisions.forecast {
            result["forecasts"] = self.forecasts(&study, steps as usize);
        }
        for (key, value) in answers {
            result[key] = value;
        }
        if let Some(folder) = &self.tables {
            // Any failure here is reported by the first write.
            drop(std::fs::create_dir_all(folder));
            let forecasts = diagnostics::forecasts(fit, &study.request.dataset);
            let truth = fit
                .latent
                .as_ref()
                .map(|latent| true_numbers::truth(fit, latent, &study.request.dataset));
            let means = fit.effects.as_ref().map(|found| effects::means(fit, found));
            let sheets = study.sheets();
            let answers = study.answers.iter().flat_map(|(_, answer)| answer);
            let asked = answers.flat_map(|answer| &answer.sheets).filter(|of| !of.rows.is_empty());
            let others = [&forecasts].into_iter().chain(&truth).chain(&means).chain(asked);
            for sheet in sheets.iter().chain(others) {
                let csv = sheet.to_csv();
                let marked = [crate::data::export::byte_order_mark(&csv), &csv].concat();
                write(&folder.join(sheet.file_name()), &marked)?;
            }
        }
        if let Some(path) = &self.report {
            let provenance = self.provenance(&study, as_read);
            write(path, &Report(study, provenance).run())?;
        }
        Ok(result)
    }

    fn provenance(&self, study: &Study, dataset: Arc<Dataset>) -> Provenance {
        let mut scenario = Scenario::new(Setup::new(&study.request.model));
        scenario.view = View::Fit;
        scenario.dataset = Some(Entry::new(&study.name, &dataset).fingerprint());
        scenario.sharing.dataset_name.clone_from(&study.name);
        scenario.fit = study.request.settings.clone();
        scenario.fit_display.refits = self.bootstrap.unwrap_or(0) as usize;
        scenario.fit_display.plan = Plan { resampling: self.bootstrap_kind, seed: self.seed };
        self.decisions.put_in(&mut scenario);
        let typed = std::env::args_os().skip(1).map(|word| for_shell(&word.to_string_lossy()));
        Provenance {
            link: scenario.link(),
            command: Some(format!("beetlelab {}", typed.collect::<Vec<_>>().join(" "))),
            dataset,
            has_data: !self.report_without_data,
        }
    }

    /// This fit, and then each one to compare it with.
    fn rivals(&self, study: &Study) -> Result<Vec<Rival>, Refusal> {
        let current = recipe(&study.request.model, &study.request.settings);
        let label = |query: &str| recipe_label(query, Some(study.request.dataset.timing.unit));
        let scored = JudgedFit { fit: study.analysis.fit.clone(), verdict: study.verdict.clone() };
        let mut rivals = vec![Rival { label: label(&current), outcome: Ok(scored) }];
        for changes in self.compare.iter().map(|changes| keys::split(changes)) {
            let mut pairs = keys::split(&current);
            let names_model = changes.iter().any(|change| change.0 == "model");
            pairs.retain(|pair| changes.iter().all(|change| change.0 != pair.0));
            pairs.retain(|pair| !(names_model && pair.0 == "fit.model"));
            let query = keys::join(&[pairs, changes].concat());
            let (model, settings) =
                read_recipe(&query).map_err(|fault| Refusal::Link(vec![fault]))?;
            let outcome =
                FitAndJudge(FitModel { dataset: study.request.dataset.clone(), model, settings })
                    .run();

            rivals.push(Rival { label: label(&query), outcome });
        }
        Ok(rivals)
    }

    fn models(&self, study: &Study) -> Result<Vec<Rival>, Refusal> {
        // A model that was chosen has been ranked already.
        if !self.models || !study.analysis.fit.variants.is_empty() {
            return Ok(Vec::new());
        }
        let scores = contest(&study.request, &study.analysis.fit);
        if scores.is_empty() {
            return Err(Refusal::ModelsFlag);
        }
        Ok(scores
            .iter()
            .map(|score| Rival::of_model(&score.0.model, score.clone().run()))
            .collect())
    }

    fn forecasts(&self, study: &Study, steps: usize) -> Value {
        let fit = &study.analysis.fit;
        let dataset = &study.request.dataset;
        let forecast = |culture: usize| {
            let (runs, row) = outlook(fit, dataset, culture, steps, self.seed)?;
            let symbols = fit.model.spec().variables().iter().map(|stage| stage.symbol.clone());
            let bands = runs.finish().bands.into_iter().map(|band| json!(band));
            Some(json!({
                "culture": dataset.cultures[culture],
                "from": dataset.cell(row, 1),
                "levels": LEVELS,
                "quantiles": symbols.zip(bands).collect::<Map<_, _>>(),
            }))
        };
        (0..dataset.cultures.len()).filter_map(forecast).collect()
    }
}

fn pair(fit: &Fit, names: &str) -> Result<[usize; 2], Refusal> {
    let index =
        |name: &str| Some(fit.estimate(name.trim()).filter(|e| e.interval.is_some())?.index);
    let found = names
        .match_indices(',')
        .find_map(|(at, _)| Some([index(&names[..at])?, index(&names[at + 1..])?]));
    found.filter(|pair| pair[0] != pair[1]).ok_or_else(|| {
        let profiled = fit.estimates.iter().filter(|estimate| estimate.interval.is_some());
        let profiled = profiled.map(|estimate| estimate.name.clone()).collect();
        Refusal::NotARegion { typed: names.into(), profiled }
    })
}
