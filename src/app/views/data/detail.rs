//! The open dataset, as a plot and as a table.

use leptos::prelude::*;

use super::editing::Editor;
use super::grid::Grid;
use super::timing::timing_controls;
use crate::app::charts::chart::Chart;
use crate::app::charts::fit::censuses::{MOST_POINTS, at_a_glance, censuses};
use crate::app::charts::grid::{GridChart, MOST_PANELS};
use crate::app::components::controls::culture::{self, CulturePicker};
use crate::app::components::controls::fields::TextField;
use crate::app::components::controls::selects::Segmented;
use crate::app::components::page::notices::cautions;
use crate::app::components::results::card::Card;
use crate::app::components::results::symbol::typeset;
use crate::app::lab::{Binding, Lab, field};
use crate::app::open_dataset::OpenDataset;
use crate::app::storage::library::Library;
use crate::data::dataset::Shape;
use crate::experiments::examples::example;
use crate::scenario::View;
use crate::text::grouped;

#[component]
pub fn Detail() -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let open = OpenDataset::get();
    let named = lab.part(|scenario| scenario.culture.clone());
    let names = Signal::derive(move || {
        let dataset =
            open.opened.get().map(|opened| opened.dataset).filter(|d| d.shape != Shape::Pairs);
        dataset.map(|dataset| dataset.cultures.clone()).unwrap_or_default()
    });
    let shown = move || {
        let dataset = open.opened.get()?.dataset;
        let all: Vec<_> = (0..dataset.cultures.len()).collect();
        Some((culture::chosen(&dataset, &all, named.read().as_deref()), dataset))
    };
    let figure =
        Signal::derive(move || shown().map(|(culture, dataset)| censuses(&dataset, culture, &[])));
    let cut_short = move || {
        let (culture, dataset) = shown()?;
        let points = if dataset.shape == Shape::Pairs {
            dataset.len()
        } else {
            dataset.rows_of(culture).len()
        };
        (points > MOST_POINTS)
            .then(|| format!("{} of {} are drawn.", grouped(MOST_POINTS), grouped(points)))
    };
    let first_row = Callback::new(move |culture| {
        open.opened.get_untracked().map_or(0, |opened| opened.dataset.rows_of(culture).start)
    });
    let all = field!(lab, all_cultures);
    let has_several = Memo::new(move |_| names.read().len() > 1);
    let shows_all = Memo::new(move |_| all.get() && has_several.get());
    let ways = vec![(false, "One culture".to_owned()), (true, "All cultures".to_owned())];
    let editor = Editor::get();
    let is_stored =
        Memo::new(move |_| open.opened.get().is_some_and(|opened| opened.entry.is_some()));
    let name = Binding::new(open.name, move |name: String| {
        if let Some(opened) = open.opened.get_untracked().filter(|_| !name.is_empty()) {
            library.write(|store| {
                store.change_dataset(&opened.id, &|entry| entry.name.clone_from(&name))
            });
        }
    });
    let timing = move || {
        let opened = open.opened.get().filter(|opened| opened.entry.is_some())?;
        let value = Binding::new(opened.dataset.timing, move |timing| editor.set_timing(timing));
        Some(timing_controls(opened.dataset.shape, value, opened.description.has_repeats))
    };
    view! {
        <div class="controls">
            <button
                class="primary"
                on:click=move |_| lab.edit(|scenario| scenario.view = View::Fit)
            >
                "Fit these data"
            </button>
            <button on:click=move |_| editor.export()>"Export CSV"</button>
            <Show when=move || !is_stored.get()>
                <button on:click=move |_| editor.copy_to_library()>
                    "Copy to library, to edit"
                </button>
            </Show>
            <Show when=move || has_several.get()>
                <Segmented label="Cultures drawn" value=all options=ways.clone() />
            </Show>
            <span class="aside">
                {move || Some(typeset(example(&open.opened.get()?.id)?.about))}
            </span>
        </div>
        {move || open.opened.get().map(|opened| cautions(opened.description.cautions))}
        {move || shows_all.get().then(|| untrack(|| every_culture(lab, open, names)))}
        <div class=move || if shows_all.get() { "stack" } else { "columns even" }>
            <Show when=move || !shows_all.get()>
                <section class="card">
                    <header>
                        <h2>"Counts"</h2>
                        <span class="aside">{cut_short}</span>
                        <CulturePicker names first_row />
                    </header>
                    <Chart id="census" label="The observed counts" figure class="tall" />
                </section>
            </Show>
            <Grid editor />
        </div>
        <Show when=move || is_stored.get()>
            <div class="controls">
                <div data-stored><TextField label="Name" value=name /></div>
                {timing}
            </div>
        </Show>
    }
}

/// Past [`MOST_PANELS`], the page that has the link's culture.
fn every_culture(lab: Lab, open: OpenDataset, names: Signal<Vec<String>>) -> impl IntoView {
    let named = lab.part(|scenario| scenario.culture.clone());
    let page = Memo::new(move |_| {
        let names = names.read();
        let place =
            names.iter().position(|culture| Some(culture) == named.read().as_ref()).unwrap_or(0);
        let first = place / MOST_PANELS * MOST_PANELS;
        first..names.len().min(first + MOST_PANELS)
    });
    let figure = Signal::derive(move || Some(at_a_glance(&open.opened.get()?.dataset, page.get())));
    let next = move |_| {
        let name = untrack(|| names.read().get(page.read().end).cloned());
        lab.edit(|scenario| scenario.culture = name);
    };
    let tools = move || {
        let page = page.get();
        let count = names.read().len();
        (page.len() < count).then(|| {
            let words =
                format!("{}–{} of {}: show the next", page.start + 1, page.end, grouped(count));
            view! { <button on:click=next>{words}</button> }
        })
    };
    let panels = Signal::derive(move || page.read().len());
    view! {
        <Card title="Every culture" tools=move || tools>
            <GridChart id="cultures" label="The counts of each culture" figure panels />
        </Card>
    }
}
