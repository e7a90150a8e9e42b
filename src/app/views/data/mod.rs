//! Data: bring in a file, look at it, and keep it.

mod detail;
pub mod editing;
mod grid;
mod import;
mod import_cultures;
mod import_preview;
mod import_problems;
pub mod incoming;
mod pending;
mod shelf;
mod timing;

use leptos::prelude::*;

use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::open_dataset::OpenDataset;
use crate::app::subscriptions::watch;
use incoming::{Incoming, Intake};

#[component]
pub fn DataView() -> impl IntoView {
    let incoming = Incoming::get();
    let open = OpenDataset::get();
    let is_open = Memo::new(move |_| open.opened.read().is_some());
    let headline = Signal::derive(move || is_open.get().then(|| open.name.get()));
    let detail = Signal::derive(move || {
        Some(match open.opened.get() {
            Some(opened) => format!("{}.", opened.description.summary),
            None => "Your file is read in this browser and stays here. Nothing is uploaded.".into(),
        })
    });
    // A dataset that is deleted while open leaves its room, so the list below it does not move.
    let held = RwSignal::new(None::<String>);
    let top = NodeRef::<leptos::html::Div>::new();
    let hold = Callback::new(move |()| {
        let height = top.get_untracked().map(|top| top.offset_height());
        held.set(height.map(|height| format!("{height}px")));
    });
    let library = move || {
        held.set(None);
        let room = move || held.get().filter(|_| !is_open.get());
        view! {
            <div class="stack" style:min-height=room node_ref=top>
                <ViewHeading title="Bring your census data" headline detail />
                <Status of=open.control />
                <Show when=move || is_open.get()>
                    <detail::Detail />
                </Show>
                <Show when=move || room().is_some() && !open.control.is_busy()>
                    <p class="vacated">"The dataset that was open here is deleted."</p>
                </Show>
            </div>
            <div class="columns even">
                <Intake />
                <shelf::Shelf hold />
            </div>
        }
    };
    view! {
        <Show when=move || watch(incoming.reviewing) == Some(true) fallback=library>
            <import::ImportScreen />
        </Show>
    }
}
