//! A student's answers to one lesson, and how they are marked.

use serde::{Deserialize, Serialize};

use super::{AnswerForm, Lesson, MOST_STEPS, Step, markup};
use crate::data::numbers::read_typed;
use crate::data::stored::{StoredError, parse_versioned};
use crate::sheet::Cell;

/// Answers that say nothing of their lesson, as in a hand-in, are still written as version 1.
const VERSION: u32 = 2;
/// Bytes that the answers in a link may unpack to.
const MOST_UNPACKED: usize = 2_000_000;
/// Characters of one answer, and of a name.
pub const LONGEST_ANSWER: usize = 2_000;
pub const LONGEST_NAME: usize = 100;
/// In binary, 0.3 − 0.2 is not within 0.1. This share of a number makes up for that.
const ROUND_OFF: f64 = 1e-12;

/// It is stored as it is, so its fields are a format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Work {
    version: u32,
    pub name: String,
    /// One for each step, up to the last that was touched.
    pub steps: Vec<Response>,
    /// The step where the student left off, from 0.
    #[serde(default, skip_serializing_if = "is_first")]
    pub page: usize,
    /// That of the lesson.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    /// A lecturer's exercise as its link has it, so that it can be opened again without the link.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub exercise: String,
}

fn is_first(page: &usize) -> bool {
    *page == 0
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Response {
    /// As typed, or the words of a choice.
    pub answer: String,
    /// How many answers got feedback.
    pub tries: u32,
    /// The view as it was left. Empty if it was never changed.
    pub link: String,
}

impl Default for Work {
    fn default() -> Self {
        let (name, steps, title, exercise) = Default::default();
        Self { version: 1, name, steps, page: 0, title, exercise }
    }
}

impl Work {
    pub fn parse(text: &str) -> Result<Self, StoredError> {
        parse_versioned(text, VERSION)
    }

    pub fn to_json(&self) -> String {
        let is_new = self.page > 0 || !self.title.is_empty() || !self.exercise.is_empty();
        let version = if is_new { VERSION } else { 1 };
        serde_json::to_string(&Self { version, ..self.clone() }).unwrap_or_default()
    }

    /// Without what it says of its lesson.
    pub fn answers_only(&self) -> Self {
        Self { name: self.name.clone(), steps: self.steps.clone(), ..Self::default() }
    }

    /// The answers to those questions of `old` that `new` asks in the same words. None, unless the
    /// two have one title.
    pub fn for_new_version(&self, old: &Lesson, new: &Lesson) -> Self {
        let question = |step: &Step| {
            let options = match &step.form {
                AnswerForm::Choice { options, .. } => options.clone(),
                _ => Vec::new(),
            };
            (step.title.clone(), step.ask.clone(), options)
        };
        let response = |step: &Step| {
            let is_same =
                |other: &Step| old.title == new.title && question(other) == question(step);
            let mut pages = (0..old.steps.len()).filter(|&page| is_same(&old.steps[page]));
            match (pages.next(), pages.next()) {
                (Some(page), None) if !step.ask.is_empty() => {
                    Response { link: String::new(), ..self.step(page) }
                }
                _ => Response::default(),
            }
        };
        Self { steps: new.steps.iter().map(response).collect(), ..Self::default() }
    }

    /// Whether the student has typed or chosen nothing.
    pub fn is_blank(&self) -> bool {
        self.name.is_empty() && self.answered() == 0
    }

    pub fn answered(&self) -> usize {
        self.steps.iter().filter(|response| !response.answer.is_empty()).count()
    }

    /// As a link carries it out of a frame.
    pub fn pack(&self) -> String {
        super::pack(&self.answers_only().to_json())
    }

    pub fn unpack(packed: &str) -> Option<Self> {
        let work = Self::parse(&super::unpack(packed, MOST_UNPACKED)?).ok()?;
        (work.steps.len() <= MOST_STEPS).then(|| work.answers_only())
    }

    pub fn step(&self, page: usize) -> Response {
        self.steps.get(page).cloned().unwrap_or_default()
    }

    pub fn step_mut(&mut self, page: usize) -> &mut Response {
        self.steps.resize(self.steps.len().max(page + 1), Response::default());
        &mut self.steps[page]
    }

    /// The view of a step as it was left. A link from a file is used only if it is one of ours.
    pub fn link(&self, lesson: &Lesson, page: usize) -> String {
        let left_at = Some(self.step(page).link).filter(|link| link.starts_with("#/"));
        left_at.unwrap_or_else(|| lesson.steps[page].link.clone())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Blank,
    /// It is free text, or the author gave no right answer.
    Unmarked,
    NotANumber,
    Right,
    Wrong,
}

impl Mark {
    pub fn words(self) -> &'static str {
        match self {
            Self::Blank => "no answer",
            Self::Unmarked => "",
            Self::NotANumber => "not a number",
            Self::Right => "right",
            Self::Wrong => "wrong",
        }
    }
}

impl AnswerForm {
    /// Whether an answer can be right or wrong.
    pub fn has_key(&self) -> bool {
        matches!(self, Self::Number { right: Some(_), .. } | Self::Choice { right: Some(_), .. })
    }

    /// For a table. A choice has the author's marks in it, and any other answer is left as typed.
    pub fn cell(&self, answer: &str) -> Cell {
        match self {
            Self::Choice { .. } => Cell::Prose(markup::plain(answer)),
            _ => Cell::Quoted(answer.into()),
        }
    }

    pub fn mark(&self, answer: &str) -> Mark {
        let is_right = match self {
            _ if answer.trim().is_empty() => return Mark::Blank,
            Self::Text => None,
            Self::Number { right, tolerance } => {
                let Ok(given) = read_typed(answer) else { return Mark::NotANumber };
                let slack = |right: f64| ROUND_OFF * (right.abs() + tolerance);
                right.map(|right| (given - right).abs() <= tolerance + slack(right))
            }
            Self::Choice { options, right } => right.map(|right| options[right] == answer),
        };
        is_right.map_or(Mark::Unmarked, |is_right| if is_right { Mark::Right } else { Mark::Wrong })
    }
}
