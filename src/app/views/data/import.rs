//! The import screen: what was understood of a file, with every guess open to change.

use std::sync::Arc;

use leptos::prelude::*;

use super::import_cultures::CultureSearch;
use super::import_preview::preview;
use super::import_problems::{BadCells, question};
use super::incoming::Incoming;
use super::timing::timing_controls;
use crate::app::charts::chart::Chart;
use crate::app::charts::fit::censuses::{MOST_OVERLAID, overview};
use crate::app::components::controls::fields::WholeField;
use crate::app::components::controls::selects::{Select, choices, or_none};
use crate::app::components::page::notices::{bullets, cautions};
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Binding, Lab, part};
use crate::app::pool::task::Task;
use crate::app::storage::library::Library;
use crate::app::{open_dataset, pool};
use crate::data::import::error::Question;
use crate::data::import::{Import, Options};
use crate::data::timing::Timing;
use crate::jobs::files::{Description, Read, Store};
use crate::library::store::Arrival;
use crate::scenario::Zoom;
use crate::text::{counted, grouped, quoted};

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

#[derive(Clone, Default, PartialEq)]
struct Sheets {
    /// Each name with its label.
    choices: Vec<(Option<String>, String)>,
    open: Option<String>,
}

impl Sheets {
    fn of(import: &Import) -> Self {
        let choice = |name: &String| {
            let hidden = if import.hidden_sheets.contains(name) { " (hidden)" } else { "" };
            (Some(name.clone()), format!("{name}{hidden}"))
        };
        Self { choices: import.sheets.iter().map(choice).collect(), open: import.sheet.clone() }
    }
}

#[component]
pub fn ImportScreen() -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let incoming = Incoming::get();
    let options = Binding::of(incoming.options);
    let task = Task::job(move || {
        Some(Read { bytes: incoming.source.get()?.bytes, options: options.get() })
    });
    let file_name = move || incoming.source.get().map(|source| source.name).unwrap_or_default();
    let read = move |show: &dyn Fn(&Import, &Description) -> AnyView| {
        task.get()
            .and_then(|done| done.output.as_ref().ok().map(|(import, about)| show(import, about)))
    };
    // The list outlives a sheet that cannot be read, so that another can be chosen.
    let sheets =
        Memo::<Sheets>::new(move |before| match task.get().as_ref().map(|done| &done.output) {
            Some(Ok((import, _))) => Sheets::of(import),
            _ if options.get().sheet.is_some() => {
                Sheets { open: options.get().sheet, ..before.cloned().unwrap_or_default() }
            }
            _ => Sheets::default(),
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
            Err(reason) => reason.to_string(),
            Ok((import, about)) if import.dataset.is_some() => format!(
                "This is how {} was read, with {} to fit. Check the plot, and the role over each \
                 column.",
                quoted(&file_name()),
                counted(about.transitions, "transition")
            ),
            Ok((Import { question: Some(Question::PickCultures { .. }), .. }, _)) => {
                format!("{} is too large to keep whole.", quoted(&file_name()))
            }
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
            let add = |entry| library.write(|store| store.add_dataset(&entry));
            match pool::run(job).await.map(add) {
                Err(reason) => lab.tell("The dataset was not added.", [reason.to_string()]),
                Ok((id, arrival)) => {
                    lab.edit(|scenario| open_dataset::choose(scenario, library, &id));
                    close(more_sheets);
                    if arrival == Arrival::AlreadyHere {
                        lab.tell("These data were already in the library, and are now open.", []);
                    }
                }
            }
            saving.try_set(false);
        });
    };
    let sheet = Binding::new(Signal::derive(move || sheets.get().open), move |sheet| {
        options.set(Options { sheet, ..Options::default() });
    });
    let sheet_options = Signal::derive(move || sheets.get().choices);
    let header_row = Signal::derive(move || {
        task.get().and_then(|done| Some(done.output.as_ref().ok()?.0.header_row)).unwrap_or(1)
    });
    let header_row = Binding::new(header_row, move |row| {
        options.update(|o| {
            o.header_row = Some(row);
            o.roles = Vec::new();
        })
    });
    let encodings = ENCODINGS.map(|(name, label)| (name.to_owned(), label.to_owned())).to_vec();
    let figure = Signal::derive(move || {
        Some(overview(task.get()?.output.as_ref().ok()?.0.dataset.as_ref()?))
    });
    let cultures = Memo::new(move |_| {
        Some(task.get()?.output.as_ref().ok()?.0.dataset.as_ref()?.cultures.len())
    });
    let has_dataset = Memo::new(move |_| cultures.get().is_some());
    let drawn = move || {
        let all = cultures.get().filter(|&all| all > MOST_OVERLAID)?;
        Some(format!("The first {MOST_OVERLAID} of {} cultures.", grouped(all)))
    };
    // A link cannot carry the file, so the zoom of this plot stays out of it.
    let on_zoom = Callback::new(|_: (Vec<Zoom>,)| ());
    view! {
        <ViewHeading title="Reading the file" headline detail />
        <div class="controls">
            <Show when=move || { sheets.get().choices.len() > 1 }>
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
        <CultureSearch task options />
        <div class="stack">
            <Show when=move || has_dataset.get()>
                <section class="card">
                    <header>
                        <h2>"As it was read"</h2>
                        <span class="aside">{drawn}</span>
                    </header>
                    <Chart id="import" label="The counts as they were read" figure on_zoom />
                </section>
            </Show>
            <div class="stack">
                {move || read(&|import, about| timing(import, about, options))}
                {move || read(&|import, _| notes(import))}
            </div>
        </div>
        {move || read(&|import, _| preview(import, options))}
        <Show when=move || incoming.is_fragile.get()>
            <p class="about">
                "This browser would not keep a copy of the file, so a reload ends the import."
            </p>
        </Show>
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

fn timing(import: &Import, about: &Description, options: Binding<Options>) -> AnyView {
    let Some(dataset) = &import.dataset else { return ().into_any() };
    let old = dataset.timing;
    let change = move |new: Timing| {
        options.update(|options| {
            if new.unit != old.unit {
                options.time_unit = Some(new.unit);
                options.step = None;
            } else if new.step != old.step {
                options.step = Some(new.step);
            }
            if new.repeats != old.repeats {
                options.repeats = Some(new.repeats);
            }
            options.tolerance = Some(new.tolerance);
        });
    };
    timing_controls(dataset.shape, Binding::new(old, change), about.has_repeats)
}

fn notes(import: &Import) -> AnyView {
    view! { <div class="notes">{bullets(import.notes.clone())}</div> }.into_any()
}
