//! Simulate: one run through time and through state space.

use std::time::Duration;

use leptos::prelude::*;

use crate::app::charts::chart::{Chart, drag_zooms};
use crate::app::charts::dynamics::portrait::{cobweb, played_layers, run_layers};
use crate::app::charts::dynamics::series::time_series;
use crate::app::charts::figure::Figure;
use crate::app::components::analyses::dimension::DimensionFold;
use crate::app::components::analyses::phase_portrait::PhasePortrait;
use crate::app::components::analyses::pinned;
use crate::app::components::controls::fields::WholeField;
use crate::app::components::controls::player::Player;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::error::TaskError;
use crate::app::lab::{Binding, Lab, field};
use crate::app::pool::task::{Control, Task};
use crate::app::{browser, pool};
use crate::dynamics::attractors::classification::AttractorKind;
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::simulate::{RunAsCsv, Simulate, Simulation};
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::report::dynamics::species::wins;
use crate::scenario::views::simulate::{MOST_REPLICATES, MOST_STEPS};
use crate::text::{counted, grouped};

/// The most steps that are drawn.
const WINDOW: usize = 5_000;
const BEAT: Duration = Duration::from_millis(150);

#[component]
pub fn SimulateView() -> impl IntoView {
    let lab = Lab::get();
    let job = move |setup: &Setup, replicates| {
        let steps = lab.with(|scenario| scenario.simulate.steps);
        Simulate { setup: setup.clone(), steps, window: WINDOW, replicates }
    };
    let wanted = move || lab.with(|s| job(&s.setup, s.simulate.replicates));
    let run =
        Task::new(move || Some(lab.sliding.keeping_up(wanted(), Simulate::sketch)), in_stretches);
    let pinned = Task::job(move || lab.with(|s| Some(job(s.simulate.pin.as_ref()?, 1))));
    let behaviour = Task::job(move || lab.with(|s| Some(Classify(s.setup.clone()))));
    let sentence = Memo::new(move |_| {
        let steps = lab.with(|s| s.simulate.steps);
        behaviour.get().map(|done| done.output.headline(&done.input.0, Some(steps)))
    });
    // Of several species under noise, the question is how often each wins.
    let tally = Memo::new(move |_| {
        let done = run.get()?;
        wins(done.input.setup.model.species(), done.output.ensemble.as_ref()?, done.input.steps)
    });
    let headline = Signal::derive(move || tally.get().or(sentence.get().map(|whole| whole.words)));
    let exponent =
        Signal::derive(move || sentence.get()?.figure.filter(|_| tally.read().is_none()));
    let detail = Signal::derive(move || {
        let done = behaviour.get()?;
        let displaced = tally.get().and(sentence.get()).map(|whole| format!("{}. ", whole.words));
        Some(displaced.unwrap_or_default() + &done.output.explanation(&done.input.0))
    });
    let label = move |what| {
        Signal::derive(move || {
            format!("{what}. {}", sentence.get().map(|whole| whole.to_string()).unwrap_or_default())
        })
    };

    let played = lab.part(|scenario| scenario.simulate.played);
    // With `draw` given the runs as far as they have been played, on axes that hold all of them.
    let so_far = move |draw: &dyn Fn(&Setup, &Simulation, Option<&Simulation>) -> Figure| {
        let done = run.get()?;
        let pinned = pinned.get();
        let setup = &done.input.setup;
        let pinned = pinned.as_ref().map(|done| &done.output);
        let whole = draw(setup, &done.output, pinned);
        let Some(step) = played.get() else { return Some(whole) };
        let pinned = pinned.map(|pinned| pinned.until(step));
        let mut figure = draw(setup, &done.output.until(step), pinned.as_ref());
        figure.make_room_for(&whole);
        Some(figure)
    };
    let series = Signal::derive(move || {
        so_far(&|setup, run, pinned| {
            time_series(setup.model.spec(), run, pinned.map(|pinned| &pinned.run))
        })
    });
    let web = Signal::derive(move || {
        so_far(&|setup, run, pinned| cobweb(setup.model.spec(), run, pinned))
    });
    let layers = move || {
        let done = run.get()?;
        let pinned = pinned.get();
        let pinned = pinned.as_ref().map(|done| &done.output);
        Some(match played.get() {
            Some(step) => played_layers(&done.output, pinned, step),
            None => run_layers(&done.output, pinned.map(|pinned| &pinned.run)),
        })
    };
    let length = Memo::new(move |_| run.get().map_or(0, |done| done.output.run.len()));
    let first_step = Memo::new(move |_| run.get().map_or(0, |done| done.output.run.first_step));
    let last = move || length.get().saturating_sub(1);
    let moment = Signal::derive(move || {
        played.get().map_or(last(), |step| step.saturating_sub(first_step.get()).min(last()))
    });
    let moment = Binding::new(moment, move |at| {
        let step = untrack(|| (at < last()).then(|| first_step.get() + at));
        lab.adjust("run.at", |scenario| scenario.simulate.played = step);
    });
    let is_flat = Memo::new(move |_| lab.model.read().dimension() == 1);
    view! {
        <ViewHeading title="Simulate" headline figure=exponent detail />
        <div class="toolbar">
            <Controls />
            <Player label="Step played to" moment length first_step beat=BEAT />
        </div>
        <Status of=run.control />
        <div class="columns">
            <section class="card">
                <header>
                    <h2>"Time series"</h2>
                </header>
                <Chart
                    id="series"
                    label=label("Each stage through time")
                    figure=series
                    class="tall"
                />
            </section>
            <Show
                when=move || is_flat.get()
                fallback=move || {
                    view! {
                        <PhasePortrait
                            title="Phase portrait"
                            label=label("The run in state space")
                            layers
                        />
                    }
                }
            >
                <section class="card">
                    <header>
                        <h2>"Cobweb"</h2>
                    </header>
                    <Chart id="cobweb" label=label("The run on the map") figure=web class="tall" />
                </section>
            </Show>
        </div>
        <p class="caption">{move || run.get().map(|done| caption(&done.input, &done.output))}</p>
        {pinned::comparison(lab, Signal::default())}
        <Show when=move || {
            behaviour.get().is_some_and(|done| done.output.skeleton.kind == AttractorKind::Chaos)
        }>
            <DimensionFold />
        </Show>
    }
}

