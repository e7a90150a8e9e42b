//! One exercise: its title, its steps in order, and the ways to give it to a class.

use leptos::prelude::*;

use super::building::edit;
use super::sending::sending;
use super::step_list::steps;
use crate::app::components::controls::fields::{LongField, TextField};
use crate::app::components::library::bin::recently_deleted;
use crate::app::components::results::view_heading::ViewHeading;
use crate::app::lab::{Binding, Lab, part};
use crate::app::storage::library::Library;
use crate::library::key::{Key, Kind};
use crate::scenario::View;
use crate::scenario::sharing::Course;

pub fn builder(id: String) -> AnyView {
    let lab = Lab::get();
    let library = Library::get();
    let id = StoredValue::new(id);
    let found =
        Memo::new(move |_| library.read(Kind::Exercise, |store| store.exercise(&id.read_value())));
    let shown = Memo::new(move |_| found.get().and_then(Result::ok).unwrap_or_default());
    let refusal = RwSignal::new(None::<String>);
    let lesson = Binding::new(shown, move |lesson| {
        let base = shown.get_untracked();
        let saved = library.write(|store| store.save_exercise(&id.read_value(), &base, &lesson));
        refusal.set(saved.as_ref().err().map(ToString::to_string));
        if let Some(other) = saved.ok().filter(|other| *other != *id.read_value()) {
            edit(lab, other, lab.peek(|scenario| scenario.sharing.course.page));
            lab.tell("Another tab changed this exercise, so both versions are kept.", []);
        }
    });
    let absence = Memo::new(move |_| match found.get() {
        None => Some("This browser has no such exercise. Open its file, or a backup.".to_owned()),
        Some(read) => {
            read.err().map(|reason| format!("It is kept, but cannot be opened: {reason}"))
        }
    });
    let done = move || {
        let leave = move |_| lab.visit("#/lessons", Course::default());
        view! { <button on:click=leave>"Done"</button> }
    };
    let missing = move || {
        view! { <div class="notice error" role="alert"><p>{absence}</p>{done}</div> }
    };
    let trouble = move || {
        let reason = format!("The last change was not made. {}", refusal.get()?);
        Some(view! { <div class="notice error pinned" role="alert">{reason}</div> })
    };
    let detail = Signal::derive(move || {
        let keeping = match library.is_unsaved(&Kind::Exercise.key(&id.read_value())) {
            true => "Changes are not being saved, so download its file.",
            false => "Changes are saved in this browser.",
        };
        Some(format!("Each step is a live view. {keeping}"))
    });
    let roam = move |_| {
        lab.go_to(View::Simulate);
        let next = shown.read_untracked().steps.len();
        lab.correct(|scenario| scenario.sharing.course.page = next);
    };
    let is_its_step = move |key: &Key| key.kind == Kind::Step && key.id == *id.read_value();
    view! {
        <ViewHeading title="Your exercise" headline=None detail />
        <Show when=move || absence.read().is_none() fallback=missing>
            {trouble}
            <div class="columns builder" data-stored>
                <div class="stack">
                    <section class="card" aria-label="About the exercise">
                        <TextField label="Title of the exercise" value=part!(lesson, title) />
                        <LongField label="Introduction" value=part!(lesson, text) rows=2 />
                    </section>
                    {steps(id, lesson)}
                    <div class="controls">
                        <button class="primary" on:click=roam>"Set up the next step"</button>
                        {done}
                    </div>
                    {recently_deleted(false, is_its_step)}
                </div>
                {sending(lesson)}
            </div>
        </Show>
    }
    .into_any()
}
