//! Keeping a population at its saddle by putting it back on the stable manifold.

use leptos::prelude::*;

use super::outcomes;
use crate::app::charts::chart::Chart;
use crate::app::charts::figure::ACCENT;
use crate::app::components::controls::fields::NumberField;
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Lab, field};
use crate::app::pool::task::Task;
use crate::jobs::dynamics::interventions::{STEERING_FROM, Steer};
use crate::model::Model;
use crate::model::noise::Noise;
use crate::text::{percent, significant};

const NAMES: [&str; 2] = ["Left alone", "Steered"];

pub fn show(lab: Lab) -> AnyView {
    let task = Task::job(move || {
        lab.with(|s| {
            Some(Steer {
                setup: s.setup.clone(),
                tolerance: s.experiments.tolerance,
                replicates: 30,
            })
        })
    });
    let headline = Signal::derive(move || {
        let done = task.get()?;
        let Some(outcomes) = &done.output else {
            return Some("There is no saddle to steer to".into());
        };
        if let Some(words) = outcomes::unbounded(outcomes, NAMES) {
            return Some(words);
        }
        let [before, after] =
            outcomes.each_ref().map(|outcome| significant(outcome.deviations[0], 3));
        Some(format!(
            "Steering takes the SD of {} from {before} to {after}",
            done.input.setup.model.spec().stages[0].symbol
        ))
    });
    let detail = Signal::derive(move || {
        Some(match &task.get()?.output {
            Some([_, steered]) => format!(
                "It costs {} animals moved per step, after {} of censuses.",
                significant(steered.moved, 3),
                percent(steered.applied)
            ),
            None => {
                "Steering needs an equilibrium with both stable and unstable directions.".into()
            }
        })
    });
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
    view! {
        <ViewHeading title="Steering" headline detail />
        <div class="controls">
            <NumberField
                label="Tolerance (animals)"
                value=field!(lab, experiments.tolerance)
                bounds=(0.0, 1e12)
            />
            <button on:click=move |_| {
                lab.edit(|s| s.stage_experiment("Jillson", Noise::PoissonBinomial, false))
            }>"Jillson's saddle, with noise"</button>
            <span class="aside">
                "When the forecast strays from the stable eigenspace by more than the tolerance, \
                 the "
                "fewest animals are moved that put the culture back on the stable manifold."
            </span>
        </div>
        <Status of=task.control />
        <div class="columns">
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
