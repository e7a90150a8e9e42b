//! A question, answered in place.

use leptos::prelude::*;

use crate::app::classroom::Classroom;
use crate::app::components::results::symbol::marked_up;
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
    let keep = move |given: String| {
        room.amend(|work| work.step_mut(page).answer = given);
        room.note_view();
    };
    let check = move || {
        let given = answer.get_untracked();
        let is_marked = matches!(form.read_value().mark(&given), Mark::Right | Mark::Wrong);
        if is_marked && checked.read_untracked().as_ref() != Some(&given) {
            room.amend(|work| work.step_mut(page).tries += 1);
        }
        checked.set(Some(given));
    };
    let mark = Memo::new(move |_| {
        checked
            .get()
            .filter(|typed| *typed == answer.get())
            .map(|typed| form.read_value().mark(&typed))
    });
    let typed = move |event| keep(event_target_value(&event));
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
            let option = |words: &String| {
                let choice = StoredValue::new(words.clone());
                let choose = move |_| {
                    keep(choice.get_value());
                    check();
                };
                view! {
                    <label class="check">
                        <input
                            type="radio"
                            name="answer"
                            prop:checked=move || *answer.read() == *choice.read_value()
                            on:change=choose
                        />
                        <span>{marked_up(words)}</span>
                    </label>
                }
            };
            options.iter().map(option).collect_view().into_any()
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
    let unsaved = move || {
        let reason = room.answers.refusal()?.message();
        Some(view! {
            <p class="refusal" role="alert">{reason}" A reload would lose your answers."</p>
        })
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
