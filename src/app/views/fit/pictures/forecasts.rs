//! Observed counts with their one-step forecasts, and a forecast from the last census.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::fit::censuses::censuses;
use crate::app::charts::fit::estimates::add_outlook;
use crate::app::charts::fit::true_numbers::true_numbers;
use crate::app::components::controls::culture::{self, CulturePicker};
use crate::app::components::controls::fields::WholeField;
use crate::app::components::results::card::Card;
use crate::app::components::results::table;
use crate::app::lab::field;
use crate::app::pool::task::Task;
use crate::app::views::fit::FitContext;
use crate::data::dataset::Shape;
use crate::inference::forecast::from_census::outlook;
use crate::jobs::dynamics::simulate::Forecast;
use crate::model::Model;
use crate::report::fit::{diagnostics, true_numbers};
use crate::scenario::views::fit::{Detail, LONGEST_OUTLOOK};

const SEED: u64 = 1;

/// The names of the cultures that were fitted, and the one that is chosen.
pub fn cultures(context: FitContext) -> (Signal<Vec<String>>, Memo<Option<usize>>) {
    let cultures = Memo::new(move |_| {
        let fitted = context.fitted().filter(|f| f.request.dataset.shape != Shape::Pairs);
        let forecasts = fitted.as_ref().map_or(&[][..], |fitted| &fitted.analysis.fit.forecasts);
        forecasts
            .chunk_by(|a, b| a.culture == b.culture)
            .map(|of_culture| of_culture[0].culture as usize)
            .collect::<Vec<_>>()
    });
    let names = Signal::derive(move || {
        let name =
            |&culture: &usize| context.fitted()?.request.dataset.cultures.get(culture).cloned();
        cultures.read().iter().filter_map(name).collect()
    });
    let culture = Memo::new(move |_| {
        let name = context.controls.lab.with(|scenario| scenario.culture.clone());
        Some(culture::chosen(&context.fitted()?.request.dataset, &cultures.read(), name.as_deref()))
    });
    (names, culture)
}

pub fn show(context: FitContext) -> AnyView {
    let lab = context.controls.lab;
    let is_series = Memo::new(move |_| {
        context.fitted().is_some_and(|f| f.request.dataset.shape != Shape::Pairs)
    });
    let (names, culture) = cultures(context);
    let ahead = field!(lab, fit_display.ahead);
    let origin = Memo::new(move |_| {
        let fitted = context.fitted()?;
        let steps = Some(ahead.get()).filter(|&steps| steps > 0)?;
        let fit = &fitted.analysis.fit;
        let dataset = &fitted.request.dataset;
        outlook(fit, dataset, culture.get()?, steps, SEED)
    });
    let bands = Task::job(move || origin.get().map(|(runs, _)| Forecast(runs)));
    let figure = Signal::derive(move || {
        let fitted = context.fitted()?;
        let culture = culture.get()?;
        let fit = &fitted.analysis.fit;
        let dataset = &fitted.request.dataset;
        let mut figure = match &fit.latent {
            Some(latent) => true_numbers(fit, latent, dataset, culture),
            None => censuses(dataset, culture, &fit.forecasts),
        };
        if let Some((done, (_, row))) =
            bands.get().zip(origin.get()).filter(|(done, (runs, _))| done.input.0 == *runs)
        {
            add_outlook(&mut figure, dataset, row, &done.output);
        }
        Some(figure)
    });
    let has_error = Memo::new(move |_| {
        context
            .fitted()
            .is_some_and(|fitted| !fitted.analysis.fit.method.traits.takes_counts_as_exact)
    });
    let title = Signal::derive(move || match has_error.get() {
        true => "Counts and estimated true numbers".to_owned(),
        false => "Counts and one-step forecasts".into(),
    });
    let download_truth = move |_| {
        let Some(fitted) = context.fitted() else { return };
        let fit = &fitted.analysis.fit;
        let dataset = &fitted.request.dataset;
        fit.latent
            .iter()
            .for_each(|latent| table::download(&true_numbers::truth(fit, latent, dataset)));
    };
    let about = move || {
        let start = if has_error.get() {
            "the true numbers at the last census"
        } else {
            "the last census fitted"
        };
        is_series.get().then(|| {
            format!(
                "A forecast starts from {start}. Its bands hold the fitted noise, not the \
                 error of the estimates."
            )
        })
    };
    let download = move |_| {
        if let Some(fitted) = context.fitted() {
            table::download(&diagnostics::forecasts(&fitted.analysis.fit, &fitted.request.dataset));
        }
    };
    let compare = move |_| context.show_detail(Detail::Models);
    let tools = move || {
        view! {
            <Show when=move || context.controls.model().variables() == 1>
                <button on:click=compare>"Compare models"</button>
            </Show>
            <CulturePicker names />
        }
    };
    view! {
        <Card title tools>
            <Chart
                id="forecasts"
                label=title
                figure
                class="fitted"
            />
            <div class="controls">
                <Show when=move || is_series.get()>
                    <WholeField label="Steps to forecast" value=ahead range=0..=LONGEST_OUTLOOK />
                </Show>
                <button on:click=download>"All forecasts as CSV"</button>
                <Show when=move || has_error.get()>
                    <button on:click=download_truth>"True numbers as CSV"</button>
                </Show>
                <span class="aside">{about}</span>
            </div>
        </Card>
    }
    .into_any()
}
