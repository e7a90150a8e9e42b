//! Experiments: what happens when an experimenter steps in.

mod design;
mod observing;
mod outcomes;
mod plan;
mod rule;
mod rule_box;
mod schedule;
mod steering;

use leptos::prelude::*;

use crate::app::components::controls::selects::{Segmented, choices};
use crate::app::lab::{Lab, field};
use crate::scenario::views::experiments::Protocol;

pub fn menu() -> impl IntoView {
    view! {
        <Segmented
            label="Experiment"
            value=field!(Lab::get(), experiments.protocol)
            options=choices()
        />
    }
}

#[component]
pub fn ExperimentsView() -> impl IntoView {
    let lab = Lab::get();
    let protocol = field!(lab, experiments.protocol);
    view! {
        {menu()}
        {move || {
            let protocol = protocol.get();
            untrack(|| match protocol {
                Protocol::HotSpots => observing::hot_spots(lab),
                Protocol::Rule => rule::show(lab),
                Protocol::Steering => steering::show(lab),
                Protocol::Schedule => schedule::show(lab),
                Protocol::Virtual => design::show(lab),
                Protocol::Plan => plan::show(lab),
                Protocol::Residence => observing::residence(lab),
            })
        }}
    }
}
