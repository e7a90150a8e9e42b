//! A file of counts, or a report, on its way in: chosen, dropped anywhere on the page, or pasted.

use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;
use serde_bytes::ByteBuf;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::pending::{self, Pending};
use crate::app::browser;
use crate::app::lab::Lab;
use crate::app::storage::library::Library;
use crate::app::subscriptions::watch;
use crate::data::import::Options;
use crate::data::stored::StoredError;
use crate::scenario::View;
use crate::scenario::reopening::Reopening;
use crate::scenario::sharing::Course;
use crate::scenario::views::fit::recipe;
use crate::text::quoted;

#[derive(Clone, Debug, PartialEq)]
pub struct Upload {
    /// Under which its bytes are kept for a reload.
    id: String,
    pub name: String,
    pub bytes: Arc<ByteBuf>,
}

/// It outlives the Data view, so that a look at another view loses no corrections.
#[derive(Clone, Copy)]
pub struct Incoming {
    pub source: RwSignal<Option<Upload>>,
    pub options: RwSignal<Options>,
    pub reviewing: RwSignal<bool>,
    /// Whether a reload would lose it, because the browser refused to keep it.
    pub is_fragile: RwSignal<bool>,
    lab: Lab,
    library: Library,
}

impl Incoming {
    pub fn provide(lab: Lab, library: Library) {
        let (source, options, reviewing, is_fragile) = Default::default();
        let incoming = Self { source, options, reviewing, is_fragile, lab, library };
        incoming.restore();
        incoming.keep_up();
        // Left alone, the browser would leave the page to show a dropped file.
        window_event_listener(ev::dragover, |event| event.prevent_default());
        window_event_listener(ev::drop, move |event| {
            let Some(file) = browser::dropped_files(&event).into_iter().next() else { return };
            event.prevent_default();
            // There the files are exercises, or a class's answers.
            if lab.peek(|scenario| scenario.view != View::Lessons) {
                incoming.take_file(file);
            }
        });
        window_event_listener(ev::paste, move |event| {
            let target =
                event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok());
            let in_field =
                target.is_some_and(|t| t.matches("input, textarea:not(.paste)") == Ok(true));
            let text = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok());
            if let Some(text) = text.filter(|text| !in_field && !text.trim().is_empty())
                && lab.peek(|scenario| scenario.view == View::Data)
                && !incoming.reviewing.get_untracked()
            {
                event.prevent_default();
                incoming.take_text(text);
            }
        });
        provide_context(incoming);
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Takes up the import that this tab had before it was reloaded.
    fn restore(self) {
        let Some(Pending { id, name, options, reviewing, .. }) = Pending::load() else { return };
        self.reviewing.set(reviewing);
        spawn_local(async move {
            let bytes = pending::recall_file(&id).await;
            if self.source.read_untracked().is_some() {
                return;
            }
            if let Some(bytes) = bytes {
                self.options.set(options);
                self.source.set(Some(Upload { id, name, bytes: ByteBuf::from(bytes).into() }));
                return;
            }
            Pending::clear();
            self.reviewing.set(false);
            if reviewing {
                let lost = format!("The import of {} was not kept.", quoted(&name));
                self.lab.tell(lost, ["Choose the file again.".to_owned()]);
            }
        });
    }

    /// Stores each change, and removes a file when it is done with.
    fn keep_up(self) {
        Effect::new(move |before: Option<Option<String>>| {
            let source = self.source.get();
            let options = self.options.get();
            let reviewing = self.reviewing.get();
            let id = source.as_ref().map(|upload| upload.id.clone());
            if let Some(old) = before.flatten().filter(|old| Some(old) != id.as_ref()) {
                Pending::clear();
                spawn_local(pending::forget_file(old));
            }
            if let Some(Upload { id, name, .. }) = source
                && Pending::new(id, name, options, reviewing).save().is_none()
            {
                self.is_fragile.set(true);
            }
            id
        });
    }

    fn take_file(self, file: File) {
        spawn_local(async move {
            match browser::read_file(&file).await {
                Ok(bytes) => match Reopening::read(&bytes) {
                    Some(report) => self.reopen(&file.name(), report),
                    None => self.take(file.name(), bytes),
                },
                Err(reason) => self
                    .lab
                    .tell(format!("{} was not read.", quoted(&file.name())), [reason.to_string()]),
            }
        });
    }

    /// Goes to a report's fit, with its data in the library if it has them.
    fn reopen(self, name: &str, report: Result<Reopening, StoredError>) {
        let (entry, link) = match report.and_then(|report| Ok((report.entry()?, report.link))) {
            Ok(parts) => parts,
            Err(error) => {
                let title = format!("The report {} cannot be opened: {error}.", quoted(name));
                return self.lab.tell(title, []);
            }
        };
        let mut scenario = self.lab.read(&link);
        if let Some(mut entry) = entry.filter(|_| scenario.needed_dataset().is_some()) {
            entry.fit = recipe(&scenario.setup.model, &scenario.fit);
            scenario.dataset = Some(self.library.write(|store| store.add_dataset(&entry)).0);
            scenario.expect_data(&entry.fingerprint());
        }
        self.lab.visit(&scenario.link(), Course::default());
    }

    fn take_text(self, text: String) {
        self.take("Pasted cells".into(), text.into_bytes());
    }

    fn take(self, name: String, bytes: Vec<u8>) {
        self.options.set(Options::default());
        let source = Upload { id: pending::new_id(), name, bytes: ByteBuf::from(bytes).into() };
        self.source.set(Some(source.clone()));
        self.is_fragile.set(false);
        spawn_local(async move {
            if pending::keep_file(&source.id, &source.bytes).await.is_none() {
                self.is_fragile.set(true);
            }
        });
        self.reviewing.set(true);
        self.lab.notice.set(None);
        self.lab.edit(|scenario| scenario.view = View::Data);
    }
}

#[component]
pub fn Intake() -> impl IntoView {
    let incoming = Incoming::get();
    let chosen =
        move |event| browser::chosen_file(&event).into_iter().for_each(|f| incoming.take_file(f));
    let typed = move |event| {
        let text = event_target_value(&event);
        if !text.trim().is_empty() {
            incoming.take_text(text);
        }
    };
    let again = move || {
        let name = watch(incoming.source)??.name;
        let reopen = move |_| incoming.reviewing.set(true);
        Some(view! { <button on:click=reopen>"Import another sheet of "{quoted(&name)}</button> })
    };
    view! {
        <section class="card">
            <header>
                <h2>"Add a dataset"</h2>
            </header>
            <div class="dropzone">
                <label class="button primary">
                    "Choose a file" <input type="file" class="hidden" on:change=chosen />
                </label>
                <p>"or drop it anywhere on this page"</p>
                <p class="about">
                    "CSV, TSV, text, xlsx, xls or ods, in the layout it already has. Or a report."
                </p>
                {again}
            </div>
            <textarea
                class="paste"
                rows="2"
                aria-label="Paste cells"
                placeholder="Or paste cells from a spreadsheet here"
                on:change=typed
            />
        </section>
    }
}
