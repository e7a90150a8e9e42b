//! One question, and the rounds of work that lead to its findings.

use serde::{Deserialize, Serialize};

use super::work::{Results, Work};
use crate::data::dataset::Shape;
use crate::experiments::planning::pilot::Pilot;
use crate::experiments::planning::precision::Prospect;
use crate::experiments::planning::{Plan, PlanQuestion};
use crate::inference::analysis::{FitModel, SolvedFit};
use crate::inference::decisions::bands::Outlook;
use crate::inference::decisions::draws::{Draws, Tally};
use crate::inference::decisions::error::DecisionError;
use crate::inference::decisions::harvest::Harvest;
use crate::inference::decisions::origin::Origin;
use crate::inference::decisions::risk::{Risk, RiskQuestion};
use crate::inference::decisions::skill::{History, Skill};
use crate::inference::decisions::sources::Source;
use crate::inference::problem::Problem;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::model::Model;
use crate::model::setup::Setup;
use crate::report::decisions::{Answer, Basis, plan};

/// Of the experiments of one design, and of the refits that score a model.
const PLAN_PARTS: u64 = 20;
const SKILL_PARTS: usize = 8;

#[derive(Serialize, Deserialize)]
pub enum Inquiry {
    OfFit(Box<Subject>, Question),
    OfSliders(Box<Setup>, PlanQuestion),
}

/// A fit to ask about, and the seed of its simulations.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subject {
    pub request: FitModel,
    pub fit: Fit,
    pub verdict: Verdict,
    pub seed: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// Of every culture, unless one is named.
    Forecast {
        steps: usize,
        culture: Option<usize>,
    },
    /// The same, in one table with the one-step forecasts.
    AllForecasts {
        steps: usize,
    },
    Risk {
        question: RiskQuestion,
        culture: usize,
    },
    Harvest,
    /// The culture is that of the picture.
    Skill {
        culture: usize,
    },
    /// The treatment is by its place among the fit's.
    Plan {
        question: PlanQuestion,
        treatment: usize,
    },
}

pub enum Findings {
    Outlooks(Vec<Outlook>, Tally),
    Risks(Origin, Vec<Risk>, Tally),
    Harvest(Harvest),
    Skill(Skill, usize),
    Prospects(Box<Plan>, Vec<Prospect>),
}

pub enum Stage {
    Work(Vec<Work>),
    Found(Findings),
}

type Progress = Result<Stage, DecisionError>;

impl Inquiry {
    /// `done` has the results of every part of the rounds so far, in order.
    pub(super) fn advance(&self, done: &[Results]) -> Progress {
        let (subject, question) = match self {
            Self::OfFit(subject, question) => (subject, question),
            Self::OfSliders(setup, question) => {
                return planned(Pilot::of_sliders((**setup).clone()), question, done);
            }
        };
        match question {
            Question::Forecast { steps, culture } => subject.forecast(*steps, *culture, done),
            Question::AllForecasts { steps } => subject.forecast(*steps, None, done),
            Question::Risk { question, culture } => subject.risk(question, *culture, done),
            Question::Harvest => {
                Ok(Stage::Found(Findings::Harvest(Harvest::of(&subject.problem()?, &subject.fit)?)))
            }
            Question::Skill { culture } => subject.skill(*culture, done),
            Question::Plan { question, treatment } => {
                let pilot =
                    Pilot::of_fit(&subject.problem()?, &subject.fit, *treatment, subject.seed)?;
                planned(pilot, question, done)
            }
        }
    }

    /// Every round, without leaving this thread.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn settle(&self) -> Result<Findings, DecisionError> {
        let mut done = Vec::new();
        loop {
            match self.advance(&done)? {
                Stage::Work(parts) => done.extend(parts.into_iter().map(Work::run)),
                Stage::Found(findings) => return Ok(findings),
            }
        }
    }

    pub fn answer(&self, findings: &Findings) -> Answer {
        let (basis, question) = match (self, findings) {
            (Self::OfFit(subject, question), _) => (subject.basis(), question),
            (Self::OfSliders(..), Findings::Prospects(of, all)) => return plan::answer(of, all),
            (Self::OfSliders(..), _) => unreachable!("the sliders are asked only for plans"),
        };
        match findings {
            Findings::Outlooks(all, tally) => {
                let mut answer = basis.of_outlook(&all[0], *tally);
                answer.sheets = match question {
                    Question::AllForecasts { .. } => vec![basis.all_forecasts(all)],
                    _ => vec![basis.bands_sheet(all)],
                };
                answer
            }
            Findings::Risks(origin, all, tally) => basis.of_risks(origin, all, *tally),
            Findings::Harvest(harvest) => basis.of_harvest(harvest),
            Findings::Skill(skill, culture) => basis.of_skill(skill, *culture),
            Findings::Prospects(of, all) => {
                let answer = plan::answer(of, all);
                Answer { sentence: basis.led(&answer.sentence), ..answer }
            }
        }
    }
}

