//! The headline, and each reason for doubt with its remedy.

use leptos::prelude::*;

use super::details::regimes::USUAL_REFITS;
use super::{Current, FitContext, report};
use crate::app::components::results::symbol::typeset;
use crate::app::components::results::terms::OpenTerm;
use crate::app::components::results::view_heading::Status;
use crate::app::error::TaskError;
use crate::app::pool::task::Control;
use crate::inference::error::FitError;
use crate::inference::verdict::reason::{Level, Remedy};
use crate::inference::verdict::{Verdict, regime_parts};
use crate::jobs::fit::estimate::RunCheck;
use crate::report::fit::methods;
use crate::report::verdict::causes::{Explanation, explanations};
use crate::report::verdict::headline::{self, FitHeadline};
use crate::scenario::views::fit::Detail;
use crate::text::counted;

/// More reasons than these are folded away, so that the picture stays on the first screen.
const IN_SIGHT: usize = 2;

/// Runs the checks on the pool.
pub async fn reach(Current(fitted): Current, control: Control) -> Result<Verdict, TaskError> {
    let analysis = &fitted.analysis;
    let dataset = &fitted.request.dataset;
    let checks = RunCheck::each(dataset, &analysis.fit, &analysis.fit.method.traits.checks);
    let mut findings = control.gather(checks).await?;
    let parts = regime_parts(&analysis.fit, &findings).into_iter();
    let regimes = parts.flat_map(|(fit, parts)| RunCheck::each(dataset, fit, &parts)).collect();
    findings.extend(control.gather(regimes).await?);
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
    let level = move || context.verdict.read().as_ref().map(|verdict| verdict.level.word());
    // A memo, because an effect can miss a change in `fresh` that it first sees through `verdict`.
    let headline = Memo::new(move |_| {
        let verdict = context.verdict.read();
        let waiting = match (fresh.get(), verdict.as_ref()) {
            (Some(Current(fitted)), Some(verdict)) => {
                return headline::headline(&fitted.analysis.fit, verdict);
            }
            (Some(fitted), _) if fitted.awaits_intervals() => {
                "Not checked yet: the intervals are on their way"
            }
            (Some(_), _) => "Not checked yet",
            _ if refusal.read().is_some() => "No fit with these settings",
            _ if is_open.get() => "Not fitted yet",
            _ => "Fit a model to census data",
        };
        FitHeadline { answer: waiting.into(), left_out: None, standing: String::new() }
    });
    let summary = Memo::new(move |_| match fresh.get().map(|current| current.0) {
        None if context.controls.open.opened.read().is_none() => {
            Some("Choose a dataset, or drop a file of your own on this page.".into())
        }
        fitted => fitted.map(|fitted| methods::summary(&fitted.analysis.fit)),
    });
    let term = OpenTerm::default();
    let answer = move || {
        let FitHeadline { answer, left_out, .. } = headline.get();
        let left_out = left_out.map(|words| format!(" ({words})"));
        (term.sentence(&answer), view! { <small>{left_out}</small> })
    };
    let letters = move || {
        let FitHeadline { answer, left_out, .. } = &*headline.read();
        let letters = answer.chars().count() + left_out.as_ref().map_or(0, String::len);
        format!("--letters: {letters}")
    };
    let has_fit = Memo::new(move |_| fresh.read().is_some());
    let (report, reporting) = report::button(context);
    view! {
        <div class="judged" data-level=level>
            <div class="finding" aria-live="polite">
                <h1 style=letters>{answer}</h1>
                <Show when=move || has_fit.get()>
                    <p class="standing">{move || typeset(&headline.read().standing)}</p>
                </Show>
                <p class="summary">{move || summary.read().as_deref().map(typeset)}</p>
                {term.definition()}
            </div>
            {report}
        </div>
        <Status of=reporting />
    }
}

/// Until the verdict comes, those that came with the estimates.
pub fn reasons(context: FitContext) -> AnyView {
    let reasons = Memo::new(move |_| match context.verdict.read().as_ref() {
        Some(verdict) => explanations(&verdict.reasons),
        None => {
            context.fitted().map(|f| explanations(&f.analysis.fit.warnings)).unwrap_or_default()
        }
    });
    let list = move |reasons: &[Explanation]| {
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

fn row(context: FitContext, reason: Explanation) -> impl IntoView {
    let button = move |remedy: Remedy| {
        let label = typeset(&remedy.label());
        view! { <button on:click=move |_| apply(context, &remedy)>{label}</button> }
    };
    view! {
        <li class:grave=reason.level == Level::Unreliable>
            <span>{typeset(&reason.message)}</span>
            {reason.remedies.into_iter().map(button).collect_view()}
        </li>
    }
}

fn apply(context: FitContext, remedy: &Remedy) {
    match remedy {
        Remedy::Bootstrap => {
            context.controls.lab.edit(|scenario| {
                scenario.fit_display.refits = scenario.fit_display.refits.max(USUAL_REFITS);
            });
            context.show_detail(Detail::Regimes);
        }
        Remedy::CompareModels => context.show_detail(Detail::Models),
        Remedy::ShowResiduals => context.show_detail(Detail::Diagnostics),
        Remedy::ShowNoise => context.show_detail(Detail::Noise),
        Remedy::ShowProfiles => context.show_detail(Detail::Profiles),
        Remedy::ShowData => context.show_row(0),
        Remedy::ShowRow(row) => context.show_row(*row),
        change => context.controls.edit(|scenario| change.apply(&mut scenario.fit)),
    }
}
