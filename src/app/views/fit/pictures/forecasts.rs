//! Observed counts with their one-step forecasts, and a forecast from the last census.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::drawing::add_marks;
use crate::app::charts::fit::censuses::censuses;
use crate::app::charts::fit::true_numbers::true_numbers;
use crate::app::components::analyses::answer::advise;
use crate::app::components::controls::culture::{self, CulturePicker};
use crate::app::components::controls::fields::WholeField;
use crate::app::components::results::card::Card;
use crate::app::components::results::symbol::typeset;
use crate::app::components::results::table;
use crate::app::components::results::view_heading::Status;
use crate::app::error::TaskError;
use crate::app::lab::field;
use crate::app::pool::task::{Control, Task};
use crate::app::views::fit::FitContext;
use crate::app::views::fit::next::{Questions, inquiry};
use crate::data::dataset::Shape;
use crate::jobs::decisions::inquiry::Question;
use crate::model::Model;
use crate::report::fit::{diagnostics, true_numbers};
use crate::scenario::views::fit::Detail;
use crate::scenario::views::next::{LONGEST_OUTLOOK, Topic};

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
    let ahead = field!(lab, fit_display.next.ahead);
    let future = Questions::get().on(Topic::Forecast);
    let figure = Signal::derive(move || {
        let fitted = context.fitted()?;
        let culture = culture.get()?;
        let fit = &fitted.analysis.fit;
        let dataset = &fitted.request.dataset;
        let mut figure = match &fit.latent {
            Some(latent) => true_numbers(fit, latent, dataset, culture),
            None => censuses(dataset, culture, &fit.forecasts),
        };
        if let Some(Ok(answer)) = future.reply() {
            add_marks(&mut figure, &answer.drawing, |panel| &panel.predicted);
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
        let words = match future.reply()? {
            Ok(answer) => format!(
                "{} The doubts about this forecast are under “What next?”, below.",
                answer.sentence
            ),
            Err(reason) => reason,
        };
        Some(typeset(&words))
    };
    let clicks = RwSignal::new(None::<u32>);
    let saving = Task::new(move || clicks.get(), move |_, control| save_all(context, control));
    let download = move |_| clicks.update(|clicks| *clicks = Some(clicks.unwrap_or(0) + 1));
    let is_waiting = move || ahead.get() > 0 && context.verdict.read().is_none();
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
                <button disabled=is_waiting on:click=download>"All forecasts as CSV"</button>
                <Show when=move || has_error.get()>
                    <button on:click=download_truth>"True numbers as CSV"</button>
                </Show>
            </div>
            <Status of=saving.control />
            <p class="caption">{about}</p>
        </Card>
    }
    .into_any()
}

/// Those of one step, and those of the future of every culture if that has been asked for.
fn save_all(context: FitContext, control: Control) -> impl Future<Output = Result<(), TaskError>> {
    let lab = context.controls.lab;
    let (steps, seed) = lab.peek(|s| (s.fit_display.next.ahead, s.fit_display.plan.seed));
    let future = inquiry(context, Question::AllForecasts { steps }, seed).filter(|_| steps > 0);
    let fitted = context.fitted();
    async move {
        let fitted = fitted.ok_or(TaskError::NoFitToReport)?;
        let mut sheet = diagnostics::forecasts(&fitted.analysis.fit, &fitted.request.dataset);
        if let Some(future) = future
            && let Ok(mut answer) = advise(future, control).await?
        {
            sheet = answer.sheets.swap_remove(0);
        }
        table::download(&sheet);
        Ok(())
    }
}
