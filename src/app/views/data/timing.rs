//! The unit of time, the model's step with its tolerance, and what to do at a repeated time.

use leptos::prelude::*;

use crate::app::components::controls::fields::NumberField;
use crate::app::components::controls::selects::{Select, choices};
use crate::app::lab::{Binding, part};
use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::data::timing::{TimeUnit, Timing, WIDEST_TOLERANCE};

pub fn timing_controls(shape: Shape, timing: Binding<Timing>, has_repeats: bool) -> AnyView {
    if shape == Shape::Pairs {
        return ().into_any();
    }
    let unit = timing.value.get_untracked().unit;
    let units = TimeUnit::OPTIONS
        .iter()
        .filter(|option| (option.0 == TimeUnit::Dates) == (unit == TimeUnit::Dates));
    let units: Vec<_> = units.map(|option| (option.0, option.1.to_owned())).collect();
    let percent = part!(timing, tolerance)
        .zoom(|share| 100.0 * share, |share, percent: f64| *share = percent / 100.0);
    view! {
        <div class="controls">
            <Select label="Time is in" value=part!(timing, unit) options=units />
            <NumberField
                label=format!("One model step, in {}s", unit.noun())
                value=part!(timing, step)
                bounds=(0.001, 1e6)
            />
            <NumberField
                label="Give or take, in %"
                value=percent
                bounds=(0.0, 100.0 * WIDEST_TOLERANCE)
            />
            {has_repeats
                .then(|| {
                    view! {
                        <Select
                            label="At a repeated time"
                            value=part!(timing, repeats)
                            options=choices()
                        />
                    }
                })}
        </div>
    }
    .into_any()
}
