//! Keeping a population at its saddle by putting it back on the stable manifold.

use leptos::prelude::*;

use super::outcomes;
use crate::app::charts::chart::Chart;
use crate::app::charts::figure::ACCENT;
use crate::app::components::controls::fields::NumberField;
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::Lab;
use crate::app::pool::task::Task;
use crate::jobs::dynamics::interventions::{STEERING_FROM, Steer};
use crate::model::Model;
use crate::model::noise::Noise;
use crate::report::dynamics::experiments::{STEERING as NAMES, steering};

pub fn show(lab: Lab) -> AnyView {
    let task = Task::job(move || {
        lab.with(|s| {
            Some(Steer {
                setup: s.setup.clone(),
                tolerance: s.experiments.tolerance_at(&s.setup),
                replicates: 30,
            })
        })
    });
    let words = Memo::new(move |_| {
        let done = task.get()?;
        Some(steering(&done.input.setup.model, done.output.as_ref(), done.input.tolerance))
    });
    let headline = Signal::derive(move || words.get().map(|[headline, _]| headline));
    let detail = Signal::derive(move || words.get().map(|[_, cost]| cost));
    let tolerance = lab.bind(
        |s| s.experiments.tolerance_at(&s.setup),
        |s, tolerance| s.experiments.tolerance = Some(tolerance),
    );
    let figure = Signal::derive(move || {
        let done = task.get()?;
        let mut figure =
            outcomes::figure(done.input.setup.model.spec(), done.output.as_ref()?, NAMES, 151);
        figure.mark_x(STEERING_FROM as f64, ACCENT);
        Some(figure)
    });
    let sheet = move || {
        let done = task.get()?;
        Some(table(
            outcomes::sheet(done.input.setup.model.spec(), done.output.as_ref()?, &NAMES),
            &[],
        ))
    };
    let display = move || task.get().filter(|done| done.output.is_none()).map(|_| "none");
    view! {
        <ViewHeading title="Steering" headline detail />
        <div class="controls">
            <NumberField
                label="Tolerance (animals)"
                value=tolerance
                bounds=(0.0, 1e12)
            />
            <button on:click=move |_| {
                lab.edit(|s| s.stage_experiment("Jillson", Noise::PoissonBinomial, false))
            }>"Jillson's saddle, with noise"</button>
            <span class="aside">
                "When the forecast strays by more than the tolerance from the straight approach to \
                 the equilibrium (its stable eigenspace), the "
                "fewest animals are moved that put the culture back on a path that leads there \
                 (the stable manifold)."
            </span>
        </div>
        <Status of=task.control />
        <div class="columns" style:display=display>
            <Card title="Steering begins at the line">
                <Chart
                    id="steering"
                    label=Signal::derive(move || headline.get().unwrap_or_default())
                    figure
                    class="tall"
                />
            </Card>
            {sheet}
        </div>
    }
    .into_any()
}
