//! A table of results, with its CSV.

use leptos::prelude::*;

use super::symbol::{symbol, typeset};
use crate::app::browser;
use crate::sheet::{Cell, Sheet};
use crate::text::grouped;

const MOST_ROWS: usize = 300;

/// What a button at the end of each row says, and what it does with the row's index.
pub type Action = (&'static str, Callback<usize>);

pub fn download(sheet: &Sheet) {
    browser::download(&sheet.file_name(), browser::CSV, &sheet.to_csv());
}

fn cell(cell: &Cell) -> AnyView {
    match cell {
        Cell::Symbol(key) => symbol(key),
        Cell::Prose(text) => view! { <span class="prose">{typeset(text)}</span> }.into_any(),
        Cell::Quoted(text) => view! { <span class="prose">{text.clone()}</span> }.into_any(),
        Cell::Link(url) => view! { <a href=url.clone() target="_blank">"Open"</a> }.into_any(),
        Cell::Number { text, flagged: true, .. } => {
            view! { <span class="flag">{text.clone()}"*"</span> }.into_any()
        }
        Cell::Number { text, shade, .. } if *shade > 0.0 => {
            let depth = format!("--shade: {shade:.2}");
            view! { <span class="shaded" style=depth>{text.clone()}</span> }.into_any()
        }
        Cell::Text(text) => typeset(text),
        Cell::Number { text, .. } => text.clone().into_any(),
    }
}

/// In a card of its own. Nothing, if it has no rows.
pub fn table(sheet: Sheet, actions: &[Action]) -> AnyView {
    if sheet.rows.is_empty() {
        return ().into_any();
    }
    let row = |(index, cells): (usize, &Vec<Cell>)| {
        let rest =
            cells.iter().skip(1).map(|entry| view! { <td>{cell(entry)}</td> }).collect_view();
        let button = |&(label, act): &Action| {
            let click = move |event| {
                if !browser::is_repeat(&event) {
                    act.run(index);
                }
            };
            view! {
                <td>
                    <button class="link" on:click=click>{label}</button>
                </td>
            }
        };
        let buttons = actions.iter().map(button).collect_view();
        view! {
            <tr>
                <th scope="row">{cells.first().map(cell)}</th>
                {rest}
                {buttons}
            </tr>
        }
    };
    let header = sheet
        .header
        .iter()
        .map(|text| view! { <th scope="col">{typeset(text)}</th> })
        .collect_view();
    let blanks = actions.iter().map(|_| view! { <td /> }).collect_view();
    let rows = sheet.rows.iter().take(MOST_ROWS).enumerate().map(row).collect_view();
    let mut caption = sheet.caption.clone();
    if sheet.rows.len() > MOST_ROWS {
        caption += &format!(
            " The first {MOST_ROWS} of {} rows; the CSV has all.",
            grouped(sheet.rows.len())
        );
    }
    let [title, region, name] = std::array::from_fn(|_| sheet.title.clone());
    let label = format!("Download {title} as CSV");
    view! {
        <section class="card">
            <header>
                <h2>{title}</h2>
                <button class="quiet" aria-label=label on:click=move |_| download(&sheet)>
                    "CSV"
                </button>
            </header>
            <div class="scroll" tabindex="0" role="group" aria-label=region>
                <table aria-label=name>
                    <thead>
                        <tr>{header}{blanks}</tr>
                    </thead>
                    <tbody>{rows}</tbody>
                </table>
            </div>
            <p class="caption">{typeset(&caption)}</p>
        </section>
    }
    .into_any()
}
