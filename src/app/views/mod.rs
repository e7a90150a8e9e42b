//! One module for each view.

mod basins;
mod bifurcation;
mod cycles;
pub mod data;
mod experiments;
pub mod fit;
mod lattice;
pub mod lessons;
mod map;
mod papers;
mod simulate;
mod stability;

use leptos::prelude::*;

use super::components::results::view_heading::ViewHeading;
use crate::scenario::View;

pub fn show(view: View, obstacle: Option<&'static str>) -> AnyView {
    if let Some(reason) = obstacle {
        return view! {
            {(view == View::Experiments).then(experiments::menu)}
            <ViewHeading
                title="This does not apply to this model"
                headline=None
                detail=Some(reason.to_owned())
            />
        }
        .into_any();
    }
    match view {
        View::Simulate => simulate::SimulateView().into_any(),
        View::Bifurcation => bifurcation::BifurcationView().into_any(),
        View::Stability => stability::StabilityView().into_any(),
        View::Map => map::MapView().into_any(),
        View::Basins => basins::BasinsView().into_any(),
        View::Cycles => cycles::CyclesView().into_any(),
        View::Lattice => lattice::LatticeView().into_any(),
        View::Experiments => experiments::ExperimentsView().into_any(),
        View::Lessons => lessons::LessonsView().into_any(),
        View::Papers => papers::PapersView().into_any(),
        View::Data => data::DataView().into_any(),
        View::Fit => fit::FitView().into_any(),
    }
}
