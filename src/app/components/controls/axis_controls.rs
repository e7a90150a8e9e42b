//! Choosing a parameter for an axis, and its span.

use leptos::prelude::*;

use super::fields::{Entry, Labelled};
use super::selects::Select;
use crate::app::error::FieldError;
use crate::app::lab::{Binding, Lab};
use crate::data::numbers::read_typed;
use crate::model::Model;
use crate::scenario::axis::ParameterAxis;
use crate::scenario::keys::within;
use crate::text;

pub fn parameter_options(lab: Lab) -> Signal<Vec<(usize, String)>> {
    Signal::derive(move || lab.model.read().spec().parameter_words())
}

pub fn stage_options(lab: Lab) -> Signal<Vec<(usize, String)>> {
    Signal::derive(move || {
        lab.model.read().spec().stages.iter().map(|s| s.name.clone()).enumerate().collect()
    })
}

#[component]
pub fn AxisControls(label: &'static str, axis: Binding<ParameterAxis>) -> impl IntoView {
    let lab = Lab::get();
    let parameter = axis.zoom(
        |axis| axis.parameter,
        move |axis, index| *axis = ParameterAxis::new(lab.model.read_untracked().spec(), index),
    );
    let end = move |name: &'static str, is_start: bool| {
        let shown = move || if is_start { axis.get().from } else { axis.get().to };
        let commit = move |typed: String| {
            let old = axis.value.get_untracked();
            let model = lab.model.get_untracked();
            let (low, high) =
                model.spec().parameters.get(old.parameter).map_or((0.0, 1.0), |p| p.role.bounds());
            let value = read_typed(&typed)?;
            within(low..=high)(&value)?;
            let (from, to) = if is_start { (value, old.to) } else { (old.from, value) };
            let new = old.over(model.spec(), from, to).ok_or(FieldError::FromNotBelowTo)?;
            axis.set(new);
            Ok::<_, FieldError>(())
        };
        let text = Signal::derive(move || text::exact(shown()));
        view! {
            <Labelled label=name>
                <Entry label=format!("{label} {}", name.to_lowercase()) text commit numeric=true />
            </Labelled>
        }
    };
    view! {
        <Select label value=parameter options=parameter_options(lab) />
        {end("From", true)}
        {end("To", false)}
    }
}
