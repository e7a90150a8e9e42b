//! Technical terms in a headline, each of which opens its definition.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use super::symbol::typeset;
use crate::app::content::Texts;
use crate::lesson::terms::marked;

/// The title of the entry that is open.
#[derive(Clone, Copy, Default)]
pub struct OpenTerm(RwSignal<Option<&'static str>>);

impl OpenTerm {
    /// A sentence, with a button for each of its terms.
    pub fn sentence(self, text: &str) -> AnyView {
        let Self(open) = self;
        let piece = |(words, title): (&str, Option<&'static str>)| {
            if title.is_none() {
                return typeset(words);
            }
            let is_open = move || (open.get() == title).to_string();
            let toggle = move || open.update(|open| *open = title.filter(|_| *open != title));
            let press = move |event: KeyboardEvent| {
                if matches!(&*event.key(), "Enter" | " ") {
                    event.prevent_default();
                    toggle();
                }
            };
            let words = words.to_owned();
            // A `<button>` is laid out as a block, which parts it from the punctuation beside it.
            view! {
                <span
                    class="term"
                    role="button"
                    tabindex="0"
                    aria-expanded=is_open
                    on:click=move |_| toggle()
                    on:keydown=press
                >
                    {words}
                </span>
            }
            .into_any()
        };
        marked(text).into_iter().map(piece).collect_view().into_any()
    }

    pub fn definition(self) -> AnyView {
        let texts = Texts::get();
        let shown = move || {
            let title = self.0.get()?;
            let content = texts.content();
            let entry = content.iter().flat_map(|all| &all.glossary).find(|of| of.title == title);
            let text = match entry {
                Some(entry) => entry.text.clone(),
                None if texts.task.control.is_busy() => "…".into(),
                None => "Its definition could not be loaded.".into(),
            };
            Some(view! { <aside class="definition"><dfn>{title}</dfn>": "{text}</aside> })
        };
        shown.into_any()
    }
}
