//! What surrounds every view: navigation, the model panel and notices.

use leptos::ev;
use leptos::prelude::*;

use super::classroom::Classroom;
use super::components::page::masthead::Masthead;
use super::components::page::notices::Notices;
use super::components::page::preface::Preface;
use super::components::page::share::SharePanel;
use super::components::page::welcome::Welcome;
use super::components::panel::model_panel::ModelPanel;
use super::content::Texts;
use super::data_check::DataCheck;
use super::lab::{Lab, field};
use super::leading_plot::LeadingPlot;
use super::open_dataset::OpenDataset;
use super::open_fit::OpenFit;
use super::outgoing::Outgoing;
use super::storage::last_fit;
use super::storage::library::Library;
use super::views;
use super::views::data::editing::Editor;
use super::views::data::incoming::Incoming;
use super::views::fit::FitPanel;
use super::views::lessons::{AddStep, BuildingBar, Collected, Guide, Help, SetAside};
use crate::choice::Choice;
use crate::jobs::arithmetic;
use crate::scenario::View;

#[component]
pub fn Shell() -> impl IntoView {
    let lab = Lab::provide();
    let library = Library::provide();
    Texts::provide();
    let room = Classroom::provide(lab, library, Texts::get());
    let open = OpenDataset::provide(lab, library, room);
    OpenFit::provide(lab, open);
    last_fit::follow(lab, library, open);
    Editor::provide(lab, library, open);
    Outgoing::provide(lab, open);
    Incoming::provide(lab, library);
    SetAside::provide();
    Collected::provide();
    let leading_plot = LeadingPlot::provide(lab);
    wasm_bindgen_futures::spawn_local(check_arithmetic(lab));
    let current = lab.part(|scenario| scenario.view);
    let is_fitting = lab.part(|scenario| scenario.view == View::Fit);
    // A view is built afresh for a model of another shape, so that no part of it sees a mixture.
    let screen =
        lab.part(|s| (s.view, s.obstacle(), (s.setup.start.len(), s.setup.parameters.len())));
    Effect::new(move || document().set_title(&format!("{} · Beetle Lab", current.get().label())));
    let sharing = RwSignal::new(false);
    let all_controls = RwSignal::new(false);
    let projector = field!(lab, sharing.projector);
    let staged = lab.part(|s| s.sharing.is_staged());
    Effect::new(move || {
        current.track();
        projector.value.track();
        sharing.set(false);
    });
    window_event_listener(ev::keydown, move |event| {
        if event.key() == "Escape" {
            sharing.set(false);
            if projector.value.get_untracked() {
                projector.set(false);
            }
        }
    });
    let incoming = Incoming::get();
    let lacks_panel = move || match current.get() {
        View::Data => incoming.reviewing.get(),
        view => [View::Lessons, View::Papers].contains(&view),
    };
    let panel = move || {
        let is_fitting = is_fitting.get();
        lab.provide_for_view();
        open.provide_for_view();
        untrack(|| if is_fitting { FitPanel().into_any() } else { ModelPanel().into_any() })
    };
    let main = NodeRef::new();
    let drawing = room.drawing;
    let project = move |_| projector.set(true);
    let progress = move |page: usize| {
        view! { <div class="curtain" role="status">"Drawing your figure "{page + 1}"…"</div> }
    };
    view! {
        <div
            class:staged=staged
            class:projector=projector.value
            class:spare=move || projector.get() && !all_controls.get()
            class:reading=lacks_panel
            inert=move || drawing.read().is_some()
        >
            <Masthead main sharing all_controls />
            <div class="workspace">
                {panel}
                <main node_ref=main tabindex="-1">
                    <div class="preamble">
                        <Notices />
                        <DataCheck />
                        <Show when=move || sharing.get()>
                            <SharePanel>
                                <AddStep />
                                <button on:click=project>"Projector mode"</button>
                            </SharePanel>
                        </Show>
                        <Welcome />
                        <BuildingBar />
                        <Preface />
                    </div>
                    <Guide />
                    {move || {
                        let (view, obstacle, _) = screen.get();
                        lab.provide_for_view();
                        open.provide_for_view();
                        leading_plot.provide_for_view();
                        untrack(|| views::show(view, obstacle))
                    }}
                    <Help />
                </main>
            </div>
        </div>
        {move || drawing.get().map(progress)}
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
