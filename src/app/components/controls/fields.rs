//! Fields to type in. Bad input stays in its field, with the reason beside it.

use std::ops::RangeInclusive;

use leptos::ev;
use leptos::prelude::*;

use crate::app::components::results::symbol::typeset;
use crate::app::error::FieldError;
use crate::app::lab::Binding;
use crate::choice::Choice;
use crate::data::numbers::read_typed;
use crate::data::timing::TimeUnit;
use crate::scenario::keys::{Value, within};
use crate::text::{self, added, last_digit};
use crate::value_error::ValueError;

/// Below this, a number holds every whole value, as a seed needs.
const EXACT_BELOW: f64 = 1e15;

/// A bare input. `commit` runs on Enter or on leaving.
#[component]
pub fn Entry(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] text: Signal<String>,
    #[prop(into)] commit: Callback<(String,), Result<(), FieldError>>,
    #[prop(optional, into)] placeholder: String,
    #[prop(optional)] numeric: bool,
    /// What an arrow key adds to a number. Without it, one unit of the last digit.
    #[prop(optional, into)]
    step: Signal<Option<f64>>,
) -> impl IntoView {
    let error = RwSignal::new(None::<FieldError>);
    let text = Memo::new(move |_| text.get());
    Effect::new(move || {
        text.track();
        error.set(None);
    });
    let changed = move |event| {
        let outcome = commit.try_run((event_target_value(&event),));
        error.try_set(outcome.and_then(Result::err));
    };
    // From 0.39 the next is 0.4, and the one after that must not be 0.5.
    let held_step = StoredValue::new(None::<f64>);
    let pressed = move |event: ev::KeyboardEvent| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        let sign = match event.key().as_str() {
            "ArrowUp" => 1.0,
            "ArrowDown" => -1.0,
            _ => return,
        };
        let number = read_typed(&input.value()).ok().filter(|x| numeric && x.abs() < EXACT_BELOW);
        let Some(number) = number else { return };
        event.prevent_default();
        let unit = step.get_untracked().or(held_step.get_value()).unwrap_or(last_digit(number));
        held_step.set_value(Some(unit));
        let stepped = added(number, sign * unit * if event.shift_key() { 10.0 } else { 1.0 });
        // At a bound the value stays where it is.
        if commit.try_run((stepped.clone(),)) == Some(Ok(())) {
            input.set_value(&stepped);
        }
    };
    let message = move |error: FieldError| match error {
        FieldError::Value(reason) => format!("{} {reason}.", label.get()),
        _ => format!("{error}."),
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
            on:keydown=pressed
            on:input=move |_| held_step.set_value(None)
        />
        {move || {
            error
                .get()
                .map(|reason| {
                    view! {
                        <small class="refusal" role="alert">
                            {typeset(&message(reason))}
                        </small>
                    }
                })
        }}
    }
}

#[component]
pub fn NumberEntry(
    #[prop(into)] label: String,
    value: Binding<f64>,
    bounds: (f64, f64),
    #[prop(optional, into)] step: Signal<Option<f64>>,
) -> impl IntoView {
    let commit = move |typed: String| {
        let number = read_typed(&typed)?;
        within(bounds.0..=bounds.1)(&number)?;
        value.set(number);
        Ok::<_, FieldError>(())
    };
    // An estimate has sixteen digits. The link keeps them all.
    let shown = move || text::exact(text::round_significant(value.get(), 6));
    view! { <Entry label text=Signal::derive(shown) commit numeric=true step /> }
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

#[component]
pub fn WholeField<T>(
    #[prop(into)] label: String,
    value: Binding<T>,
    range: RangeInclusive<T>,
) -> impl IntoView
where
    T: Value + PartialOrd + std::fmt::Display + Clone + Send + Sync + 'static,
{
    view! { <KeyField label value check=within(range) /> }
}

/// For any value that a link can hold, refused in the link's own words.
#[component]
pub fn KeyField<T: Value + Clone + Send + Sync + 'static>(
    #[prop(into)] label: String,
    value: Binding<T>,
    check: impl Fn(&T) -> Result<(), ValueError> + Send + Sync + 'static,
) -> impl IntoView {
    let commit = move |typed: String| {
        let read = T::read(typed.trim())?;
        check(&read)?;
        value.set(read);
        Ok::<_, FieldError>(())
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
    let commit = move |typed: String| {
        value.set(typed.trim().into());
        Ok::<_, FieldError>(())
    };
    view! {
        <Labelled label=label.clone()>
            <Entry label text=value.value commit placeholder />
        </Labelled>
    }
}

/// Several lines, which are taken on leaving the field.
#[component]
pub fn LongField(label: &'static str, value: Binding<String>, rows: usize) -> impl IntoView {
    view! {
        <Labelled label>
            <textarea
                rows=rows
                prop:value=value.value
                on:change=move |event| value.set(event_target_value(&event))
            />
        </Labelled>
    }
}

#[component]
pub fn Check(#[prop(into)] label: String, value: Binding<bool>) -> impl IntoView {
    view! {
        <label class="check">
            <input
                type="checkbox"
                aria-label=label.clone()
                prop:checked=value.value
                on:change=move |event| value.set(event_target_checked(&event))
            />
            <span>{typeset(&label)}</span>
        </label>
    }
}

/// A time in a dataset's unit, which may be left empty.
#[component]
pub fn TimeField(
    /// What its label begins with, such as "From".
    side: &'static str,
    placeholder: &'static str,
    unit: TimeUnit,
    value: Binding<Option<f64>>,
) -> impl IntoView {
    let label = format!("{side} {}", unit.label().to_lowercase());
    let text = Signal::derive(move || value.get().map(|time| unit.text(time)).unwrap_or_default());
    let commit = move |typed: String| {
        let time = match unit {
            _ if typed.trim().is_empty() => None,
            TimeUnit::Dates => {
                Some(unit.read(&typed).ok_or(ValueError::Expected("a date such as 2024-01-31"))?)
            }
            _ => Some(unit.read(&typed).ok_or(ValueError::Expected("a number"))?),
        };
        value.set(time);
        Ok::<_, FieldError>(())
    };
    view! {
        <Labelled label=label.clone()>
            <Entry label text commit placeholder numeric=unit != TimeUnit::Dates />
        </Labelled>
    }
}
