//! A list of stored items. One that is deleted keeps its row, so nothing moves under the pointer.

use leptos::prelude::*;

use super::bin::undo;
use crate::app::browser::is_repeat;
use crate::app::lab::Lab;
use crate::app::storage::library::Library;
use crate::data::dataset::natural_order;
use crate::library::key::Key;
use crate::sorting::SharedSort;

#[derive(Clone, PartialEq)]
pub struct Row {
    /// In the bin, once the item is deleted.
    pub key: Key,
    pub name: String,
    pub about: String,
    pub is_open: bool,
}

impl Row {
    pub fn new(key: Key, name: String, about: String) -> Self {
        Self { key, name, about, is_open: false }
    }

    pub fn unreadable(key: Key, reason: &dyn std::fmt::Display) -> Self {
        let about = format!("Kept, but cannot be opened: {reason}");
        Self::new(key.clone(), key.id, format!("{}.", about.trim_end_matches('.')))
    }
}

pub struct List {
    pub label: &'static str,
    /// Whether the label stands over the list, while it has any rows.
    pub is_headed: bool,
    pub rows: Signal<Vec<Row>>,
    /// Each of these is given an id.
    pub open: Callback<String>,
    pub before_delete: Option<Callback<String>>,
}

pub fn list(List { label, is_headed, rows, open, before_delete }: List) -> AnyView {
    let lab = Lab::get();
    let library = Library::get();
    let deleted_here = RwSignal::new(Vec::<Row>::new());
    let all = Memo::new(move |_| {
        let mut all = rows.get();
        for row in deleted_here.get() {
            let is_back = all.iter().any(|other| other.key.id == row.key.id);
            all.extend((!is_back && library.deleted().read().contains(&row.key)).then_some(row));
        }
        all.order_by(|a, b| {
            natural_order(&a.name.to_lowercase(), &b.name.to_lowercase())
                .then(a.key.id.cmp(&b.key.id))
        });
        all
    });
    let line = move |row: Row| {
        let is_deleted = row.key.deletion.is_some();
        let Row { key, name, about, is_open } = row.clone();
        let unsaved = library.is_unsaved(&key).then_some(" Not saved: in this tab only.");
        let id = key.id.clone();
        let action = if is_deleted { "Undo" } else { "Download" };
        let first = format!("{action} {}{name}", if is_deleted { "deleting " } else { "" });
        let second = format!("Delete {name}");
        let file = name.clone();
        let undo_or_download = move |click| match is_deleted {
            _ if is_repeat(&click) => {}
            true => drop(undo(lab, library, &key, None)),
            false => library.download(&file, std::slice::from_ref(&key)),
        };
        let delete = move |click| {
            if is_repeat(&click) {
                return;
            }
            before_delete.iter().for_each(|before| before.run(row.key.id.clone()));
            let deleted = library.write(|store| store.delete(&row.key));
            deleted_here.update(|rows| {
                rows.retain(|old| old.key.id != row.key.id);
                rows.extend(deleted.map(|key| Row { key, ..row.clone() }));
            });
        };
        view! {
            <li class:deleted=is_deleted>
                <div>
                    <button
                        class="link"
                        aria-current=is_open.then_some("true")
                        disabled=is_deleted
                        on:click=move |_| open.run(id.clone())
                    >
                        {name}
                    </button>
                    <p class="about">{about}{unsaved}</p>
                </div>
                <button class="first" aria-label=first on:click=undo_or_download>{action}</button>
                <button class="second" aria-label=second disabled=is_deleted on:click=delete>
                    {if is_deleted { "Deleted" } else { "Delete" }}
                </button>
            </li>
        }
    };
    view! {
        {move || (is_headed && !all.read().is_empty()).then(|| view! { <h3>{label}</h3> })}
        <ul class="shelf" aria-label=label>
            {move || all.get().into_iter().map(line).collect_view()}
        </ul>
    }
    .into_any()
}
