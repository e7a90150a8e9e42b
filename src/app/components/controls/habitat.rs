//! Putting a parameter on a repeating schedule, in the views that study states that repeat.

use leptos::prelude::*;

use super::fields::Check;
use super::levels::levels_controls;
use crate::app::components::results::symbol::typeset;
use crate::app::lab::{Lab, field};
use crate::scenario::View;

/// A tick among a view's controls.
#[component]
pub fn HabitatCheck() -> impl IntoView {
    let lab = Lab::get();
    let has_parameters = lab.part(|s| !s.setup.parameters.is_empty());
    view! {
        <Show when=move || has_parameters.get()>
            <Check label="Periodic habitat" value=field!(lab, experiments.is_habitat) />
        </Show>
    }
}

/// The schedule, once that is ticked.
#[component]
pub fn Habitat() -> impl IntoView {
    let lab = Lab::get();
    let advice = lab.part(|s| {
        let scheduled = s.schedule()?.parameter;
        let key = &s.spec().parameters[scheduled].key;
        Some(match s.view == View::Bifurcation && s.bifurcation.axis.parameter == scheduled {
            true => format!(
                "The schedule sets {key}, so nothing changes along it. Vary another parameter."
            ),
            false => format!("The schedule sets {key} here, in place of its slider."),
        })
    });
    let schedule = field!(lab, experiments.schedule);
    view! {
        <Show when=move || advice.read().is_some()>
            <div class="controls">
                {levels_controls(lab, schedule, ["Scheduled", "Values in turn"])}
                <span class="aside">{move || advice.read().as_deref().map(typeset)}</span>
            </div>
        </Show>
    }
}
