//! The questions of "What next?" as flags of `beetlelab fit`.

use clap::Args;
use serde_json::{Map, Value, json};

use super::decisions_json::fields;
use super::extras::up_to;
use crate::cli::note;
use crate::cli::refusal::Refusal;
use crate::experiments::planning::PlanQuestion;
use crate::inference::decisions::risk::{RiskQuestion, Threshold};
use crate::jobs::decisions::inquiry::{Inquiry, Question, Subject};
use crate::report::document::Study;
use crate::scenario::Scenario;
use crate::scenario::keys::{Value as _, within};
use crate::scenario::views::next::{self, Additions, CHANGES, LONGEST_OUTLOOK, Topic};
use crate::value_error::ValueError;

#[derive(Args)]
#[command(next_help_heading = "What next?")]
pub struct Decisions {
    /// Forecast this many steps from each culture's last census, with bands
    #[arg(long, value_name = "STEPS", value_parser = up_to(LONGEST_OUTLOOK))]
    pub forecast: Option<u64>,
    /// The chance of falling to this count, or by this share of the last count, such as 50%
    #[arg(long, value_name = "THRESHOLD", requires = "horizon")]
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
    #[arg(long, value_name = "COUNTS", requires = "risk")]
    #[arg(allow_hyphen_values = true, value_parser = Additions::read)]
    risk_added: Vec<Additions>,
    /// Add the maximum sustainable yield of the fitted curve
    #[arg(long)]
    harvest: bool,
    /// Compare the model's forecasts with the last count, the mean and an S-map
    #[arg(long)]
    skill: bool,
    /// The precision of an experiment like this fit's, such as 4x20 or 4,8x20,40
    #[arg(long, value_name = "CULTURESxCENSUSES", value_parser = designs)]
    plan: Option<PlanQuestion>,
    /// The parameters that such an experiment need not estimate
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "plan")]
    plan_known: Vec<String>,
    /// Add its chance of finding that a second treatment changes a parameter, such as b=-20%
    #[arg(long, value_name = "NAME=PERCENT", value_parser = difference, requires = "plan")]
    plan_difference: Option<(String, f64)>,
    /// The treatment that it repeats, counting from 1 in the order of `treatments`
    #[arg(long, value_name = "N", default_value_t = 1, requires = "plan")]
    plan_treatment: usize,
}

fn designs(written: &str) -> Result<PlanQuestion, ValueError> {
    let (cultures, censuses) =
        written.split_once(['x', '×']).ok_or(ValueError::Malformed { example: "4x20" })?;
    let cultures = Vec::read(cultures)?;
    let censuses = Vec::read(censuses)?;
    next::are_cultures(&cultures).and(next::are_censuses(&censuses))?;
    Ok(PlanQuestion { cultures, censuses, ..PlanQuestion::default() })
}

fn difference(written: &str) -> Result<(String, f64), ValueError> {
    let parts = written.strip_suffix('%').and_then(|rest| rest.split_once('='));
    let (key, percent) = parts.ok_or(ValueError::Malformed { example: "b=-20%" })?;
    let percent = f64::read(percent)?;
    within(CHANGES)(&percent).map(|()| (key.into(), percent))
}

impl Decisions {
    /// Gives `study` the answers, and returns their fields.
    pub fn run(&self, study: &mut Study, seed: u64) -> Result<Map<String, Value>, Refusal> {
        let mut all = Map::new();
        for (topic, question) in self.questions(study)? {
            let subject = Subject {
                request: study.request.clone(),
                fit: study.analysis.fit.clone(),
                verdict: study.verdict.clone(),
                seed,
            };
            let inquiry = Inquiry::OfFit(Box::new(subject.clone()), question);
            let answer = match (inquiry.settle(), topic) {
                (Ok(findings), _) => {
                    let answer = inquiry.answer(&findings);
                    all.extend(fields(subject.basis(), &findings, &answer));
                    let lines = [&answer.sentence].into_iter().chain(&answer.cautions);
                    lines.chain(&answer.assumptions).for_each(|line| note(line));
                    Ok(answer)
                }
                // These have a null, and a field that says why.
                (Err(error), Topic::Forecast | Topic::Harvest) => {
                    let key =
                        if topic == Topic::Harvest { "harvest" } else { "forecasts_with_error" };
                    note(&error.to_string());
                    all.insert(key.into(), Value::Null);
                    all.insert(format!("{key}_refused"), json!(error.to_string()));
                    Err(error.to_string())
                }
                (Err(error), _) => return Err(error.into()),
            };
            study.answers.push((topic, answer));
        }
        Ok(all)
    }

