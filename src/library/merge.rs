//! Makes one version of two, as when two tabs have changed an item or a backup has it too.
//!
//! Where the version that both came from is known, each keeps the parts that it changed.

use super::exercise::StoredExercise;
use super::fits::StoredFits;
use super::key::Kind;
use crate::data::stored::Entry;
use crate::lesson::Lesson;
use crate::lesson::work::{Response, Work};

pub struct Merged {
    pub text: String,
    /// Whether something typed in the second version gave way, so that it must be kept apart.
    pub displaces: bool,
}

/// `first` has its way where they disagree. `None` if they cannot be one.
pub fn merge(kind: Kind, base: Option<&str>, first: &str, second: &str) -> Option<Merged> {
    let whole = |text| Merged { text, displaces: false };
    match kind {
        _ if first == second => Some(whole(first.into())),
        Kind::Dataset => {
            let read = |text| Entry::parse(text).ok();
            let (one, other) = (read(first)?, read(second)?);
            let entry = datasets(base.and_then(read).as_ref(), &one, &other)?;
            Some(whole(if entry == one { first.into() } else { entry.to_json() }))
        }
        Kind::Exercise => {
            let read = |text| StoredExercise::lesson_of(text).ok();
            let lesson = exercises(&read(base?)?, &read(first)?, &read(second)?)?;
            StoredExercise::text_of(&lesson).ok().map(whole)
        }
        Kind::Answers => {
            let read = |text| Work::parse(text).ok();
            let one = read(first)?;
            let (work, displaces) =
                answers(&base.and_then(read).unwrap_or_default(), &one, &read(second)?);
            Some(Merged {
                text: if work == one { first.into() } else { work.to_json() },
                displaces,
            })
        }
        Kind::Model | Kind::Step | Kind::Fit => None,
    }
}

/// A version that goes beside others, with a name that tells it from them.
pub fn set_apart(kind: Kind, text: &str, number: usize) -> String {
    match Entry::parse(text) {
        Ok(mut entry) if kind == Kind::Dataset => {
            entry.name = format!("{} (version {number})", entry.name);
            entry.to_json()
        }
        _ => text.into(),
    }
}

/// The one that has changed. `None` if both have, in different ways.
pub fn changed<'a, T: PartialEq>(base: Option<&T>, one: &'a T, other: &'a T) -> Option<&'a T> {
    if one == other || base == Some(other) {
        Some(one)
    } else {
        (base == Some(one)).then_some(other)
    }
}

fn datasets(base: Option<&Entry>, first: &Entry, second: &Entry) -> Option<Entry> {
    let body = changed(base.map(|base| &base.body), &first.body, &second.body)?;
    let mut entry = first.clone();
    if *body != first.body {
        entry.take_data(second.clone());
    }
    let name = changed(base.map(|base| &base.name), &first.name, &second.name);
    entry.name.clone_from(name.unwrap_or(&first.name));
    let fits = |entry: &Entry| StoredFits::parse(&entry.fit);
    let joined = StoredFits::merged(base.map(fits).as_ref(), &fits(first), &fits(second));
    if joined != fits(first) {
        entry.fit = joined.to_keys();
    }
    Some(entry)
}

fn exercises(base: &Lesson, first: &Lesson, second: &Lesson) -> Option<Lesson> {
    let steps = changed(Some(&base.steps), &first.steps, &second.steps).cloned().or_else(|| {
        // A step is known by its place, as long as neither side has moved or replaced any.
        let is_in_order = |lesson: &Lesson| {
            lesson.steps.iter().map(|step| &step.link).eq(base.steps.iter().map(|step| &step.link))
        };
        let all = base.steps.iter().zip(&first.steps).zip(&second.steps);
        let steps = all.map(|((base, one), other)| changed(Some(base), one, other).cloned());
        (is_in_order(first) && is_in_order(second)).then(|| steps.collect())?
    })?;
    Some(Lesson {
        title: changed(Some(&base.title), &first.title, &second.title)?.clone(),
        text: changed(Some(&base.text), &first.text, &second.text)?.clone(),
        data: changed(Some(&base.data), &first.data, &second.data)?.clone(),
        steps,
    })
}

/// Also whether an answer or the name of `second` gave way.
fn answers(base: &Work, first: &Work, second: &Work) -> (Work, bool) {
    let mut displaces = false;
    let mut typed = |base: &String, one: &String, other: &String| {
        let agreed = changed(Some(base), one, other);
        displaces |= agreed.is_none() && !other.is_empty();
        agreed.unwrap_or(one).clone()
    };
    let either = |base: &String, one: &String, other: &String| {
        changed(Some(base), one, other).unwrap_or(one).clone()
    };
    let mut work = first.clone();
    work.name = typed(&base.name, &first.name, &second.name);
    work.title = either(&base.title, &first.title, &second.title);
    work.exercise = either(&base.exercise, &first.exercise, &second.exercise);
    work.page = *changed(Some(&base.page), &first.page, &second.page).unwrap_or(&first.page);
    for page in 0..first.steps.len().max(second.steps.len()) {
        let [base, one, other] = [base, first, second].map(|work| work.step(page));
        *work.step_mut(page) = Response {
            answer: typed(&base.answer, &one.answer, &other.answer),
            tries: one.tries.max(other.tries),
            link: either(&base.link, &one.link, &other.link),
        };
    }
    (work, displaces)
}
