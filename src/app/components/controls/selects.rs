//! Choosing one of several.

use leptos::prelude::*;

use super::fields::Labelled;
use crate::app::components::results::symbol::typeset_plainly;
use crate::app::lab::Binding;
use crate::choice::Choice;

pub fn choices<T: Choice>() -> Vec<(T, String)> {
    T::all().map(|choice| (choice, choice.label().to_owned())).collect()
}

/// The choices, after one that stands for no choice.
pub fn or_none<T>(none: &str, options: Vec<(T, String)>) -> Vec<(Option<T>, String)> {
    let some = options.into_iter().map(|(value, label)| (Some(value), label));
    [(None, none.to_owned())].into_iter().chain(some).collect()
}

/// The part of a menu that is compiled once, whatever is being chosen.
fn menu(label: String, labels: Memo<Vec<String>>, chosen: Binding<Option<usize>>) -> AnyView {
    let option = move |(index, label): (usize, String)| {
        view! {
            <option value=index prop:selected=move || chosen.get() == Some(index)>
                {label}
            </option>
        }
    };
    view! {
        <select
            aria-label=label
            on:change=move |event| chosen.set(event_target_value(&event).parse().ok())
        >
            {move || labels.get().into_iter().enumerate().map(option).collect_view()}
        </select>
    }
    .into_any()
}

fn by_index<T>(
    value: Binding<T>,
    options: Signal<Vec<(T, String)>>,
) -> (Memo<Vec<String>>, Binding<Option<usize>>)
where
    T: Clone + PartialEq + Send + Sync + 'static,
{
    let labels = Memo::new(move |_| {
        options.read().iter().map(|(_, label)| typeset_plainly(label)).collect()
    });
    let chosen = Memo::new(move |_| {
        let value = value.get();
        options.read().iter().position(|(candidate, _)| *candidate == value)
    });
    let choose = move |index: Option<usize>| {
        let option = index.and_then(|index| options.read_untracked().get(index).cloned());
        option.into_iter().for_each(|(candidate, _)| value.set(candidate));
    };
    (labels, Binding::new(chosen, choose))
}

/// With `bare`, the label is for screen readers only.
#[component]
pub fn Select<T: Clone + PartialEq + Send + Sync + 'static>(
    #[prop(into)] label: String,
    value: Binding<T>,
    #[prop(into)] options: Signal<Vec<(T, String)>>,
    #[prop(optional)] bare: bool,
) -> impl IntoView {
    let (labels, chosen) = by_index(value, options);
    let menu = menu(label.clone(), labels, chosen);
    if bare { menu } else { view! { <Labelled label>{menu}</Labelled> }.into_any() }
}

/// A few choices, all in sight.
#[component]
pub fn Segmented<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    value: Binding<T>,
    #[prop(into)] options: Signal<Vec<(T, String)>>,
) -> impl IntoView {
    let (labels, chosen) = by_index(value, options);
    let button = move |(index, label): (usize, String)| {
        let pressed = move || (chosen.get() == Some(index)).to_string();
        view! {
            <button aria-pressed=pressed on:click=move |_| chosen.set(Some(index))>
                {label}
            </button>
        }
    };
    view! {
        <div class="segmented" role="group" aria-label=label>
            {move || labels.get().into_iter().enumerate().map(button).collect_view()}
        </div>
    }
}
