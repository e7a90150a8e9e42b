//! An import under way, kept so that it outlasts a reload. `docs/storage.md` gives the format.

use js_sys::Uint8Array;
use leptos::prelude::window;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::Storage;

use crate::data::import::Options;

const KEY: &str = "beetlelab:import";
const VERSION: u32 = 1;

#[wasm_bindgen]
extern "C" {
    /// `public/page/pending-files.js`.
    type Files;
    #[wasm_bindgen(catch, js_namespace = boot, js_name = pendingFiles)]
    async fn load_files() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method)]
    async fn keep(this: &Files, id: &str, bytes: Uint8Array) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method)]
    async fn recall(this: &Files, id: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method)]
    async fn forget(this: &Files, id: &str) -> Result<JsValue, JsValue>;
}

async fn files() -> Option<Files> {
    Some(load_files().await.ok()?.unchecked_into())
}

fn tab_storage() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

/// All but the file's bytes, which are kept under `id`.
#[derive(Serialize, Deserialize)]
pub struct Pending {
    version: u32,
    pub id: String,
    pub name: String,
    pub options: Options,
    pub reviewing: bool,
}

impl Pending {
    pub fn new(id: String, name: String, options: Options, reviewing: bool) -> Self {
        Self { version: VERSION, id, name, options, reviewing }
    }

    pub fn load() -> Option<Self> {
        let text = tab_storage()?.get_item(KEY).ok()??;
        serde_json::from_str(&text).ok().filter(|pending: &Self| pending.version <= VERSION)
    }

    /// `None` if the browser refuses.
    pub fn save(&self) -> Option<()> {
        tab_storage()?.set_item(KEY, &serde_json::to_string(self).ok()?).ok()
    }

    pub fn clear() {
        drop(tab_storage().map(|storage| storage.remove_item(KEY)));
    }
}

/// Unlike that of any other tab's file.
pub fn new_id() -> String {
    format!("{}-{}", js_sys::Date::now(), js_sys::Math::random())
}

/// `None` if the browser refuses.
pub async fn keep_file(id: &str, bytes: &[u8]) -> Option<()> {
    files().await?.keep(id, Uint8Array::from(bytes)).await.ok().map(drop)
}

pub async fn recall_file(id: &str) -> Option<Vec<u8>> {
    Some(files().await?.recall(id).await.ok()?.dyn_into::<Uint8Array>().ok()?.to_vec())
}

pub async fn forget_file(id: String) {
    if let Some(files) = files().await {
        drop(files.forget(&id).await);
    }
}
