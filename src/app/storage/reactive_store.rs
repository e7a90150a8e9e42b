//! The stored entries under one key prefix, as a signal. What storage refuses stays in this tab.

use std::collections::BTreeMap;

use leptos::ev;
use leptos::prelude::*;

use super::local_storage::{KeyPrefix, StorageError};

#[derive(Clone)]
struct Unsaved {
    text: String,
    refusal: StorageError,
}

#[derive(Clone, Copy)]
pub struct ReactiveStore {
    shelf: KeyPrefix,
    /// It also notifies when the shelf changes.
    unsaved: RwSignal<BTreeMap<String, Unsaved>>,
}

impl ReactiveStore {
    pub fn new(shelf: KeyPrefix) -> Self {
        let unsaved = RwSignal::new(BTreeMap::new());
        window_event_listener(ev::storage, move |_| unsaved.notify());
        Self { shelf, unsaved }
    }

    pub fn get(self, id: &str) -> Option<String> {
        self.unsaved
            .read()
            .get(id)
            .map(|unsaved| unsaved.text.clone())
            .or_else(|| self.shelf.get(id))
    }

    /// The text of each id.
    pub fn all(self) -> BTreeMap<String, String> {
        let unsaved = self.unsaved.get().into_iter().map(|(id, unsaved)| (id, unsaved.text));
        let mut all = BTreeMap::new();
        all.extend(self.shelf.all().into_iter().chain(unsaved));
        all
    }

    pub fn put(self, id: &str, text: String) {
        let refusal = self.shelf.put(id, &text).err();
        self.unsaved.update(|unsaved| {
            unsaved.remove(id);
            unsaved.extend(refusal.map(|refusal| (id.into(), Unsaved { text, refusal })));
        });
    }

    pub fn remove(self, id: &str) {
        self.shelf.remove(id);
        self.unsaved.write().remove(id);
    }

    /// Why something is in this tab only, if anything is.
    pub fn refusal(self) -> Option<StorageError> {
        self.unsaved.read().values().next().map(|unsaved| unsaved.refusal)
    }
}
