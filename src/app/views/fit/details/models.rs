//! Which model? The variants of LPA, or the usual models of one count with their curves, ranked.

use leptos::prelude::*;

use crate::app::browser;
use crate::app::charts::chart::Chart;
use crate::app::charts::fit::estimates::{Curve, model_curves};
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::Status;
use crate::app::error::TaskError;
use crate::app::pool::task::{Control, Task};
use crate::app::views::fit::FitContext;
use crate::inference::result::Fit;
use crate::inference::settings::{Method, ModelChoice};
use crate::inference::testing::ranked_model::RankedModel;
use crate::inference::testing::ranking::{Rival, aicc, order, standings};
use crate::jobs::fit::estimate::FitAndJudge;
use crate::jobs::fit::model_comparison::contest;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::report::fit::{ranking, variants};

const CURVES: &str = "Each model's curve over the counts";

pub async fn rivals(scores: Vec<FitAndJudge>, control: Control) -> Result<Vec<Rival>, TaskError> {
    let outcomes = control.gather(scores.clone()).await?;
    Ok(scores
        .iter()
        .zip(outcomes)
        .map(|(score, outcome)| Rival::of_model(&score.0.model, outcome))
        .collect())
}

pub fn show(context: FitContext) -> AnyView {
    let is_weighed =
        Memo::new(move |_| context.fitted().is_none_or(|fitted| fitted.analysis.fit.is_ranked()));
    let shown = move || match is_weighed.get() {
        true => untrack(|| weighed(context)),
        false => untrack(|| by_same_method(context)),
    };
    shown.into_any()
}

/// The models that the fit or its verdict has ranked already.
fn weighed(context: FitContext) -> AnyView {
    let ranking = Memo::new(move |_| {
        let fitted = context.fitted()?;
        Some(variants::ranking(&fitted.analysis.fit, context.verdict.read().as_ref()).to_vec())
            .filter(|ranking| !ranking.is_empty())
    });
    let open = Callback::new(move |row: usize| {
        let Some(ranked) = ranking.get_untracked().map(|mut all| all.swap_remove(row)) else {
            return;
        };
        let is_of_stages = ranked.model.is_in_lpa_family();
        turn_to(context, &ranked.model, is_of_stages);
        context.controls.edit(|scenario| match ranked.tau {
            Some(_) => scenario.fit.method = Method::StateSpace,
            None if !is_of_stages && scenario.fit.method.takes().counting => {
                scenario.fit.method = Method::Auto
            }
            None => {}
        });
    });
    let title = Signal::derive(move || match ranking.get() {
        Some(ranking) => variants::leader(&ranking).unwrap_or_default(),
        None if context.verdict.read().is_none() => "Fitting each model".into(),
        None => "These counts are too few, or too much alike, to compare models".into(),
    });
    let figure = Signal::derive(move || {
        let fitted = context.fitted()?;
        let ranking = ranking.get()?;
        let is_best_of_its_model = |(place, ranked): &(usize, &RankedModel)| {
            ranking[..*place].iter().all(|other| other.model != ranked.model)
        };
        let best = ranking.iter().enumerate().filter(is_best_of_its_model);
        let curves = best.map(|(_, ranked)| Curve {
            label: variants::name(ranked),
            model: &ranked.model,
            parameters: &ranked.parameters,
            gap: ranked.standing(&ranking).map(|standing| standing.gap),
        });
        let curves: Vec<_> = curves.collect();
        Some(model_curves(&fitted.request.dataset, &fitted.analysis.fit.forecasts, &curves))
    });
    let is_one_count = Memo::new(move |_| context.controls.model().variables() == 1);
    view! {
        <Show when=move || is_one_count.get()>
            <Card title>
                <Show when=move || ranking.read().is_some()>
                    <Chart id="models" label=CURVES figure class="tall" />
                    <p class="caption">
                        "Each model is drawn once, in its better version. The delayed model is "
                        "drawn as if each count equalled the one before."
                    </p>
                </Show>
            </Card>
        </Show>
        {move || Some(table(variants::sheet(&ranking.get()?), &[("Open", open)]))}
    }
    .into_any()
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

/// Where groups have parameters of their own, the usual curves are each fitted as this one was.
fn by_same_method(context: FitContext) -> AnyView {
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
        let ranked = done.output.iter().zip(standings(&done.output, aicc));
        let curves = ranked.filter_map(|(rival, standing)| {
            let Fit { model, treatments, .. } = rival.fit()?;
            let parameters = &treatments[0].parameters;
            Some(Curve { label: rival.label.clone(), model, parameters, gap: standing.gap })
        });
        let curves: Vec<_> = curves.collect();
        Some(model_curves(&fitted.request.dataset, &fitted.analysis.fit.forecasts, &curves))
    });
    let open = Callback::new(move |row: usize| {
        let Some(done) = untrack(done) else { return };
        let FitAndJudge(request) = &done.input[order(&done.output)[row]];
        turn_to(context, &request.model, false);
    });
    view! {
        <Status of=task.control />
        <Card title>
            <Chart id="models" label=CURVES figure class="tall" />
        </Card>
        {move || done().map(|done| table(ranking::models(&done.output), &[("Open", open)]))}
    }
    .into_any()
}
