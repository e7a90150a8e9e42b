//! The title and the values that a saved picture carries, so that it can stand alone on a slide.

use leptos::prelude::*;
use serde_json::json;

use super::figure::plain;
use crate::app::lab::Lab;
use crate::app::leading_plot::LeadingPlot;
use crate::app::open_dataset::OpenDataset;
use crate::scenario::plots::Plot;

/// What the plots of a fit state beside the name of its dataset, as markup.
#[derive(Clone, Copy)]
pub struct FitFacts(pub Signal<Vec<String>>);

/// Gives a `Caption` of `public/plots/figure.d.ts`, as JSON.
pub fn caption(id: &str) -> impl Fn() -> String + use<> {
    let lab = Lab::get();
    let open = OpenDataset::get();
    let fit = use_context::<FitFacts>();
    let plot = Plot::parse(id).ok();
    let leading_plot = LeadingPlot::get();
    move || {
        let Some(plot) = plot else { return json!({ "title": "", "values": [] }).to_string() };
        let scenario = lab.peek(Clone::clone);
        let mut values = plot.values(&scenario);
        let opened = open.opened.try_get_untracked().flatten().filter(|_| plot.id != "import");
        if opened.is_some() && (plot.shows_data() || plot.shows_culture(&scenario)) {
            values.push(plain(&open.name.get_untracked()));
            let is_of_one = ["census", "forecasts", "future", "risk", "skill"].contains(&plot.id)
                || !plot.shows_data();
            let culture = leading_plot.culture().filter(|_| is_of_one);
            values.extend(culture.map(|name| format!("culture {}", plain(&name))));
            let is_of_many_models = ["models", "future", "risk"].contains(&plot.id);
            let facts = fit.filter(|_| plot.shows_data() && !is_of_many_models);
            values.extend(
                facts.and_then(|FitFacts(lines)| lines.try_get_untracked()).unwrap_or_default(),
            );
        }
        let title = match scenario.sharing.title.as_str() {
            "" => plot.title(&scenario).into(),
            given => format!("{}: {}", plain(given), plot.title(&scenario)),
        };
        json!({ "title": title, "values": values }).to_string()
    }
}
