//! Messages above the view.

use leptos::prelude::*;

use crate::app::components::results::symbol::typeset;
use crate::app::lab::{Lab, Notice};
use crate::app::storage::library::Library;
use crate::text::{listed, quoted};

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
        let items = library.items.read();
        let refusal = items.iter().find_map(|item| item.unsaved)?;
        let names = listed(items.iter().filter(|i| i.unsaved.is_some()).map(|i| quoted(i.name())));
        Some(view! {
            <div class="notice error" role="alert">
                <p>
                    <strong>{refusal.message()}</strong>
                    " You can go on using "
                    {names}
                    " in this tab, but it is not saved. "
                    "Whatever was saved before is intact."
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
