//! The button that writes the report.

use leptos::prelude::*;

use super::FitContext;
use super::details::{comparison, models};
use super::next::Questions;
use crate::app::components::controls::fields::Check;
use crate::app::error::TaskError;
use crate::app::lab::Binding;
use crate::app::pool::task::{Control, Task};
use crate::app::{browser, pool};
use crate::choice::Choice;
use crate::jobs::fit::follow_up::Report;
use crate::jobs::fit::model_comparison::contest;
use crate::report::document::Study;
use crate::report::document::provenance::{Provenance, file_name};
use crate::report::fit::ranking;
use crate::scenario::sharing::Sharing;
use crate::scenario::views::fit::Detail;
use crate::scenario::views::next::Topic;

/// With the state of its work.
pub fn button(context: FitContext) -> (impl IntoView, Control) {
    let wanted = RwSignal::new(None::<u32>);
    let has_data = RwSignal::new(true);
    let questions = Questions::get();
    let write = move |_, control| report(context, questions, has_data.get(), control);
    let task = Task::new(move || wanted.get(), write);
    let is_incomplete = move || {
        context.resampling.is_busy()
            || context.verdict.read().is_none()
            || Topic::all().any(|topic| questions.on(topic).control().is_busy())
    };
    let button = view! {
        <Show when=move || context.current.read().is_some()>
            <div class="reporting">
                <button
                    disabled=is_incomplete
                    on:click=move |_| wanted.update(|n| *n = Some(n.unwrap_or(0) + 1))
                >
                    "Download report"
                </button>
                <Check label="With the data" value=Binding::of(has_data) />
                <span class="aside" hidden=move || has_data.get()>
                    "Its plots still show the counts."
                </span>
            </div>
        </Show>
    };
    (button, task.control)
}

/// Writes up what is on screen, with the saved fits, and with the models if they are in view.
fn report(
    context: FitContext,
    questions: Questions,
    has_data: bool,
    control: Control,
) -> impl Future<Output = Result<(), TaskError>> {
    let name = context.controls.open.name.get();
    let bootstrap = context.bootstrap.get();
    let parts = context.fitted().zip(context.verdict.get());
    let reply = |topic| Some((topic, questions.on(topic).reply()?));
    let answers = Topic::all().filter_map(reply).collect();
    let provenance = provenance(context, has_data);
    let saved = comparison::rivals(context);
    let shows_models =
        context.controls.lab.peek(|scenario| scenario.fit_display.detail == Detail::Models);
    async move {
        let (fitted, verdict) = parts.ok_or(TaskError::NoFitToReport)?;
        let request = fitted.request.clone();
        let analysis = fitted.analysis.clone();
        let mut comparisons = Vec::new();
        if let Some(saved) = saved.filter(|saved| saved.recipes.len() > 1) {
            comparisons.push(saved.sheet(control).await?);
        }
        let contestants = contest(&request, &analysis.fit);
        if shows_models && !analysis.fit.is_ranked() && !contestants.is_empty() {
            comparisons.push(ranking::models(&models::rivals(contestants, control).await?));
        }
        let study = Study { name, request, analysis, verdict, bootstrap, comparisons, answers };
        let file = file_name(&study);
        let provenance = provenance.ok_or(TaskError::NoFitToReport)?;
        browser::download(&file, "text/html", &pool::run(Report(study, provenance)).await?);
        Ok(())
    }
}

/// Its link is that of the fit alone, without a lesson, a layout or packed data.
fn provenance(context: FitContext, has_data: bool) -> Option<Provenance> {
    let open = context.controls.open;
    let opened = open.opened.get()?;
    let mut scenario = context.controls.lab.peek(Clone::clone);
    let data_check = scenario.sharing.data_check.take();
    scenario.sharing = Sharing { dataset_name: open.name.get(), data_check, ..Sharing::default() };
    scenario.fit_display.saved = context.controls.saved_fits();
    opened.entry.iter().for_each(|entry| scenario.expect_data(&entry.fingerprint()));
    let address = window().location().href().ok()?;
    let link = format!("{}{}", address.split('#').next()?, scenario.link());
    Some(Provenance { link, command: None, dataset: opened.dataset, has_data })
}
