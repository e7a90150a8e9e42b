//! The words and the question of one step.

use std::collections::HashSet;

use leptos::prelude::*;

use crate::app::components::controls::fields::{
    Entry, Labelled, LongField, NumberField, TextField,
};
use crate::app::components::controls::selects::{Select, or_none};
use crate::app::error::FieldError;
use crate::app::lab::{Binding, Lab, part};
use crate::app::storage::library::Library;
use crate::data::numbers::read_typed;
use crate::lesson::{AnswerForm, Step};
use crate::scenario::Scenario;
use crate::scenario::sharing::Sharing;
use crate::text::{exact, quoted};

pub fn step_editor(step: Binding<Step>) -> impl IntoView {
    let lab = Lab::get();
    let form = part!(step, form);
    let blank_forms = || {
        let options = vec!["Yes".into(), "No".into()];
        [
            (AnswerForm::Text, "Free text"),
            (AnswerForm::Number { right: None, tolerance: 0.0 }, "A number"),
            (AnswerForm::Choice { options, right: None }, "A choice"),
        ]
    };
    let kind = form.zoom(std::mem::discriminant, move |form, kind| {
        let blank =
            blank_forms().into_iter().find(|(blank, _)| std::mem::discriminant(blank) == kind);
        *form = blank.map(|(blank, _)| blank).unwrap_or_default();
    });
    let kinds =
        blank_forms().map(|(blank, name)| (std::mem::discriminant(&blank), name.to_owned()));
    let key = move || {
        kind.value.track();
        untrack(|| match form.get() {
            AnswerForm::Text => ().into_any(),
            AnswerForm::Number { .. } => number_key(form).into_any(),
            AnswerForm::Choice { .. } => choice_key(form).into_any(),
        })
    };
    let change_view = move |_| {
        lab.visit(&step.value.get_untracked().link, lab.peek(|s| s.sharing.course.clone()));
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
        {data_offer(part!(step, link))}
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

fn choice_key(form: Binding<AnswerForm>) -> impl IntoView {
    let parts = |form: &AnswerForm| match form {
        AnswerForm::Choice { options, right } => (options.clone(), *right),
        _ => (Vec::new(), None),
    };
    let lines = form.zoom(
        move |form| {
            let (options, _) = parts(form);
            options.join("\n")
        },
        move |form, typed: String| {
            let (old, right) = parts(form);
            let mut seen = HashSet::new();
            let lines = typed.lines().map(str::trim);
            let options: Vec<_> = lines
                .filter(|line| !line.is_empty() && seen.insert(*line))
                .map(String::from)
                .collect();
            // The right one is known by its words, or if those were corrected, by its place.
            let moved = |right: usize| options.iter().position(|option| *option == old[right]);
            let is_corrected =
                |&right: &usize| options.len() == old.len() && !old.contains(&options[right]);
            let right = right.and_then(|right| moved(right).or(Some(right).filter(is_corrected)));
            *form = AnswerForm::Choice { options, right };
        },
    );
    let right = form.zoom(
        move |form| {
            let (_, right) = parts(form);
            right
        },
        move |form, right| {
            let (options, _) = parts(form);
            *form = AnswerForm::Choice { options, right };
        },
    );
    let options = Signal::derive(move || {
        or_none("None", lines.get().lines().map(String::from).enumerate().collect())
    });
    view! {
        <LongField label="Choices, one to a line" value=lines rows=3 />
        <Select label="Right choice" value=right options />
    }
}

/// A dataset of the lecturer's own reaches students only if it is put in.
fn data_offer(link: Binding<String>) -> impl IntoView {
    let library = Library::get();
    move || {
        let (mut scenario, _) = Scenario::from_link(&link.get());
        let entry = library.find(scenario.dataset.as_ref()?)?.entry.ok()?;
        let name = quoted(&entry.name);
        let (message, action) = match scenario.sharing.packed.take() {
            Some(_) => {
                (format!("It carries {name}: anyone with the link can read it."), "Take it out")
            }
            None => {
                scenario.sharing.packed = Some(Sharing::pack(&entry.body));
                (
                    format!("This step needs {name}, which students do not have."),
                    "Put it in the link",
                )
            }
        };
        Some(view! {
            <div class="notice">
                <p>{message}</p>
                <button on:click=move |_| link.set(scenario.link())>{action}</button>
            </div>
        })
    }
}
