//! What each treatment does: a row for each, with the shares of its regimes as a bar.

use leptos::prelude::*;

use crate::app::components::results::symbol::typeset;
use crate::app::components::results::table::download;
use crate::app::views::fit::FitContext;
use crate::dynamics::attractors::regime::Regime;
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::report::fit::regimes::{self, Exponent, RegimeRow, TITLE};
use crate::report::verdict::reasons::core_in_words;
use crate::text::{decimals, percent};

/// Those of the parameter map, but with a colour for each cycle that an experiment often has.
fn colour(regime: Regime) -> String {
    let class = match regime {
        Regime::Extinction => 0,
        Regime::Equilibrium => 1,
        Regime::Cycle(period @ 2..=4) => period,
        Regime::Cycle(5 | 7) => 5,
        Regime::Cycle(6) => 6,
        Regime::LongCycleOrLoop => 7,
        Regime::Chaos => 8,
        Regime::Cycle(_) => 9,
        _ => 10,
    };
    format!("background: var(--class-{class})")
}

/// Whether these rows are the answer, and so come before the picture.
pub fn leads(fit: &Fit) -> bool {
    fit.treatments.len() > 1 && !fit.settings.effects
}

pub fn show(context: FitContext, is_leading: bool) -> impl IntoView {
    move || {
        let fit = &context.fitted()?.analysis.fit;
        if leads(fit) != is_leading {
            return None;
        }
        match context.verdict.read().as_ref() {
            Some(verdict) => card(fit, verdict),
            None => (is_leading && !fit.has_failed()).then(|| waiting(fit)),
        }
    }
}

/// As tall as the rows will be, so that what is under it stays in place.
fn waiting(fit: &Fit) -> AnyView {
    view! {
        <section class="card regimes" style=format!("--rows: {}", fit.leading_treatments().len())>
            <header>
                <h2>{TITLE}</h2>
            </header>
            <p class="about waiting">"This follows the checks."</p>
        </section>
    }
    .into_any()
}

fn card(fit: &Fit, verdict: &Verdict) -> Option<AnyView> {
    let leading = regimes::rows(verdict, &verdict.leading_regimes(fit));
    let sheet = regimes::sheets(fit, verdict).into_iter().next().filter(|_| !leading.is_empty())?;
    let title = match verdict.core() {
        Some(core) => format!("{TITLE}, in {}", core_in_words(core)),
        None if leading.len() == 1 => "What the cultures do".into(),
        None => TITLE.into(),
    };
    let whole = verdict.core().map(|_| {
        let all: Vec<_> = fit.treatments.iter().zip(&verdict.regimes).collect();
        view! {
            <details>
                <summary>"With the follow-up included"</summary>
                {rows("Regimes with the follow-up", &regimes::rows(verdict, &all))}
            </details>
        }
    });
    let card = view! {
        <section class="card regimes">
            <header>
                <h2>{title}</h2>
                <button
                    class="quiet"
                    aria-label="Download the regimes as CSV"
                    on:click=move |_| download(&sheet)
                >
                    "CSV"
                </button>
            </header>
            {rows(TITLE, &leading)}
            <p class="caption">{regimes::caption(fit, verdict)}</p>
            {whole}
        </section>
    };
    Some(card.into_any())
}

fn rows(label: &'static str, rows: &[RegimeRow]) -> AnyView {
    let header = ["Treatment", "Regime", "Shares", "Exponent", "With noise", "Period seen"]
        .map(|text| view! { <th scope="col">{text}</th> });
    let remarks =
        regimes::remarks(rows).into_iter().map(|text| view! { <li>{typeset(&text)}</li> });
    let remarks = remarks.collect_view();
    view! {
        <table aria-label=label>
            <thead>
                <tr>{header}</tr>
            </thead>
            <tbody>{rows.iter().map(row).collect_view()}</tbody>
        </table>
        {(!remarks.is_empty()).then(|| view! { <ul class="disagreements">{remarks}</ul> })}
    }
    .into_any()
}

fn row(row: &RegimeRow) -> AnyView {
    let segment = |&(regime, share): &(Regime, f64)| {
        view! { <span style=format!("{}; flex-grow: {share}", colour(regime)) /> }
    };
    let key = |&(regime, share): &(Regime, f64)| {
        view! {
            <span>
                <i style=colour(regime) />
                {format!("{} {} ", regime.noun(), percent(share))}
            </span>
        }
    };
    let exponent = |(name, Exponent { value, interval }): (&'static str, Exponent)| {
        let ends = interval.map(|ends| ends.map(|end| decimals(end, 3)).join(" to "));
        let value = decimals(value.unwrap_or(f64::NAN), 3);
        view! { <td data-name=name>{value}" "<small>{ends}</small></td> }
    };
    let exponents = ["Exponent", "With noise"].into_iter().zip(row.exponents).map(exponent);
    view! {
        <tr>
            <th scope="row">{typeset(&row.treatment)}</th>
            <td class="regime">{row.regime.clone()}</td>
            <td class="shares">
                <div class="bar">{row.shares.iter().map(segment).collect_view()}</div>
                <small>{row.notable_shares().map(key).collect_view()}</small>
            </td>
            {exponents.collect_view()}
            <td data-name="Period seen">{row.periods_in_words()}</td>
        </tr>
    }
    .into_any()
}
