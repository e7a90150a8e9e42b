//! The files that a class has handed in, gathered into one table.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::shelf::open_file;
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::error::FileError;
use crate::app::lab::Lab;
use crate::app::storage::library::Library;
use crate::app::{address, browser};
use crate::lesson::class::{Submission, tables};
use crate::lesson::hand_in::HandIn;
use crate::text::counted;

/// It outlives the view, so that a look at a student's link loses nothing. It is never stored.
#[derive(Clone, Copy, Default)]
pub struct Collected {
    read: RwSignal<Vec<Submission>>,
    /// Each with the name of its file.
    unread: RwSignal<Vec<(String, FileError)>>,
}

impl Collected {
    pub fn provide() {
        provide_context(Self::default());
    }

    async fn take(self, files: Vec<File>) {
        let mut read = self.read.get_untracked();
        let mut unread = self.unread.get_untracked();
        for file in files {
            let text = browser::read_text(&file).await;
            let found = text.and_then(|text| Ok(HandIn::from_html(&text)?));
            unread.retain(|(name, _)| *name != file.name());
            match found.map(|hand_in| Submission { file: file.name(), hand_in }) {
                Ok(submission) if read.iter().any(|old| old.hand_in == submission.hand_in) => {}
                Ok(submission) => read.push(submission),
                Err(reason) => unread.push((file.name(), reason)),
            }
        }
        self.read.set(read);
        self.unread.set(unread);
        request_animation_frame(|| {
            document()
                .get_element_by_id("collected")
                .iter()
                .for_each(|element| element.scroll_into_view());
        });
    }
}

/// While this view is open, dropped files are answers, unless all are named as exercises and no
/// answers are being collected.
pub fn take_dropped_files() {
    let lab = Lab::get();
    let library = Library::get();
    let collected = expect_context::<Collected>();
    let listener = window_event_listener(ev::drop, move |event| {
        let is_exercise = |file: &File| file.name().to_lowercase().ends_with(".md");
        let files = browser::dropped_files(&event);
        if files.iter().all(is_exercise) && collected.read.read_untracked().is_empty() {
            return files.into_iter().for_each(|file| spawn_local(open_file(lab, library, file)));
        }
        if lab.peek(|scenario| scenario.sharing.course != Default::default()) {
            lab.visit("#/lessons", Default::default());
        }
        spawn_local(collected.take(files));
    });
    on_cleanup(move || listener.remove());
}

#[component]
pub fn Collect() -> impl IntoView {
    let collected = expect_context::<Collected>();
    let chosen = move |event| spawn_local(collected.take(browser::chosen_files(&event)));
    view! {
        <Card title="Collect a class's answers">
            <div class="dropzone">
                <label class="button">
                    "Choose their files"
                    <input type="file" multiple class="hidden" on:change=chosen />
                </label>
                <p class="about">"or drop them on this page, to get one table"</p>
            </div>
        </Card>
    }
}

#[component]
pub fn Tables() -> impl IntoView {
    let Collected { read, unread } = expect_context();
    let complaints = move || {
        let line = |(name, reason)| format!("“{name}” was not read. {reason}");
        let lines: Vec<_> = unread.get().into_iter().map(line).collect();
        let lines = Some(lines).filter(|lines| !lines.is_empty())?;
        let title = format!("{} left out of the table.", counted(lines.len(), "file"));
        let items = lines.into_iter().map(|line| view! { <li>{line}</li> }).collect_view();
        Some(view! {
            <div class="notice error" role="alert">
                <div><strong>{title}</strong><ul>{items}</ul></div>
            </div>
        })
    };
    let sheets = move || {
        let sheets = tables(&read.read(), &address::url_with(""));
        sheets.into_iter().map(|sheet| table(sheet, &[])).collect_view()
    };
    let clear = move |_| {
        read.set(Vec::new());
        unread.set(Vec::new());
    };
    view! {
        <Show when=move || !read.read().is_empty() || !unread.read().is_empty()>
            <div id="collected" class="stack collected">
                {complaints}
                {sheets}
                <div class="controls">
                    <button on:click=clear>"Clear these files"</button>
                    <span class="aside">"The table is not stored, so keep its CSV."</span>
                </div>
            </div>
        </Show>
    }
}
