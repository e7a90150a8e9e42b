//! The choice of picture: forecasts, the fitted curve, the periodogram, or the whole experiment.

pub mod curve;
pub mod experiment;
pub mod forecasts;
mod periodogram;

use leptos::prelude::*;

use super::FitContext;
use crate::app::components::controls::selects::{Segmented, choices};
use crate::app::lab::Binding;
use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::inference::forecast::treatments::has_portraits;
use crate::model::Model;
use crate::scenario::views::fit_picture::Subject;

pub fn show(context: FitContext) -> impl IntoView {
    let lab = context.controls.lab;
    let is_pairs = Memo::new(move |_| {
        context.fitted().is_some_and(|f| f.request.dataset.shape == Shape::Pairs)
    });
    let options = Memo::new(move |_| {
        let is_one =
            context.fitted().is_some_and(|fitted| fitted.analysis.fit.model.dimension() == 1);
        let mut options = choices::<Subject>();
        options.retain(|(subject, _)| match subject {
            Subject::Forecasts => true,
            Subject::Curve => is_one,
            Subject::Periodogram => !is_pairs.get(),
            Subject::Experiment => context
                .fitted()
                .is_some_and(|fitted| has_portraits(&fitted.analysis.fit, &fitted.request.dataset)),
        });
        options
    });
    let asked = lab.part(|scenario| {
        let leading = || Subject::parse(scenario.sharing.plot.as_deref()?).ok();
        scenario.fit_display.picture.subject.or_else(leading)
    });
    let shown = Memo::new(move |_| {
        let usual = if is_pairs.get() { Subject::Curve } else { Subject::Forecasts };
        let is_offered =
            |asked: &Subject| options.read().iter().any(|(offered, _)| offered == asked);
        asked.get().filter(is_offered).unwrap_or(usual)
    });
    let value = Binding::new(shown, move |subject| {
        lab.edit(|s| s.fit_display.picture.subject = Some(subject))
    });
    view! {
        <Segmented label="Picture" value options />
        {move || {
            let shown = shown.get();
            untrack(|| match shown {
                Subject::Forecasts => forecasts::show(context),
                Subject::Curve => curve::show(context),
                Subject::Periodogram => periodogram::show(context),
                Subject::Experiment => experiment::show(context),
            })
        }}
    }
}
