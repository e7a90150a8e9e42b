//! Copy link.

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;

use crate::app::lab::Lab;
use crate::app::{address, browser};
use crate::scenario::Scenario;

#[component]
pub fn Share() -> impl IntoView {
    let lab = Lab::get();
    let copied = RwSignal::new(false);
    let copy = move |_| {
        let url = address::url_with(&lab.peek(Scenario::link));
        wasm_bindgen_futures::spawn_local(async move {
            if !browser::copy(&url).await {
                return lab.tell("The browser would not copy the link. Here it is:", [url]);
            }
            copied.set(true);
            TimeoutFuture::new(1_500).await;
            copied.set(false);
        });
    };
    view! {
        <button class="primary copy" aria-live="polite" on:click=copy>
            {move || if copied.get() { "Copied" } else { "Copy link" }}
        </button>
    }
}
