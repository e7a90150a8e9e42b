//! Symbols as the papers print them, such as μ with a subscript a for `mu_a`: alone, or in text.

use leptos::prelude::*;

use crate::app::lab::Lab;
use crate::lesson::markup::{Span, spans};
use crate::model::symbols::{Piece, in_unicode, parts, pieces};
use crate::model::{Model, ModelKind};

pub fn symbol(key: &str) -> AnyView {
    let (name, qualifier) = key.split_once('[').unwrap_or((key, ""));
    let (base, subscript) = parts(name);
    let qualifier = qualifier.strip_suffix(']').map(|qualifier| format!(" ({qualifier})"));
    view! {
        <span class="symbol">
            <var>{base.to_owned()}</var>
            {(!subscript.is_empty()).then(|| view! { <sub>{subscript.to_owned()}</sub> })}
        </span>
        {qualifier}
    }
    .into_any()
}

fn shown(piece: Piece) -> AnyView {
    match piece {
        Piece::Words(text) => text.to_owned().into_any(),
        Piece::Symbol(key) => symbol(key),
    }
}

fn pieces_of(sentence: &str) -> Vec<Piece<'_>> {
    let model = use_context::<Lab>().map_or(ModelKind::Lpa, |lab| lab.model.get_untracked());
    pieces(sentence, model.spec())
}

/// One of the app's sentences.
pub fn typeset(sentence: &str) -> AnyView {
    pieces_of(sentence).into_iter().map(shown).collect_view().into_any()
}

/// The same for a menu, which can hold no markup.
pub fn typeset_plainly(sentence: &str) -> String {
    let text = |piece| match piece {
        Piece::Words(text) => text.to_owned(),
        Piece::Symbol(key) => in_unicode(key),
    };
    pieces_of(sentence).into_iter().map(text).collect()
}

/// One paragraph of a lesson, with its emphasis.
pub fn marked_up(paragraph: &str) -> AnyView {
    let span = |Span { piece, is_emphasised, is_strong }| {
        let mut rendered = shown(piece);
        if is_emphasised {
            rendered = view! { <em>{rendered}</em> }.into_any();
        }
        if is_strong { view! { <strong>{rendered}</strong> }.into_any() } else { rendered }
    };
    spans(paragraph).into_iter().map(span).collect_view().into_any()
}

pub fn paragraphs(text: &str) -> AnyView {
    text.lines().map(|line| view! { <p>{marked_up(line)}</p> }).collect_view().into_any()
}
