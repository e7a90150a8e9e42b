//! localStorage, which may be full or disabled, and is shared with other tabs and other apps.

use leptos::prelude::window;
use web_sys::Storage;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StorageError {
    Disabled,
    Full,
}

impl StorageError {
    pub fn message(self) -> &'static str {
        match self {
            Self::Disabled => "This browser does not let the page store anything.",
            Self::Full => "This browser's storage is full.",
        }
    }
}

/// The keys that start with one prefix.
#[derive(Clone, Copy)]
pub struct KeyPrefix(&'static str);

pub const DATASETS: KeyPrefix = KeyPrefix("beetlelab:dataset:");

pub const MODELS: KeyPrefix = KeyPrefix("beetlelab:model:");

pub const EXERCISES: KeyPrefix = KeyPrefix("beetlelab:exercise:");

pub const ANSWERS: KeyPrefix = KeyPrefix("beetlelab:answers:");

fn storage() -> Result<Storage, StorageError> {
    window().local_storage().ok().flatten().ok_or(StorageError::Disabled)
}

pub fn is_disabled() -> bool {
    storage().is_err()
}

impl KeyPrefix {
    pub fn get(self, id: &str) -> Option<String> {
        storage().ok()?.get_item(&format!("{}{id}", self.0)).ok()?
    }

    /// A refused write leaves what was there.
    pub fn put(self, id: &str, text: &str) -> Result<(), StorageError> {
        storage()?.set_item(&format!("{}{id}", self.0), text).map_err(|_| StorageError::Full)
    }

    pub fn remove(self, id: &str) {
        drop(storage().map(|storage| storage.remove_item(&format!("{}{id}", self.0))));
    }

    pub fn all(self) -> Vec<(String, String)> {
        let Ok(storage) = storage() else { return Vec::new() };
        let keys =
            (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
        let ids = keys.filter_map(|key| Some(key.strip_prefix(self.0)?.to_owned()));
        ids.filter_map(|id| self.get(&id).map(|text| (id, text))).collect()
    }
}
