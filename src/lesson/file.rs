//! A lesson as a text file: a title, a heading for each step, and paragraphs with labels.

use super::data::CarriedData;
use super::error::{LessonError, LineFault, StepFault};
use super::{AnswerForm, LONGEST, Lesson, MOST_STEPS, Step};
use crate::choice::Choice;
use crate::data::numbers::read_typed;
use crate::scenario::keys;
use crate::text::exact;

#[derive(Clone, Copy, PartialEq)]
enum Label {
    Link,
    Try,
    Ask,
    Number,
    Choice,
    RightChoice,
    Answer,
}

impl Choice for Label {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Link, "link", "Link"),
        (Self::Try, "try", "Try"),
        (Self::Ask, "ask", "Ask"),
        (Self::Number, "number", "Number"),
        (Self::Choice, "choice", "Choice"),
        (Self::RightChoice, "right choice", "Right choice"),
        (Self::Answer, "answer", "Answer"),
    ];
}

#[derive(Clone, Copy, PartialEq)]
enum Opening {
    Title,
    Step,
    Labelled(Label),
    /// With a word that is one slip from this label.
    Mistyped(Label),
    Plain,
}

struct Paragraph {
    line: usize,
    opening: Opening,
    text: String,
}

/// What a line starts with, and the rest of it.
fn opening(line: &str) -> (Opening, &str) {
    if let Some(rest) = line.strip_prefix('\\') {
        return (Opening::Plain, rest);
    }
    if let Some(rest) = line.strip_prefix("##") {
        return (Opening::Step, rest);
    }
    if let Some(rest) = line.strip_prefix('#') {
        return (Opening::Title, rest);
    }
    let Some((word, rest)) = line.split_once(':').filter(|(word, _)| word.len() < 20) else {
        return (Opening::Plain, line);
    };
    let is_near = |label: &Label| strsim::osa_distance(&word.to_lowercase(), label.word()) <= 1;
    match Label::all().find(is_near) {
        Some(label) if word.eq_ignore_ascii_case(label.word()) => (Opening::Labelled(label), rest),
        Some(label) => (Opening::Mistyped(label), line),
        None => (Opening::Plain, line),
    }
}

fn paragraphs(file: &str) -> Vec<Paragraph> {
    let mut all = Vec::<Paragraph>::new();
    let mut goes_on = false;
    for (index, line) in file.trim_start_matches('\u{feff}').lines().map(str::trim).enumerate() {
        let (opening, text) = opening(line);
        match all.last_mut() {
            _ if line.is_empty() => {}
            Some(last) if goes_on && opening == Opening::Plain => {
                last.text = in_one_line(&format!("{} {text}", last.text));
            }
            _ => all.push(Paragraph { line: index + 1, opening, text: in_one_line(text) }),
        }
        let is_one_line =
            matches!(opening, Opening::Title | Opening::Step | Opening::Labelled(Label::Link));
        goes_on = !line.is_empty() && !is_one_line;
    }
    all
}

fn in_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn append(field: &mut String, between: char, text: &str) {
    field.extend((!field.is_empty()).then_some(between));
    field.push_str(text);
}

/// "7.39 ± 0.2", "7.39", or nothing.
fn number(text: &str) -> Result<AnswerForm, LineFault> {
    let text = text.replace("+/-", "±").replace("+-", "±");
    let (right, tolerance) = text.split_once('±').unwrap_or((&text, "0"));
    let wrong = |_| LineFault::BadNumber(text.clone());
    let right = (!text.is_empty()).then(|| read_typed(right)).transpose().map_err(wrong)?;
    Ok(AnswerForm::Number { right, tolerance: read_typed(tolerance).map_err(wrong)?.abs() })
}

/// It follows "#", because a paragraph of text may well begin with this word.
const DATA: &str = "Data: ";

fn carried(heading: &str) -> Result<CarriedData, LineFault> {
    let pairs = keys::split(heading.strip_prefix(DATA).ok_or(LineFault::SecondTitle)?);
    match <[_; 2]>::try_from(pairs) {
        Ok([(first, id), (second, packed)]) if first == "data" && second == "packed" => {
            Ok(CarriedData { id, packed })
        }
        _ => Err(LineFault::BadData),
    }
}

