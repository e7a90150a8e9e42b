//! Choosing a parameter, and some values for it.

use leptos::prelude::*;

use super::axis_controls::parameter_options;
use super::fields::{Entry, Labelled};
use super::selects::Select;
use crate::app::error::FieldError;
use crate::app::lab::{Binding, Lab};
use crate::model::Model;
use crate::scenario::keys::Value;
use crate::scenario::views::experiments::Levels;

pub fn levels_controls(
    lab: Lab,
    levels: Binding<Levels>,
    [parameter, values]: [&'static str; 2],
) -> impl IntoView {
    let chosen = levels.zoom(
        |levels| levels.parameter,
        move |levels, index| *levels = Levels::new(lab.model.read_untracked().spec(), index),
    );
    let commit = move |typed: String| {
        let values = Vec::<f64>::read(&typed)?;
        let parameter = levels.value.get_untracked().parameter;
        Levels::check(lab.model.read_untracked().spec(), parameter, &values)?;
        levels.set(Levels { parameter, values });
        Ok::<_, FieldError>(())
    };
    let text = Signal::derive(move || levels.get().values.write().replace(',', ", "));
    view! {
        <Select label=parameter value=chosen options=parameter_options(lab) />
        <Labelled label=values>
            <Entry label=values text commit />
        </Labelled>
    }
}
