//! The bar at the top: the views in their groups, and sharing.

use leptos::prelude::*;
use leptos::{ev, html};

use crate::app::browser;
use crate::app::classroom::Classroom;
use crate::app::lab::{Lab, field};
use crate::choice::Choice;
use crate::scenario::{Scenario, View};

#[component]
pub fn Masthead(
    main: NodeRef<html::Main>,
    sharing: RwSignal<bool>,
    /// Whether a projector shows the controls that the link did not choose.
    all_controls: RwSignal<bool>,
) -> impl IntoView {
    let lab = Lab::get();
    let link = lab.part(Scenario::link);
    let projector = field!(lab, sharing.projector);
    let embedded = lab.part(|scenario| scenario.sharing.embed);
    let skip = move |_| main.get().iter().for_each(|main| drop(main.focus()));
    let room = Classroom::get();
    let share = move |_| {
        // In the builder, what there is to share is the exercise.
        if document().query_selector(".sending").is_ok_and(|card| card.is_some()) {
            return browser::focus_soon(vec![".sending .primary".into(), ".sending".into()]);
        }
        sharing.update(|open| *open = !*open);
        browser::scroll_to_top();
    };
    let tools = move || {
        if projector.get() {
            view! {
                <button
                    class="outside"
                    aria-pressed=move || all_controls.get().to_string()
                    on:click=move |_| all_controls.update(|all| *all = !*all)
                >
                    "All controls"
                </button>
                <button on:click=move |_| projector.set(false)>"Leave projector"</button>
            }
            .into_any()
        } else if embedded.get() {
            let href = move || room.link_out_of_frame();
            let hint = move || (!room.work.read().is_blank()).then_some("With your answers");
            view! {
                <a class="outside" href=href title=hint target="_blank">"Open in Beetle Lab"</a>
            }
            .into_any()
        } else {
            view! {
                <Menu link />
                <button
                    class="primary"
                    aria-expanded=move || sharing.get().to_string()
                    on:click=share
                >
                    "Share"
                </button>
            }
            .into_any()
        }
    };
    view! {
        <header class="masthead">
            <button class="skip" on:click=skip>"Skip to the view"</button>
            <span class="brand"><span>"Beetle Lab"</span></span>
            {tools}
        </header>
    }
}

/// A row of tabs where there is room, and otherwise a menu behind one button.
#[component]
fn Menu(link: Memo<String>) -> impl IntoView {
    let lab = Lab::get();
    let open = RwSignal::new(false);
    let current = lab.part(|scenario| scenario.view);
    let keys = window_event_listener(ev::keydown, move |event| {
        if event.key() == "Escape" {
            open.set(false);
        }
    });
    let clicks = window_event_listener(ev::click, move |event| {
        if !event_target::<web_sys::Element>(&event).matches(".views").unwrap_or(false) {
            open.set(false);
        }
    });
    on_cleanup(move || {
        keys.remove();
        clicks.remove();
    });
    // Real links, so that they can be opened in a new tab.
    let tab = move |&view: &View| {
        let href = move || {
            let link = link.read();
            format!("#/{}?{}", view.word(), link.split_once('?').map_or("", |(_, keys)| keys))
        };
        let go = move |event: ev::MouseEvent| {
            if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
                event.prevent_default();
                lab.go_to(view);
            }
        };
        let mark = move || (current.get() == view).then_some("page");
        view! {
            <a href=href on:click=go aria-current=mark title=view.about()>
                {view.label()}
                <small aria-hidden="true">{view.about()}</small>
            </a>
        }
    };
    let group = move |views: &[View]| {
        view! {
            <div role="group" aria-label=views[0].group()>
                <span aria-hidden="true">{views[0].group()}</span>
                {views.iter().map(tab).collect_view()}
            </div>
        }
    };
    let views: Vec<_> = View::all().collect();
    view! {
        <button
            class="views"
            aria-label=move || format!("Views: {}", current.get().label())
            aria-expanded=move || open.get().to_string()
            on:click=move |_| open.update(|open| *open = !*open)
        >
            {move || current.get().label()}
        </button>
        <nav aria-label="Views" class:open=open>
            {views.chunk_by(|a, b| a.group() == b.group()).map(group).collect_view()}
        </nav>
    }
}
