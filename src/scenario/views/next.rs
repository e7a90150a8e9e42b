//! The keys of "What next?", and of a planned experiment.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::choice::Choice;
use crate::experiments::planning::PlanQuestion;
use crate::inference::decisions::risk::{RiskQuestion, Threshold};
use crate::scenario::keys::{Keys, Value, any, value_as_text, within};
use crate::value_error::ValueError;

value_as_text!(Threshold);

pub const LONGEST_OUTLOOK: usize = 500;
pub const HORIZONS: RangeInclusive<usize> = 1..=LONGEST_OUTLOOK;
pub const CHANGES: RangeInclusive<f64> = -100.0..=1_000.0;
const USUAL_OUTLOOK: usize = 10;
/// Of the cases that one list may compare.
const MOST_COMPARED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Topic {
    Forecast,
    Risk,
    Harvest,
    Skill,
    Plan,
}

/// Each word is also the id of the plot.
impl Choice for Topic {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Forecast, "future", "Where will the count be?"),
        (Self::Risk, "risk", "Will it fall this low?"),
        (Self::Harvest, "harvest", "How much can be taken?"),
        (Self::Skill, "skill", "Does the model beat a simple guess?"),
        (Self::Plan, "plan", "How many cultures, for how long?"),
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Next {
    /// Steps to forecast from the last census. With none, that question is not asked.
    pub ahead: usize,
    /// The other questions that are.
    asked: Vec<Topic>,
    pub risk: RiskQuestion,
}

impl Default for Next {
    fn default() -> Self {
        let (stages, added) = Default::default();
        let risk = RiskQuestion { threshold: Threshold::Decline(50.0), horizon: 20, stages, added };
        Self { ahead: 0, asked: Vec::new(), risk }
    }
}

impl Next {
    pub fn asks(&self, topic: Topic) -> bool {
        if topic == Topic::Forecast { self.ahead > 0 } else { self.asked.contains(&topic) }
    }

    pub fn ask(&mut self, topic: Topic, is_asked: bool) {
        match topic {
            _ if self.asks(topic) == is_asked => {}
            Topic::Forecast => self.ahead = if is_asked { USUAL_OUTLOOK } else { 0 },
            _ if is_asked => self.asked.push(topic),
            _ => self.asked.retain(|other| *other != topic),
        }
    }

    pub fn keys(&mut self, keys: &mut Keys) {
        keys.one("ahead", &mut self.ahead, within(0..=LONGEST_OUTLOOK));
        let mut asked = std::mem::take(&mut self.asked);
        keys.many("next.ask", &mut asked, any);
        asked.into_iter().for_each(|topic| self.ask(topic, true));
        keys.one("risk.to", &mut self.risk.threshold, any);
        keys.one("risk.steps", &mut self.risk.horizon, within(HORIZONS));
        keys.one("risk.stages", &mut self.risk.stages, any);
        let mut added = Additions(self.risk.added.clone());
        keys.one("risk.added", &mut added, any);
        self.risk.added = added.0;
    }
}

impl Default for PlanQuestion {
    fn default() -> Self {
        Self {
            cultures: vec![4],
            censuses: vec![20],
            known: Vec::new(),
            changed: None,
            percent: 20.0,
        }
    }
}

pub fn plan_keys(plan: &mut PlanQuestion, keys: &mut Keys) {
    keys.one("plan.cultures", &mut plan.cultures, |all| are_cultures(all));
    keys.one("plan.censuses", &mut plan.censuses, |all| are_censuses(all));
    keys.one("plan.known", &mut plan.known, any);
    keys.optional("plan.change", &mut plan.changed, any);
    keys.one("plan.by", &mut plan.percent, within(CHANGES));
}

fn are_few<T>(cases: &[T]) -> Result<(), ValueError> {
    match cases.len() {
        ..=MOST_COMPARED => Ok(()),
        _ => Err(ValueError::TooManyNumbers { most: MOST_COMPARED }),
    }
}

pub fn are_cultures(cases: &[usize]) -> Result<(), ValueError> {
    are_few(cases).and(cases.iter().try_for_each(within(1..=100)))
}

pub fn are_censuses(cases: &[usize]) -> Result<(), ValueError> {
    are_few(cases).and(cases.iter().try_for_each(within(3..=200)))
}

/// Of animals at each step, as cases to compare. There may be none.
#[derive(Clone, PartialEq)]
pub struct Additions(pub Vec<f64>);

impl Value for Additions {
    fn read(text: &str) -> Result<Self, ValueError> {
        let is_group =
            |part: &str| part.len() == 3 && part.bytes().all(|digit| digit.is_ascii_digit());
        if text.split(',').skip(1).any(is_group) {
            return Err(ValueError::Expected(
                "numbers such as 1000, or a list with a space after each comma such as 1, 500",
            ));
        }
        let all = if text.is_empty() { Vec::new() } else { Vec::read(text)? };
        are_few(&all).map(|()| Self(all))
    }

    fn write(&self) -> String {
        self.0.write().replace(',', ", ")
    }
}

impl Value for Vec<usize> {
    fn read(text: &str) -> Result<Self, ValueError> {
        let mut all = Vec::new();
        for part in text.split(',') {
            let number = part.trim().parse();
            let number =
                number.or(Err(ValueError::Expected("whole numbers with commas between them")))?;
            all.extend((!all.contains(&number)).then_some(number));
        }
        Ok(all)
    }

    fn write(&self) -> String {
        self.iter().map(Value::write).collect::<Vec<_>>().write()
    }
}

impl Value for Vec<String> {
    fn read(text: &str) -> Result<Self, ValueError> {
        Ok(text.split(',').map(str::trim).filter(|name| !name.is_empty()).map(Into::into).collect())
    }

    fn write(&self) -> String {
        self.join(",")
    }
}
