//! What stands in the way of an import, each with its remedy beside it.

use leptos::prelude::*;

use crate::app::charts::sparkline::sketch;
use crate::app::components::controls::fields::Entry;
use crate::app::error::FieldError;
use crate::app::lab::Binding;
use crate::data::import::answer::Answer;
use crate::data::import::error::{BadCell, Question};
use crate::data::import::{ColumnRef, Correction, Import, Options};
use crate::text::counted;

const MOST_SHOWN: usize = 12;

pub fn question(import: &Import, options: Binding<Options>) -> AnyView {
    let doubts_count = matches!(import.question, Some(Question::Count { .. }));
    let own_model = (import.suits_own_model() || doubts_count).then(|| {
        view! {
            <p class="about">
                "If these are the variables of a model that you will type in: "
                <button
                    class="link"
                    on:click=move |_| options.update(|options| options.free_form = true)
                >
                    "keep the columns as they are"
                </button>
            </p>
        }
    });
    let answers = || import.answers.iter().map(|answer| button(answer, options)).collect_view();
    let Some(question) = &import.question else {
        let offered = !import.answers.is_empty();
        let offers = offered.then(|| view! { <div class="controls">{answers()}</div> });
        return (offers, own_model).into_any();
    };
    view! {
        <div class="notice question" role="alert">
            <p>{question.to_string()}</p>
            <div class="answers">{answers()}</div>
        </div>
        {own_model}
    }
    .into_any()
}

fn button(answer: &Answer, options: Binding<Options>) -> impl IntoView + use<> {
    let reply = answer.reply.clone();
    view! {
        <button on:click=move |_| options.update(|options| options.answer(&reply))>
            {answer.sketch.as_ref().and_then(sketch)}
            <span>{answer.label.clone()}</span>
        </button>
    }
}

#[component]
pub fn BadCells(cells: Vec<BadCell>, count: usize, options: Binding<Options>) -> impl IntoView {
    let line = move |bad: BadCell| {
        let BadCell { row, column, takes_row, .. } = bad;
        let correct = move |text: String| {
            options.update(|options| {
                options.corrections.push(Correction { row, column: ColumnRef::Index(column), text })
            });
        };
        let exclude = move |_| match takes_row {
            true => options.update(|options| options.excluded_rows.push(row)),
            false => correct(String::new()),
        };
        let commit = move |text: String| {
            correct(text);
            Ok::<_, FieldError>(())
        };
        view! {
            <li>
                <span>{bad.to_string()}</span>
                <Entry
                    label=format!("Correct row {row}, {}", bad.column_name)
                    text=bad.cell.clone()
                    commit
                    numeric=true
                />
                <button on:click=exclude>
                    {if takes_row { "Exclude the row" } else { "Exclude" }}
                </button>
            </li>
        }
    };
    (count > 0).then(|| {
        view! {
            <div class="notice error bad-cells" role="alert">
                <strong>
                    {counted(count, "cell")}" cannot be used. Type the right value, or exclude it."
                </strong>
                <ul>{cells.into_iter().take(MOST_SHOWN).map(line).collect_view()}</ul>
                {(count > 1)
                    .then(|| {
                        view! {
                            <button on:click=move |_| {
                                options.update(|options| options.exclude_bad = true)
                            }>"Exclude all "{crate::text::grouped(count)}</button>
                        }
                    })}
            </div>
        }
    })
}
