//! The dataset's table, a page at a time, with cells that can be typed in.

use leptos::prelude::*;

use super::editing::Editor;
use crate::app::components::controls::fields::Entry;
use crate::app::components::controls::slider::IndexSlider;
use crate::app::lab::{Binding, Lab};
use crate::app::open_dataset::OpenDataset;
use crate::text::grouped;

const PAGE: usize = 15;
const MOST_COLUMNS: usize = 40;

#[component]
pub fn Grid(editor: Editor) -> impl IntoView {
    let lab = Lab::get();
    let opened = OpenDataset::get().opened;
    let total = Memo::new(move |_| opened.get().map_or(0, |opened| opened.dataset.len()));
    let linked = lab.part(|scenario| scenario.row);
    let first = Memo::new(move |_| linked.get().min(total.get()).saturating_sub(1));
    let top =
        Binding::new(first, move |row: usize| lab.adjust("row", |scenario| scenario.row = row + 1));
    Effect::new(move || {
        first.track();
        editor.sort();
    });
    let shown = Memo::new(move |_| PAGE.min(total.get() - first.get()));
    let names = Memo::new(move |_| {
        let dataset = opened.get()?.dataset;
        Some(
            dataset
                .column_names()
                .into_iter()
                .take(MOST_COLUMNS)
                .map(str::to_owned)
                .collect::<Vec<_>>(),
        )
    });
    let editable = Memo::new(move |_| opened.get().is_some_and(|opened| opened.entry.is_some()));
    // The cells outlive an edit, so that the focus stays where Tab put it.
    let cell = move |offset: usize, column: usize, name: String| {
        let row = move || first.get() + offset;
        let text = Signal::derive(move || {
            let dataset =
                editor.dataset().filter(|d| row() < d.len() && column < d.column_names().len());
            dataset.map(|dataset| dataset.cell(row(), column)).unwrap_or_default()
        });
        if !editable.get() {
            return view! { <td>{text}</td> }.into_any();
        }
        let commit = move |text: String| editor.set_cell(untrack(row), column, &text);
        let label = Signal::derive(move || format!("{name}, row {}", row() + 1));
        view! {
            <td>
                <Entry label text commit />
            </td>
        }
        .into_any()
    };
    let row = move |offset: usize| {
        let cells = names.get().into_iter().flatten().enumerate();
        let cells = cells.map(|(column, name)| cell(offset, column, name)).collect_view();
        view! {
            <tr>
                <th scope="row">{move || grouped(first.get() + offset + 1)}</th>
                {cells}
            </tr>
        }
    };
    let span = move || {
        let [from, to, all] =
            [first.get() + 1, first.get() + shown.get(), total.get()].map(grouped);
        format!("{from}–{to} of {all}")
    };
    let headings = move || {
        names
            .get()
            .into_iter()
            .flatten()
            .map(|name| view! { <th scope="col">{name}</th> })
            .collect_view()
    };
    view! {
        <section class="card">
            <header>
                <h2>"Table"</h2>
                <div class="stepper">
                    <span>{span}</span>
                    <IndexSlider label="First row" value=top count=total />
                    <button
                        aria-label="Previous rows"
                        disabled=move || first.get() == 0
                        on:click=move |_| top.update(|row| *row = row.saturating_sub(PAGE))
                    >
                        "‹"
                    </button>
                    <button
                        aria-label="Next rows"
                        disabled=move || { first.get() + PAGE >= total.get() }
                        on:click=move |_| top.update(|row| *row += PAGE)
                    >
                        "›"
                    </button>
                </div>
            </header>
            <div class="scroll" tabindex="0" role="group" aria-label="Censuses">
                <table class="grid" data-stored aria-label="Censuses">
                    <thead>
                        <tr>
                            <th scope="col">"Row"</th>
                            {headings}
                        </tr>
                    </thead>
                    <tbody>{move || (0..shown.get()).map(row).collect_view()}</tbody>
                </table>
            </div>
            <p class="about">
                {move || {
                    editable
                        .get()
                        .then_some(
                            "Type in a cell to change it. Empty it to mark a count as missing.",
                        )
                }}
            </p>
            <Show when=move || editor.is_out_of_order()>
                <div class="offer">
                    <p>"A corrected row keeps its place here. Plots and fits take it in order."</p>
                    <button on:click=move |_| editor.sort()>"Sort the table"</button>
                </div>
            </Show>
        </section>
    }
}
