//! The step of a lesson that is being followed, around its live view.

use leptos::prelude::*;
use leptos::{ev, html};

use super::question::question;
use super::words::definitions;
use crate::app::classroom::Classroom;
use crate::app::components::results::symbol::{marked_up, paragraphs};
use crate::app::components::results::view_heading::Status;
use crate::app::content::Texts;
use crate::app::lab::{Lab, field};
use crate::lesson::{Lesson, Step};
use crate::scenario::View;

#[component]
pub fn Guide() -> impl IntoView {
    let lab = Lab::get();
    let room = Classroom::get();
    let texts = Texts::get();
    turn_by_keys(lab, room);
    let is_in_step = lab.part(|s| s.sharing.course.is_followed() && s.view != View::Lessons);
    let fault = Memo::new(move |_| room.fault());
    let refusal = move |reason: String| {
        view! {
            <div class="notice error first" role="alert">
                <p>{reason}</p>
                <button on:click=move |_| room.leave()>"All lessons"</button>
            </div>
        }
    };
    let place =
        Memo::new(move |_| Some((room.followed().filter(|_| is_in_step.get())?, room.page.get())));
    view! {
        {move || fault.get().map(refusal)}
        <Show when=move || is_in_step.get()>
            <Status of=texts.task.control />
        </Show>
        // Keyed, so that no answer or opened fold passes from one step to the next.
        <For
            each=move || place.get().filter(|(followed, page)| *page < followed.lesson.steps.len())
            key=|(followed, page)| (followed.lesson.fingerprint(), *page)
            children=move |(followed, page)| step(&followed.lesson, page)
        />
    }
}

/// On a projector. A presenter's clicker sends Page Up and Page Down.
fn turn_by_keys(lab: Lab, room: Classroom) {
    window_event_listener(ev::keydown, move |event| {
        let in_control = event_target::<web_sys::Element>(&event)
            .matches("input, textarea, select, .turnable")
            .unwrap_or(false);
        let page = room.page.get_untracked();
        let to = match event.key().as_str() {
            _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return,
            "PageDown" => Some(page + 1),
            "PageUp" => page.checked_sub(1),
            "ArrowRight" if !in_control => Some(page + 1),
            "ArrowLeft" if !in_control => page.checked_sub(1),
            _ => return,
        };
        let followed = untrack(|| room.followed()).filter(|_| lab.peek(|s| s.sharing.projector));
        let Some(followed) = followed else { return };
        event.prevent_default();
        if let Some(to) = to.filter(|&to| to < followed.lesson.steps.len()) {
            room.turn_to(to);
        }
    });
}

fn step(lesson: &Lesson, page: usize) -> impl IntoView + use<> {
    let lab = Lab::get();
    let room = Classroom::get();
    let content = &lesson.steps[page];
    let count = lesson.steps.len();
    let projector = field!(lab, sharing.projector);
    let is_preview = room.is_preview.get_untracked();
    let task = (!content.task.is_empty())
        .then(|| view! { <p><strong>"Try: "</strong>{marked_up(&content.task)}</p> });
    let about = (page == 0 && lab.peek(|s| s.sharing.course.exercise.is_some()))
        .then(|| paragraphs(&lesson.text));
    // The lecturer's link always leads to the first step.
    let left_at = Memo::new(move |_| {
        Some(room.work.read().page.min(count)).filter(|&at| page == 0 && at > 0)
    });
    let resume = move || {
        let at = left_at.get()?;
        let place = if at < count { format!("step {}", at + 1) } else { "the end".into() };
        let go = move |_| room.turn_to(at);
        Some(view! { <button class="link resume" on:click=go>"Go on from "{place}</button> })
    };
    // On a phone the buttons are under the plot, and out of sight.
    let below = NodeRef::<html::Div>::new();
    let back = move |_| room.turn_to(page - 1);
    let to_buttons =
        move |_| below.get_untracked().iter().for_each(|element| element.scroll_into_view());
    view! {
        <section class="lesson" aria-label="Lesson">
            <div class="card guide instruction">
                <header>
                    <h2>{marked_up(&content.name(page))}</h2>
                    <span class="aside">
                        <span class="of">{marked_up(lesson.name())}", "</span>
                        {format!("step {} of {count}", page + 1)}
                        {resume}
                        <button class="link onward" on:click=to_buttons>"Next ↓"</button>
                    </span>
                </header>
                {about}
                {paragraphs(&content.text)}
                {task}
                <Show when=move || !room.is_in_view()>
                    <div class="offer">
                        <p>"This is not the view that the step uses."</p>
                        <button on:click=move |_| room.turn_to(page)>"Back to it"</button>
                    </div>
                </Show>
            </div>
            <div class="card question">
                {content.has_question().then(|| question(content, page))}
                <div class="turning" node_ref=below>
                    {folds(content)}
                    <div class="controls">
                        <Show when=move || { page > 0 }>
                            <button on:click=back>"Previous step"</button>
                        </Show>
                        <button class="primary" on:click=move |_| room.turn_to(page + 1)>
                            {if page + 1 < count { "Next step" } else { "Finish" }}
                        </button>
                        <button class="quiet" on:click=move |_| room.restart_step()>
                            "Restart this step"
                        </button>
                        <button class="quiet" on:click=move |_| room.leave()>
                            {if is_preview { "Back to the editor" } else { "All lessons" }}
                        </button>
                        <button class="quiet project" on:click=move |_| projector.set(true)>
                            "Projector"
                        </button>
                    </div>
                </div>
            </div>
        </section>
    }
}

/// The terms in sight are defined apart from the answer, which has only its own.
fn folds(step: &Step) -> impl IntoView + use<> {
    let texts = Texts::get();
    let in_sight = [&*step.title, &step.text, &step.task, &step.ask].join(". ");
    let terms = Memo::new(move |_| texts.content().map(|content| content.terms_in(&in_sight)));
    let shown = move || {
        let terms = terms.get().filter(|terms| !terms.is_empty())?;
        let names: Vec<_> = terms.iter().map(|term| term.title.as_str()).collect();
        Some(view! {
            <details>
                <summary>"Terms: "{names.join(", ")}</summary>
                {definitions(&terms)}
            </details>
        })
    };
    let answer = step.answer.clone();
    let further = move || {
        let mut in_answer = texts.content()?.terms_in(&answer);
        let known = terms.get()?;
        in_answer.retain(|term| !known.contains(term));
        Some(definitions(&in_answer))
    };
    let answer = (!step.answer.is_empty()).then(|| {
        view! {
            <details>
                <summary>"Show the answer"</summary>
                <p class="answer">{marked_up(&step.answer)}</p>
                {further}
            </details>
        }
    });
    view! { <div class="folds">{answer}{shown}</div> }
}
