//! The headline, and each reason for doubt with its remedy.

use leptos::prelude::*;

use super::details::regimes::USUAL_REFITS;
use super::{Current, FitContext};
use crate::app::components::results::symbol::typeset;
use crate::app::components::results::view_heading::ViewHeading;
use crate::app::error::TaskError;
use crate::app::pool;
use crate::app::pool::task::Control;
use crate::inference::error::FitError;
use crate::inference::uncertainty::bootstrap::Resampling;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::part::Part;
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::report::fit::methods;
use crate::report::verdict::headline;
use crate::scenario::views::fit::Detail;
use crate::text::counted;

/// More reasons than these are folded away, so that the picture stays on the first screen.
const IN_SIGHT: usize = 2;

/// Runs the checks on the pool.
pub async fn reach(Current(fitted): Current, control: Control) -> Result<Verdict, TaskError> {
    let analysis = &fitted.analysis;
    let dataset = &fitted.request.dataset;
    let mut findings =
        control.gather(analysis.examinations(dataset, &analysis.fit.method.traits.checks)).await?;
    let regimes = Part::of_regimes(&analysis.fit, &findings);
    let regimes = analysis.examinations(dataset, &regimes).into_iter().map(pool::run);
    findings.extend(futures::future::try_join_all(regimes).await?);
    Ok(analysis.verdict(findings))
}

pub fn headline(
    context: FitContext,
    fresh: Memo<Option<Current>>,
    refusal: Memo<Option<FitError>>,
) -> impl IntoView {
    let is_open = Memo::new(move |_| {
        context.controls.open.adapted.read().as_ref().is_some_and(Result::is_ok)
    });
    // A memo, because an effect can miss a change in `fresh` that it first sees through `verdict`.
    let headline = Memo::new(move |_| match context.verdict.read().as_ref() {
        Some(verdict) => Some(headline::headline(verdict)),
        None if fresh.get().is_some_and(|fitted| fitted.awaits_intervals()) => {
            Some("Not checked yet: the intervals are on their way".into())
        }
        None if fresh.read().is_some() => Some("Not checked yet".into()),
        None if refusal.read().is_some() => Some("No fit with these settings".into()),
        None => is_open.get().then(|| "Not fitted yet".into()),
    });
    let summary = Memo::new(move |_| match fresh.get().map(|current| current.0) {
        None if context.controls.open.opened.read().is_none() => {
            Some("Choose a dataset, or drop a file of your own on this page.".into())
        }
        fitted => fitted.map(|fitted| methods::summary(&fitted.analysis.fit)),
    });
    let level = move || context.verdict.read().as_ref().map(|verdict| verdict.level.word());
    view! {
        <div class="judged" data-level=level>
            <ViewHeading title="Fit a model to census data" headline detail=summary />
        </div>
    }
}

/// Until the verdict comes, those that came with the estimates.
pub fn reasons(context: FitContext) -> AnyView {
    let reasons = Memo::new(move |_| match context.verdict.read().as_ref() {
        Some(verdict) => verdict.reasons.clone(),
        None => {
            context.fitted().map(|fitted| fitted.analysis.fit.warnings.clone()).unwrap_or_default()
        }
    });
    let list = move |reasons: &[Reason]| {
        let rows = reasons.iter().map(|reason| row(context, reason.clone())).collect_view();
        view! { <ul>{rows}</ul> }
    };
    let shown = move || {
        let reasons = reasons.get();
        let (first, rest) = reasons.split_at(reasons.len().min(IN_SIGHT));
        let more = (!rest.is_empty()).then(|| {
            view! {
                <details>
                    <summary>{counted(rest.len(), "more reason")}</summary>
                    {list(rest)}
                </details>
            }
        });
        (!first.is_empty()).then(|| {
            view! { <section class="reasons" aria-label="Reasons">{list(first)}{more}</section> }
        })
    };
    shown.into_any()
}

fn row(context: FitContext, reason: Reason) -> impl IntoView {
    let message = reason.message();
    let Reason { remedy, level, .. } = reason;
    let label = remedy.label();
    view! {
        <li class:grave=level == Level::Unreliable>
            <span>{typeset(&message)}</span>
            <button on:click=move |_| apply(context, &remedy)>{typeset(&label)}</button>
        </li>
    }
}

fn apply(context: FitContext, remedy: &Remedy) {
    let bootstrap = |resampling| {
        context.controls.lab.edit(|scenario| {
            scenario.fit_display.refits = scenario.fit_display.refits.max(USUAL_REFITS);
            scenario.fit_display.plan.resampling = resampling;
        });
        context.show_detail(Detail::Regimes);
    };
    match remedy {
        Remedy::Bootstrap => {
            bootstrap(context.controls.lab.peek(|s| s.fit_display.plan.resampling))
        }
        Remedy::ResampleCultures => bootstrap(Resampling::Cultures),
        Remedy::CompareModels => context.show_detail(Detail::Models),
        Remedy::ShowResiduals => context.show_detail(Detail::Diagnostics),
        Remedy::ShowNoise => context.show_detail(Detail::Noise),
        Remedy::ShowProfiles => context.show_detail(Detail::Profiles),
        Remedy::ShowRow(row) => context.show_row(*row),
        change => context.controls.edit(|scenario| change.apply(&mut scenario.fit)),
    }
}
