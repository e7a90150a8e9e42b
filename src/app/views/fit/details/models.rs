//! Which model? The usual models of one count, ranked, with their curves over the data.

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
use crate::inference::testing::ranking::{Rival, order};
use crate::jobs::fit::estimate::FitAndJudge;
use crate::jobs::fit::model_comparison::contest;
use crate::model::setup::Setup;
use crate::report::fit::ranking;

pub async fn rivals(scores: Vec<FitAndJudge>, control: Control) -> Result<Vec<Rival>, TaskError> {
    let outcomes = control.gather(scores.clone()).await?;
    Ok(scores
        .iter()
        .zip(outcomes)
        .map(|(score, outcome)| Rival::of_model(&score.0.model, outcome))
        .collect())
}

pub fn show(context: FitContext) -> AnyView {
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
        context.controls.edit(|scenario| {
            if scenario.setup.model != request.model {
                (scenario.fit.fixes, scenario.fit.separate) = Default::default();
                scenario.adopt(Setup::new(&request.model));
            }
        });
        browser::scroll_to_top();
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