impl Subject {
    pub fn basis(&self) -> Basis<'_> {
        Basis { fit: &self.fit, verdict: &self.verdict, dataset: &self.request.dataset }
    }

    fn problem(&self) -> Result<Problem, DecisionError> {
        Ok(design(&self.request.dataset, &self.fit.model, &self.fit.settings)?.problem)
    }

    fn first_round(&self) -> Progress {
        let sources = Source::all(&self.request, &self.fit, &self.verdict, self.seed)?;
        Ok(Stage::Work(sources.into_iter().map(Work::Draw).collect()))
    }

    fn forecast(&self, steps: usize, culture: Option<usize>, done: &[Results]) -> Progress {
        let origins = Origin::all(&self.fit, &self.request.dataset)?;
        let place = culture.map(|culture| Origin::place(&origins, culture)).transpose()?;
        if done.is_empty() {
            return self.first_round();
        }
        let draws = draws(done);
        let tally = Tally::of(&draws)?;
        let places = place.map_or(0..origins.len(), |place| place..place + 1);
        let outlook =
            |place| Outlook::new(&draws, &origins, place, steps, self.fit.latent.is_some());
        Ok(Stage::Found(Findings::Outlooks(places.map(outlook).collect(), tally)))
    }

    fn risk(&self, question: &RiskQuestion, culture: usize, done: &[Results]) -> Progress {
        let origins = Origin::all(&self.fit, &self.request.dataset)?;
        let cases = question.cases(&self.fit, &origins, culture)?;
        if done.is_empty() {
            return self.first_round();
        }
        let draws = draws(done);
        let tally = Tally::of(&draws)?;
        let falls: Vec<_> = done.iter().flat_map(|results| &results.falls).collect();
        if falls.is_empty() {
            // The last has the most runs, so it goes first.
            let parts = |&case| draws.iter().rev().map(move |some| Work::Risk(case, some.clone()));
            return Ok(Stage::Work(cases.iter().flat_map(parts).collect()));
        }
        let risks = cases.iter().map(|&case| Risk::new(case, &falls)).collect::<Result<_, _>>()?;
        Ok(Stage::Found(Findings::Risks(origins[cases[0].origin].clone(), risks, tally)))
    }

    fn skill(&self, culture: usize, done: &[Results]) -> Progress {
        let dataset = &self.request.dataset;
        let stages = self.fit.model.variables();
        match &self.fit.latent {
            _ if dataset.shape == Shape::Pairs => return Err(DecisionError::Pairs),
            Some(latent) if latent.is_exploratory(stages) => {
                return Err(DecisionError::Exploratory);
            }
            _ => {}
        }
        if done.is_empty() {
            let blocks = History::new(&self.problem()?, dataset).blocks()?;
            let solved = SolvedFit::new(&self.request, &self.fit);
            let parts = blocks.chunks(blocks.len().div_ceil(SKILL_PARTS));
            return Ok(Stage::Work(
                parts.map(|some| Work::Skill(solved.clone(), some.into())).collect(),
            ));
        }
        let counts = done.iter().flat_map(|results| results.forecasts.clone()).collect();
        Ok(Stage::Found(Findings::Skill(Skill::new(counts, stages)?, culture)))
    }
}

fn draws(done: &[Results]) -> Vec<Draws> {
    done.iter().flat_map(|results| results.draws.clone()).collect()
}

fn planned(pilot: Pilot, question: &PlanQuestion, done: &[Results]) -> Progress {
    let plan = Box::new(Plan::new(pilot, question)?);
    let designs = question.designs();
    if done.is_empty() {
        let size = plan.experiments() / PLAN_PARTS;
        let numbers = |part: u64| part * size..(part + 1) * size;
        let plan = &plan;
        let parts =
            |design| (0..PLAN_PARTS).map(move |i| Work::Plan(plan.clone(), design, numbers(i)));
        return Ok(Stage::Work(designs.into_iter().flat_map(parts).collect()));
    }
    let trials: Vec<_> = done.iter().flat_map(|results| &results.trials).collect();
    let prospects = designs.into_iter().map(|design| plan.prospect(design, &trials));
    let prospects = prospects.collect::<Result<_, _>>()?;
    Ok(Stage::Found(Findings::Prospects(plan, prospects)))
}
