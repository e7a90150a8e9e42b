//! What a link shows first: its plot, its sliders, and their ranges.

use leptos::prelude::*;

use crate::app::components::controls::fields::{Check, Entry};
use crate::app::components::controls::selects::{Select, or_none};
use crate::app::components::results::symbol::symbol;
use crate::app::error::FieldError;
use crate::app::lab::{Lab, field};
use crate::app::leading_plot::LeadingPlot;
use crate::data::numbers::read_typed;
use crate::model::{Model, Parameter};
use crate::scenario::View;
use crate::scenario::keys::within;
use crate::scenario::plots::Plot;
use crate::text::exact;

#[component]
pub fn LinkLayout() -> impl IntoView {
    let lab = Lab::get();
    let leading_plot = LeadingPlot::get();
    let plots = Signal::derive(move || {
        let named = |id: String| Some((id.clone(), Plot::parse(&id).ok()?.label(&id)));
        or_none("The first", leading_plot.present.get().into_iter().filter_map(named).collect())
    });
    let each = move |control: fn(Lab, &Parameter) -> AnyView| {
        move || {
            lab.model
                .get()
                .spec()
                .parameters
                .iter()
                .map(|parameter| control(lab, parameter))
                .collect_view()
        }
    };
    // These two views have no sliders.
    let has_sliders = lab.part(|scenario| ![View::Data, View::Fit].contains(&scenario.view));
    view! {
        <Select label="Plot to lead with" value=field!(lab, sharing.plot) options=plots />
        <Show when=move || has_sliders.get()>
            <fieldset class="chips">
                <legend>"Sliders to show"</legend>
                {each(tick)}
            </fieldset>
            <details>
                <summary>"Narrow a slider's range"</summary>
                <div class="ranges">{each(range)}</div>
            </details>
        </Show>
    }
}

fn tick(lab: Lab, parameter: &Parameter) -> AnyView {
    let [label, read, wanted] = std::array::from_fn(|_| parameter.key.clone());
    let value = lab.bind(
        move |scenario| scenario.sharing.shows(&read),
        move |scenario, on| {
            let all = &scenario.spec().parameters;
            let is_kept =
                |key: &&str| if *key == wanted { on } else { scenario.sharing.shows(key) };
            let kept: Vec<_> =
                all.iter().map(|parameter| parameter.key.as_str()).filter(is_kept).collect();
            scenario.sharing.sliders = (kept.len() < all.len()).then(|| kept.join(","));
        },
    );
    view! { <Check label value /> }.into_any()
}

fn range(lab: Lab, parameter: &Parameter) -> AnyView {
    let key = StoredValue::new(parameter.key.clone());
    let usual = parameter.span;
    let (least, greatest) = parameter.role.bounds();
    let ends = lab.bind(
        move |s| s.sharing.ranges.get(&*key.read_value()).copied().unwrap_or(usual),
        move |s, ends| {
            s.sharing.ranges.remove(&*key.read_value());
            s.sharing.ranges.extend((ends != usual).then(|| (key.get_value(), ends)));
        },
    );
    let end = move |side: usize| {
        let commit = move |typed: String| {
            let mut both: [f64; 2] = ends.value.get_untracked().into();
            both[side] = read_typed(&typed)?;
            within(least..=greatest)(&both[side])?;
            if both[0] >= both[1] {
                return Err(FieldError::EndsReversed);
            }
            ends.set(both.into());
            Ok(())
        };
        let label = format!("{} {}", key.get_value(), ["from", "to"][side]);
        let text = Signal::derive(move || exact(<[f64; 2]>::from(ends.get())[side]));
        view! { <Entry label text commit numeric=true /> }
    };
    let is_shown = lab.part(move |scenario| scenario.sharing.shows(&key.read_value()));
    view! {
        <Show when=move || is_shown.get()>
            <div class="stepper">{symbol(&key.read_value())}{end(0)}"to"{end(1)}</div>
        </Show>
    }
    .into_any()
}
