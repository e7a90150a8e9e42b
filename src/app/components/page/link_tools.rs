//! What goes with any link that is given out: its button, its length and its QR code.

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc};

use crate::app::browser;
use crate::app::lab::Lab;
use crate::scenario::sharing::SAFE_LINK;
use crate::text::grouped;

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
