//! A folded part of a view that a link can unfold.

use leptos::prelude::*;

use crate::app::lab::Binding;

#[component]
pub fn Fold(title: &'static str, is_open: Binding<bool>, children: Children) -> impl IntoView {
    let toggle = move |event: leptos::ev::MouseEvent| {
        event.prevent_default();
        is_open.update(|is_open| *is_open = !*is_open);
    };
    view! {
        <details open=move || is_open.get()>
            <summary on:click=toggle>{title}</summary>
            {children()}
        </details>
    }
}
