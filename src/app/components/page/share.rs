//! Copy link, and what a lecturer can add to one.

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc};

use super::link_layout::LinkLayout;
use crate::app::components::controls::fields::{Check, Labelled};
use crate::app::components::results::card::Card;
use crate::app::lab::{Binding, Lab};
use crate::app::open_dataset::OpenDataset;
use crate::app::{address, browser};
use crate::scenario::Scenario;
use crate::scenario::sharing::{LONGEST_NOTE, LONGEST_PACKED, LONGEST_TITLE, SAFE_LINK, Sharing};
use crate::text::{escaped, grouped, quoted};

#[component]
pub fn CopyButton(
    label: &'static str,
    class: &'static str,
    text: impl Fn() -> String + 'static,
) -> impl IntoView {
    let lab = Lab::get();
    let copied = RwSignal::new(false);
    let copy = move |_| {
        let text = untrack(&text);
        wasm_bindgen_futures::spawn_local(async move {
            if !browser::copy(&text).await {
                return lab.tell("The browser would not copy it. Here it is:", [text]);
            }
            copied.try_set(true);
            TimeoutFuture::new(1_500).await;
            copied.try_set(false);
        });
    };
    view! {
        <button class=class aria-live="polite" on:click=copy>
            {move || if copied.get() { "Copied" } else { label }}
        </button>
    }
}

/// The lecturer's title and note, as plain text.
#[component]
pub fn Preface() -> impl IntoView {
    let words =
        Lab::get().part(|scenario| (scenario.sharing.title.clone(), scenario.sharing.note.clone()));
    move || {
        let (title, note) = Some(words.get()).filter(|words| *words != Default::default())?;
        Some(view! {
            <section class="card guide preface" aria-label="Note from the link's author">
                {(!title.is_empty()).then(|| view! { <h2>{title}</h2> })}
                <p class="note">{note}</p>
            </section>
        })
    }
}

#[component]
pub fn SharePanel(
    /// Further things to do with the view.
    children: Children,
) -> impl IntoView {
    let lab = Lab::get();
    let open = OpenDataset::get();
    let with_data = RwSignal::new(false);
    let large = RwSignal::new(false);
    let packed = Memo::new(move |_| Some(Sharing::pack(&open.opened.get()?.entry?.body)));
    let fits = move || packed.read().as_ref().is_some_and(|packed| packed.len() <= LONGEST_PACKED);
    let url = move |embed: bool| {
        let mut scenario = lab.with(Scenario::clone);
        scenario.sharing.embed = embed;
        scenario.sharing.course.editing = None;
        scenario.sharing.packed =
            scenario.sharing.packed.or_else(|| packed.get().filter(|_| with_data.get() && fits()));
        address::url_with(&scenario.link())
    };
    let link = Memo::new(move |_| url(false));
    let frame = move || {
        format!(
            r#"<iframe src="{}" title="Beetle Lab" width="100%" height="720"></iframe>"#,
            escaped(&url(true))
        )
    };
    let data = move || {
        let name = quoted(&packed.read().as_ref().map(|_| open.name.get())?);
        Some(match fits() {
            true => view! {
                <Check
                    label=format!("Include {name}: anyone with the link can read it")
                    value=Binding::of(with_data)
                />
            }
            .into_any(),
            false => view! { <p class="about">{name}" is too large for a link. Send its file as \
            well."</p> }
            .into_any(),
        })
    };
    let typed = move |control: &'static str, field: fn(&mut Sharing) -> &mut String| {
        move |event| lab.adjust(control, |s| *field(&mut s.sharing) = event_target_value(&event))
    };
    let warning = move || length_warning(&link.read());
    view! {
        <Card title="Share with a class">
            <div class="share" class:large=large>
                <div class="stack">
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
                            rows="3"
                            maxlength=LONGEST_NOTE
                            prop:value=lab.part(|s| s.sharing.note.clone())
                            on:input=typed("note", |sharing| &mut sharing.note)
                        />
                    </Labelled>
                    <LinkLayout />
                    {data}
                    {warning}
                    <div class="controls">
                        <CopyButton
                            label="Copy this link"
                            class="primary"
                            text=move || link.get()
                        />
                        <CopyButton label="Copy embed code" class="" text=frame />
                        <Check label="Large code, for a projector" value=Binding::of(large) />
                    </div>
                    <div class="controls">{children()}</div>
                </div>
                {move || qr_code(&link.read())}
            </div>
        </Card>
    }
}

pub fn length_warning(url: &str) -> Option<impl IntoView + use<>> {
    let length = Some(url.len()).filter(|&length| length > SAFE_LINK)?;
    Some(view! {
        <div class="notice" role="status">
            "This link has "
            {grouped(length)}
            " characters. Past 8,000, some mail programs and course pages cut it short."
        </div>
    })
}

pub fn qr_code(link: &str) -> AnyView {
    let Ok(code) = QrCode::encode_binary(link.as_bytes(), QrCodeEcc::Low) else {
        return view! { <p class="about">"This link is too long for a QR code."</p> }.into_any();
    };
    let size = code.size();
    let dark =
        (0..size * size).map(|i| (i % size, i / size)).filter(|&(x, y)| code.get_module(x, y));
    let path: String = dark.map(|(x, y)| format!("M{x} {y}h1v1h-1z")).collect();
    view! {
        <svg
            class="qr"
            role="img"
            aria-label="QR code of the link"
            viewBox=format!("-4 -4 {0} {0}", size + 8)
            shape-rendering="crispEdges"
        >
            <path d=path />
        </svg>
    }
    .into_any()
}
