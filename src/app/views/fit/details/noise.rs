//! The fitted noise: the forms that `auto` ranked and Σ, or the two kinds where counts have error.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::fit::estimates::profile;
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::Status;
use crate::app::pool::task::Task;
use crate::app::views::fit::FitContext;
use crate::jobs::fit::follow_up::ProfileCurve;
use crate::report::fit::{ranking, tables, true_numbers};

pub fn show(context: FitContext) -> AnyView {
    let sheets = move || {
        let fit = &context.fitted()?.analysis.fit;
        let about = fit.sigmas.is_empty().then_some("This noise has no parameters of its own.");
        let sheets = match &fit.latent {
            Some(latent) => [
                true_numbers::noise(fit, latent, context.verdict.read().as_ref()),
                true_numbers::peaks(fit, latent),
            ],
            None => [ranking::forms(fit), tables::sigma(fit)],
        };
        Some((
            sheets.map(|sheet| table(sheet, &[])),
            about.map(|about| view! { <p class="about">{about}</p> }),
        ))
    };
    let wanted = Memo::new(move |_| {
        let fitted = context.fitted()?;
        let tau = fitted.analysis.fit.latent.as_ref()?.counting()?;
        tau.interval.map(|_| ProfileCurve { fit: fitted.solved(), index: tau.index })
    });
    let task = Task::job(move || wanted.get());
    let figure = Signal::derive(move || {
        let done = task.get_for(wanted.read().as_ref())?;
        let curve: Vec<_> =
            done.output.iter().map(|&(variance, drop)| (variance.sqrt(), drop)).collect();
        Some(profile("tau", &curve))
    });
    view! {
        {sheets}
        <Show when=move || wanted.read().is_some()>
            <Card title="Profile of the counting error">
                <Status of=task.control />
                <Chart id="tau" label="Profile likelihood of the counting error" figure />
                <p class="caption">
                    "The data allow every τ under the dotted line. If that is a wide range, count \
                     some censuses twice to measure τ, and enter it in the panel."
                </p>
            </Card>
        </Show>
    }
    .into_any()
}
