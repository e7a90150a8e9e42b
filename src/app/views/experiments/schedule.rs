//! A parameter on a repeating schedule.

use leptos::prelude::*;

use super::outcomes;
use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::series::count_axis;
use crate::app::charts::figure::*;
use crate::app::components::controls::levels::levels_controls;
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Lab, field};
use crate::app::pool::task::Task;
use crate::jobs::dynamics::interventions::Schedule;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::report::dynamics::experiments::{SCHEDULE as NAMES, schedule};
use crate::scenario::View;
use crate::scenario::views::experiments::Levels;

pub fn show(lab: Lab) -> AnyView {
    let levels = field!(lab, experiments.schedule);
    let task = Task::job(move || {
        lab.with(|s| {
            let Levels { parameter, values } = s.experiments.schedule.clone();
            Some(Schedule { setup: s.setup.clone(), parameter, values })
        })
    });
    let headline = Signal::derive(move || {
        let done = task.get()?;
        Some(schedule(&done.input.setup.model, &done.output.outcomes))
    });
    let detail =
        Some("The comparison is with the parameter held at the schedule's mean.".to_owned());
    let series = Signal::derive(move || {
        task.get().map(|done| {
            outcomes::figure(done.input.setup.model.spec(), &done.output.outcomes, NAMES, 61)
        })
    });
    let response = Signal::derive(move || {
        let done = task.get()?;
        let spec = done.input.setup.model.spec();
        let title =
            format!("Amplitude of {}", symbol_markup(&spec.parameters[done.input.parameter].key));
        let mut figure = Figure::new(&axis(&title), &count_axis("Long-run mean"));
        for (index, stage) in spec.variables().iter().enumerate() {
            let (x, y) = done
                .output
                .response
                .iter()
                .map(|(amplitude, means)| (*amplitude, means[index]))
                .unzip();
            figure.add(line(x, y, &stage_colour(index), 2.0).name(plain(&stage.name)));
        }
        figure.cursor_x(done.output.amplitude);
        figure.show_legend();
        Some(figure)
    });
    let label = Signal::derive(move || headline.get().unwrap_or_default());
    view! {
        <ViewHeading title="Schedule" headline detail />
        <div class="controls">
            {levels_controls(lab, levels, ["Parameter", "Values in turn"])}
            <button on:click=move |_| {
                lab.edit(|s| s.stage_experiment("Jillson", Noise::None, false))
            }>"Jillson effect"</button>
            <button class="link" on:click=move |_| {
                lab.edit(|s| { s.experiments.is_habitat = true; s.view = View::Stability; })
            }>"Is its cycle stable?"</button>
        </div>
        <Status of=task.control />
        <div class="columns even">
            <Card title="The first 60 steps">
                <Chart id="schedule" label figure=series class="tall" />
            </Card>
            <Card title="Mean abundance against amplitude">
                <Chart id="response" label figure=response class="tall" />
            </Card>
        </div>
        {move || {
            task.get()
                .map(|done| table(
                    outcomes::sheet(done.input.setup.model.spec(), &done.output.outcomes, &NAMES),
                    &[],
                ))
        }}
    }
    .into_any()
}
