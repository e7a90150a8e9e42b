//! A virtual experiment, simulated into the library.

use std::sync::Arc;

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::fit::censuses::censuses;
use crate::app::components::controls::culture::{self, CulturePicker};
use crate::app::components::controls::fields::{Check, NumberField, WholeField};
use crate::app::components::controls::levels::levels_controls;
use crate::app::components::results::card::Card;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Lab, field};
use crate::app::pool::task::Task;
use crate::app::storage::library::Library;
use crate::app::{open_dataset, pool};
use crate::experiments::simulated::{Arm, Experiment};
use crate::inference::counting_error::TAUS;
use crate::jobs::files::Store;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::scenario::views::experiments::{ARM_REPLICATES, ARM_STEPS};
use crate::scenario::{Scenario, View};
use crate::text::exact;

fn experiment(scenario: &Scenario) -> Experiment {
    let settings = &scenario.experiments;
    let key = scenario.spec().parameters.get(settings.arms.parameter).map_or("", |p| &p.key);
    let mut arms =
        Vec::from_iter(settings.controls.then(|| Arm { name: "control".into(), set: Vec::new() }));
    for &value in &settings.arms.values {
        let arm = Arm {
            name: format!("{key} {} no.", exact(value)),
            set: vec![(settings.arms.parameter, value)],
        };
        arms.extend((!arms.contains(&arm)).then_some(arm));
    }
    let setup = scenario.setup.clone();
    let rounded = scenario.setup.model.counts_animals();
    Experiment {
        setup,
        arms,
        replicates: settings.replicates,
        steps: settings.steps,
        rounded,
        counting_error: settings.counting_error,
    }
}

pub fn show(lab: Lab) -> AnyView {
    let library = Library::get();
    let task = Task::job(move || Some(lab.with(experiment)));
    let headline =
        Signal::derive(move || Some(format!("Simulated: {}", task.get()?.output.summary())));
    let detail = Signal::derive(move || {
        Some(match lab.with(|scenario| scenario.setup.noise) {
            _ if lab.with(|scenario| scenario.experiments.counting_error > 0.0) => {
                "Add it to the library, and fit it with and without “My counts have error”."
                    .to_owned()
            }
            Noise::None => {
                "There is no noise, so replicates are identical. Choose a noise in the model panel."
                    .to_owned()
            }
            _ => {
                "Add it to the library, and see whether the fit finds the parameters that made it."
                    .into()
            }
        })
    });
    let names = Signal::derive(move || {
        task.get().map(|done| done.output.cultures.clone()).unwrap_or_default()
    });
    let figure = Signal::derive(move || {
        let dataset = &task.get()?.output;
        let all: Vec<_> = (0..dataset.cultures.len()).collect();
        Some(censuses(
            dataset,
            lab.with(|s| culture::chosen(dataset, &all, s.culture.as_deref())),
            &[],
        ))
    });
    let add = move |_| {
        let Some(done) = task.get() else { return };
        let job = Store {
            name: "Virtual experiment (simulated)".into(),
            dataset: Arc::new(done.output.clone()),
        };
        wasm_bindgen_futures::spawn_local(async move {
            match pool::run(job).await {
                Err(reason) => lab.tell("The dataset was not added.", [reason.to_string()]),
                Ok(entry) => {
                    let (id, _) = library.write(|store| store.add_dataset(&entry));
                    lab.edit(|s| {
                        open_dataset::choose(s, library, &id);
                        s.view = View::Fit;
                    });
                }
            }
        });
    };
    view! {
        <ViewHeading title="Virtual experiment" headline detail />
        <div class="controls">
            {levels_controls(lab, field!(lab, experiments.arms), ["Manipulate", "Treatments"])}
            <WholeField
                label="Replicates"
                value=field!(lab, experiments.replicates)
                range=ARM_REPLICATES
            /> <WholeField label="Steps" value=field!(lab, experiments.steps) range=ARM_STEPS />
            <NumberField
                label="Counting error τ"
                value=field!(lab, experiments.counting_error)
                bounds=TAUS.into_inner()
            />
            <Check label="With controls" value=field!(lab, experiments.controls) />
            <button class="primary" disabled=move || task.control.is_busy() on:click=add>
                "Add to library and fit"
            </button>
        </div>
        <Status of=task.control />
        <Card title="Simulated censuses" tools=move || view! { <CulturePicker names /> }>
            <Chart id="virtual" label="One simulated culture" figure class="tall" />
        </Card>
    }
    .into_any()
}
