//! The headline, and each reason for doubt with its remedy.

use leptos::prelude::*;

use super::details::regimes::USUAL_REFITS;
use super::{Bench, Current};
use crate::app::components::results::finding::Finding;
use crate::app::components::results::symbol::typeset;
use crate::app::pool;
use crate::app::pool::task::Control;
use crate::inference::error::FitError;
use crate::inference::uncertainty::bootstrap::Resampling;
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::{Part, Verdict};
use crate::report::fit::methods;
use crate::scenario::views::fit::Detail;
use crate::text::counted;

/// More reasons than these are folded away, so that the picture stays on the first screen.
const IN_SIGHT: usize = 2;

/// Runs the checks on the pool.
pub async fn reach(Current(fitted): Current, control: Control) -> Result<Verdict, String> {
    let (analysis, dataset) = (&fitted.analysis, &fitted.request.dataset);
    let mut findings = control.gather(analysis.examinations(dataset, &Part::OF_LEVEL)).await?;
    let regimes = Part::of_regimes(&analysis.fit, &findings);
    let regimes = analysis.examinations(dataset, &regimes).into_iter().map(pool::run);
    findings.extend(futures::future::try_join_all(regimes).await?);
    Ok(analysis.verdict(findings))
}

pub fn headline(
    bench: Bench,
    fresh: Memo<Option<Current>>,
    refusal: Memo<Option<FitError>>,
) -> impl IntoView {
    let is_open =
        Memo::new(move |_| bench.desk.open.adapted.read().as_ref().is_some_and(Result::is_ok));
    // A memo, because an effect can miss a change in `fresh` that it first sees through `verdict`.
    let headline = Memo::new(move |_| match bench.verdict.read().as_ref() {
        Some(verdict) => Some(methods::headline(verdict)),
        None if fresh.get().is_some_and(|own| own.awaits_intervals()) => {
            Some("Not checked yet: the intervals are on their way".into())
        }
        None if fresh.read().is_some() => Some("Not checked yet".into()),
        None if refusal.read().is_some() => Some("No fit with these settings".into()),
        None => is_open.get().then(|| "Not fitted yet".into()),
    });
    let summary = Memo::new(move |_| match fresh.get().map(|current| current.0) {
        None if bench.desk.open.opened.read().is_none() => {
            Some("Choose a dataset, or drop a file of your own on this page.".into())
        }
        fitted => fitted.map(|fitted| methods::summary(&fitted.analysis.fit)),
    });
    let level = move || bench.verdict.read().as_ref().map(|verdict| verdict.level.word());
    view! {
        <div class="judged" data-level=level>
            <Finding title="Fit a model to census data" headline detail=summary />
        </div>
    }
}

/// Until the verdict comes, those that came with the estimates.
pub fn reasons(bench: Bench) -> AnyView {
    let reasons = Memo::new(move |_| match bench.verdict.read().as_ref() {
        Some(verdict) => verdict.reasons.clone(),
        None => bench.fitted().map(|own| own.analysis.fit.warnings.clone()).unwrap_or_default(),
    });
    let list = move |reasons: &[Reason]| {
        let rows = reasons.iter().map(|reason| row(bench, reason.clone())).collect_view();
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

fn row(bench: Bench, reason: Reason) -> impl IntoView {
    let Reason { message, remedy, level, .. } = reason;
    let label = remedy.label();
    view! {
        <li class:grave=level == Level::Unreliable>
            <span>{typeset(&message)}</span>
            <button on:click=move |_| apply(bench, &remedy)>{typeset(&label)}</button>
        </li>
    }
}

fn apply(bench: Bench, remedy: &Remedy) {
    let bootstrap = |resampling| {
        bench.desk.lab.edit(|scenario| {
            scenario.inquiry.refits = scenario.inquiry.refits.max(USUAL_REFITS);
            scenario.inquiry.plan.resampling = resampling;
        });
        bench.show_detail(Detail::Regimes);
    };
    match remedy {
        Remedy::Bootstrap => bootstrap(bench.desk.lab.peek(|s| s.inquiry.plan.resampling)),
        Remedy::ResampleCultures => bootstrap(Resampling::Cultures),
        Remedy::CompareModels => bench.show_detail(Detail::Models),
        Remedy::ShowResiduals => bench.show_detail(Detail::Diagnostics),
        Remedy::ShowNoise => bench.show_detail(Detail::Noise),
        Remedy::ShowProfiles => bench.show_detail(Detail::Profiles),
        Remedy::ShowRow(row) => bench.show_row(*row),
        change => bench.desk.edit(|scenario| change.apply(&mut scenario.fit)),
    }
}
