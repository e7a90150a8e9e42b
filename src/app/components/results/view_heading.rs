//! The sentence that a view leads with, and the state of the work behind it.

use std::time::Duration;

use leptos::prelude::*;

use super::terms::OpenTerm;
use crate::app::pool::task::{Control, Phase};

/// Each move of the bar costs a frame, which takes a core from the workers.
const BEAT: Duration = Duration::from_millis(300);
/// Work is slow from this beat on.
const SLOW: u32 = 2;

#[component]
pub fn ViewHeading(
    #[prop(into)] headline: Signal<Option<String>>,
    /// A number for experts, which follows the plain words and is set smaller.
    #[prop(optional, into)]
    figure: Signal<Option<String>>,
    #[prop(into)] detail: Signal<Option<String>>,
    /// What stands there until there is a headline.
    title: &'static str,
) -> impl IntoView {
    let term = OpenTerm::default();
    let shown = move || {
        let headline = headline.get().unwrap_or_else(|| title.into());
        let figure = figure.get().map(|figure| format!(" ({figure})"));
        let figure = figure.map(|figure| term.sentence(&figure));
        (term.sentence(&headline), view! { <small>{figure}</small> })
    };
    view! {
        <div class="finding" aria-live="polite">
            <h1>{shown}</h1>
            <p>{move || detail.read().as_deref().map(|detail| term.sentence(detail))}</p>
            {term.definition()}
        </div>
    }
}

/// Progress and Cancel, or why the work ended. Quick work shows nothing, and so costs no layout.
#[component]
pub fn Status(of: Control) -> impl IntoView {
    let is_busy = Memo::new(move |_| of.is_busy());
    let beats = RwSignal::new(0);
    Effect::new(move || {
        beats.set(0);
        let beat = move || _ = beats.try_update(|beats| *beats += 1);
        if is_busy.get()
            && let Ok(timer) = set_interval_with_handle(beat, BEAT)
        {
            on_cleanup(move || timer.clear());
        }
    });
    let share = move || {
        beats.track();
        of.share()
    };
    let kind = Memo::new(move |_| match of.phase() {
        Phase::Busy if beats.get() < SLOW => Phase::Idle,
        other => other,
    });
    let again = move |class, message: String| {
        view! {
            <div class=class role="alert">
                <p>{message}</p>
                <button on:click=move |_| of.retry()>"Try again"</button>
            </div>
        }
        .into_any()
    };
    let shown = move || match kind.get() {
        Phase::Idle => ().into_any(),
        Phase::Cancelled => {
            again("notice", "Cancelled. What is shown may be incomplete or out of date.".into())
        }
        Phase::Failed(error) => again("notice error", error.to_string()),
        Phase::Busy => view! {
            <div class="busy">
                <div>
                    <progress aria-label="Progress" value=share />
                    <button on:click=move |_| of.cancel()>"Cancel"</button>
                </div>
            </div>
        }
        .into_any(),
    };
    view! {
        <div class="status" aria-busy=move || is_busy.get().then_some("true")>
            {shown}
        </div>
    }
}
