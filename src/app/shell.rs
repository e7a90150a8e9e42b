//! What surrounds every view: navigation, the model panel and notices.

use leptos::ev;
use leptos::prelude::*;

use super::address;
use super::components::model_panel::{LastTyped, ModelPanel};
use super::components::notices::Notices;
use super::components::share::{CopyButton, Preface, SharePanel};
use super::content::Texts;
use super::lab::Lab;
use super::library::Library;
use super::open_dataset::OpenDataset;
use super::views;
use super::views::data::incoming::Incoming;
use super::views::fit::FitPanel;
use super::views::lessons::{Guide, Help};
use crate::app::browser;
use crate::choice::Choice;
use crate::jobs::arithmetic;
use crate::scenario::{Scenario, View};

#[component]
pub fn Shell() -> impl IntoView {
    let lab = Lab::provide();
    let library = Library::provide();
    OpenDataset::provide(lab, library);
    Incoming::provide(lab);
    Texts::provide();
    LastTyped::provide();
    wasm_bindgen_futures::spawn_local(check_arithmetic(lab));
    let current = lab.part(|scenario| scenario.view);
    let is_fitting = lab.part(|scenario| scenario.view == View::Fit);
    // A view is built afresh for a model of another shape, so that no part of it sees a mixture.
    let screen =
        lab.part(|s| (s.view, s.obstacle(), (s.setup.start.len(), s.setup.parameters.len())));
    Effect::new(move || document().set_title(&format!("{} · Beetle Lab", current.get().label())));
    let (embedded, sharing) = (lab.part(|scenario| scenario.sharing.embed), RwSignal::new(false));
    Effect::new(move || {
        current.track();
        sharing.set(false);
    });
    window_event_listener(ev::keydown, move |event| {
        if event.key() == "Escape" {
            sharing.set(false);
        }
    });
    let link = lab.part(Scenario::link);
    let main = NodeRef::<leptos::html::Main>::new();
    let outside = move || {
        let link = link.get().replace("&embed=1", "");
        view! {
            <a class="outside" href=link target="_blank">
                "Open in Beetle Lab"
            </a>
        }
    };
    view! {
        <header class="masthead">
            <button
                class="skip"
                on:click=move |_| main.get().iter().for_each(|main| drop(main.focus()))
            >
                "Skip to the view"
            </button>
            <span class="brand">"Beetle Lab"</span>
            <Show when=move || !embedded.get() fallback=outside>
                <nav aria-label="Views">
                    {View::OPTIONS
                        .iter()
                        .map(|option| tab(lab, current, link, option.0))
                        .collect_view()}
                </nav>
                <button
                    aria-expanded=move || sharing.get().to_string()
                    on:click=move |_| {
                        sharing.update(|open| *open = !*open);
                        browser::scroll_to_top();
                    }
                >
                    "Share"
                </button>
                <CopyButton
                    label="Copy link"
                    class="primary copy"
                    text=move || address::url_with(&link.get())
                />
            </Show>
        </header>
        <div class="workspace">
            <Show when=move || is_fitting.get() fallback=ModelPanel>
                <FitPanel />
            </Show>
            <main node_ref=main tabindex="-1">
                <Notices />
                <Show when=move || sharing.get()>
                    <SharePanel />
                </Show>
                <Preface />
                <Guide />
                {move || {
                    let (view, obstacle, _) = screen.get();
                    untrack(|| views::show(view, obstacle))
                }}
                <Help />
            </main>
        </div>
    }
}

/// A real link, so that it can be opened in a new tab.
fn tab(lab: Lab, current: Memo<View>, link: Memo<String>, view: View) -> impl IntoView {
    let href =
        move || format!("#/{}?{}", view.word(), link.read().split_once('?').unwrap_or_default().1);
    let node = NodeRef::<leptos::html::A>::new();
    // On a narrow screen the tabs scroll, and the current one must be in sight.
    Effect::new(move || {
        if let Some((own, tabs)) = node
            .get()
            .filter(|_| current.get() == view)
            .and_then(|a| Some((a.offset_left(), a.parent_element()?)))
        {
            tabs.set_scroll_left(own - tabs.client_width() / 3);
        }
    });
    let go = move |event: ev::MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            lab.notice.set(None);
            lab.edit(|scenario| scenario.view = view);
            browser::scroll_to_top();
        }
    };
    view! {
        <a
            node_ref=node
            href=href
            on:click=go
            aria-current=move || (current.get() == view).then_some("page")
        >
            {view.label()}
        </a>
    }
}

async fn check_arithmetic(lab: Lab) {
    let outcome = crate::app::pool::run(arithmetic::known_run()).await;
    if outcome.is_ok_and(|outcome| !arithmetic::is_right(&outcome)) {
        let advice = "It got a known orbit wrong, so do not trust the numbers on this page. Update \
                      the browser, or use another.";
        lab.tell("This browser computes wrongly.", [advice.to_owned()]);
    }
}
