//! Diagnostics of residuals, and of prediction errors on data that were held out.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::fit::estimates::residuals;
use crate::app::components::controls::fields::{TextField, WholeField};
use crate::app::components::controls::selects::Select;
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::lab::{Binding, part};
use crate::app::views::fit::settings::selection::time_field;
use crate::app::views::fit::{FitContext, FitControls, Fitted};
use crate::data::culture_list::write_list;
use crate::inference::settings::Holdout;
use crate::inference::testing::diagnostics::Diagnostics;
use crate::report::fit::diagnostics;

fn of(fitted: &Fitted, held_out: bool) -> Option<&Diagnostics> {
    if held_out { fitted.analysis.validation.as_ref() } else { Some(&fitted.analysis.residuals) }
}

pub fn show(context: FitContext, held_out: bool) -> AnyView {
    let figure = move |quantiles| {
        Signal::derive(move || {
            let fitted = context.fitted()?;
            Some(residuals(&fitted.analysis.fit, of(&fitted, held_out)?, quantiles))
        })
    };
    let tables = move || {
        let fitted = context.fitted()?;
        let fit = &fitted.analysis.fit;
        let dataset = &fitted.request.dataset;
        let diagnostics = of(&fitted, held_out)?;
        let rows: Vec<_> = diagnostics.outliers.iter().map(|forecast| forecast.rows.to).collect();
        let show_row = Callback::new(move |index: usize| context.show_row(rows[index]));
        Some([
            table(diagnostics::accuracy(fit, diagnostics), &[]),
            table(diagnostics::series(fit, dataset, diagnostics), &[]),
            table(diagnostics::outliers(fit, dataset, diagnostics), &[("Show row", show_row)]),
        ])
    };
    view! {
        <p>{move || of(&*context.fitted()?, held_out).map(diagnostics::tally)}</p>
        <div class="columns even">
            <Card title="Q-Q plot">
                <Chart
                    id="quantiles"
                    label="Residuals against normal quantiles"
                    figure=figure(true)
                />
            </Card>
            <Card title="Residuals against forecasts">
                <Chart id="residuals" label="Residuals against forecasts" figure=figure(false) />
            </Card>
        </div>
        {tables}
    }
    .into_any()
}

pub fn validation(context: FitContext) -> AnyView {
    let has_errors =
        Memo::new(move |_| context.fitted().is_some_and(|f| f.analysis.validation.is_some()));
    let nothing = || {
        view! {
            <p class="about">
                "Nothing is held out yet. Holding out half needs at least two cultures in a \
                 treatment."
            </p>
        }
    };
    view! {
        {holdout_controls(context.controls)}
        <Show when=move || has_errors.get() fallback=nothing>
            {show(context, true)}
        </Show>
    }
    .into_any()
}

/// These are also shown when the choice makes the fit fail, so that it can be changed.
pub fn holdout_controls(controls: FitControls) -> AnyView {
    let holdout = part!(controls.settings(), holdout);
    let kinds = ["Nothing", "Half of each treatment", "These cultures", "A range of times"];
    let kind = Memo::new(move |_| match holdout.get() {
        Holdout::None => 0,
        Holdout::Half(_) => 1,
        Holdout::Cultures(_) => 2,
        Holdout::Times(..) => 3,
    });
    let choose = move |kind: usize| {
        let Some(dataset) = controls.open.opened.get_untracked().map(|opened| opened.dataset)
        else {
            return;
        };
        let mut times = dataset.times.clone();
        times.sort_unstable_by(f64::total_cmp);
        let last_culture = write_list(&dataset.cultures[dataset.cultures.len() - 1..], &[true]);
        holdout.set(match kind {
            1 => Holdout::Half(1),
            2 => Holdout::Cultures(last_culture),
            3 => Holdout::Times(times[times.len() * 3 / 4], times[times.len() - 1]),
            _ => Holdout::None,
        });
    };
    let seed = holdout.zoom(
        |h| if let Holdout::Half(seed) = h { *seed } else { 1 },
        |h, seed| *h = Holdout::Half(seed),
    );
    let list = holdout.zoom(
        |h| if let Holdout::Cultures(list) = h { list.clone() } else { String::new() },
        |h, list| *h = Holdout::Cultures(list),
    );
    let end = move |is_first: bool| {
        holdout.zoom(
            move |h| {
                if let Holdout::Times(from, to) = *h {
                    Some(if is_first { from } else { to })
                } else {
                    None
                }
            },
            move |h, time| {
                if let (Holdout::Times(from, to), Some(time)) = (h, time) {
                    *(if is_first { from } else { to }) = time;
                }
            },
        )
    };
    let options: Vec<_> = kinds.map(String::from).into_iter().enumerate().collect();
    view! {
        <div class="controls">
            <Select label="Hold out" value=Binding::new(kind, choose) options />
            {move || match kind.get() {
                1 => {
                    view! { <WholeField label="Seed of the draw" value=seed range=0..=u64::MAX /> }
                        .into_any()
                }
                2 => view! { <TextField label="Held-out cultures" value=list /> }.into_any(),
                3 => {
                    (
                        time_field(controls, "Held from", "", end(true)),
                        time_field(controls, "Held to", "", end(false)),
                    )
                        .into_any()
                }
                _ => ().into_any(),
            }}
        </div>
    }
    .into_any()
}
