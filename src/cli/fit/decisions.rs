//! What `beetlelab fit` says of the future, on request.

use clap::Args;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::extras::up_to;
use crate::cli::note;
use crate::cli::refusal::Refusal;
use crate::dynamics::runs::ensemble::LEVELS;
use crate::inference::decisions::bands::bands;
use crate::inference::decisions::draws::Draws;
use crate::inference::decisions::error::DecisionError;
use crate::inference::decisions::harvest::{Harvest, Yield};
use crate::inference::decisions::origin::Origin;
use crate::inference::decisions::risk::{Risk, RiskQuestion, Threshold};
use crate::inference::decisions::skill::Skill;
use crate::inference::problem::Problem;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::model::Model;
use crate::model::species::Subset;
use crate::report::decisions::{Advice, Future, bands_sheet};
use crate::report::document::Study;
use crate::scenario::views::fit::LONGEST_OUTLOOK;
use crate::sheet::Sheet;
use crate::value_error::ValueError;

#[derive(Args)]
#[command(next_help_heading = "What next?")]
pub struct Decisions {
    /// The chance of falling to this count, or by this share of the last count, such as 50%
    #[arg(long, value_name = "THRESHOLD", value_parser = threshold, requires = "horizon")]
    risk: Option<Threshold>,
    /// The number of steps that --risk looks ahead
    #[arg(long, value_name = "STEPS", value_parser = up_to(LONGEST_OUTLOOK), requires = "risk")]
    horizon: Option<u64>,
    /// The culture that is at risk, if there are several
    #[arg(long, value_name = "NAME", requires = "risk")]
    risk_culture: Option<String>,
    /// The stages whose total is at risk [default: all]
    #[arg(long, value_name = "STAGES", value_delimiter = ',', requires = "risk")]
    risk_stages: Vec<String>,
    /// Compare the risks with so many animals added at each step. -5 removes five
    #[arg(long, value_name = "COUNTS", value_delimiter = ',', requires = "risk")]
    #[arg(allow_hyphen_values = true, value_parser = finite)]
    risk_added: Vec<f64>,
    /// Add the maximum sustainable yield of the fitted curve
    #[arg(long)]
    harvest: bool,
    /// Compare the model's forecasts with the last count, the mean and an S-map
    #[arg(long)]
    skill: bool,
}

fn finite(written: &str) -> Result<f64, ValueError> {
    let number = written.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or(ValueError::Malformed { example: "-5" })
}

fn threshold(written: &str) -> Result<Threshold, ValueError> {
    match (written.strip_suffix('%').map(finite), finite(written)) {
        (Some(Ok(share @ 0.0..=100.0)), _) => Ok(Threshold::Decline(share / 100.0)),
        (None, Ok(count @ 0.0..)) => Ok(Threshold::Count(count)),
        _ => Err(ValueError::Malformed { example: "20 or 50%" }),
    }
}

#[derive(Default)]
pub struct Answers {
    pub fields: Map<String, Value>,
    pub sheets: Vec<Sheet>,
}

/// Adds the words to the fields, and shows them as notes.
fn told(mut fields: Value, advice: &Advice, is_shown: bool) -> Value {
    [&advice.sentence]
        .into_iter()
        .chain(&advice.cautions)
        .filter(|_| is_shown)
        .for_each(|text| note(text));
    fields["sentence"] = json!(advice.sentence);
    fields["cautions"] = json!(advice.cautions);
    fields
}

fn by_stage(fit: &Fit, values: &[impl Serialize]) -> Map<String, Value> {
    let stages = fit.model.spec().variables().iter().zip(values);
    stages.map(|(stage, value)| (stage.symbol.clone(), json!(value))).collect()
}

fn chances(risk: &Risk) -> Value {
    json!({
        "added": risk.added,
        "probability": risk.probability,
        "plug_in": risk.plug_in,
        "low": risk.low,
        "high": risk.high,
    })
}

impl Decisions {
    /// `steps` are those of `--forecast`.
    pub fn run(&self, study: &Study, steps: Option<usize>, seed: u64) -> Result<Answers, Refusal> {
        let mut answers = Answers::default();
        let looks_ahead = steps.is_some() || self.risk.is_some();
        if !(looks_ahead || self.harvest || self.skill) {
            return Ok(answers);
        }
        let fit = &study.analysis.fit;
        let dataset = &*study.request.dataset;
        let problem = design(dataset, &fit.model, &fit.settings)?.problem;
        if looks_ahead {
            let draws = Draws::new(&problem, fit, seed);
            let future = draws.as_ref().map_err(Clone::clone);
            let future =
                future.map(|draws| Future { fit, verdict: &study.verdict, dataset, draws });
            match (&future, steps) {
                (Ok(future), Some(steps)) => answers.forecasts(future, steps, seed),
                (Err(error), Some(_)) => answers.refuse("forecasts_with_error", error),
                (_, None) => {}
            }
            if let (Some(threshold), Some(horizon)) = (self.risk, self.horizon) {
                self.risks(&future?, threshold, horizon as usize, seed, &mut answers)?;
            }
        }
        if self.harvest {
            answers.harvest(&problem, study);
        }
        if self.skill {
            answers.skill(&Skill::of(&problem, fit, dataset)?, study);
        }
        Ok(answers)
    }

