//! What the diagram and the map share: a raster over parameters, which a click or a drag explores.

use leptos::prelude::*;

use super::current_attractor::CurrentAttractor;
use crate::app::charts::chart::Chart;
use crate::app::charts::figure::Figure;
use crate::app::charts::raster::Raster;
use crate::app::lab::Lab;
use crate::scenario::{Scenario, Zoom};

/// How a view takes a zoom. A new span of a parameter is computed afresh, at full resolution.
pub type Zooming = fn(&mut Scenario, Vec<Zoom>);

#[component]
pub fn ZoomOut(is_zoomed: Memo<bool>, zoom: Zooming) -> impl IntoView {
    let lab = Lab::get();
    let resets = || ["x", "y"].map(|axis| Zoom { axis: axis.into(), range: Vec::new() }).into();
    view! {
        <button disabled=move || !is_zoomed.get() on:click=move |_| lab.edit(|s| zoom(s, resets()))>
            "Zoom out"
        </button>
    }
}

/// The plot, beside the attractor at the current values.
#[component]
pub fn ParameterPlot(
    id: &'static str,
    name: &'static str,
    headline: Signal<Option<String>>,
    figure: Signal<Option<Figure>>,
    raster: Raster,
    zoom: Zooming,
    #[prop(into)] on_click: Callback<(f64, f64)>,
    /// States near each attractor, where several are known to coexist.
    #[prop(optional)]
    neighbours: Signal<Option<Vec<Vec<f64>>>>,
) -> impl IntoView {
    let lab = Lab::get();
    let label = Signal::derive(move || format!("{name}. {}", headline.get().unwrap_or_default()));
    view! {
        <div class="columns lopsided">
            <section class="card">
                <Chart
                    id
                    label
                    figure
                    node=raster.node
                    class="taller"
                    on_zoom=move |changes| lab.edit(|s| zoom(s, changes))
                    on_click
                />
            </section>
            <CurrentAttractor neighbours />
        </div>
    }
}
