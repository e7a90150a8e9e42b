//! The list of datasets, with backup and restore.

use leptos::prelude::*;

use crate::app::components::panel::model_editor::saved_models;
use crate::app::error::FileError;
use crate::app::lab::Lab;
use crate::app::storage::library::{Item, Library};
use crate::app::storage::local_storage;
use crate::app::{browser, open_dataset};
use crate::data::stored::Backup;
use crate::experiments::examples::EXAMPLES;
use crate::text::{counted, quoted};

async fn restore(library: Library, file: web_sys::File) -> Result<String, FileError> {
    let backup = Backup::parse(&browser::read_text(&file).await?)?;
    let added = library.restore(&backup).map_err(FileError::PartlyRestored)?;
    Ok(format!(
        "Restored {}; {} already here.",
        counted(added, "item"),
        backup.entries.len() + backup.models.len() + backup.exercises.len() - added
    ))
}

#[component]
pub fn Shelf() -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let current = lab.part(|scenario| scenario.dataset.clone());
    let opener = move |id: String, name: String| {
        let is_current = {
            let id = id.clone();
            move || (current.read().as_ref() == Some(&id)).then_some("true")
        };
        let open = move |_| {
            lab.edit(|scenario| open_dataset::choose(scenario, library, &id));
            browser::scroll_to_top();
        };
        view! {
            <button class="link" aria-current=is_current on:click=open>
                {name}
            </button>
        }
    };
    let line = move |item: Item| {
        let about = match &item.entry {
            Ok(entry) if item.unsaved.is_some() => {
                format!("{}. Not saved: in this tab only.", entry.summary)
            }
            Ok(entry) => entry.summary.clone(),
            Err(error) => format!("Kept, but cannot be opened: {error}."),
        };
        let id = item.id.clone();
        let name = item.name().to_owned();
        let delete = move |_| {
            if current.get_untracked().as_ref() == Some(&id) {
                lab.edit(|scenario| scenario.open_dataset(None, ""));
            }
            library.delete(&id);
        };
        let file = format!("{name}.json");
        let backup = Backup::of_one(&item.id, &item.text);
        view! {
            <li>
                <div>{opener(item.id, name.clone())}<p class="about">{about}</p></div>
                <button
                    aria-label=format!("Download {name}")
                    on:click=move |_| browser::download(&file, browser::JSON, &backup.to_json())
                >
                    "Download"
                </button>
                <button aria-label=format!("Delete {name}") on:click=delete>
                    "Delete"
                </button>
            </li>
        }
    };
    let undo = move || {
        let name = library.deleted.read().last().map(|item| quoted(item.name()))?;
        Some(view! {
            <div class="notice" role="status">
                <p>"Deleted "{name}"."</p>
                <button on:click=move |_| library.undo_delete()>"Undo"</button>
            </div>
        })
    };
    let chosen = move |event| {
        let Some(file) = browser::chosen_file(&event) else { return };
        wasm_bindgen_futures::spawn_local(async move {
            let name = quoted(&file.name());
            match restore(library, file).await {
                Ok(report) => lab.tell(report, []),
                Err(reason) => lab.tell(format!("{name} was not restored."), [reason.to_string()]),
            }
        });
    };
    let is_empty = move || library.items.read().is_empty();
    let has_nothing = move || {
        is_empty() && library.models.read().is_empty() && library.exercises.kept.all().is_empty()
    };
    let examples = EXAMPLES
        .iter()
        .map(|e| view! { <li>{opener(e.id.into(), e.name.into())}</li> })
        .collect_view();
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
            {undo}
            <ul class="shelf" aria-label="Your datasets">
                {move || library.items.get().into_iter().map(line).collect_view()}
            </ul>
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
            {move || saved_models(lab, library)}
            <h3>"Examples"</h3>
            <ul class="shelf">{examples}</ul>
        </section>
    }
}
