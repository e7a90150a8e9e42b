//! Is there a cycle? The periodogram of one stage of one culture, with its test.

use leptos::prelude::*;

use super::forecasts::cultures;
use crate::app::charts::chart::Chart;
use crate::app::charts::fit::periodogram::powers;
use crate::app::components::controls::culture::CulturePicker;
use crate::app::components::controls::selects::Select;
use crate::app::components::results::card::Card;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::{Binding, field};
use crate::app::pool::task::Task;
use crate::app::views::fit::FitContext;
use crate::jobs::fit::follow_up::Periodogram;
use crate::report::fit::periodogram;

pub fn show(context: FitContext) -> AnyView {
    let lab = context.controls.lab;
    let (names, culture) = cultures(context);
    let stages = Memo::new(move |_| {
        let Some(fitted) = context.fitted() else { return Vec::new() };
        let name = |stage: usize| (stage, fitted.analysis.fit.counted(stage).name.clone());
        (0..fitted.request.dataset.shape.dimension()).map(name).collect()
    });
    let asked = field!(lab, fit_display.picture.first_stage);
    let stage = Memo::new(move |_| asked.get().min(stages.read().len().saturating_sub(1)));
    let wanted = Memo::new(move |_| {
        let fitted = context.fitted()?;
        let fit = fitted.analysis.fit.clone();
        let request = fitted.request.clone();
        Some(Periodogram { request, fit, culture: culture.get()?, stage: stage.get() })
    });
    let task = Task::job(move || wanted.get());
    let done = move || task.get_for(wanted.read().as_ref());
    let figure = Signal::derive(move || {
        let done = done()?;
        Some(powers(done.output.as_ref()?, done.input.request.dataset.timing, done.input.stage))
    });
    let title = Signal::derive(move || match done() {
        Some(done) => {
            periodogram::sentence(done.output.as_ref(), done.input.request.dataset.timing)
        }
        None => "Looking for a cycle".into(),
    });
    let has_test = Memo::new(move |_| done().is_none_or(|done| done.output.is_some()));
    let tools = move || {
        let value = Binding::new(stage, move |stage| asked.set(stage));
        view! {
            <Show when=move || { stages.read().len() > 1 }>
                <Select label="Stage" value options=stages />
            </Show>
            <CulturePicker names />
        }
    };
    view! {
        <Status of=task.control />
        <Card title tools>
            <Show when=move || has_test.get()>
                <Chart id="periodogram" label="The strength of each period in the counts" figure />
                <p class="caption">{move || done()?.output.as_ref().map(periodogram::method)}</p>
            </Show>
        </Card>
    }
    .into_any()
}
