//! Emphasis and symbols in a lesson's text. All else stays as it was typed, links and HTML too.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::model::symbols::{Piece, parts, pieces};
use crate::model::{Model, ModelKind};
use crate::sorting::SharedSort;

#[derive(Clone, Debug, PartialEq)]
pub struct Span<'a> {
    pub piece: Piece<'a>,
    pub is_emphasised: bool,
    pub is_strong: bool,
}

/// `*emphasis*`, `**strong**`, and symbols: `$beta$`, or a bare parameter of LPA such as `c_pa`.
pub fn spans(paragraph: &str) -> Vec<Span<'_>> {
    let mut emphasised = Vec::new();
    let mut strong = Vec::new();
    let mut symbols = Vec::new();
    // The stars and dollars themselves.
    let mut marks = Vec::new();
    for (event, range) in Parser::new_ext(paragraph, Options::ENABLE_MATH).into_offset_iter() {
        let (kind, width) = match event {
            // A star between letters is a product.
            Event::Start(_) if paragraph[..range.start].ends_with(char::is_alphanumeric) => {
                continue;
            }
            Event::Start(Tag::Emphasis) => (&mut emphasised, 1),
            Event::Start(Tag::Strong) => (&mut strong, 2),
            Event::InlineMath(name) if is_name(&name) => (&mut symbols, 1),
            _ => continue,
        };
        marks.extend([range.start..range.start + width, range.end - width..range.end]);
        kind.push(range);
    }
    let mut cuts: Vec<_> = marks.iter().flat_map(|mark| [mark.start, mark.end]).collect();
    cuts.extend([0, paragraph.len()]);
    cuts.order_by(Ord::cmp);
    cuts.dedup();
    let mut spans = Vec::new();
    for cut in cuts.windows(2) {
        let is_in = |ranges: &[Range<usize>]| ranges.iter().any(|range| range.contains(&cut[0]));
        let text = &paragraph[cut[0]..cut[1]];
        let marked = match is_in(&symbols) {
            _ if is_in(&marks) => Vec::new(),
            true => vec![Piece::Symbol(text)],
            false => pieces(text, ModelKind::Lpa.spec()),
        };
        let is_emphasised = is_in(&emphasised);
        let is_strong = is_in(&strong);
        spans.extend(marked.into_iter().map(|piece| Span { piece, is_emphasised, is_strong }));
    }
    spans
}

fn is_name(text: &str) -> bool {
    let (base, below) = parts(text);
    base.starts_with(char::is_alphabetic)
        && base.chars().all(char::is_alphanumeric)
        && below.chars().all(|letter| letter.is_alphanumeric() || "_+-,".contains(letter))
}

/// With no tags but those of emphasis and symbols.
pub fn html(paragraph: &str) -> String {
    let span = |Span { piece, is_emphasised, is_strong }| {
        let mut html = Piece::html(piece);
        if is_emphasised {
            html = format!("<em>{html}</em>");
        }
        if is_strong { format!("<strong>{html}</strong>") } else { html }
    };
    spans(paragraph).into_iter().map(span).collect()
}

/// Without its marks, for a table.
pub fn plain(paragraph: &str) -> String {
    spans(paragraph).into_iter().map(|span| span.piece.text()).collect()
}
