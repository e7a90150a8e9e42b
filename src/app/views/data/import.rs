//! The import screen: what was understood of a file, with every guess open to change.

use std::sync::Arc;

use super::import_problems::{BadCells, question};
use super::incoming::Incoming;
use super::timing::timing_controls;
use crate::app::components::fields::WholeField;
use crate::app::components::finding::{Finding, Status};
use crate::app::components::notices::{bullets, cautions};
use crate::app::components::selects::{Select, choices, or_none};
use crate::app::lab::{Binding, Lab, part};
use crate::app::library::Library;
use crate::app::reactive::*;
use crate::app::task::Task;
use crate::app::{open_dataset, pool};
use crate::data::import::role::Role;
use crate::data::import::{ColumnRef, Import, Options, PreviewColumn};
use crate::data::timing::Timing;
use crate::jobs::files::{Read, Store};
use crate::text::{counted, grouped, quoted};

/// A menu for each of more columns than this would be slow to build and of no use to anyone.
const MOST_COLUMNS_SHOWN: usize = 150;

const ENCODINGS: [(&str, &str); 9] = [
    ("utf-8", "UTF-8"),
    ("windows-1252", "Western (Windows)"),
    ("macintosh", "Western (old Mac)"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("shift_jis", "Japanese"),
    ("gb18030", "Chinese"),
    ("euc-kr", "Korean"),
];

#[component]
pub fn ImportScreen() -> impl IntoView {
    let (lab, library, incoming) = (Lab::get(), Library::get(), Incoming::get());
    let options = Binding::of(incoming.options);
    let task = Task::job(move || {
        Some(Read { bytes: incoming.source.get()?.bytes, options: options.get() })
    });
    let file_name = move || incoming.source.get().map(|source| source.name).unwrap_or_default();
    let read = move |show: &dyn Fn(&Import, &crate::jobs::files::Description) -> AnyView| {
        task.get()
            .and_then(|done| done.output.as_ref().ok().map(|(import, about)| show(import, about)))
    };
    // The list outlives a sheet that cannot be read, so that another can be chosen.
    let sheets = Memo::<(Vec<String>, Option<String>)>::new(move |before| {
        match task.get().as_ref().map(|done| &done.output) {
            Some(Ok((import, _))) => (import.sheets.clone(), import.sheet.clone()),
            _ if options.get().sheet.is_some() => {
                (before.cloned().unwrap_or_default().0, options.get().sheet)
            }
            _ => Default::default(),
        }
    });
    let headline = Signal::derive(move || {
        Some(match &task.get()?.output {
            Err(_) => format!("{} cannot be read", quoted(&file_name())),
            Ok((import, _)) if import.dataset.is_none() => "One thing to settle first".into(),
            Ok((_, description)) => description.summary.clone(),
        })
    });
    let detail = Signal::derive(move || {
        Some(match &task.get()?.output {
            Err(reason) => reason.clone(),
            Ok((import, about)) if import.dataset.is_some() => format!(
                "That is what {} was read as, with {} to fit. Check the role over each column.",
                quoted(&file_name()),
                counted(about.transitions, "transition")
            ),
            Ok(_) => format!("{} can be read in more than one way.", quoted(&file_name())),
        })
    });
    let saving = RwSignal::new(false);
    let ready = move || {
        let sound = |import: &Import| import.dataset.is_some() && import.bad_cell_count == 0;
        let sound =
            task.get().is_some_and(|done| done.output.as_ref().is_ok_and(|read| sound(&read.0)));
        sound && !task.control.is_busy() && !saving.get()
    };
    let close = move |keep_source: bool| {
        incoming.reviewing.set(false);
        incoming.source.update(|source| drop(source.take_if(|_| !keep_source)));
    };
    let add = move |_| {
        let Some(done) = task.get() else { return };
        let Ok((Import { dataset: Some(dataset), sheets, sheet, .. }, _)) = &done.output else {
            return;
        };
        let more_sheets = sheets.len() > 1;
        let name = dataset_name(&file_name(), sheet.as_deref().filter(|_| more_sheets));
        let job = Store { name, dataset: Arc::new(dataset.clone()) };
        saving.set(true);
        wasm_bindgen_futures::spawn_local(async move {
            match pool::run(job).await.map(|entry| library.add(&entry)) {
                Err(reason) => lab.tell("The dataset was not added.", [reason]),
                Ok((id, is_new)) => {
                    lab.edit(|scenario| open_dataset::choose(scenario, library, &id));
                    close(more_sheets);
                    if !is_new {
                        lab.tell("These data were already in the library, and are now open.", []);
                    }
                }
            }
            saving.try_set(false);
        });
    };
    let sheet = Binding::new(Signal::derive(move || sheets.get().1), move |sheet| {
        options.set(Options { sheet, ..Options::default() });
    });
    let sheet_options = Signal::derive(move || {
        sheets.get().0.into_iter().map(|name| (Some(name.clone()), name)).collect()
    });
    let header_row = Signal::derive(move || {
        task.get().and_then(|done| Some(done.output.as_ref().ok()?.0.header_row)).unwrap_or(1)
    });
    let header_row = Binding::new(header_row, move |row| {
        options.update(|o| (o.header_row, o.roles) = (Some(row), Vec::new()))
    });
    let encodings = ENCODINGS.map(|(name, label)| (name.to_owned(), label.to_owned())).to_vec();
    view! {
        <Finding title="Reading the file" headline detail />
        <div class="controls">
            <Show when=move || { sheets.get().0.len() > 1 }>
                <Select label="Sheet" value=sheet options=sheet_options />
            </Show>
            <button class="primary" disabled=move || !ready() on:click=add>
                "Add to library"
            </button>
            <button on:click=move |_| close(false)>"Cancel import"</button>
        </div>
        <Status of=task.control />
        {move || read(&|import, _| question(import, options))}
        {move || read(
            &|import, _| {
                view! {
                    <BadCells cells=import.bad_cells.clone() count=import.bad_cell_count options />
                }
                    .into_any()
            },
        )}
        {move || read(&|_, about| cautions(about.cautions.clone()).into_any())}
        {move || read(
            &|import, about| {
                let Some(dataset) = &import.dataset else { return ().into_any() };
                let timing = dataset.timing;
                let value = Binding::new(
                    timing,
                    move |new: Timing| {
                        options
                            .update(|options| {
                                options.step = (new.unit == timing.unit).then_some(new.step);
                                (options.time_unit, options.repeats) = (
                                    Some(new.unit),
                                    Some(new.repeats),
                                );
                            })
                    },
                );
                timing_controls(dataset.shape, value, about.has_repeats)
            },
        )}
        {move || read(&|import, _| preview(import, options))}
        {move || read(
            &|import, _| {
                view! { <div class="notes">{bullets(import.notes.clone())}</div> }.into_any()
            },
        )}
        <details>
            <summary>"How the file is written"</summary>
            <div class="controls">
                <WholeField label="Header row (0 for none)" value=header_row range=0..=1_000_000 />
                <Select
                    label="Numbers"
                    value=part!(options, decimal)
                    options=or_none("Work it out", choices())
                />
                <Select
                    label="Dates"
                    value=part!(options, date_order)
                    options=or_none("Work it out", choices())
                />
                <Select
                    label="Encoding"
                    value=part!(options, encoding)
                    options=or_none("Work it out", encodings)
                />
                <button on:click=move |_| {
                    options
                        .update(|o| {
                            *o = Options {
                                sheet: o.sheet.take(),
                                ..Options::default()
                            };
                        })
                }>"Undo all my changes"</button>
            </div>
        </details>
    }
}

fn dataset_name(file: &str, sheet: Option<&str>) -> String {
    let stem =
        file.rsplit_once('.').map_or(file, |(stem, _)| if stem.is_empty() { file } else { stem });
    sheet.map_or(stem.into(), |sheet| format!("{stem}: {sheet}"))
}

fn preview(import: &Import, options: Binding<Options>) -> AnyView {
    let columns = Arc::new(import.columns.clone());
    let shown = &import.columns[..import.columns.len().min(MOST_COLUMNS_SHOWN)];
    let heading = |column: &PreviewColumn| {
        let (index, columns) = (column.index, columns.clone());
        let role = Binding::new(column.role, move |role| {
            options.update(|o| assign(o, &columns, index, role))
        });
        view! {
            <th scope="col" class:unused={column.role >= Role::Other}>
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
            view! { <td class:unused={column.role >= Role::Other}>{cell.clone()}</td> }
        };
        let cells = shown.iter().zip(cells).map(cell).collect_view();
        view! {
            <tr>
                <th scope="row">{grouped(*number)}</th>
                {cells}
            </tr>
        }
    };
    let (headings, rows) =
        (shown.iter().map(heading).collect_view(), import.preview.iter().map(row).collect_view());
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
/// culture, or holding the counts at a time, add up.
fn assign(options: &mut Options, columns: &[PreviewColumn], index: usize, role: Role) {
    let joins = |column: &&PreviewColumn| {
        column.role == role && [Role::Culture, Role::AtTime].contains(&role)
    };
    for column in columns.iter().filter(joins).map(|column| column.index).chain([index]) {
        options.roles.retain(|(known, _)| *known != ColumnRef::Index(column));
        options.roles.push((ColumnRef::Index(column), role));
    }
}
