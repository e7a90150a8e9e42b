//! The words and the question of one step.

use std::mem::discriminant;

use leptos::prelude::*;

use super::choices::choices;
use crate::app::components::controls::fields::{
    Entry, Labelled, LongField, NumberField, TextField,
};
use crate::app::components::controls::selects::Select;
use crate::app::error::FieldError;
use crate::app::lab::{Binding, Lab, part};
use crate::app::storage::library::Library;
use crate::data::numbers::read_typed;
use crate::lesson::{AnswerForm, Lesson, Step};
use crate::scenario::Scenario;
use crate::text::exact;

/// The choices and right answers that another kind of answer has taken the place of, for as long as
/// the page is open. Each is with the id of its exercise and the link of its step.
#[derive(Clone, Copy, Default)]
pub struct SetAside(StoredValue<Vec<([String; 2], AnswerForm)>>);

impl SetAside {
    pub fn provide() {
        provide_context(Self::default());
    }
}

pub fn step_editor(
    id: StoredValue<String>,
    step: Binding<Step>,
    lesson: Signal<Lesson>,
) -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let SetAside(set_aside) = expect_context();
    let form = part!(step, form);
    let blank_forms = || {
        let options = vec!["Yes".into(), "No".into()];
        [
            (AnswerForm::Text, "Free text"),
            (AnswerForm::Number { right: None, tolerance: 0.0 }, "A number"),
            (AnswerForm::Choice { options, right: None }, "A choice"),
        ]
    };
    let kind = form.zoom(discriminant, move |form, kind| {
        let owner = [id.get_value(), step.value.get_untracked().link];
        let mut all = set_aside.write_value();
        all.push((owner.clone(), form.clone()));
        let earlier =
            all.iter().rev().filter(|(other, _)| *other == owner).map(|(_, form)| form.clone());
        let mut forms = earlier.chain(blank_forms().map(|(blank, _)| blank));
        *form = forms.find(|form| discriminant(form) == kind).unwrap_or_default();
    });
    let kinds = blank_forms().map(|(blank, name)| (discriminant(&blank), name.to_owned()));
    let key = move || {
        kind.value.track();
        untrack(|| match form.get() {
            AnswerForm::Text => ().into_any(),
            AnswerForm::Number { .. } => number_key(form).into_any(),
            AnswerForm::Choice { .. } => choices(form).into_any(),
        })
    };
    let change_view = move |_| {
        let link = step.value.get_untracked().link;
        let dataset = Scenario::from_link(&link).0.dataset.unwrap_or_default();
        let is_here = untrack(|| library.find(&dataset)).is_some();
        let link = if is_here { link } else { lesson.read_untracked().with_its_data(&link) };
        lab.visit(&link, lab.peek(|s| s.sharing.course.clone()));
    };
    view! {
        <TextField label="Title of the step" value=part!(step, title) />
        <LongField label="Text" value=part!(step, text) rows=3 />
        <p class="about">
            "Write *emphasis*, **bold**, and symbols between dollars: $beta$, $N_0$, $N_{t+1}$. \
             Keep it short, to leave a phone room for the plot."
        </p>
        <TextField label="Something to try" value=part!(step, task) />
        <TextField label="Question" value=part!(step, ask) />
        <div class="controls">
            <Select label="Answered with" value=kind options=kinds.to_vec() />
            {key}
        </div>
        <LongField label="Answer to show on request (optional)" value=part!(step, answer) rows=2 />
        <div class="controls">
            <button on:click=change_view>"Change its view"</button>
        </div>
    }
}

fn number_key(form: Binding<AnswerForm>) -> impl IntoView {
    let key = form.zoom(
        |form| match *form {
            AnswerForm::Number { right, tolerance } => (right, tolerance),
            _ => (None, 0.0),
        },
        |form, (right, tolerance)| *form = AnswerForm::Number { right, tolerance },
    );
    let right = key.zoom(|&(right, _)| right, |(right, _), new| *right = new);
    let tolerance = key.zoom(|&(_, tolerance)| tolerance, |(_, old), new| *old = new);
    let text = Signal::derive(move || right.get().map(exact).unwrap_or_default());
    let commit = move |typed: String| {
        let number = (!typed.trim().is_empty()).then(|| read_typed(&typed)).transpose();
        right.set(number?);
        Ok::<_, FieldError>(())
    };
    view! {
        <Labelled label="Right number">
            <Entry label="Right number" text commit placeholder="none" numeric=true />
        </Labelled>
        <Show when=move || right.get().is_some()>
            <NumberField label="Give or take" value=tolerance bounds=(0.0, 1e15) />
            <span class="aside">
                {move || (tolerance.get() == 0.0).then_some("Only this exact number is right.")}
            </span>
        </Show>
    }
}
