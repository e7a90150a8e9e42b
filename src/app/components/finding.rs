//! The sentence that a view leads with, and the state of the work behind it.

use crate::app::reactive::*;
use crate::app::task::{Control, Phase};

#[component]
pub fn Finding(
    #[prop(into)] headline: Signal<Option<String>>,
    #[prop(into)] detail: Signal<Option<String>>,
    /// What stands there until there is a headline.
    title: &'static str,
) -> impl IntoView {
    view! {
        <div class="finding" aria-live="polite">
            <h1>{move || headline.get().unwrap_or_else(|| title.into())}</h1>
            <p>{detail}</p>
        </div>
    }
}

/// Progress and Cancel, which the style sheet shows only once the work has lasted a moment, or
/// why the work ended.
#[component]
pub fn Status(of: Control) -> impl IntoView {
    let share = move || match of.phase.get() {
        Phase::Busy(share) => share,
        _ => None,
    };
    let kind = Memo::new(move |_| match of.phase.get() {
        Phase::Busy(_) => Phase::Busy(None),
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
    move || match kind.get() {
        Phase::Idle => ().into_any(),
        Phase::Cancelled => {
            again("notice", "Cancelled. What is shown may be incomplete or out of date.".into())
        }
        Phase::Failed(message) => again("notice error", message),
        Phase::Busy(_) => view! {
            <div class="busy" aria-busy="true">
                <div>
                    <progress aria-label="Progress" value=share />
                    <button on:click=move |_| of.cancel()>"Cancel"</button>
                </div>
            </div>
        }
        .into_any(),
    }
}
