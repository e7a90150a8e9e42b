//! Pinning a run, and its values beside the current ones.

use leptos::prelude::*;

use crate::app::components::results::symbol::typeset;
use crate::app::components::results::table::table;
use crate::app::lab::{Lab, field};
use crate::app::pool::task::{Task, lagged};
use crate::dynamics::bifurcation::continuation::Continuation;
use crate::jobs::dynamics::behaviour::Classify;
use crate::model::setup::Setup;
use crate::report::dynamics::pinned::{Side, side_by_side};
use crate::scenario::views::simulate::pin_differences;
use crate::text::listed;

pub fn buttons(lab: Lab, label: &'static str) -> AnyView {
    let pin = field!(lab, simulate.pin);
    view! {
        <button on:click=move |_| pin.set(Some(lab.peek(|s| s.setup.clone())))>{label}</button>
        <Show when=move || pin.get().is_some()>
            <button on:click=move |_| pin.set(None)>"Unpin"</button>
        </Show>
    }
    .into_any()
}

pub fn remark(lab: Lab) -> AnyView {
    let difference = lab.part(|s| s.simulate.pin.as_ref().map(|pin| about(pin, &s.setup)));
    view! { <span class="aside">{move || difference.read().as_deref().map(typeset)}</span> }
        .into_any()
}

fn about(pinned: &Setup, current: &Setup) -> String {
    match listed(pin_differences(pinned, current)) {
        _ if pinned == current => "Pinned. Change something to compare.".into(),
        changed if changed.is_empty() => "The pinned run is in grey.".into(),
        changed => format!("The pinned run, in grey, has {changed}."),
    }
}

/// `branches` are those of the pinned set and of the current one, where a diagram has them.
pub fn comparison(lab: Lab, branches: Signal<Option<[Continuation; 2]>>) -> AnyView {
    let pin = lab.part(|scenario| scenario.simulate.pin.clone());
    let setup = lagged(lab.part(|s| s.simulate.pin.as_ref().map(|_| s.setup.clone())));
    let pinned = Task::job(move || pin.get().map(Classify));
    let current = Task::job(move || setup.get().map(Classify));
    let sheet = move || {
        pin.read().as_ref()?;
        let done = [pinned.get()?, current.get()?];
        let branches = branches.get();
        let side = |index: usize| Side {
            setup: &done[index].input.0,
            behaviour: &done[index].output,
            branches: branches.as_ref().map(|both| &both[index]),
        };
        Some(table(side_by_side([side(0), side(1)]), &[]))
    };
    sheet.into_any()
}
