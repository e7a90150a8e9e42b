//! One exercise: its title, its steps in order, and the ways to give it to a class.

use leptos::ev;
use leptos::prelude::*;

use super::step_editor::step_editor;
use crate::app::classroom::Classroom;
use crate::app::components::controls::fields::{LongField, TextField};
use crate::app::components::page::share::{CopyButton, length_warning, qr_code};
use crate::app::components::results::symbol::marked_up;
use crate::app::components::results::view_heading::ViewHeading;
use crate::app::lab::{Binding, Lab, field, part};
use crate::app::storage::library::Library;
use crate::app::{address, browser};
use crate::choice::Choice;
use crate::lesson::{LONGEST, Lesson, MOST_STEPS, Step};
use crate::scenario::sharing::Course;
use crate::scenario::{Scenario, View};
use crate::text::{file_stem, grouped};

pub fn builder(id: String) -> AnyView {
    let lab = Lab::get();
    let exercises = Library::get().exercises;
    let id = StoredValue::new(id);
    let found = Memo::new(move |_| exercises.get(&id.read_value()));
    let refusal = RwSignal::new(None::<String>);
    let lesson = Binding::new(
        Memo::new(move |_| found.get().and_then(Result::ok).unwrap_or_default()),
        move |lesson| {
            refusal.set(exercises.save(&id.read_value(), &lesson).err().map(|e| e.to_string()))
        },
    );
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
        let unsaved = exercises.kept.refusal().map(|refusal| {
            format!("{} The exercise is in this tab only, so download its file.", refusal.message())
        });
        let reason = refusal.get().map(|reason| format!("The last change was not made. {reason}"));
        let reason = reason.or(unsaved)?;
        Some(view! { <div class="notice error pinned" role="alert">{reason}</div> })
    };
    let detail = Some("Each step is a live view. Changes are saved in this browser.".to_owned());
    // A reload leaves no field, so the one being typed in is made to commit.
    let leaving = window_event_listener(ev::pagehide, |_| {
        let change = web_sys::Event::new("change").ok().zip(document().active_element());
        change.map(|(change, field)| field.dispatch_event(&change));
    });
    on_cleanup(move || leaving.remove());
    let roam = move |_| lab.go_to(View::Simulate);
    view! {
        <ViewHeading title="Your exercise" headline=None detail />
        <Show when=move || absence.read().is_none() fallback=missing>
            {trouble}
            <div class="columns builder">
                <div class="stack">
                    <section class="card" aria-label="About the exercise">
                        <TextField label="Title of the exercise" value=part!(lesson, title) />
                        <LongField label="Introduction" value=part!(lesson, text) rows=2 />
                    </section>
                    {steps(lesson)}
                    <div class="controls">
                        <button class="primary" on:click=roam>"Set up the next step"</button>
                        {done}
                    </div>
                </div>
                {sending(lesson.value)}
            </div>
        </Show>
    }
    .into_any()
}

fn steps(lesson: Binding<Lesson>) -> impl IntoView {
    let lab = Lab::get();
    let room = Classroom::get();
    let open = field!(lab, sharing.course.page);
    let all = part!(lesson, steps);
    let count = Memo::new(move |_| all.value.read().len());
    let removed = RwSignal::new(None::<(usize, Step)>);
    let card = move |page: usize| {
        let step = all.zoom(
            move |all| all.get(page).cloned().unwrap_or_default(),
            move |all, step| {
                all.iter_mut().skip(page).take(1).for_each(|old| old.clone_from(&step))
            },
        );
        let move_to = move |to: usize| {
            all.update(|all| all.swap(page, to));
            open.set(to);
        };
        let preview = move |_| {
            let lesson = lesson.value.get_untracked();
            let course = lab.peek(|scenario| scenario.sharing.course.clone());
            room.start(&lesson, Course { exercise: Some(lesson.pack()), page, ..course });
        };
        let remove = move |_| all.update(|all| removed.set(Some((page, all.remove(page)))));
        let view_name = move || {
            let (scenario, _) = Scenario::from_link(&step.value.read().link);
            scenario.view.label()
        };
        let label = move |verb: &str| format!("{verb} step {}", page + 1);
        view! {
            <section class="card" aria-label=format!("Step {}", page + 1)>
                <header>
                    <h2>
                        {page + 1}". "{move || marked_up(&step.value.read().title)}" "
                        <span class="aside">{view_name}</span>
                    </h2>
                    <div class="stepper">
                        <Show when=move || open.get() != page>
                            <button aria-label=label("Edit") on:click=move |_| open.set(page)>
                                "Edit"
                            </button>
                        </Show>
                        <button aria-label=label("Preview") on:click=preview>"Preview"</button>
                        <button
                            aria-label=label("Move") + " up"
                            disabled=page == 0
                            on:click=move |_| move_to(page - 1)
                        >
                            "↑"
                        </button>
                        <button
                            aria-label=label("Move") + " down"
                            disabled=move || page + 1 == count.get()
                            on:click=move |_| move_to(page + 1)
                        >
                            "↓"
                        </button>
                        <button aria-label=label("Remove") on:click=remove>"Remove"</button>
                    </div>
                </header>
                <Show when=move || open.get() == page>{step_editor(step)}</Show>
            </section>
        }
    };
    let undo = move |_| {
        if let Some((page, step)) = removed.try_update(Option::take).flatten() {
            all.update(|all| all.insert(page.min(all.len()), step));
        }
    };
    view! {
        <For each=move || 0..count.get() key=|&page| page children=card />
        <Show when=move || removed.read().is_some()>
            <div class="notice" role="status">
                <p>"The step is removed."</p>
                <button on:click=undo>"Undo"</button>
            </div>
        </Show>
    }
}

fn sending(lesson: Signal<Lesson>) -> impl IntoView {
    let url = Memo::new(move |_| lesson.read().link().map(|link| address::url_with(&link)));
    let download = move |_| {
        let lesson = lesson.get_untracked();
        let name = format!("{}.md", file_stem(lesson.name()));
        browser::download(&name, browser::MARKDOWN, &lesson.to_file());
    };
    let size = move || {
        let lesson = lesson.read();
        let most = grouped(LONGEST);
        let steps = lesson.steps.len();
        let used = grouped(lesson.to_file().chars().count());
        format!("{steps} of at most {MOST_STEPS} steps, and {used} of at most {most} characters.")
    };
    let no_steps = || view! { <p>"It needs a step first. Set up a view, and add it."</p> };
    view! {
        <section class="card sending">
            <header><h2>"Give it to a class"</h2></header>
            <Show when=move || url.read().is_some() fallback=no_steps>
                <div class="controls">
                    <CopyButton
                        label="Copy the link for students"
                        class="primary"
                        text=move || url.get().unwrap_or_default()
                    />
                    <button on:click=download>"Download its file"</button>
                </div>
                <p>
                    <strong>"Answers in a link are not secret. "</strong>
                    "The link holds the whole exercise, and a student can unpack it. Leave the \
                     answers out of work that counts for a grade."
                </p>
                {move || url.read().as_deref().and_then(length_warning)}
                <p class="about">"A link that you have given out does not follow later changes."</p>
                <details>
                    <summary>"QR code"</summary>
                    {move || url.read().as_deref().map(qr_code)}
                </details>
            </Show>
            <p class="about">{size}</p>
        </section>
    }
}
