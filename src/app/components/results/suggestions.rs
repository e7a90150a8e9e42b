//! Where a view has nothing to show at the present values, it offers some at which it has.

use leptos::prelude::*;

use crate::app::lab::Lab;
use crate::scenario::suggestions::{Suggestion, suggestions};

#[component]
pub fn Suggestions(
    /// Why there is nothing to see, if there is nothing.
    reason: impl Fn() -> Option<&'static str> + Send + Sync + 'static,
) -> impl IntoView {
    let lab = Lab::get();
    let reason = Memo::new(move |_| reason());
    let button = move |suggestion: &'static Suggestion| {
        let go = move |_| lab.visit(suggestion.link, lab.peek(|s| s.sharing.course.clone()));
        view! { <button on:click=go>{suggestion.label}</button> }
    };
    move || {
        let reason = reason.get()?;
        let buttons = suggestions(lab.peek(|scenario| scenario.view)).iter().map(button);
        Some(view! {
            <div class="offer">
                <p>{reason}" Try other values:"</p>
                {buttons.collect_view()}
            </div>
        })
    }
}
