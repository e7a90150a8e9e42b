//! localStorage, which may be full or disabled.

use leptos::prelude::window;
use web_sys::Storage;

use crate::library::store::{Backend, StorageError};

pub struct LocalStorage;

fn storage() -> Result<Storage, StorageError> {
    window().local_storage().ok().flatten().ok_or(StorageError::Disabled)
}

pub fn is_disabled() -> bool {
    storage().is_err()
}

impl Backend for LocalStorage {
    fn get(&self, key: &str) -> Option<String> {
        storage().ok()?.get_item(key).ok()?
    }

    fn put(&self, key: &str, text: &str) -> Result<(), StorageError> {
        storage()?.set_item(key, text).map_err(|_| StorageError::Full)
    }

    fn remove(&self, key: &str) {
        drop(storage().map(|storage| storage.remove_item(key)));
    }

    fn keys(&self) -> Vec<String> {
        let Ok(storage) = storage() else { return Vec::new() };
        (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?).collect()
    }
}