/// What `job` gives, from many short jobs.
async fn in_stretches(job: Simulate, control: Control) -> Result<Simulation, TaskError> {
    let mut simulation = pool::run(Simulate { replicates: 1, ..job.clone() }).await?;
    let mut left = job.replicates_of(&simulation.run);
    while let Some(replicates) = left {
        let stretch;
        (stretch, left) = pool::run(replicates).await?;
        match &mut simulation.ensemble {
            Some(ensemble) => ensemble.append(stretch),
            none => *none = Some(stretch),
        }
        left.iter().for_each(|left| control.report(left.share_done()));
    }
    Ok(simulation)
}

#[component]
fn Controls() -> impl IntoView {
    let lab = Lab::get();
    let noisy = lab.part(|scenario| scenario.setup.noise != Noise::None);
    view! {
        <div class="controls">
            <WholeField label="Steps" value=field!(lab, simulate.steps) range=1..=MOST_STEPS />
            <Show when=move || noisy.get()>
                <WholeField
                    label="Replicates"
                    value=field!(lab, simulate.replicates)
                    range=1..=MOST_REPLICATES
                />
            </Show>
            {pinned::buttons(lab, "Pin this run")}
            <button on:click=move |_| download(lab)>"Download run"</button>
            {pinned::remark(lab)}
        </div>
    }
}

fn caption(job: &Simulate, simulation: &Simulation) -> String {
    let mut sentences = Vec::new();
    if let Some(step) = simulation.run.diverged_at {
        sentences.push(format!("The run passes 10¹⁰⁰ at step {}, and ends there.", grouped(step)));
    }
    if simulation.run.first_step > 0 {
        sentences
            .push(format!("The last {} steps are drawn; the download has all.", grouped(WINDOW)));
    }
    if let Some(ensemble) = &simulation.ensemble {
        sentences.push(format!(
            "The bands show the spread (quantiles) of {}.",
            counted(ensemble.replicates, "replicate")
        ));
        if ensemble.replicates < job.replicates {
            sentences.push("A run this long allows no more replicates.".into());
        }
        if ensemble.extinct > 0 {
            sentences.push(format!("{} of them ended with no animals.", grouped(ensemble.extinct)));
        }
    }
    sentences.push(match drag_zooms() {
        true => "Drag across the time series to zoom, and double-click to go back.".into(),
        false => "Pinch a plot to zoom.".into(),
    });
    sentences.join(" ")
}

fn download(lab: Lab) {
    let job = lab.peek(|scenario| Simulate::whole(&scenario.setup, scenario.simulate.steps));
    wasm_bindgen_futures::spawn_local(async move {
        match pool::run(RunAsCsv(job)).await {
            Ok(csv) => browser::download("simulated-run.csv", browser::CSV, &csv),
            Err(message) => lab.tell("The run could not be downloaded.", [message.to_string()]),
        }
    });
}
