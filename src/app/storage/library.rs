//! The user's datasets, with their models and exercises.
//!
//! Each has a key of its own, and every change starts from what is stored at that moment, so two
//! tabs cannot overwrite each other. What storage refuses stays in this tab.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;

use super::exercises::Exercises;
use super::local_storage::{DATASETS, MODELS, StorageError};
use crate::app::browser;
use crate::data::dataset::natural_order;
use crate::data::stored::{Backup, BackupEntry, Entry, StoredError, fingerprint};

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub id: String,
    /// As stored, which is what is kept of an entry that cannot be read.
    pub text: Arc<str>,
    pub entry: Result<Arc<Entry>, StoredError>,
    /// Why it is in this tab only.
    pub unsaved: Option<StorageError>,
}

impl Item {
    fn new(id: String, text: &str, unsaved: Option<StorageError>) -> Self {
        Self { id, text: text.into(), entry: Entry::parse(text).map(Arc::new), unsaved }
    }

    pub fn name(&self) -> &str {
        self.entry.as_ref().map_or(&self.id, |entry| &entry.name)
    }
}

#[derive(Clone, Copy)]
pub struct Library {
    pub items: RwSignal<Vec<Item>>,
    /// Datasets deleted in this tab, the latest last.
    pub deleted: RwSignal<Vec<Item>>,
    /// Typed-in models: the id and the stored text of each.
    pub models: RwSignal<Vec<(String, String)>>,
    pub deleted_model: RwSignal<Option<String>>,
    pub exercises: Exercises,
    unsaved: StoredValue<BTreeMap<String, Item>>,
}

impl Library {
    pub fn provide() -> Self {
        let (items, deleted, models, deleted_model, unsaved) = Default::default();
        let exercises = Exercises::new();
        let library = Self { items, deleted, models, deleted_model, exercises, unsaved };
        library.refresh();
        window_event_listener(ev::storage, move |_| library.refresh());
        window_event_listener(ev::beforeunload, move |event| {
            if library.unsaved.with_value(|unsaved| !unsaved.is_empty())
                || untrack(|| exercises.kept.refusal()).is_some()
            {
                event.prevent_default();
            }
        });
        provide_context(library);
        library
    }

    pub fn get() -> Self {
        expect_context()
    }

    fn refresh(self) {
        let mut items = self.unsaved.get_value();
        for (id, text) in DATASETS.all() {
            let same = |item: &&Item| item.id == id && *item.text == text && item.unsaved.is_none();
            let known = self.items.with_untracked(|items| items.iter().find(same).cloned());
            items
                .entry(id.clone())
                .or_insert_with(|| known.unwrap_or_else(|| Item::new(id, &text, None)));
        }
        let mut items: Vec<_> = items.into_values().collect();
        items.sort_by(|a, b| natural_order(&a.name().to_lowercase(), &b.name().to_lowercase()));
        self.items.set(items);
        let mut models = MODELS.all();
        models.sort_by(|a, b| a.1.cmp(&b.1));
        self.models.set(models);
    }

    /// The id comes from the text, so saving never overwrites another model.
    pub fn save_model(self, stored: &str) -> Result<(), StorageError> {
        MODELS.put(&fingerprint(stored), stored).map(|()| self.refresh())
    }

    pub fn delete_model(self, id: &str) {
        MODELS.remove(id);
        self.refresh();
    }

    pub fn find(self, id: &str) -> Option<Item> {
        self.items.with(|items| items.iter().find(|item| item.id == id).cloned())
    }

    /// Straight from storage, since another tab's event may not have arrived yet.
    fn current(self, id: &str) -> Option<Item> {
        let unsaved = self.unsaved.with_value(|unsaved| unsaved.get(id).cloned());
        unsaved.or_else(|| Some(Item::new(id.into(), &DATASETS.get(id)?, None)))
    }

    fn write(self, id: &str, text: &str) {
        let refusal = DATASETS.put(id, text).err();
        self.unsaved.update_value(|unsaved| {
            unsaved.remove(id);
            if refusal.is_some() {
                unsaved.insert(id.into(), Item::new(id.into(), text, refusal));
            }
        });
        self.refresh();
    }

