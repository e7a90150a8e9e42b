//! Lessons and lecturers' exercises, which are the same thing, and what students hand in.
//! `docs/teaching.md` gives the formats.

pub mod check;
pub mod class;
pub mod contents;
pub mod data;
pub mod error;
pub mod file;
pub mod hand_in;
pub mod markup;
pub mod terms;
pub mod work;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use crate::data::stored::fingerprint;
use crate::scenario::Scenario;
use crate::scenario::sharing::Course;
use data::CarriedData;
use error::{LessonError, StepFault};

pub const MOST_STEPS: usize = 30;
/// Characters of a lesson's file. With a step's own keys, it must fit in a link.
pub const LONGEST: usize = 40_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lesson {
    pub title: String,
    /// Paragraphs, one to a line.
    pub text: String,
    pub steps: Vec<Step>,
    /// The datasets that it carries for its steps.
    pub data: Vec<CarriedData>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Step {
    pub title: String,
    /// The view, from "#".
    pub link: String,
    /// Paragraphs, one to a line.
    pub text: String,
    /// What to try.
    pub task: String,
    pub ask: String,
    pub form: AnswerForm,
    /// Hidden until the student asks for it.
    pub answer: String,
}

/// What a student answers with, and what is right if the author has said.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum AnswerForm {
    #[default]
    Text,
    Number {
        right: Option<f64>,
        tolerance: f64,
    },
    Choice {
        options: Vec<String>,
        right: Option<usize>,
    },
}

impl Step {
    pub fn has_question(&self) -> bool {
        !self.ask.is_empty() || !self.answer.is_empty() || self.form != AnswerForm::Text
    }

    /// `page` counts from 0.
    pub fn name(&self, page: usize) -> String {
        if self.title.is_empty() { format!("Step {}", page + 1) } else { self.title.clone() }
    }
}

impl Lesson {
    pub fn name(&self) -> &str {
        if self.title.is_empty() { "Untitled exercise" } else { &self.title }
    }

    /// The same for everyone who has this version of it.
    pub fn fingerprint(&self) -> String {
        fingerprint(&self.to_file())
    }

    /// Refuses a step whose link would not open as it is written.
    pub fn check_links(&self) -> Result<(), LessonError> {
        for (page, step) in self.steps.iter().enumerate() {
            let (_, faults) = Scenario::from_link(&step.link);
            if let Some(fault) = faults.into_iter().next() {
                return Err(LessonError::InStep { step: page + 1, fault: StepFault::Link(fault) });
            }
        }
        Ok(())
    }

    /// The link that opens its first step, and holds all the others.
    pub fn link(&self) -> Option<String> {
        let (mut scenario, _) = Scenario::from_link(&self.steps.first()?.link);
        scenario.sharing.course = Course { exercise: Some(self.pack()), ..Course::default() };
        Some(scenario.link())
    }

    /// As a link carries it.
    pub fn pack(&self) -> String {
        pack(&self.to_file())
    }

    pub fn unpack(packed: &str) -> Result<Self, LessonError> {
        // A character takes at most four bytes.
        Self::from_file(&unpack(packed, 4 * LONGEST).ok_or(LessonError::Damaged)?)
    }
}

fn pack(text: &str) -> String {
    URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9))
}

fn unpack(packed: &str, most_bytes: usize) -> Option<String> {
    let bytes = URL_SAFE_NO_PAD.decode(packed).ok()?;
    let bytes = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&bytes, most_bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
