//! Fields to type in. Bad input stays in its field, with the reason beside it.

use std::ops::RangeInclusive;

use leptos::prelude::*;

use crate::app::lab::Binding;
use crate::scenario::keys::{Value, within};
use crate::text;

/// A bare input. `commit` runs on Enter or on leaving, and its error completes "the value …".
#[component]
pub fn Entry(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] text: Signal<String>,
    #[prop(into)] commit: Callback<(String,), Result<(), String>>,
    #[prop(optional, into)] placeholder: String,
    #[prop(optional)] numeric: bool,
) -> impl IntoView {
    let error = RwSignal::new(None::<String>);
    let text = Memo::new(move |_| text.get());
    Effect::new(move || {
        text.track();
        error.set(None);
    });
    let changed = move |event| {
        let outcome = commit.try_run((event_target_value(&event),));
        error.try_set(outcome.and_then(Result::err));
    };
    let message = move |reason: String| match reason.starts_with(char::is_lowercase) {
        true => format!("{} {reason}.", label.get()),
        false => format!("{reason}."),
    };
    view! {
        <input
            type="text"
            class:numeric=numeric
            autocomplete="off"
            spellcheck="false"
            aria-label=label
            aria-invalid=move || error.read().is_some().then_some("true")
            placeholder=placeholder
            prop:value=text
            on:change=changed
        />
        {move || {
            error
                .get()
                .map(|reason| {
                    view! {
                        <small class="refusal" role="alert">
                            {message(reason)}
                        </small>
                    }
                })
        }}
    }
}

/// A typed number may have a decimal comma, but "1,000" could be either and is refused.
pub fn read_number(typed: &str) -> Result<f64, String> {
    use crate::data::numbers::{Decimal, Evidence, evidence, read};
    match evidence(typed.trim()) {
        Evidence::Only(Decimal::Comma) => {
            read(typed.trim(), Decimal::Comma).ok_or_else(|| "must be a number".into())
        }
        _ => f64::read(typed),
    }
}

#[component]
pub fn NumberEntry(
    #[prop(into)] label: String,
    value: Binding<f64>,
    bounds: (f64, f64),
) -> impl IntoView {
    let commit = move |typed: String| {
        let number = read_number(&typed)?;
        within(bounds.0..=bounds.1)(&number).map(|()| value.set(number))
    };
    // An estimate has sixteen digits. The link keeps them all.
    let shown = move || text::exact(text::round_significant(value.get(), 6));
    view! { <Entry label text=Signal::derive(shown) commit numeric=true /> }
}

#[component]
pub fn Labelled(#[prop(into)] label: String, children: Children) -> impl IntoView {
    view! {
        <label class="field">
            <span>{label}</span>
            {children()}
        </label>
    }
}

#[component]
pub fn NumberField(
    #[prop(into)] label: String,
    value: Binding<f64>,
    bounds: (f64, f64),
) -> impl IntoView {
    view! {
        <Labelled label=label.clone()>
            <NumberEntry label value bounds />
        </Labelled>
    }
}

/// For any value that a link can hold, refused in the link's own words.
#[component]
pub fn WholeField<T>(
    #[prop(into)] label: String,
    value: Binding<T>,
    range: RangeInclusive<T>,
) -> impl IntoView
where
    T: Value + PartialOrd + std::fmt::Display + Clone + Send + Sync + 'static,
{
    let commit = move |typed: String| {
        let number = T::read(typed.trim())?;
        within(range.clone())(&number).map(|()| value.set(number))
    };
    view! {
        <Labelled label=label.clone()>
            <Entry label text=Signal::derive(move || value.get().write()) commit numeric=true />
        </Labelled>
    }
}

#[component]
pub fn TextField(
    #[prop(into)] label: String,
    value: Binding<String>,
    #[prop(optional, into)] placeholder: String,
) -> impl IntoView {
    let commit = move |typed: String| Ok::<_, String>(()).map(|()| value.set(typed.trim().into()));
    view! {
        <Labelled label=label.clone()>
            <Entry label text=value.value commit placeholder />
        </Labelled>
    }
}

#[component]
pub fn Check(#[prop(into)] label: String, value: Binding<bool>) -> impl IntoView {
    view! {
        <label class="check">
            <input
                type="checkbox"
                prop:checked=value.value
                on:change=move |event| value.set(event_target_checked(&event))
            />
            <span>{label}</span>
        </label>
    }
}
