//! Which model? The variants of LPA, or the usual models of one count with their curves, ranked.

use leptos::prelude::*;

use crate::app::browser;
use crate::app::charts::chart::Chart;
use crate::app::charts::fit::estimates::model_curves;
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::Status;
use crate::app::error::TaskError;
use crate::app::pool::task::{Control, Task};
use crate::app::views::fit::FitContext;
use crate::inference::settings::ModelChoice;
use crate::inference::testing::ranking::{Rival, order};
use crate::jobs::fit::estimate::FitAndJudge;
use crate::jobs::fit::model_comparison::contest;
use crate::model::ModelKind;
use crate::model::setup::Setup;
use crate::report::fit::{ranking, variants};

pub async fn rivals(scores: Vec<FitAndJudge>, control: Control) -> Result<Vec<Rival>, TaskError> {
    let outcomes = control.gather(scores.clone()).await?;
    Ok(scores
        .iter()
        .zip(outcomes)
        .map(|(score, outcome)| Rival::of_model(&score.0.model, outcome))
        .collect())
}

pub fn show(context: FitContext) -> AnyView {
    let is_chosen = Memo::new(move |_| context.controls.chooses_model());
    let shown = move || match is_chosen.get() {
        true => of_stages(context).into_any(),
        false => untrack(|| of_one_count(context)),
    };
    shown.into_any()
}

/// The variants of LPA, which the fit has ranked already.
fn of_stages(context: FitContext) -> impl IntoView {
    let open = Callback::new(move |row: usize| {
        let Some(fitted) = untrack(|| context.fitted()) else { return };
        turn_to(context, &fitted.analysis.fit.variants[row].model, true);
    });
    move || Some(table(variants::sheet(&context.fitted()?.analysis.fit), &[("Open", open)]))
}

fn turn_to(context: FitContext, model: &ModelKind, shares_parameters: bool) {
    context.controls.edit(|scenario| {
        scenario.fit.model_choice = ModelChoice::Named;
        if scenario.setup.model != *model {
            scenario.fit.fixes.retain(|_| shares_parameters);
            scenario.fit.separate.retain(|_| shares_parameters);
            scenario.adopt(Setup::new(model));
        }
    });
    browser::scroll_to_top();
}

fn of_one_count(context: FitContext) -> AnyView {
    let scores = Memo::new(move |_| {
        let fitted = context.fitted()?;
        Some(contest(&fitted.request, &fitted.analysis.fit)).filter(|scores| !scores.is_empty())
    });
    let task = Task::new(move || scores.get(), rivals);
    let done = move || task.get_for(scores.read().as_ref());
    let title = Signal::derive(move || match done() {
        Some(done) => ranking::winner(&done.output),
        None if scores.read().is_none() => "Models are compared only for data of one count".into(),
        None => "Fitting each model".into(),
    });
    let figure = Signal::derive(move || {
        let fitted = context.fitted()?;
        let done = done()?;
        Some(model_curves(&fitted.request.dataset, &fitted.analysis.fit.forecasts, &done.output))
    });
    let open = Callback::new(move |row: usize| {
        let Some(done) = untrack(done) else { return };
        let FitAndJudge(request) = &done.input[order(&done.output)[row]];
        turn_to(context, &request.model, false);
    });
    view! {
        <Status of=task.control />
        <Card title>
            <Chart id="models" label="Each model's curve over the counts" figure class="tall" />
        </Card>
        {move || done().map(|done| table(ranking::models(&done.output), &[("Open", open)]))}
    }
    .into_any()
}
