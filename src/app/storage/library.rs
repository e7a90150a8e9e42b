//! The library as signals, which follow this tab's changes and those of other tabs.

use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;
use leptos::reactive::graph::ToAnySource;

use super::local_storage::LocalStorage;
use crate::app::browser;
use crate::app::subscriptions::{unsubscribe_on_cleanup, watched};
use crate::data::dataset::natural_order;
use crate::data::stored::{Entry, StoredError};
use crate::library::key::{Key, Kind};
use crate::library::store::{StorageError, Store};
use crate::sorting::SharedSort;

/// A dataset of the library.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub id: String,
    pub entry: Result<Arc<Entry>, StoredError>,
    /// Of its data as they are now.
    pub fingerprint: String,
}

impl Item {
    fn new((id, text): (String, String)) -> Self {
        let entry = Entry::parse(&text).map(Arc::new);
        let fingerprint = entry.as_ref().map(|entry| entry.fingerprint()).unwrap_or_default();
        Self { id, entry, fingerprint }
    }

    pub fn name(&self) -> &str {
        self.entry.as_ref().map_or(&self.id, |entry| &entry.name)
    }
}

#[derive(Clone, Copy)]
pub struct Library {
    store: StoredValue<Store>,
    /// One for each kind, so that typing an answer does not read every dataset again.
    changes: [Trigger; Kind::ALL.len()],
    items: Memo<Vec<Item>>,
    unsaved: Memo<Vec<(Key, StorageError)>>,
    deleted: Memo<Vec<Key>>,
    /// Changes that a worker is still preparing to store.
    pub under_way: StoredValue<u32>,
}

impl Library {
    pub fn provide() -> Self {
        let store = StoredValue::new(Store::new(LocalStorage));
        let changes = Kind::ALL.map(|_| Trigger::new());
        let whole = move || {
            changes.iter().for_each(Track::track);
            store.read_value()
        };
        let items = Memo::new(move |_| {
            changes[Kind::Dataset as usize].track();
            let all = store.read_value().all(Kind::Dataset);
            let mut items: Vec<_> = all.into_iter().map(Item::new).collect();
            items
                .order_by(|a, b| natural_order(&a.name().to_lowercase(), &b.name().to_lowercase()));
            items
        });
        let unsaved = Memo::new(move |_| whole().unsaved());
        let deleted = Memo::new(move |_| whole().deleted());
        let under_way = StoredValue::new(0);
        let library = Self { store, changes, items, unsaved, deleted, under_way };
        window_event_listener(ev::storage, move |event| {
            library.catch_up(event.key().as_deref().and_then(Key::parse).map(|key| key.kind));
        });
        // A page that the browser had put to sleep has missed those events.
        window_event_listener(ev::pageshow, move |_| library.catch_up(None));
        window_event_listener(ev::pagehide, |_| browser::commit_field());
        window_event_listener(ev::beforeunload, move |event| {
            browser::commit_field();
            library.write(Store::retry);
            if !unsaved.read_untracked().is_empty() || under_way.get_value() > 0 {
                event.prevent_default();
            }
        });
        provide_context(library);
        library
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// After another tab has changed items of one kind, or perhaps of any. It may have made room.
    fn catch_up(self, changed: Option<Kind>) {
        self.write(Store::retry);
        let kinds = Kind::ALL.into_iter().filter(|kind| changed.is_none_or(|other| other == *kind));
        kinds.for_each(|kind| self.changes[kind as usize].notify());
    }

    /// Runs again when an item of this kind changes.
    pub fn read<T>(self, kind: Kind, read: impl FnOnce(&Store) -> T) -> T {
        let change = self.changes[kind as usize];
        unsubscribe_on_cleanup(change.to_any_source());
        change.track();
        self.peek(read)
    }

    pub fn peek<T>(self, read: impl FnOnce(&Store) -> T) -> T {
        read(&self.store.read_value())
    }

    pub fn write<T>(self, write: impl FnOnce(&mut Store) -> T) -> T {
        let before = self.revisions();
        let outcome = write(&mut self.store.write_value());
        self.notify_since(before);
        outcome
    }

    fn revisions(self) -> [u32; Kind::ALL.len()] {
        self.peek(|store| Kind::ALL.map(|kind| store.revision(kind)))
    }

    fn notify_since(self, before: [u32; Kind::ALL.len()]) {
        for ((change, before), now) in self.changes.iter().zip(before).zip(self.revisions()) {
            if now != before {
                change.notify();
            }
        }
    }

    pub fn items(self) -> Memo<Vec<Item>> {
        watched(self.items)
    }

    /// The work that is in this tab only.
    pub fn unsaved(self) -> Memo<Vec<(Key, StorageError)>> {
        watched(self.unsaved)
    }

    /// The latest first.
    pub fn deleted(self) -> Memo<Vec<Key>> {
        watched(self.deleted)
    }

    pub fn is_unsaved(self, key: &Key) -> bool {
        self.unsaved().read().iter().any(|(unsaved, _)| unsaved == key)
    }

    pub fn find(self, id: &str) -> Option<Item> {
        self.items().with(|items| items.iter().find(|item| item.id == id).cloned())
    }

    /// The dataset that would have this id if it were paired with no tolerance.
    pub fn find_exact(self, id: &str) -> Option<Arc<Entry>> {
        let items = self.items().read();
        items
            .iter()
            .filter_map(|item| item.entry.clone().ok())
            .find(|entry| entry.exact_id == id && !id.is_empty())
    }

    pub fn is_empty(self) -> bool {
        Kind::ALL.into_iter().for_each(|kind| self.read(kind, |_| ()));
        self.peek(|store| store.keys().iter().all(|key| key.deletion.is_some()))
    }

    pub fn download_backup(self) {
        self.download("beetlelab-backup", &self.peek(Store::keys));
    }

    pub fn download(self, name: &str, keys: &[Key]) {
        let backup = self.peek(|store| store.backup(keys));
        browser::download(&format!("{name}.json"), browser::JSON, &backup.to_json());
    }
}
