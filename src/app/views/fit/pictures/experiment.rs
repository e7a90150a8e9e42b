//! The whole experiment on one screen: a panel for each treatment, or for each culture.

use leptos::prelude::*;

use crate::app::charts::fit::predictions::Experiment;
use crate::app::charts::grid::{GridChart, MOST_PANELS};
use crate::app::components::controls::fields::Check;
use crate::app::components::controls::selects::{Select, choices};
use crate::app::components::results::card::Card;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::{Binding, field, part};
use crate::app::pool::task::Task;
use crate::app::views::fit::FitContext;
use crate::inference::forecast::treatments::{Predict, counted_plane, replicates};
use crate::inference::result::Fit;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::report::fit::treatments::caveats;
use crate::scenario::views::fit_picture::Arrangement;

pub fn show(context: FitContext) -> AnyView {
    let lab = context.controls.lab;
    let picture = field!(lab, fit_display.picture);
    let seed = field!(lab, setup.seed);
    let arrangement = part!(picture, arrangement);
    let wanted = Memo::new(move |_| {
        let fitted = context.fitted()?;
        Some(Predict::all(&fitted.analysis.fit, &fitted.request.dataset, seed.get()))
    });
    let task = Task::new(move || wanted.get(), |jobs, control| control.gather(jobs));
    let stages = Memo::new(move |_| {
        let Some(fitted) = context.fitted() else { return Vec::new() };
        let fit = &fitted.analysis.fit;
        let names = fit.model.spec().variables().iter().map(|stage| stage.name.clone()).enumerate();
        names
            .filter(|(stage, _)| fit.latent.iter().all(|latent| !latent.hidden.contains(stage)))
            .collect()
    });
    let plane = Memo::new(move |_| {
        let chosen = |fit: &Fit| counted_plane(fit, picture.get().plane(fit.model.variables()));
        context.fitted().map_or([0; 2], |fitted| chosen(&fitted.analysis.fit))
    });
    // A memo, so that the verdict redraws only the portraits, which name each regime.
    let verdict = Memo::new(move |_| {
        (arrangement.get() == Arrangement::Portraits).then(|| context.verdict.get())?
    });
    let figure = Signal::derive(move || {
        let fitted = context.fitted()?;
        let done = task.get_for(wanted.read().as_ref())?;
        let experiment = Experiment {
            fit: &fitted.analysis.fit,
            dataset: &fitted.request.dataset,
            predictions: &done.output,
            shows_runs: picture.get().noisy,
        };
        let plane @ [stage, _] = plane.get();
        Some(match arrangement.get() {
            Arrangement::Portraits => experiment.portraits(plane, verdict.read().as_ref()),
            Arrangement::Overlaid => experiment.overlaid(stage),
            Arrangement::Grid => experiment.by_culture(stage),
        })
    });
    let possible = Memo::new(move |_| {
        let all =
            context.fitted().map(|fitted| replicates(&fitted.analysis.fit)).unwrap_or_default();
        if arrangement.get() == Arrangement::Grid { all.concat().len() } else { all.len() }
    });
    let has_runs = Memo::new(move |_| {
        arrangement.get() != Arrangement::Grid
            && context
                .fitted()
                .is_some_and(|fitted| fitted.analysis.fit.method.noise != Noise::None)
    });
    let caption = move || {
        let mut sentences = caveats(&context.fitted()?.analysis.fit);
        if context.verdict.read().as_ref().is_some_and(|verdict| verdict.core().is_some()) {
            sentences.insert(0, "This is the fit of all the data, with the follow-up.".into());
        }
        if possible.get() > MOST_PANELS {
            sentences.push(format!("Only the first {MOST_PANELS} cultures are drawn."));
        }
        if has_runs.get() && picture.get().noisy {
            sentences
                .push("A noisy run starts at a culture’s first census, and lasts as long.".into());
        }
        Some(sentences.join(" "))
    };
    let across = Binding::new(Signal::derive(move || plane.get()[0]), move |stage| {
        picture.update(|picture| picture.first_stage = stage)
    });
    let up = Binding::new(Signal::derive(move || plane.get()[1]), move |stage| {
        picture.update(|picture| picture.second_stage = Some(stage))
    });
    let others = Signal::derive(move || {
        stages.get().into_iter().filter(|&(stage, _)| stage != across.get()).collect::<Vec<_>>()
    });
    let noisy = part!(picture, noisy);
    let tools =
        move || view! { <Select label="Show as" value=arrangement options=choices() bare=true /> };
    view! {
        <Status of=task.control />
        <Card title="The whole experiment" tools>
            <GridChart
                id="experiment"
                label="The censuses of each treatment, beside what the fit predicts"
                figure
                panels=Signal::derive(move || possible.get().min(MOST_PANELS))
            />
            <div class="controls">
                <Show when=move || { stages.read().len() > 1 }>
                    <Select label="Stage" value=across options=stages />
                    <Show when=move || arrangement.get() == Arrangement::Portraits>
                        <Select label="Against" value=up options=others />
                    </Show>
                </Show>
                <Show when=move || has_runs.get()>
                    <Check label="Noisy runs" value=noisy />
                    <button on:click=move |_| {
                        seed.update(|seed| *seed = seed.wrapping_add(1))
                    }>"Next seed"</button>
                </Show>
                <span class="aside">{caption}</span>
            </div>
        </Card>
    }
    .into_any()
}