    /// Stores `text` under `wanted` or the next free id, unless an entry there `is_same`. Returns
    /// the id, and whether the entry is new.
    fn insert(self, wanted: &str, text: &str, is_same: impl Fn(&Item) -> bool) -> (String, bool) {
        let mut id = wanted.to_owned();
        for attempt in 2.. {
            match self.current(&id) {
                Some(item) if is_same(&item) => return (id, false),
                Some(_) => id = format!("{wanted}-{attempt}"),
                None => break,
            }
        }
        self.write(&id, text);
        (id, true)
    }

    /// The dataset that would have this id if it were paired with no tolerance.
    pub fn find_exact(self, id: &str) -> Option<Arc<Entry>> {
        let items = self.items.read();
        items
            .iter()
            .filter_map(|item| item.entry.clone().ok())
            .find(|entry| entry.exact_id == id && !id.is_empty())
    }

    /// Returns the id, and false if these data were there already.
    pub fn add(self, entry: &Entry) -> (String, bool) {
        let same = |item: &Item| item.entry.as_ref().is_ok_and(|old| old.body == entry.body);
        self.insert(&entry.fingerprint(), &entry.to_json(), same)
    }

    /// Changes an entry's name or fit settings, on top of whatever another tab has done to it.
    pub fn amend(self, id: &str, change: impl FnOnce(&mut Entry)) {
        if let Some(Ok(old)) = self.current(id).map(|item| item.entry) {
            let mut entry = Entry::clone(&old);
            change(&mut entry);
            if entry != *old {
                self.write(id, &entry.to_json());
            }
        }
    }

    /// Saves data that were edited from `base`. If another tab has changed or deleted them since,
    /// both versions are kept, and the id of ours is returned.
    pub fn replace(self, id: &str, base: &Entry, mut edited: Entry) -> Option<String> {
        if self.current(id).is_some_and(|item| item.entry.is_ok_and(|now| now.body == base.body)) {
            self.amend(id, |entry| entry.take_data(edited));
            return None;
        }
        edited.name.push_str(" (edited here)");
        Some(self.add(&edited).0)
    }

    pub fn delete(self, id: &str) {
        self.deleted.write().extend(self.current(id));
        DATASETS.remove(id);
        self.unsaved.update_value(|unsaved| drop(unsaved.remove(id)));
        self.refresh();
        self.save_unsaved();
    }

    pub fn undo_delete(self) {
        if let Some(item) = self.deleted.try_update(Vec::pop).flatten() {
            self.insert(&item.id, &item.text, |other| other.text == item.text);
        }
    }

    /// There may be room now for what was refused before.
    fn save_unsaved(self) {
        for (id, item) in self.unsaved.get_value() {
            self.write(&id, &item.text);
        }
    }

    pub fn download_backup(self) {
        browser::download("beetlelab-backup.json", browser::JSON, &self.backup().to_json());
    }

    pub fn backup(self) -> Backup {
        self.refresh();
        let entry = |item: &Item| BackupEntry { id: item.id.clone(), text: item.text.to_string() };
        let mut backup =
            Backup::new(self.items.with_untracked(|items| items.iter().map(entry).collect()));
        backup.models =
            MODELS.all().into_iter().map(|(id, text)| BackupEntry { id, text }).collect();
        let exercises = untrack(|| self.exercises.kept.all()).into_iter();
        backup.with_exercises(exercises.map(|(id, text)| BackupEntry { id, text }).collect())
    }

    /// Adds what is not here already, and overwrites nothing. Returns how many were added.
    pub fn restore(self, backup: &Backup) -> Result<usize, StorageError> {
        let add = |e: &&BackupEntry| self.insert(&e.id, &e.text, |item| *item.text == e.text).1;
        let datasets = backup.entries.iter().filter(add).count();
        let models = MODELS.all().len();
        let count = || untrack(|| self.exercises.kept.all()).len();
        let before = count();
        for exercise in &backup.exercises {
            self.exercises.add_stored(exercise.text.clone());
        }
        backup.models.iter().try_for_each(|model| self.save_model(&model.text))?;
        Ok(datasets + MODELS.all().len() - models + count() - before)
    }
}
