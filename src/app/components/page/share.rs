//! Share: the link to the screen, what it carries, and what a lecturer can add to it.

use leptos::prelude::*;

use super::link_layout::LinkLayout;
use super::link_tools::{CopyButton, length_warning, qr_code};
use crate::app::address;
use crate::app::classroom::Classroom;
use crate::app::components::controls::fields::{Check, Labelled};
use crate::app::components::results::card::Card;
use crate::app::lab::{Binding, Lab};
use crate::app::open_dataset::OpenDataset;
use crate::app::outgoing::Outgoing;
use crate::app::views::data::incoming::Incoming;
use crate::lesson::contents::LinkContents;
use crate::scenario::View;
use crate::scenario::sharing::{LONGEST_NOTE, LONGEST_TITLE, Sharing};
use crate::text::{escaped, quoted};

#[component]
pub fn SharePanel(
    /// Further things to do with the view.
    children: Children,
) -> impl IntoView {
    let lab = Lab::get();
    let room = Classroom::get();
    let outgoing = Outgoing::get();
    let incoming = Incoming::get();
    let open = OpenDataset::get();
    let large = RwSignal::new(false);
    let url = move |embed: bool| {
        let mut scenario = outgoing.scenario();
        scenario.sharing.embed = embed;
        address::url_with(&scenario.link())
    };
    let link = Memo::new(move |_| url(false));
    let frame = move || {
        format!(
            r#"<iframe src="{}" title="Beetle Lab" width="100%" height="720"></iframe>"#,
            escaped(&url(true))
        )
    };
    let contents = move || {
        let shared = outgoing.scenario();
        let followed = room.followed();
        let opened = open.opened.get();
        let contents = LinkContents {
            dataset: opened.as_ref().map(|opened| &*opened.dataset),
            scenario: &shared,
            lesson: followed.as_ref().map(|followed| &followed.lesson),
            data_would_fit: outgoing.packed().is_some(),
            is_importing: incoming.reviewing.get() && shared.view == View::Data,
        };
        contents.in_words()
    };
    let offered =
        Memo::new(move |_| outgoing.packed().map(|_| quoted(outgoing.scenario().dataset_name())));
    let tick = move || {
        let label = format!("Include {} in the link", offered.get()?);
        Some(view! { <Check label value=outgoing.tick() /> })
    };
    let typed = move |control: &'static str, field: fn(&mut Sharing) -> &mut String| {
        move |event| lab.adjust(control, |s| *field(&mut s.sharing) = event_target_value(&event))
    };
    view! {
        <Card title="Share this view">
            <div class="share" class:large=large>
                <div class="stack">
                    <p class="contents" role="status">{contents}</p>
                    {tick}
                    {move || length_warning(&link.read())}
                    <div class="controls">
                        <CopyButton label="Copy link" class="primary" text=move || link.get() />
                        <CopyButton label="Copy embed code" class="" text=frame />
                        <Check label="Large code, for a projector" value=Binding::of(large) />
                    </div>
                    <h3>"For a class"</h3>
                    <Labelled label="Title">
                        <input
                            type="text"
                            maxlength=LONGEST_TITLE
                            prop:value=lab.part(|s| s.sharing.title.clone())
                            on:input=typed("title", |sharing| &mut sharing.title)
                        />
                    </Labelled>
                    <Labelled label="Note to students">
                        <textarea
                            rows="2"
                            maxlength=LONGEST_NOTE
                            prop:value=lab.part(|s| s.sharing.note.clone())
                            on:input=typed("note", |sharing| &mut sharing.note)
                        />
                    </Labelled>
                    <LinkLayout />
                    <div class="controls">{children()}</div>
                </div>
                {move || qr_code(&link.read())}
            </div>
        </Card>
    }
}
