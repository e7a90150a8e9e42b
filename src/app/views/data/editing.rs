//! Changes, exports and copies the open dataset.

use std::sync::Arc;

use futures::lock::Mutex;
use leptos::prelude::*;

use crate::app::error::{FieldError, TaskError};
use crate::app::lab::Lab;
use crate::app::open_dataset::OpenDataset;
use crate::app::storage::library::Library;
use crate::app::subscriptions::{watch, watched};
use crate::app::{browser, pool};
use crate::data::dataset::Dataset;
use crate::data::stored::Entry;
use crate::data::timing::Timing;
use crate::inference::inputs::state_columns::model_for;
use crate::jobs::files::{Export, Store, StoreEdited};
use crate::library::fits::StoredFits;
use crate::scenario::views::fit::recipe;

/// Where a dataset is stored, and with which data.
#[derive(Clone)]
struct Stored {
    id: String,
    entry: Arc<Entry>,
}

/// The dataset as the table shows it while it is edited. Its rows stay where they were, so the next
/// edit goes to the row that the user sees, however far storage is behind.
#[derive(Clone)]
struct Draft {
    dataset: Arc<Dataset>,
    stored: Stored,
    /// The same, for the edits that wait their turn to be stored.
    queue: Arc<Mutex<Stored>>,
}

/// It outlives the Data view, as an edit on its way to storage does.
#[derive(Clone, Copy)]
pub struct Editor {
    lab: Lab,
    library: Library,
    open: OpenDataset,
    draft: RwSignal<Option<Draft>>,
    /// False once another dataset is open, or another tab has edited this one.
    is_draft_valid: Memo<bool>,
}

impl Editor {
    pub fn provide(lab: Lab, library: Library, open: OpenDataset) {
        let draft = RwSignal::new(None::<Draft>);
        let is_draft_valid = Memo::new(move |_| {
            let Some(Draft { stored, .. }) = draft.get() else { return false };
            let now = library.find(&stored.id).and_then(|item| item.entry.ok());
            open.opened.get().is_some_and(|opened| opened.id == stored.id && opened.entry.is_some())
                && now.is_some_and(|now| now.body == stored.entry.body)
        });
        provide_context(Self { lab, library, open, draft, is_draft_valid });
    }

    pub fn get() -> Self {
        expect_context()
    }

    fn draft(self) -> Option<Draft> {
        watch(self.draft).flatten().filter(|_| watched(self.is_draft_valid).get())
    }

    /// With its rows in the order of the table.
    pub fn dataset(self) -> Option<Arc<Dataset>> {
        let stored = || Some(watched(self.open.opened).get()?.dataset);
        self.draft().map(|draft| draft.dataset).or_else(stored)
    }

    pub fn is_out_of_order(self) -> bool {
        self.draft().is_some_and(|draft| !draft.dataset.is_sorted())
    }

    pub fn sort(self) {
        if untrack(|| self.is_out_of_order()) {
            self.draft
                .write()
                .iter_mut()
                .for_each(|draft| Arc::make_mut(&mut draft.dataset).sort());
        }
    }

    pub fn set_cell(self, row: usize, column: usize, typed: &str) -> Result<(), FieldError> {
        let mut draft = untrack(|| self.begin()).ok_or(FieldError::DatasetClosed)?;
        if row >= draft.dataset.len() || draft.dataset.cell(row, column) != typed {
            Arc::make_mut(&mut draft.dataset).set_cell(row, column, typed)?;
            self.store(draft);
        }
        Ok(())
    }

    pub fn set_timing(self, timing: Timing) {
        if let Some(mut draft) = untrack(|| self.begin()) {
            Arc::make_mut(&mut draft.dataset).timing = timing;
            self.store(draft);
        }
    }

    fn begin(self) -> Option<Draft> {
        self.draft().or_else(|| {
            let opened = self.open.opened.get()?;
            let stored = Stored { id: opened.id, entry: opened.entry? };
            Some(Draft {
                dataset: opened.dataset,
                queue: Mutex::new(stored.clone()).into(),
                stored,
            })
        })
    }

    fn store(self, draft: Draft) {
        self.draft.set(Some(draft.clone()));
        *self.library.under_way.write_value() += 1;
        self.spawn("The change was not made.", async move {
            let mut stored = draft.queue.lock().await;
            let edited = pool::run(StoreEdited(draft.dataset.clone())).await;
            *self.library.under_way.write_value() -= 1;
            let edited = edited.inspect_err(|_| self.draft.set(None))?;
            let id = self
                .library
                .write(|store| store.save_data(&stored.id, &stored.entry, edited.clone()));
            if id != stored.id {
                self.lab.edit(|scenario| {
                    scenario.dataset = Some(id.clone());
                    scenario.expect_data(&edited.fingerprint());
                });
                self.lab.tell("Another tab changed this dataset, so both versions are kept.", []);
            }
            stored.id = id;
            Arc::make_mut(&mut stored.entry).take_data(edited);
            self.draft.update(|latest| {
                let latest =
                    latest.iter_mut().filter(|other| Arc::ptr_eq(&other.queue, &draft.queue));
                latest.for_each(|latest| latest.stored = stored.clone());
            });
            Ok(())
        });
    }

    fn spawn(
        self,
        failure: &'static str,
        work: impl Future<Output = Result<(), TaskError>> + 'static,
    ) {
        wasm_bindgen_futures::spawn_local(async move {
            if let Err(reason) = work.await {
                self.lab.tell(failure, [reason.to_string()]);
            }
        });
    }

    pub fn export(self) {
        let Some(opened) = self.open.opened.get_untracked() else { return };
        let name = format!("{}.csv", self.open.name.get_untracked());
        self.spawn("The dataset was not exported.", async move {
            browser::download(&name, browser::CSV, &pool::run(Export(opened.dataset)).await?);
            Ok(())
        });
    }

    /// The fit on the screen stays there, even if the library has these data with another.
    pub fn copy_to_library(self) {
        let Some(opened) = self.open.opened.get_untracked() else { return };
        let fits = self.lab.peek(|s| StoredFits {
            last: recipe(&model_for(opened.dataset.shape, &s.setup.model, &s.fit), &s.fit),
            saved: s.fit_display.saved.clone(),
        });
        let job = Store { name: self.open.name.get_untracked(), dataset: opened.dataset };
        self.spawn("The data were not copied.", async move {
            let mut entry = pool::run(job).await?;
            entry.fit = fits.to_keys();
            let (id, _) = self.library.write(|store| store.add_dataset(&entry));
            self.lab.edit(|scenario| {
                scenario.dataset = Some(id);
                scenario.sharing.packed = None;
                scenario.sharing.dataset_name.clone_from(&entry.name);
                scenario.expect_data(&entry.fingerprint());
            });
            Ok(())
        });
    }
}
