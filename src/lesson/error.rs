//! Why a lesson or an exercise cannot be opened.

use thiserror::Error;

use super::{LONGEST, MOST_STEPS};
use crate::data::stored::StoredError;
use crate::scenario::keys::LinkFault;
use crate::text::{grouped, quoted};

#[derive(Clone, Debug, Error, PartialEq)]
pub enum LessonError {
    #[error("Line {line}: {fault}")]
    AtLine { line: usize, fault: LineFault },
    #[error("Step {step}: {fault}")]
    InStep { step: usize, fault: StepFault },
    #[error("It has no steps, so it is not an exercise.")]
    NoSteps,
    #[error("An exercise can have at most {MOST_STEPS} steps.")]
    TooManySteps,
    #[error(
        "An exercise can have at most {} characters, its links and data included, and this would \
         have {}.",
        grouped(LONGEST),
        grouped(*found)
    )]
    TooLong { found: usize },
    #[error("The exercise in this link is damaged, or was cut short on its way. Ask for its file.")]
    Damaged,
    #[error("{0}.")]
    Stored(#[from] StoredError),
    #[error(
        "There is no lesson called {}.{}",
        quoted(id),
        nearest.as_ref().map(|id| format!(" Did you mean {}?", quoted(id))).unwrap_or_default()
    )]
    NoSuchLesson { id: String, nearest: Option<String> },
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum LineFault {
    #[error("An exercise starts with “#” and its title.")]
    NoTitle,
    #[error("A step has one Link.")]
    SecondLink,
    #[error("A link must look like #/simulate?v=1.")]
    BadLink,
    #[error("Each choice needs words of its own.")]
    RepeatedChoice,
    #[error("Only one choice can be right.")]
    SecondRightChoice,
    #[error("A question takes one Number, or choices, and not both.")]
    MixedQuestion,
    #[error("A step starts with “##”, and not “#”.")]
    SecondTitle,
    #[error("Data must be as Beetle Lab wrote them: data=…&packed=….")]
    BadData,
    #[error("Number must look like 7.39 ± 0.2, and not {}.", quoted(.0))]
    BadNumber(String),
    /// With the label that it is one slip from.
    #[error("Did you mean “{0}:”? If the line is plain text, start it with a backslash.")]
    Mistyped(&'static str),
    #[error("{0} belongs to a step, which starts with “##”.")]
    OutsideStep(&'static str),
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum StepFault {
    #[error("It has no Link.")]
    NoLink,
    #[error("It needs at least two choices.")]
    OneChoice,
    #[error(transparent)]
    Link(LinkFault),
}
