//! Choosing the series to study: a simulated run, or a culture of the open dataset.

use leptos::prelude::*;

use super::culture::{self, CulturePicker};
use super::fields::WholeField;
use super::selects::Select;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::{Lab, field};
use crate::app::open_dataset::{OpenDataset, Opened};
use crate::data::dataset::Shape;
use crate::experiments::series::{LONGEST, SeriesSource};
use crate::model::Model;

fn suitable(lab: Lab, open: OpenDataset) -> Option<Opened> {
    let fits =
        |shape: Shape| shape != Shape::Pairs && shape.dimension() == lab.model.read().variables();
    open.adapted.get()?.ok().filter(|opened| fits(opened.dataset.shape))
}

/// The open dataset and one of its cultures, if the series to study is observed.
pub fn chosen_culture(lab: Lab) -> Memo<Option<(Opened, usize)>> {
    let open = OpenDataset::get();
    let named = lab.part(|scenario| scenario.geometry.observed.then(|| scenario.culture.clone()));
    Memo::new(move |_| {
        let name = named.get()?;
        let opened = suitable(lab, open)?;
        let all: Vec<_> = (0..opened.dataset.cultures.len()).collect();
        let culture = culture::chosen(&opened.dataset, &all, name.as_deref());
        (culture < all.len()).then_some((opened, culture))
    })
}

/// A simulated run stands in for data that are not there, and the controls say so.
pub fn source(lab: Lab) -> Memo<SeriesSource> {
    let chosen = chosen_culture(lab);
    let culture = Memo::new(move |_| {
        let (opened, culture) = chosen.get()?;
        Some(SeriesSource::culture(&opened.dataset, culture)?.with_lags(lab.model.read().spec()))
    });
    let run = move || {
        lab.with(|s| SeriesSource::Run(s.setup_in_habitat().into(), s.simulate.steps.min(LONGEST)))
    };
    Memo::new(move |_| culture.get().unwrap_or_else(run))
}

#[component]
pub fn SourceControls() -> impl IntoView {
    let lab = Lab::get();
    let open = OpenDataset::get();
    let observed = field!(lab, geometry.observed);
    let names = Signal::derive(move || {
        suitable(lab, open).map(|o| o.dataset.cultures.clone()).unwrap_or_default()
    });
    let is_data = Memo::new(move |_| observed.get() && suitable(lab, open).is_some());
    let options = Signal::derive(move || {
        let data =
            Some(open.name.get()).filter(|name| !name.is_empty()).unwrap_or("Your data".into());
        vec![(false, "A simulated run".to_owned()), (true, data)]
    });
    let value = lab.bind(|s| s.simulate.steps.min(LONGEST), |s, steps| s.simulate.steps = steps);
    let steps = move || view! { <WholeField label="Steps" value range=1..=LONGEST /> };
    view! {
        <Select label="Series" value=observed options />
        <Show when=move || is_data.get() fallback=steps>
            <CulturePicker names />
        </Show>
        <Show when=move || observed.get() && !is_data.get()>
            <span class="aside">
                "A simulated run is shown. Under Data, open a time series with this model's stages."
            </span>
            <Status of=open.control />
        </Show>
    }
}
