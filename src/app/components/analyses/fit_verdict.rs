//! The verdict on a fit that another view draws on.

use leptos::prelude::*;

use crate::app::components::results::symbol::typeset;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::Lab;
use crate::app::open_fit::OpenFit;
use crate::inference::verdict::reason::Level;
use crate::scenario::View;
use crate::text::listed;

/// `None` until there is a fit.
pub fn standing(fit: OpenFit) -> Option<String> {
    if fit.outcome()?.output.is_err() {
        return Some("The dataset cannot be fitted with its present settings.".into());
    }
    let Some(verdict) = fit.verdict() else { return Some("The fit is not checked yet.".into()) };
    Some(match verdict.level {
        Level::Sound => "The fit is sound.".into(),
        Level::Caution => format!("Take the fit with caution: {}.", listed(verdict.gists())),
        Level::Unreliable => format!("The fit is unreliable: {}.", listed(verdict.gists())),
    })
}

pub fn see_the_fit(lab: Lab) -> impl IntoView {
    view! { <button on:click=move |_| lab.go_to(View::Fit)>"See the fit"</button> }
}

/// Its progress, while the view on the screen needs it.
pub fn progress(fit: OpenFit) -> impl IntoView {
    let is_wanted = Memo::new(move |_| fit.wanted.read().is_some());
    move || is_wanted.get().then(|| fit.controls().map(|of| view! { <Status of /> }))
}

#[component]
pub fn FitVerdict() -> impl IntoView {
    let lab = Lab::get();
    let fit = OpenFit::get();
    let words = Memo::new(move |_| standing(fit));
    let is_doubted = move || fit.verdict().is_some_and(|verdict| verdict.level != Level::Sound);
    let shown = move || {
        let words = typeset(&words.get()?);
        Some(match is_doubted() {
            true => view! { <div class="notice"><p>{words}</p>{see_the_fit(lab)}</div> }.into_any(),
            false => view! { <p class="about">{words}</p> }.into_any(),
        })
    };
    (progress(fit), shown)
}
