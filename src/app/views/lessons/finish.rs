//! The end of a lesson: the student's answers, and the file to hand in.

use leptos::prelude::*;

use crate::app::classroom::Classroom;
use crate::app::components::controls::fields::Labelled;
use crate::app::components::library::bin::recently_deleted;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::ViewHeading;
use crate::app::storage::library::Library;
use crate::app::{address, browser};
use crate::lesson::work::{LONGEST_NAME, Mark, Work};
use crate::lesson::{Lesson, markup};
use crate::sheet::{Cell, Sheet};
use crate::text::counted;

fn summary(lesson: &Lesson, work: &Work) -> Sheet {
    let rows = lesson.steps.iter().enumerate().map(|(page, step)| {
        let answer = work.step(page).answer;
        let mark = if step.has_question() { step.form.mark(&answer).words() } else { "" };
        vec![
            Cell::Prose(format!("{}. {}", page + 1, markup::plain(&step.name(page)))),
            step.form.cell(&answer),
            Cell::text(mark),
        ]
    });
    Sheet::new("Your answers", ["Step", "Answer", "Mark"], rows)
}

#[component]
pub fn Finish() -> impl IntoView {
    let room = Classroom::get();
    let lesson = Memo::new(move |_| {
        room.followed().map(|followed| followed.lesson.clone()).unwrap_or_default()
    });
    let headline = Signal::derive(move || {
        Some(format!("You have reached the end of {}", markup::plain(lesson.read().name())))
    });
    let detail = Signal::derive(move || {
        let lesson = lesson.read();
        let work = room.work.read();
        let is_open = |&page: &usize| {
            let step = &lesson.steps[page];
            step.has_question() && step.form.mark(&work.step(page).answer) == Mark::Blank
        };
        Some(match (0..lesson.steps.len()).filter(is_open).count() {
            0 => "Nothing is left to answer.".into(),
            open => format!("{} still to answer.", counted(open, "question")),
        })
    });
    let name = Memo::new(move |_| room.work.get().name);
    let needs_name = RwSignal::new(false);
    let named = move |event| {
        needs_name.set(false);
        room.amend(&|work| work.name = event_target_value(&event));
    };
    let save = move |_| match name.get_untracked().trim() {
        "" => needs_name.set(true),
        _ => wasm_bindgen_futures::spawn_local(room.hand_in()),
    };
    let library = Library::get();
    let clear = move |click| {
        if !browser::is_repeat(&click) {
            room.clear_answers();
        }
    };
    let is_untouched = move || room.work.read().answers_only() == Work::default();
    let keeping = move || match room.answers_key() {
        None => "A preview keeps no answers.",
        Some(key) if library.is_unsaved(&key) => {
            "Your answers are in this tab only. Save your work."
        }
        Some(_) if address::is_framed() => {
            "Inside another page, a browser may forget your answers when it closes. Save your work."
        }
        Some(_) => {
            "This browser keeps your answers, but may clear them. Save your work to be sure."
        }
    };
    let bin = recently_deleted(true, move |deleted| {
        room.answers_key().is_some_and(|key| deleted.kind == key.kind && deleted.id == key.id)
    });
    let sheet = Memo::new(move |_| summary(&lesson.read(), &room.work.read()));
    let go = Callback::new(move |page| room.turn_to(page));
    let is_preview = room.is_preview.get_untracked();
    view! {
        <ViewHeading title="The end" headline detail />
        <section class="card" aria-label="Hand in">
            <div class="controls">
                <Labelled label="Your name">
                    <input
                        type="text"
                        autocomplete="name"
                        maxlength=LONGEST_NAME
                        prop:value=name
                        on:input=named
                    />
                </Labelled>
                <button class="primary" on:click=save>"Save my work"</button>
            </div>
            <Show when=move || needs_name.get()>
                <p class="refusal" role="alert">"Type your name first. It goes in the file."</p>
            </Show>
            <p class="about">
                "You get one file with your answers, your figures and a link to each view as you \
                 left it. Nothing is sent anywhere: hand the file in yourself."
            </p>
        </section>
        <div class="answered">{move || table(sheet.get(), &[("Go there", go)])}</div>
        <div class="controls">
            <button on:click=move |_| room.leave()>
                {if is_preview { "Back to the editor" } else { "All lessons" }}
            </button>
            <button disabled=is_untouched on:click=clear>"Clear my answers"</button>
            <span class="aside">{keeping}</span>
        </div>
        {bin}
    }
}
