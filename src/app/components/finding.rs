//! The sentence that a view leads with, and the state of the work behind it.

use std::time::Duration;

use crate::app::reactive::*;
use crate::app::task::{Control, Phase};

const SLOW: Duration = Duration::from_millis(600);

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

/// Progress and Cancel, or why the work ended. Quick work shows nothing, and so costs no layout.
#[component]
pub fn Status(of: Control) -> impl IntoView {
    let share = move || match of.phase.get() {
        Phase::Busy(share) => share,
        _ => None,
    };
    let (is_busy, is_slow) = (Memo::new(move |_| of.is_busy()), RwSignal::new(false));
    Effect::new(move |timer: Option<Option<TimeoutHandle>>| {
        timer.flatten().iter().for_each(TimeoutHandle::clear);
        is_slow.set(false);
        let reveal = move || _ = is_slow.try_set(true);
        is_busy.get().then(|| set_timeout_with_handle(reveal, SLOW).ok())?
    });
    let kind = Memo::new(move |_| match of.phase.get() {
        Phase::Busy(_) if is_slow.get() => Phase::Busy(None),
        Phase::Busy(_) => Phase::Idle,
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
        Phase::Failed(message) => again("notice error", message),
        Phase::Busy(_) => view! {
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