    fn risks(
        &self,
        future: &Future,
        threshold: Threshold,
        horizon: usize,
        seed: u64,
        answers: &mut Answers,
    ) -> Result<(), Refusal> {
        let Future { fit, dataset, draws, .. } = *future;
        let origin = self.origin(future, seed)?;
        let symbols = || fit.model.spec().variables().iter().map(|stage| stage.symbol.clone());
        let stage = |typed: &String| {
            let unknown =
                || Refusal::NotAStage { typed: typed.clone(), stages: symbols().collect() };
            symbols().position(|symbol| symbol == *typed).ok_or_else(unknown)
        };
        let stages = self.risk_stages.iter().map(stage).collect::<Result<Vec<_>, _>>()?;
        let stages = (!stages.is_empty()).then(|| Subset::of(stages));
        let risk = |&added: &f64| {
            Risk::of(&origin, draws, RiskQuestion { threshold, horizon, stages, added })
        };
        let risks: Vec<_> =
            [0.0].iter().chain(&self.risk_added).map(risk).collect::<Result<_, _>>()?;
        let mut fields = told(chances(&risks[0]), &future.of_risk(&origin, &risks[0]), true);
        fields["threshold"] = json!(risks[0].threshold);
        fields["times"] = (1..=horizon).collect();
        fields["culture"] = json!(dataset.cultures[origin.culture]);
        fields["from"] = json!(dataset.cell(origin.row, 1));
        fields["compared"] = risks[1..].iter().map(chances).collect();
        answers.fields.insert("risk".into(), fields);
        answers.sheets.push(future.risk_sheet(&origin, &risks));
        Ok(())
    }

    fn origin<'a>(&self, future: &Future<'a>, seed: u64) -> Result<Origin<'a>, Refusal> {
        let Future { fit, dataset, .. } = *future;
        let mut fitted: Vec<_> = fit.forecasts.iter().map(|step| step.culture as usize).collect();
        fitted.sort_unstable();
        fitted.dedup();
        let name = |&culture: &usize| dataset.cultures[culture].clone();
        let is_meant = |culture: &&usize| {
            self.risk_culture.as_ref().is_none_or(|typed| *typed == name(culture))
        };
        match fitted.iter().filter(is_meant).collect::<Vec<_>>()[..] {
            [&culture] => Ok(Origin::of(fit, dataset, culture, seed)?),
            _ => Err(Refusal::WhichCulture { cultures: fitted.iter().map(name).collect() }),
        }
    }
}

impl Answers {
    /// The field is null, and another says why.
    fn refuse(&mut self, key: &str, error: &DecisionError) {
        note(&error.to_string());
        self.fields.insert(key.into(), Value::Null);
        self.fields.insert(format!("{key}_refused"), json!(error.to_string()));
    }

    fn forecasts(&mut self, future: &Future, steps: usize, seed: u64) {
        let Future { fit, dataset, draws, .. } = *future;
        let origins = (0..dataset.cultures.len())
            .filter_map(|culture| Origin::of(fit, dataset, culture, seed).ok());
        let forecasts: Vec<_> = origins
            .map(|origin| {
                let bands = bands(&origin, &draws.sample, steps);
                (origin, bands)
            })
            .collect();
        let described = forecasts.iter().map(|(origin, bands)| {
            let fields = json!({
                "culture": dataset.cultures[origin.culture],
                "from": dataset.cell(origin.row, 1),
                "levels": LEVELS,
                "quantiles": by_stage(fit, bands),
            });
            told(fields, &future.of_bands(origin, bands), forecasts.len() == 1)
        });
        self.fields.insert("forecasts_with_error".into(), described.collect());
        self.sheets.push(bands_sheet(fit, dataset, &forecasts));
    }

    fn harvest(&mut self, problem: &Problem, study: &Study) {
        let harvest = match Harvest::of(problem, &study.analysis.fit) {
            Ok(harvest) => harvest,
            Err(error) => return self.refuse("harvest", &error),
        };
        let described =
            |best: Yield| json!({ "s_msy": best.spawners, "u_msy": best.rate, "msy": best.catch });
        let mut fields = told(described(harvest.best), &harvest.advice(&study.verdict), true);
        fields["s_msy_interval"] = json!([Some(harvest.low), harvest.high]);
        fields["mean_curve"] = json!(harvest.of_mean_curve.map(described));
        self.fields.insert("harvest".into(), fields);
        self.sheets.push(harvest.sheet());
    }

    fn skill(&mut self, skill: &Skill, study: &Study) {
        let fit = &study.analysis.fit;
        let scores = skill.scores.iter().map(|score| {
            json!({
                "forecaster": score.forecaster,
                "rmse": score.rmse,
                "by_stage": by_stage(fit, &score.by_stage),
                "model_is": score.outcome,
            })
        });
        self.fields.insert("skill".into(), scores.collect());
        let summary = told(json!({ "steps": skill.steps }), &skill.advice(&study.verdict), true);
        self.fields.insert("skill_summary".into(), summary);
        self.sheets.push(skill.sheet(fit));
    }
}
