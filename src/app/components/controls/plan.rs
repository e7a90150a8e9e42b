//! The design of a planned experiment.

use leptos::prelude::*;

use super::fields::{Check, KeyField, NumberField};
use super::selects::{Select, or_none};
use crate::app::lab::{Lab, field, part};
use crate::scenario::views::next::{CHANGES, are_censuses, are_cultures};

/// `keys` are those of the parameters that the experiment could estimate.
pub fn plan_controls(lab: Lab, keys: Memo<Vec<String>>) -> AnyView {
    let plan = field!(lab, plan);
    let changed = part!(plan, changed);
    let options = Signal::derive(move || {
        let each = keys.get().into_iter().map(|key| (key.clone(), format!("changes {key}")));
        or_none("none", each.collect())
    });
    let known = move |key: String| {
        let [read, written] = [key.clone(), key.clone()];
        let value = plan.zoom(
            move |plan| plan.known.contains(&read),
            move |plan, is_known| {
                plan.known.retain(|other| *other != written);
                plan.known.extend(is_known.then(|| written.clone()));
            },
        );
        view! { <Check label=key value /> }
    };
    let numbers = |label: &str, value, check: fn(&[usize]) -> _| {
        let check = move |all: &Vec<usize>| check(all);
        view! { <KeyField label value check /> }
    };
    let heading = move || (!keys.read().is_empty()).then_some("Known beforehand:");
    let percent = part!(plan, percent);
    view! {
        <div class="controls">
            {numbers("Cultures", part!(plan, cultures), are_cultures)}
            {numbers("Censuses", part!(plan, censuses), are_censuses)}
            <Select label="Second treatment" value=changed options />
            <Show when=move || changed.get().is_some()>
                <NumberField label="By (%)" value=percent bounds=CHANGES.into_inner() />
            </Show>
            <span class="aside">"To compare designs, list numbers such as 4, 8."</span>
        </div>
        <div class="controls" role="group" aria-label="Known parameters">
            <span class="about">{heading}</span>
            {move || keys.get().into_iter().map(known).collect_view()}
        </div>
    }
    .into_any()
}
