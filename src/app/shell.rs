//! What surrounds every view: navigation, the model panel and notices.

use leptos::ev;
use leptos::prelude::*;

use super::components::model_panel::ModelPanel;
use super::components::notices::Notices;
use super::components::share::Share;
use super::lab::Lab;
use super::library::Library;
use super::open_dataset::OpenDataset;
use super::views;
use super::views::data::incoming::Incoming;
use crate::choice::Choice;
use crate::scenario::{Scenario, View};

#[component]
pub fn Shell() -> impl IntoView {
    let lab = Lab::provide();
    let library = Library::provide();
    OpenDataset::provide(lab, library);
    Incoming::provide(lab);
    let current = lab.part(|scenario| scenario.view);
    Effect::new(move || document().set_title(&format!("{} · Beetle Lab", current.get().label())));
    view! {
        <header class="masthead">
            <span class="brand">"Beetle Lab"</span>
            <nav aria-label="Views">
                {View::OPTIONS.iter().map(|option| tab(lab, current, option.0)).collect_view()}
            </nav>
            <Share />
        </header>
        <div class="workspace">
            <ModelPanel />
            <main>
                <Notices />
                {move || views::show(current.get())}
            </main>
        </div>
    }
}

/// A real link, so that it can be opened in a new tab.
fn tab(lab: Lab, current: Memo<View>, view: View) -> impl IntoView {
    let href = move || lab.with(|scenario| Scenario { view, ..scenario.clone() }.link());
    let go = move |event: ev::MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            lab.notice.set(None);
            lab.edit(|scenario| scenario.view = view);
        }
    };
    view! {
        <a href=href on:click=go aria-current=move || (current.get() == view).then_some("page")>
            {view.label()}
        </a>
    }
}
