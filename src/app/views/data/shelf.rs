//! The list of datasets, with backup and restore.

use leptos::prelude::*;

use crate::app::components::library::bin::recently_deleted;
use crate::app::components::library::list::{List, Row, list};
use crate::app::components::panel::model_editor::saved_models;
use crate::app::error::FileError;
use crate::app::lab::Lab;
use crate::app::storage::library::{Item, Library};
use crate::app::storage::local_storage;
use crate::app::{browser, open_dataset};
use crate::experiments::examples::{EXAMPLES, Example};
use crate::library::backup::Backup;
use crate::library::key::Kind;
use crate::text::quoted;

async fn restore(lab: Lab, library: Library, file: web_sys::File) {
    let backup = browser::read_text(&file).await;
    match backup.and_then(|text| Backup::parse(&text).map_err(FileError::from)) {
        Ok(backup) => {
            let (headline, lines) = library.write(|store| store.restore(&backup).in_words(store));
            lab.tell(headline, lines);
        }
        Err(reason) => {
            lab.tell(format!("{} was not restored.", quoted(&file.name())), [reason.to_string()]);
        }
    }
    browser::scroll_to_top();
}

#[component]
pub fn Shelf(
    /// Called just before the open dataset is closed, to be deleted.
    hold: Callback<()>,
) -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let current = lab.part(|scenario| scenario.dataset.clone());
    let open = move |id: &str| {
        lab.edit(|scenario| open_dataset::choose(scenario, library, id));
        browser::scroll_to_top();
    };
    let row = move |item: &Item| {
        let key = Kind::Dataset.key(&item.id);
        let row = match &item.entry {
            Ok(entry) => Row::new(key, entry.name.clone(), format!("{}.", entry.summary)),
            Err(error) => Row::unreadable(key, error),
        };
        Row { is_open: current.read().as_ref() == Some(&item.id), ..row }
    };
    let closed = StoredValue::new(None::<String>);
    let close = move |id: String| {
        if current.get_untracked().as_ref() == Some(&id) {
            hold.run(());
            closed.set_value(Some(id));
            lab.edit(|scenario| scenario.open_dataset(None, ""));
        }
    };
    // Undo opens it again, unless another has been opened since.
    Effect::new(move || {
        library.items().track();
        let is_back = |id: &mut String| library.find(id).is_some();
        let back = closed.write_value().take_if(is_back);
        if let Some(id) = back.filter(|_| current.read_untracked().is_none()) {
            lab.edit(|scenario| open_dataset::choose(scenario, library, &id));
        }
    });
    let datasets = list(List {
        label: "Your datasets",
        is_headed: false,
        rows: Signal::derive(move || library.items().read().iter().map(row).collect()),
        open: Callback::new(move |id: String| open(&id)),
        before_delete: Some(Callback::new(close)),
    });
    let chosen = move |event| {
        if let Some(file) = browser::chosen_file(&event) {
            wasm_bindgen_futures::spawn_local(restore(lab, library, file));
        }
    };
    let is_empty = move || library.items().read().is_empty();
    let has_nothing = move || library.is_empty();
    let example = |&Example { id, name, .. }: &Example| {
        let is_current = move || (current.read().as_deref() == Some(id)).then_some("true");
        view! {
            <li>
                <button class="link" aria-current=is_current on:click=move |_| open(id)>
                    {name}
                </button>
            </li>
        }
    };
    let examples = EXAMPLES.iter().map(example).collect_view();
    view! {
        <section class="card">
            <header>
                <h2>"Library"</h2>
                <div class="stepper">
                    <button
                        disabled=has_nothing
                        on:click=move |_| library.download_backup()
                    >
                        "Back up"
                    </button>
                    <label class="button">
                        "Restore"<input type="file" class="hidden" on:change=chosen />
                    </label>
                </div>
            </header>
            {datasets}
            <Show when=is_empty>
                <p>
                    "Nothing here yet. The original experiments are public, in the "
                    <a
                        href="https://doi.org/10.5061/dryad.qjq2bvqmp"
                        target="_blank"
                        rel="noreferrer"
                    >
                        "Beetle Team Tribolium Data Archive"
                    </a> " (Desharnais 2023, Dryad). Download its workbook and drop it here."
                </p>
            </Show>
            <p class="about">
                {if local_storage::is_disabled() {
                    "This browser does not let the page store anything, so datasets last only as \
                     long as this tab."
                } else {
                    "Datasets are kept in this browser, which may clear them: Safari does after \
                     a week away. Keep a backup."
                }}
            </p>
            {saved_models(lab, library)}
            {recently_deleted(false, |_| true)}
            <h3>"Examples"</h3>
            <ul class="shelf">{examples}</ul>
        </section>
    }
}
