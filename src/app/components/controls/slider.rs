//! A slider. Every one tells the page while it moves.

use leptos::prelude::*;

use crate::app::lab::{Binding, Lab};

#[component]
pub fn Slider(
    #[prop(into)] label: String,
    value: Binding<f64>,
    #[prop(into)] span: Signal<(f64, f64)>,
    /// None lets it stop anywhere.
    #[prop(into)]
    step: Signal<Option<f64>>,
) -> impl IntoView {
    let sliding = Lab::get().sliding;
    let slide = move |event| {
        sliding.touch();
        if let Ok(slid) = event_target_value(&event).parse() {
            value.set(slid);
        }
    };
    // The browser keeps a value inside the old ends, so it is given again when they change.
    let shown = move || {
        span.track();
        value.get()
    };
    view! {
        <input
            type="range"
            aria-label=label
            min=move || span.with(|&(low, _)| low)
            max=move || span.with(|&(_, high)| high)
            step=move || step.get().map_or("any".into(), |step| step.to_string())
            prop:value=shown
            on:input=slide
        />
    }
}

/// Chooses one of `count` things.
#[component]
pub fn IndexSlider(
    label: &'static str,
    value: Binding<usize>,
    #[prop(into)] count: Signal<usize>,
) -> impl IntoView {
    let place = Signal::derive(move || value.get() as f64);
    let value = Binding::new(place, move |place| value.set(place as usize));
    let span = Signal::derive(move || (0.0, count.get().saturating_sub(1) as f64));
    view! { <Slider label value span step=Some(1.0) /> }
}
