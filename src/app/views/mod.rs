//! One module for each view.

mod bifurcation;
pub mod data;
mod fit;
mod simulate;

use leptos::prelude::*;

use crate::scenario::View;

pub fn show(view: View) -> AnyView {
    match view {
        View::Simulate => simulate::SimulateView().into_any(),
        View::Bifurcation => bifurcation::BifurcationView().into_any(),
        View::Data => data::DataView().into_any(),
        View::Fit => fit::FitView().into_any(),
    }
}
