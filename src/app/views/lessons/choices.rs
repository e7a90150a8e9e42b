//! The choices of a question, each in a row of its own, so that the right one stays right whatever
//! is typed.

use leptos::prelude::*;

use crate::app::browser;
use crate::app::components::controls::fields::Entry;
use crate::app::error::FieldError;
use crate::app::lab::{Binding, part};
use crate::lesson::AnswerForm;

#[derive(Clone, Default, PartialEq)]
struct Choices {
    options: Vec<String>,
    right: Option<usize>,
}

const FEWEST: usize = 2;

pub fn choices(form: Binding<AnswerForm>) -> impl IntoView {
    let choices = form.zoom(
        |form| match form.clone() {
            AnswerForm::Choice { options, right } => Choices { options, right },
            _ => Choices::default(),
        },
        |form, Choices { options, right }| *form = AnswerForm::Choice { options, right },
    );
    let right = part!(choices, right);
    let count = Memo::new(move |_| choices.value.read().options.len());
    let mark = move |label: String, index: Option<usize>| {
        view! {
            <input
                type="radio"
                name="right"
                aria-label=label
                prop:checked=move || right.get() == index
                on:change=move |_| right.set(index)
            />
        }
    };
    let row = move |index: usize| {
        let label = format!("Choice {}", index + 1);
        let text =
            Signal::derive(move || choices.get().options.get(index).cloned().unwrap_or_default());
        let commit = move |typed: String| {
            let words = typed.split_whitespace().collect::<Vec<_>>().join(" ");
            let twin =
                choices.value.get_untracked().options.iter().position(|other| *other == words);
            if words.is_empty() || twin.is_some_and(|twin| twin != index) {
                return Err(FieldError::ChoiceNotDistinct);
            }
            choices.update(|all| {
                all.options.iter_mut().skip(index).take(1).for_each(|old| old.clone_from(&words))
            });
            Ok(())
        };
        let remove = move |click| {
            if !browser::is_repeat(&click) {
                choices.update(|all| {
                    all.options.remove(index);
                    let kept = all.right.filter(|&right| right != index);
                    all.right = kept.map(|right| right - usize::from(right > index));
                });
            }
        };
        view! {
            <div class="choice">
                {mark(format!("{label} is right"), Some(index))}
                <Entry label=label.clone() text commit />
                <button
                    class="quiet"
                    aria-label=format!("Remove choice {}", index + 1)
                    disabled=move || count.get() <= FEWEST
                    on:click=remove
                >
                    "×"
                </button>
            </div>
        }
    };
    let add = move |_| {
        choices.update(|all| {
            let mut names = (all.options.len() + 1..).map(|number| format!("Choice {number}"));
            all.options.extend(names.find(|name| !all.options.contains(name)));
        });
        browser::focus_soon(vec![format!("[aria-label='Choice {}']", count.get_untracked())]);
    };
    view! {
        <fieldset class="choices">
            <legend>"Choices, with the right one marked"</legend>
            <For each=move || 0..count.get() key=|&index| index children=row />
            <div class="controls">
                <label class="check">
                    {mark("No choice is right".into(), None)}"No choice is right"
                </label>
                <button on:click=add>"Add a choice"</button>
            </div>
        </fieldset>
    }
}
