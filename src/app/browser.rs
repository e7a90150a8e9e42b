//! Small services of the browser.

use js_sys::{Array, Uint8Array};
use leptos::prelude::{document, set_timeout, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, File, FileList, HtmlAnchorElement, Url};

use super::error::FileError;
use crate::data::export::byte_order_mark;

#[wasm_bindgen(js_namespace = boot)]
extern "C" {
    /// Takes down the loading screen.
    pub fn started();
    /// Replaces the page, which cannot go on after a panic, with an explanation.
    pub fn crashed(message: &str);
    /// The URL of a file that was built together with this page.
    pub fn asset(name: &str) -> String;
    #[wasm_bindgen(catch, js_name = read)]
    pub async fn read_asset(name: &str) -> Result<JsValue, JsValue>;
}

#[wasm_bindgen(js_namespace = charts)]
extern "C" {
    /// While a slider moves, the plots are drawn coarsely.
    #[wasm_bindgen(js_name = setSliding)]
    pub fn set_sliding(moves: bool);
    /// Waits until nothing is busy, and gives the leading plot as a PNG data URL, if there is one.
    /// It fails if there is one that could not be drawn.
    #[wasm_bindgen(catch)]
    pub async fn snapshot() -> Result<JsValue, JsValue>;
}

pub fn download(name: &str, kind: &str, text: &str) {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    let mark = if kind == CSV { byte_order_mark(text) } else { "" };
    let parts = Array::of2(&mark.into(), &text.into());
    let blob = Blob::new_with_str_sequence_and_options(&parts, &options);
    let url = blob.and_then(|blob| Url::create_object_url_with_blob(&blob));
    if let (Ok(url), Ok(link)) = (url, document().create_element("a")) {
        let link: HtmlAnchorElement = link.unchecked_into();
        link.set_href(&url);
        link.set_download(name);
        link.click();
        set_timeout(move || drop(Url::revoke_object_url(&url)), std::time::Duration::from_secs(60));
    }
}

pub const CSV: &str = "text/csv";
pub const HTML: &str = "text/html";
pub const MARKDOWN: &str = "text/markdown";
pub const JSON: &str = "application/json";

/// False if the browser refuses, or has no clipboard, as on a page served without HTTPS.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

pub async fn read_file(file: &File) -> Result<Vec<u8>, FileError> {
    crate::data::import::check_size(file.size() as u64)?;
    match JsFuture::from(file.array_buffer()).await {
        Ok(buffer) => Ok(Uint8Array::new(&buffer).to_vec()),
        Err(_) => Err(FileError::Inaccessible),
    }
}

pub async fn read_text(file: &File) -> Result<String, FileError> {
    Ok(String::from_utf8_lossy(&read_file(file).await?).into_owned())
}

fn all_of(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// The files that were just chosen. The input is cleared, so that they can be chosen again.
pub fn chosen_files(event: &web_sys::Event) -> Vec<File> {
    let input: web_sys::HtmlInputElement = leptos::prelude::event_target(event);
    let files = all_of(input.files());
    input.set_value("");
    files
}

pub fn chosen_file(event: &web_sys::Event) -> Option<File> {
    chosen_files(event).into_iter().next()
}

pub fn dropped_files(event: &web_sys::DragEvent) -> Vec<File> {
    all_of(event.data_transfer().and_then(|data| data.files()))
}

pub fn prefers_reduced_motion() -> bool {
    let query = window().match_media("(prefers-reduced-motion: reduce)");
    query.ok().flatten().is_some_and(|query| query.matches())
}

/// "2026-03-01 14:05:09 UTC".
pub fn now() -> String {
    let time = String::from(js_sys::Date::new_0().to_iso_string());
    format!("{} UTC", time[..19].replace('T', " "))
}

pub fn scroll_to_top() {
    window().scroll_to_with_x_and_y(0.0, 0.0);
}

/// Takes what is being typed in a field of something stored, as if the field had been left. Back
/// and a reload leave no field.
pub fn commit_field() {
    let field = document().active_element();
    let field =
        field.filter(|field| field.matches("[data-stored] :is([type=text], textarea)") == Ok(true));
    if let Some((change, field)) = web_sys::Event::new("change").ok().zip(field) {
        drop(field.dispatch_event(&change));
    }
}

/// Moves the focus to the first of `selectors` that is on the page, once the page is up to date.
pub fn focus_soon(selectors: Vec<String>) {
    let focus = move || {
        let found =
            selectors.iter().find_map(|selector| document().query_selector(selector).ok()?);
        let Some(element) = found else { return };
        drop(element.unchecked_ref::<web_sys::HtmlElement>().focus());
        element.dyn_ref().into_iter().for_each(web_sys::HtmlInputElement::select);
    };
    set_timeout(focus, std::time::Duration::ZERO);
}

/// The second half of a double click may land on whatever the first half moved under the pointer.
pub fn is_repeat(click: &web_sys::MouseEvent) -> bool {
    click.detail() > 1
}
