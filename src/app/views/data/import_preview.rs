//! The first rows of a file, with a menu of roles over each column.

use std::sync::Arc;

use leptos::prelude::*;

use crate::app::components::controls::selects::{Select, choices};
use crate::app::lab::Binding;
use crate::data::import::answer::Reply;
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::{Import, Options, PreviewColumn};
use crate::text::grouped;

/// A menu for each of more columns than this would be slow to build and of no use to anyone.
const MOST_COLUMNS_SHOWN: usize = 150;

pub fn preview(import: &Import, options: Binding<Options>) -> AnyView {
    let columns = Arc::new(import.columns.clone());
    let shown = &import.columns[..import.columns.len().min(MOST_COLUMNS_SHOWN)];
    let heading = |column: &PreviewColumn| {
        let index = column.index;
        let columns = columns.clone();
        let role = Binding::new(column.role, move |role| {
            options.update(|o| assign(o, &columns, index, role))
        });
        view! {
            <th scope="col" class:unused={column.role >= ColumnRole::Other}>
                <Select
                    label=format!("Role of {}", column.name)
                    value=role
                    options=choices()
                    bare=true
                />
                <div>{column.name.clone()}</div>
            </th>
        }
    };
    let row = |(number, cells): &(usize, Vec<String>)| {
        let cell = |(column, cell): (&PreviewColumn, &String)| {
            view! { <td class:unused={column.role >= ColumnRole::Other}>{cell.clone()}</td> }
        };
        let cells = shown.iter().zip(cells).map(cell).collect_view();
        view! {
            <tr>
                <th scope="row">{grouped(*number)}</th>
                {cells}
            </tr>
        }
    };
    let headings = shown.iter().map(heading).collect_view();
    let rows = import.preview.iter().map(row).collect_view();
    let more = (shown.len() < columns.len())
        .then(|| format!("The first {} of {} columns.", shown.len(), grouped(columns.len())));
    view! {
        <section class="card">
            <header>
                <h2>"The first rows"</h2>
                <span class="aside">{more}</span>
            </header>
            <div class="scroll">
                <table class="preview" aria-label="The first rows">
                    <thead>
                        <tr>
                            <th scope="col">"Row"</th>
                            {headings}
                        </tr>
                    </thead>
                    <tbody>{rows}</tbody>
                </table>
            </div>
        </section>
    }
    .into_any()
}

/// A role that the user gives displaces a guess of the same role, except that columns naming a
/// culture, giving parts of the time, or holding the counts at a time, add up.
fn assign(options: &mut Options, columns: &[PreviewColumn], index: usize, role: ColumnRole) {
    let adds_up = [ColumnRole::Culture, ColumnRole::TimePart, ColumnRole::AtTime].contains(&role);
    let joined = columns.iter().filter(|column| adds_up && column.role == role);
    let given = joined.map(|column| column.index).chain([index]);
    options.answer(&Reply::Roles(given.map(|column| (column, role)).collect()));
}