    fn risk_question(&self) -> Option<RiskQuestion> {
        Some(RiskQuestion {
            threshold: self.risk?,
            horizon: self.horizon? as usize,
            stages: self.risk_stages.clone(),
            added: self.risk_added.iter().flat_map(|list| list.0.clone()).collect(),
        })
    }

    fn plan_question(&self) -> Option<PlanQuestion> {
        let question = PlanQuestion { known: self.plan_known.clone(), ..self.plan.clone()? };
        Some(match self.plan_difference.clone() {
            Some((key, percent)) => PlanQuestion { changed: Some(key), percent, ..question },
            None => question,
        })
    }

    /// So that its link asks the same.
    pub fn put_in(&self, scenario: &mut Scenario) {
        let next = &mut scenario.fit_display.next;
        next.ahead = self.forecast.unwrap_or(0) as usize;
        next.ask(Topic::Risk, self.risk.is_some());
        next.ask(Topic::Harvest, self.harvest);
        next.ask(Topic::Skill, self.skill);
        next.ask(Topic::Plan, self.plan.is_some());
        next.risk = self.risk_question().unwrap_or(next.risk.clone());
        scenario.culture.clone_from(&self.risk_culture);
        scenario.plan = self.plan_question().unwrap_or_default();
        scenario.fit_display.treatment = self.plan_treatment - 1;
    }

    fn questions(&self, study: &Study) -> Result<Vec<(Topic, Question)>, Refusal> {
        let fit = &study.analysis.fit;
        let mut all = Vec::new();
        if let Some(steps) = self.forecast {
            all.push((
                Topic::Forecast,
                Question::Forecast { steps: steps as usize, culture: None },
            ));
        }
        if let Some(question) = self.risk_question() {
            all.push((Topic::Risk, Question::Risk { question, culture: self.culture(study)? }));
        }
        all.extend(self.harvest.then_some((Topic::Harvest, Question::Harvest)));
        let culture = fit.forecasts.first().map_or(0, |step| step.culture as usize);
        all.extend(self.skill.then_some((Topic::Skill, Question::Skill { culture })));
        if let Some(question) = self.plan_question() {
            if !(1..=fit.treatments.len()).contains(&self.plan_treatment) {
                return Err(Refusal::NotATreatment { treatments: fit.treatments.len() });
            }
            all.push((
                Topic::Plan,
                Question::Plan { question, treatment: self.plan_treatment - 1 },
            ));
        }
        Ok(all)
    }

    fn culture(&self, study: &Study) -> Result<usize, Refusal> {
        let dataset = &study.request.dataset;
        let steps = study.analysis.fit.forecasts.iter();
        let mut fitted: Vec<_> = steps.map(|step| step.culture as usize).collect();
        fitted.dedup();
        let name = |&culture: &usize| dataset.cultures[culture].clone();
        let is_meant = |culture: &&usize| {
            self.risk_culture.as_ref().is_none_or(|typed| *typed == name(culture))
        };
        match fitted.iter().filter(is_meant).collect::<Vec<_>>()[..] {
            [&culture] => Ok(culture),
            _ => Err(Refusal::WhichCulture { cultures: fitted.iter().map(name).collect() }),
        }
    }
}
