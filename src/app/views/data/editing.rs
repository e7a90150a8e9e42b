//! Changes, exports and copies the open dataset.

use leptos::prelude::*;

use crate::app::error::TaskError;
use crate::app::lab::Lab;
use crate::app::open_dataset::{self, OpenDataset};
use crate::app::storage::library::Library;
use crate::app::{browser, pool};
use crate::jobs::files::{Change, Edit, Export, Store};

/// Changes the open dataset through a worker.
#[derive(Clone, Copy)]
pub struct Editor {
    lab: Lab,
    library: Library,
    pub open: OpenDataset,
    /// Edits wait their turn, so that each starts from the one before.
    queue: StoredValue<std::sync::Arc<futures::lock::Mutex<()>>>,
}

impl Editor {
    pub fn new(lab: Lab, library: Library, open: OpenDataset) -> Self {
        Self { lab, library, open, queue: StoredValue::new(Default::default()) }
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

    pub fn apply(self, change: Change) {
        let Some((opened, queue)) =
            self.open.opened.get_untracked().zip(self.queue.try_get_value())
        else {
            return;
        };
        self.spawn("The change was not made.", async move {
            let _turn = queue.lock().await;
            let latest = untrack(|| self.library.find(&opened.id)).and_then(|item| item.entry.ok());
            let Some(entry) = latest.or(opened.entry) else { return Ok(()) };
            let edited = pool::run(Edit { entry: entry.clone(), change }).await??;
            if let Some(id) = self.library.replace(&opened.id, &entry, edited) {
                self.lab.edit(|scenario| scenario.dataset = Some(id));
                self.lab.tell("Another tab changed this dataset, so both versions are kept.", []);
            }
            Ok(())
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

    pub fn copy_example(self) {
        let Some(opened) = self.open.opened.get_untracked() else { return };
        let job = Store { name: self.open.name.get_untracked(), dataset: opened.dataset };
        self.spawn("The example was not copied.", async move {
            let mut entry = pool::run(job).await?;
            entry.fit =
                self.lab.peek(|s| crate::scenario::views::fit::write(&s.fit, &s.fit_display.saved));
            let (id, _) = self.library.add(&entry);
            self.lab.edit(|scenario| open_dataset::choose(scenario, self.library, &id));
            Ok(())
        });
    }
}