impl Step {
    fn take(&mut self, label: Label, text: String) -> Result<(), LineFault> {
        if matches!(label, Label::Choice | Label::RightChoice) && self.form == AnswerForm::Text {
            self.form = AnswerForm::Choice { options: Vec::new(), right: None };
        }
        match (label, &mut self.form) {
            (Label::Link, _) if !self.link.is_empty() => return Err(LineFault::SecondLink),
            (Label::Link, _) => {
                let start = text.find("#/").ok_or(LineFault::BadLink)?;
                self.link = text[start..].into();
            }
            (Label::Try, _) => append(&mut self.task, ' ', &text),
            (Label::Ask, _) => append(&mut self.ask, ' ', &text),
            (Label::Answer, _) => append(&mut self.answer, ' ', &text),
            (Label::Number, AnswerForm::Text) => self.form = number(&text)?,
            (Label::Choice | Label::RightChoice, AnswerForm::Choice { options, right }) => {
                if text.is_empty() || options.contains(&text) {
                    return Err(LineFault::RepeatedChoice);
                }
                if label == Label::RightChoice && right.replace(options.len()).is_some() {
                    return Err(LineFault::SecondRightChoice);
                }
                options.push(text);
            }
            _ => return Err(LineFault::MixedQuestion),
        }
        Ok(())
    }

    fn fault(&self) -> Option<StepFault> {
        match &self.form {
            _ if self.link.is_empty() => Some(StepFault::NoLink),
            AnswerForm::Choice { options, .. } if options.len() < 2 => Some(StepFault::OneChoice),
            _ => None,
        }
    }

    fn to_paragraphs(&self) -> Vec<String> {
        let labelled = |label: Label, text: &str| format!("{}: {text}", label.label());
        let unless_empty =
            |label, text: &str| (!text.trim().is_empty()).then(|| labelled(label, text));
        let mut all = vec![format!("## {}", self.title), labelled(Label::Link, &self.link)];
        all.extend(plain(&self.text));
        all.extend(unless_empty(Label::Try, &self.task));
        all.extend(unless_empty(Label::Ask, &self.ask));
        match &self.form {
            AnswerForm::Text => {}
            AnswerForm::Number { right, tolerance } => {
                let text = right.map(|right| format!("{} ± {}", exact(right), exact(*tolerance)));
                all.push(labelled(Label::Number, &text.unwrap_or_default()));
            }
            AnswerForm::Choice { options, right } => {
                let label = |i| if Some(i) == *right { Label::RightChoice } else { Label::Choice };
                all.extend(options.iter().enumerate().map(|(i, text)| labelled(label(i), text)));
            }
        }
        all.extend(unless_empty(Label::Answer, &self.answer));
        all
    }
}

/// A paragraph for each line, with a backslash before one that would be read as something else.
fn plain(text: &str) -> impl Iterator<Item = String> {
    text.lines().map(in_one_line).filter(|line| !line.is_empty()).map(|line| {
        if opening(&line) == (Opening::Plain, &line) { line } else { format!("\\{line}") }
    })
}

impl Lesson {
    pub fn from_file(file: &str) -> Result<Self, LessonError> {
        let found = file.chars().count();
        if found > LONGEST {
            return Err(LessonError::TooLong { found });
        }
        let mut all = paragraphs(file).into_iter();
        let Some(Paragraph { opening: Opening::Title, text: title, .. }) = all.next() else {
            return Err(LessonError::AtLine { line: 1, fault: LineFault::NoTitle });
        };
        let mut lesson = Self { title, ..Self::default() };
        for Paragraph { line, opening, text } in all {
            lesson.take(opening, text).map_err(|fault| LessonError::AtLine { line, fault })?;
        }
        if lesson.steps.len() > MOST_STEPS {
            return Err(LessonError::TooManySteps);
        }
        match (1..).zip(&lesson.steps).find_map(|(step, content)| Some((step, content.fault()?))) {
            Some((step, fault)) => Err(LessonError::InStep { step, fault }),
            None => Ok(lesson),
        }
    }

    fn take(&mut self, opening: Opening, text: String) -> Result<(), LineFault> {
        match (opening, self.steps.last_mut()) {
            (Opening::Title, _) => self.data.push(carried(&text)?),
            (Opening::Step, _) => self.steps.push(Step { title: text, ..Step::default() }),
            (Opening::Mistyped(label), _) => {
                return Err(LineFault::Mistyped(label.label()));
            }
            (Opening::Labelled(label), Some(step)) => step.take(label, text)?,
            (Opening::Labelled(label), None) => {
                return Err(LineFault::OutsideStep(label.label()));
            }
            (Opening::Plain, Some(step)) => append(&mut step.text, '\n', &text),
            (Opening::Plain, None) => append(&mut self.text, '\n', &text),
        }
        Ok(())
    }

    pub fn to_file(&self) -> String {
        let head = [format!("# {}", self.title)].into_iter().chain(plain(&self.text));
        let data = self.data.iter().cloned().map(|CarriedData { id, packed }| {
            format!("# {DATA}{}", keys::join(&[("data".into(), id), ("packed".into(), packed)]))
        });
        let all = head.chain(self.steps.iter().flat_map(Step::to_paragraphs)).chain(data);
        all.map(|paragraph| in_one_line(&paragraph) + "\n").collect::<Vec<_>>().join("\n")
    }
}
