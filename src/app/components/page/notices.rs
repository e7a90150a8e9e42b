//! Messages above the view.

use leptos::prelude::*;

use crate::app::components::results::symbol::typeset;
use crate::app::lab::{Lab, Notice};
use crate::app::storage::library::Library;
use crate::library::store::StorageError;

#[component]
pub fn Notices() -> impl IntoView {
    let lab = Lab::get();
    (dismissible(lab.link_notice), dismissible(lab.notice), unsaved(Library::get()))
}

/// Its lines may quote the keys of a link, so they are not typeset.
fn dismissible(notice: RwSignal<Option<Notice>>) -> impl IntoView {
    move || {
        notice.get().map(|Notice { title, lines }| {
            view! {
                <div class="notice" role="alert">
                    <div>
                        <strong>{title}</strong>
                        {list(lines, |line| line.to_owned().into_any())}
                    </div>
                    <button on:click=move |_| notice.set(None)>"Dismiss"</button>
                </div>
            }
        })
    }
}

fn unsaved(library: Library) -> impl IntoView {
    move || {
        let (keys, refusals): (Vec<_>, Vec<_>) = library.unsaved().get().into_iter().unzip();
        let refusal = *refusals.first()?;
        let names = library.peek(|store| store.describe_all(&keys));
        let can_make_room = refusal == StorageError::Full && !library.deleted().read().is_empty();
        let advice = can_make_room.then_some(
            " Deleted items take up space until you empty Recently deleted, under Data.",
        );
        Some(view! {
            <div class="notice error" role="alert">
                <p>
                    <strong>{refusal.to_string()}</strong>
                    {format!(" Not saved, and in this tab only: {names}.")}
                    {(refusal == StorageError::Full).then_some(" What was saved before is intact.")}
                    {advice}
                </p>
                <button on:click=move |_| library.download_backup()>"Download a backup"</button>
            </div>
        })
    }
}

pub fn bullets(lines: Vec<String>) -> impl IntoView {
    list(lines, typeset)
}

fn list(lines: Vec<String>, show: fn(&str) -> AnyView) -> impl IntoView {
    let items = lines.iter().map(|line| view! { <li>{show(line)}</li> }).collect_view();
    (!lines.is_empty()).then(|| view! { <ul>{items}</ul> })
}

/// Things to know before going on, in a box. Nothing, if there are none.
pub fn cautions(lines: Vec<String>) -> impl IntoView {
    (!lines.is_empty()).then(|| view! { <div class="notice">{bullets(lines)}</div> })
}
