//! Choosing which culture of a dataset to look at.

use leptos::prelude::*;

use super::selects::Select;
use crate::app::lab::{Binding, Lab};
use crate::app::leading_plot::LeadingPlot;
use crate::data::dataset::Dataset;
use crate::text::told_apart;

/// What the menu can show on a phone.
const LONGEST_NAME: usize = 24;
/// A longer menu would be slow to build. The rest are a click away on the arrows.
const MOST_LISTED: usize = 500;

/// The link's culture if it is among `candidates`, and otherwise the first of them.
pub fn chosen(dataset: &Dataset, candidates: &[usize], name: Option<&str>) -> usize {
    let named =
        candidates.iter().find(|&&culture| Some(dataset.cultures[culture].as_str()) == name);
    named.or(candidates.first()).copied().unwrap_or(0)
}

#[component]
pub fn CulturePicker(
    #[prop(into)] names: Signal<Vec<String>>,
    /// Of each culture in a table, which then turns to it.
    #[prop(optional)]
    first_row: Option<Callback<usize, usize>>,
) -> impl IntoView {
    let lab = Lab::get();
    let named = lab.part(|scenario| scenario.culture.clone());
    let index = Memo::new(move |_| {
        names.read().iter().position(|n| Some(n) == named.read().as_ref()).unwrap_or(0)
    });
    let shown = move || Some(names.get()).filter(|all| all.len() > 1)?.get(index.get()).cloned();
    LeadingPlot::get().follow_culture(Signal::derive(shown));
    let value = Binding::new(index, move |index: usize| {
        let name = names.read_untracked().get(index).cloned();
        lab.edit(|scenario| {
            scenario.row = first_row.map_or(scenario.row, |row_of| row_of.run(index) + 1);
            scenario.culture = name;
            scenario.zooms.clear();
        });
    });
    let options = Signal::derive(move || {
        let first = index.get().saturating_sub(MOST_LISTED / 2) / 100 * 100;
        let listed: Vec<_> = names.read().iter().skip(first).take(MOST_LISTED).cloned().collect();
        (first..).zip(told_apart(&listed, LONGEST_NAME)).collect()
    });
    let step = move |forward: bool| {
        let count = names.read_untracked().len().max(1);
        value.update(|index| *index = (*index + if forward { 1 } else { count - 1 }) % count);
    };
    view! {
        <Show when=move || { names.read().len() > 1 }>
            <div class="stepper">
                <span>"Culture"</span>
                <button aria-label="Previous culture" on:click=move |_| step(false)>
                    "‹"
                </button>
                <Select label="Culture" value options bare=true />
                <button aria-label="Next culture" on:click=move |_| step(true)>
                    "›"
                </button>
            </div>
        </Show>
    }
}
