//! Puts a dataset in an exercise's link or leaves it out, for all the steps that show it.

use leptos::prelude::*;

use crate::app::components::controls::fields::Check;
use crate::app::lab::Binding;
use crate::app::storage::library::Library;
use crate::data::stored::Entry;
use crate::lesson::Lesson;
use crate::lesson::data::NeededData;
use crate::scenario::sharing::Sharing;
use crate::scenario::views::fit::NEW_FIT;
use crate::text::{listed, quoted};

/// `given` is the exercise as students get it.
pub fn tick(lesson: Binding<Lesson>, given: Memo<Lesson>, data: NeededData) -> impl IntoView {
    let library = Library::get();
    let steps = if data.pages.len() == 1 { "step" } else { "steps" };
    let pages = listed(data.pages.iter().map(|page| (page + 1).to_string()));
    let label = format!("Include {} in the link, for {steps} {pages}", quoted(&data.name));
    let data = StoredValue::new(data);
    let stored = Memo::new(move |_| library.find(&data.read_value().id)?.entry.ok());
    let carried = Memo::new(move |_| given.read().carried(&data.read_value().id).map(String::from));
    let refusals = Trigger::new();
    let carry = move |is_in: bool| {
        let NeededData { id, name, .. } = data.get_value();
        let mut changed = given.get_untracked();
        if let Some(packed) = carried.get_untracked() {
            let mut entry = Entry::from_body(Sharing::unpack(&packed));
            entry.name = name;
            entry.summary = "From an exercise".into();
            entry.fit = NEW_FIT.into();
            library.write(|store| store.put_data_in_bin(&id, &entry));
        }
        let entry = stored.get_untracked();
        changed
            .carry(&id, entry.as_ref().filter(|_| is_in).map(|entry| Sharing::pack(&entry.body)));
        if let Some(entry) = entry {
            changed.rename_data(&id, &entry.name);
        }
        lesson.set(changed);
        // If the exercise has no room, the box must not stay ticked.
        refusals.notify();
    };
    let is_in = Signal::derive(move || {
        refusals.track();
        carried.read().is_some()
    });
    let remark = move || {
        let Some(entry) = stored.get() else {
            let advice = "These data are not in your library. To include them, import them or \
                          bring them back from Recently deleted, under Data.";
            return (!is_in.get()).then(|| view! { <p class="about">{advice}</p> }.into_any());
        };
        let is_outdated = entry.name != data.read_value().name
            || carried.get().is_some_and(|packed| packed != Sharing::pack(&entry.body));
        let words =
            format!("The link has {} as it was before your last edits.", quoted(&entry.name));
        let update = move |_| carry(is_in.get_untracked());
        is_outdated.then(|| {
            view! {
                <div class="offer"><p>{words}</p><button on:click=update>"Update it"</button></div>
            }
            .into_any()
        })
    };
    view! {
        <Check label value=Binding::new(is_in, carry) />
        {remark}
    }
}
