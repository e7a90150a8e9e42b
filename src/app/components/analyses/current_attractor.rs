//! The attractor at the current parameters, beside a diagram or a map.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::portrait::{Layer, Mark, portrait};
use crate::app::charts::dynamics::series::{count_axis, steps};
use crate::app::charts::figure::{
    ACCENT, Figure, axis, kind_colour, line, marker, stage_colour, stage_title,
};
use crate::app::components::results::card::Card;
use crate::app::lab::Lab;
use crate::app::pool::task::{Task, lagged};
use crate::dynamics::diagrams::coexistence::{CoexistingAttractor, TINTS};
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::coexistence::SideBySide;
use crate::jobs::dynamics::simulate::{Simulate, Simulation};
use crate::model::Model;
use crate::report::dynamics::species::attractor_label;
use crate::scenario::views::simulate::Portrait;
use crate::text::listed;

const RECENT: usize = 40;
/// A count below this is drawn as 0, or the axes would zoom in on a dying population.
const DUST: f64 = 1e-12;

/// What is left of a population that has died out is shown as zero.
fn settled(simulation: &Simulation) -> Vec<Vec<f64>> {
    let shown = |&count: &f64| if count.abs() < DUST { 0.0 } else { count };
    simulation.run.stages.iter().map(|stage| stage.iter().map(shown).collect()).collect()
}

/// `neighbours` are states near each attractor, where several are known to coexist.
#[component]
pub fn CurrentAttractor(neighbours: Signal<Option<Vec<Vec<f64>>>>) -> impl IntoView {
    let lab = Lab::get();
    let setup = lagged(lab.part(|s| s.setup_in_habitat()));
    let behaviour = Task::job(move || Some(Classify(setup.get())));
    let run =
        Task::job(move || Some(Simulate { window: 500, ..Simulate::whole(&setup.read(), 5_000) }));
    let side_by_side =
        Task::job(move || Some(SideBySide { setup: setup.get(), states: neighbours.get()? }));
    let several = move || side_by_side.get().filter(|done| done.output.len() > 1);
    let headline = move || {
        let done = behaviour.get()?;
        Some(done.output.headline(&done.input.0, None).to_string())
    };
    let remark = move || {
        let done = several()?;
        let species = done.input.setup.model.species();
        let text = if species.is_empty() {
            let names = listed(done.output.iter().map(|attractor| attractor.regime.noun()));
            format!(
                "That is where this start leads. Coexisting here, from different starts: \
                 {names}."
            )
        } else {
            format!(
                "This start leads to one of {} long-run patterns (attractors).",
                done.output.len()
            )
        };
        Some(view! { <p class="caption">{text}</p> })
    };
    let shape = Signal::derive(move || {
        let done = run.get()?;
        let several = several();
        let layer = |(rank, CoexistingAttractor { regime, survivors, stages }): (
            usize,
            &CoexistingAttractor,
        )| {
            let size = if stages[0].len() < 100 { 7 } else { 4 };
            Layer::new(
                &attractor_label(done.input.setup.model.species(), *survivors, *regime),
                stages.clone(),
                &kind_colour(rank.min(TINTS - 1)),
                Mark::Dots(size),
            )
        };
        let layers = match &several {
            // The simplest is drawn last, on top.
            Some(all) => all.output.iter().enumerate().rev().map(layer).collect(),
            None => vec![Layer::new("Attractor", settled(&done.output), ACCENT, Mark::Dots(4))],
        };
        let plane = Portrait::Plane(0, done.input.setup.model.dimension() - 1);
        let mut figure = portrait(&done.input.setup, plane, layers);
        figure.layout["showlegend"] = several.is_some().into();
        figure.layout["legend"]["traceorder"] = "reversed".into();
        Some(figure)
    });
    let series = Signal::derive(move || {
        let done = run.get()?;
        let counts = &settled(&done.output)[0];
        let colour = stage_colour(0);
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
            {remark}
            <Chart id="attractor" label="The attractor in state space" figure=shape />
            <Chart id="recent" label="The attractor through time" figure=series class="small" />
        </Card>
    }
}
