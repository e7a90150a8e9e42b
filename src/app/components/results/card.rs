//! The box that a plot or a group of controls sits in.

use leptos::prelude::*;

/// `tools` stand beside the title.
#[component]
pub fn Card(
    #[prop(into)] title: Signal<String>,
    #[prop(optional, into)] tools: ViewFn,
    children: Children,
) -> impl IntoView {
    view! {
        <section class="card">
            <header>
                <h2>{title}</h2>
                {tools.run()}
            </header>
            {children()}
        </section>
    }
}
