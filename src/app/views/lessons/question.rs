//! A question, answered in place.

use leptos::ev;
use leptos::prelude::*;

use crate::app::classroom::Classroom;
use crate::app::components::results::symbol::marked_up;
use crate::app::storage::library::Library;
use crate::lesson::work::{LONGEST_ANSWER, Mark};
use crate::lesson::{AnswerForm, Step};

pub fn question(step: &Step, page: usize) -> impl IntoView + use<> {
    let room = Classroom::get();
    let form = StoredValue::new(step.form.clone());
    let answer = Memo::new(move |_| room.work.read().step(page).answer);
    // The answer that the feedback is for. Typing another takes the feedback away.
    let checked = RwSignal::new(
        Some(answer.get_untracked()).filter(|_| room.work.read_untracked().step(page).tries > 0),
    );
    let check = move || {
        let given = answer.get_untracked();
        let is_marked = matches!(form.read_value().mark(&given), Mark::Right | Mark::Wrong);
        if is_marked && checked.read_untracked().as_ref() != Some(&given) {
            room.amend(&|work| work.step_mut(page).tries += 1);
        }
        checked.set(Some(given));
    };
    let mark = Memo::new(move |_| {
        checked
            .get()
            .filter(|typed| *typed == answer.get())
            .map(|typed| form.read_value().mark(&typed))
    });
    let typed = move |event| room.answer(&event_target_value(&event));
    let control = match &step.form {
        AnswerForm::Text => view! {
            <textarea
                rows="2"
                aria-label="Your answer"
                placeholder="Your answer"
                maxlength=LONGEST_ANSWER
                prop:value=answer
                on:input=typed
            />
        }
        .into_any(),
        AnswerForm::Number { .. } => view! {
            <input
                type="text"
                autocomplete="off"
                aria-label="Your answer"
                placeholder="A number"
                maxlength=LONGEST_ANSWER
                prop:value=answer
                on:input=typed
                on:keydown=move |event| if event.key() == "Enter" { check() }
            />
            <button on:click=move |_| check()>"Check"</button>
        }
        .into_any(),
        AnswerForm::Choice { options, .. } => {
            // The arrow keys choose each option that they pass, which is not yet a try.
            let is_passing = StoredValue::new(false);
            let pressed = move |event: ev::KeyboardEvent| {
                is_passing.set_value(event.key().starts_with("Arrow"));
                if ["Enter", " "].contains(&&*event.key()) && !answer.read_untracked().is_empty() {
                    check();
                }
            };
            let option = |words: &String| {
                let choice = StoredValue::new(words.clone());
                let choose = move |_| {
                    room.answer(&choice.read_value());
                    if !is_passing.get_value() {
                        check();
                    }
                };
                view! {
                    <label class="check" on:pointerdown=move |_| is_passing.set_value(false)>
                        <input
                            type="radio"
                            name="answer"
                            prop:checked=move || *answer.read() == *choice.read_value()
                            on:change=choose
                            on:keydown=pressed
                        />
                        <span>{marked_up(words)}</span>
                    </label>
                }
            };
            let is_unchecked = move || !answer.read().is_empty() && mark.get().is_none();
            let button = move || {
                is_unchecked().then(|| view! { <button on:click=move |_| check()>"Check"</button> })
            };
            (options.iter().map(option).collect_view(), button).into_any()
        }
    };
    let feedback = move || {
        Some(match mark.get()? {
            Mark::Right => "Right.",
            Mark::Wrong => "Not quite. Look again, and try another.",
            Mark::NotANumber => "Type one number, such as 0.25, with no unit.",
            Mark::Blank => "Type a number first.",
            Mark::Unmarked => "Noted.",
        })
    };
    // The warning at the top of the page may be out of sight.
    let library = Library::get();
    let unsaved = move || {
        let is_unsaved = library.is_unsaved(&room.answers_key()?);
        is_unsaved.then(|| view! { <p class="refusal">"A reload would lose your answers."</p> })
    };
    view! {
        <fieldset>
            <legend>{marked_up(&step.ask)}</legend>
            <div class="reply">
                {control}
                <span role="status" class:right=move || mark.get() == Some(Mark::Right)>
                    {feedback}
                </span>
            </div>
        </fieldset>
        {unsaved}
    }
}
