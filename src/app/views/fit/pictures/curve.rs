//! The fitted curve of a model of one variable, over the points that it was fitted to.

use leptos::prelude::*;

use crate::app::charts::fit::predictions::curves;
use crate::app::charts::grid::GridChart;
use crate::app::components::results::card::Card;
use crate::app::components::results::view_heading::Status;
use crate::app::pool::task::Task;
use crate::app::views::fit::FitContext;
use crate::jobs::fit::follow_up::FittedCurves;
use crate::scenario::views::fit::Detail;

pub fn show(context: FitContext) -> AnyView {
    let wanted = Memo::new(move |_| {
        context.fitted().and_then(|fitted| FittedCurves::new(&fitted.request, &fitted.analysis.fit))
    });
    let task = Task::job(move || wanted.get());
    let done = move || task.get_for(wanted.read().as_ref());
    let figure = Signal::derive(move || {
        let fitted = context.fitted()?;
        let done = done()?;
        Some(curves(&fitted.analysis.fit, &fitted.request.dataset, &done.output))
    });
    let panels = Memo::new(move |_| task.get().map_or(1, |done| done.output.len()));
    let caption = move || {
        if wanted.read().is_none() {
            return Some(
                "These equations use t, so they give a different curve at every step.".into(),
            );
        }
        let fitted = context.fitted()?;
        let done = done()?;
        let first = done.output.first()?;
        let sentences = [
            Some(match first.confidence {
                Some(_) => {
                    "The band around the curve shows the uncertainty of the estimates, if the \
                     model is right."
                }
                None => "The curve has no band, since the data do not pin down every estimate.",
            }),
            first.scatter.as_ref().map(|_| "The band for new counts shows only the fitted noise."),
            (!fitted.analysis.fit.method.traits.takes_counts_as_exact).then_some(
                "The curve is of the true numbers. The points also have counting error, which \
                 makes them look flatter than the curve.",
            ),
            (done.output.len() < fitted.analysis.fit.treatments.len())
                .then_some("Only the first treatments are drawn."),
        ];
        Some(sentences.into_iter().flatten().collect::<Vec<_>>().join(" "))
    };
    let compare = move |_| context.show_detail(Detail::Models);
    let tools = move || view! { <button on:click=compare>"Compare models"</button> };
    view! {
        <Status of=task.control />
        <Card title="The fitted curve" tools>
            <Show when=move || wanted.read().is_some()>
                <GridChart
                    id="curve"
                    label="Each count against the one before, under the fitted curve"
                    figure
                    panels
                />
            </Show>
            <p class="caption">{caption}</p>
        </Card>
    }
    .into_any()
}
