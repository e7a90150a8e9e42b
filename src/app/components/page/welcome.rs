//! What the bare URL says first.

use leptos::prelude::*;

use crate::app::lab::Lab;
use crate::scenario::View;

#[component]
pub fn Welcome() -> impl IntoView {
    let lab = Lab::get();
    let is_first_view = lab.part(|scenario| scenario.view == View::Simulate);
    let way = move |label: &'static str, view: View| {
        view! { <button on:click=move |_| lab.go_to(view)>{label}</button> }
    };
    view! {
        <Show when=move || lab.is_new_here.get() && is_first_view.get()>
            <section class="offer" aria-label="Welcome">
                <p>
                    "Beetle Lab shows how populations settle, cycle or turn chaotic, and fits \
                     your counts."
                </p>
                {way("Learn", View::Lessons)}
                {way("Explore", View::Bifurcation)}
                {way("Fit my data", View::Data)}
            </section>
        </Show>
    }
}
