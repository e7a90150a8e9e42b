//! Recently deleted: what can be brought back.

use leptos::prelude::*;

use crate::app::browser::is_repeat;
use crate::app::lab::Lab;
use crate::app::storage::library::Library;
use crate::library::key::Key;
use crate::library::store::Store;
use crate::text::{capitalised, counted};

/// A step goes to `place`, or else to where it stood. False if it could not be brought back.
pub fn undo(lab: Lab, library: Library, deleted: &Key, place: Option<usize>) -> bool {
    let before = library.peek(Store::deleted);
    let outcome = library.write(|store| store.undo(deleted, place));
    if library.peek(Store::deleted).iter().any(|key| !before.contains(key)) {
        let advice = "The newer ones that differed have taken their place in Recently deleted.";
        lab.tell("The earlier answers are back.", [advice.to_owned()]);
    }
    if let Err(reason) = &outcome {
        lab.tell("That was not brought back.", [reason.to_string()]);
        crate::app::browser::scroll_to_top();
    }
    outcome.is_ok()
}

/// A fold with those deleted items that `belongs` chooses, the latest first, if there are any.
pub fn recently_deleted(
    is_open: bool,
    belongs: impl Fn(&Key) -> bool + Send + Sync + 'static,
) -> AnyView {
    let library = Library::get();
    let keys = Memo::new(move |_| library.deleted().get().into_iter().filter(&belongs).collect());
    fold(is_open, keys)
}

fn fold(is_open: bool, keys: Memo<Vec<Key>>) -> AnyView {
    let lab = Lab::get();
    let library = Library::get();
    let line = move |key: Key| {
        let name = library.peek(|store| store.describe(&key));
        let label = format!("Undo deleting {name}");
        let bring_back = move |click| {
            if !is_repeat(&click) {
                undo(lab, library, &key, None);
            }
        };
        view! {
            <li>
                <div>{capitalised(&name)}</div>
                <button aria-label=label on:click=bring_back>"Undo"</button>
            </li>
        }
    };
    let is_asking = RwSignal::new(false);
    Effect::new(move || {
        keys.track();
        is_asking.set(false);
    });
    let empty = move |click| {
        if !is_repeat(&click) {
            let keys = keys.get_untracked();
            library.write(|store| store.empty_bin(&keys));
        }
    };
    let question = move || {
        let label = format!("Delete {} for good", counted(keys.read().len(), "item"));
        is_asking.get().then(|| view! { <button on:click=empty>{label}</button> })
    };
    view! {
        <Show when=move || !keys.read().is_empty()>
            <details class="bin" open=is_open>
                <summary>"Recently deleted ("{move || keys.read().len()}")"</summary>
                <ul class="shelf" aria-label="Recently deleted">
                    {move || keys.get().into_iter().map(line).collect_view()}
                </ul>
                <div class="controls">
                    <button class="quiet" on:click=move |_| is_asking.update(|is| *is = !*is)>
                        {move || if is_asking.get() { "Keep them" } else { "Empty this list" }}
                    </button>
                    {question}
                </div>
            </details>
        </Show>
    }
    .into_any()
}
