//! The attractor at the current parameters, beside a diagram or a map.

use super::card::Card;
use crate::app::charts::chart::Chart;
use crate::app::charts::figure::{ACCENT, Figure, axis, line, marker, stage_colour, stage_title};
use crate::app::charts::portrait::{Layer, Mark, portrait};
use crate::app::charts::series::{count_axis, steps};
use crate::app::lab::Lab;
use crate::app::reactive::*;
use crate::app::task::{Task, lagged};
use crate::jobs::behaviour::Classify;
use crate::jobs::simulate::{Simulate, Simulation};
use crate::model::Model;
use crate::scenario::simulate::Portrait;

const RECENT: usize = 40;

/// What is left of a population that has died out is shown as zero.
fn settled(simulation: &Simulation) -> Vec<Vec<f64>> {
    let shown = |&count: &f64| if count.abs() < 1e-12 { 0.0 } else { count };
    simulation.run.stages.iter().map(|stage| stage.iter().map(shown).collect()).collect()
}

#[component]
pub fn Here() -> impl IntoView {
    let lab = Lab::get();
    let setup = lagged(lab.part(|s| s.setup.clone()));
    let behaviour = Task::job(move || Some(Classify(setup.get())));
    let run =
        Task::job(move || Some(Simulate { window: 500, ..Simulate::whole(&setup.read(), 5_000) }));
    let headline = Signal::derive(move || {
        behaviour.get().map(|done| done.output.headline()).unwrap_or_default()
    });
    let shape = Signal::derive(move || {
        let done = run.get()?;
        let layer = Layer::new("Attractor", settled(&done.output), ACCENT, Mark::Dots(4));
        let mut figure = portrait(
            &done.input.setup,
            Portrait::Plane(0, done.input.setup.model.dimension() - 1),
            vec![layer],
        );
        figure.layout["showlegend"] = false.into();
        Some(figure)
    });
    let series = Signal::derive(move || {
        let done = run.get()?;
        let (counts, colour) = (&settled(&done.output)[0], stage_colour(0));
        let recent = counts[counts.len().saturating_sub(RECENT)..].to_vec();
        let mut figure = Figure::new(
            &axis("Step, in the long run"),
            &count_axis(&stage_title(&done.input.setup.model.spec().stages[0])),
        );
        let trace = line(steps(0, recent.len()), recent, &colour, 1.2)
            .mode(plotly::common::Mode::LinesMarkers);
        figure.add(trace.marker(marker(&colour, 4)));
        Some(figure)
    });
    view! {
        <Card title="At the current values">
            <p class="verdict" aria-live="polite">
                {headline}
            </p>
            <Chart id="attractor" label="The attractor in state space" figure=shape />
            <Chart id="recent" label="The attractor through time" figure=series class="small" />
        </Card>
    }
}
