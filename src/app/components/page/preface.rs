//! The title and the note that a link's author has added, as plain text.

use leptos::prelude::*;

use crate::app::lab::Lab;

#[component]
pub fn Preface() -> impl IntoView {
    let lab = Lab::get();
    let words =
        lab.part(|scenario| (scenario.sharing.title.clone(), scenario.sharing.note.clone()));
    let close = move |_| {
        lab.edit(|scenario| {
            scenario.sharing.title.clear();
            scenario.sharing.note.clear();
        });
    };
    move || {
        let (title, note) = Some(words.get()).filter(|words| *words != Default::default())?;
        Some(view! {
            <section class="card guide preface" aria-label="Note from the link's author">
                {(!title.is_empty()).then(|| view! { <h2>{title}</h2> })}
                <p class="note">{note}</p>
                <button class="quiet close" aria-label="Close the note" on:click=close>"×"</button>
            </section>
        })
    }
}
