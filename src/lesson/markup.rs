//! Emphasis and symbols in a lesson's text. All else stays as it was typed, links and HTML too.
//!
//! The marks are read by CommonMark's rules. A Markdown parser would add 3% to the first load for
//! these three, so the tests only compare with one.

use std::ops::Range;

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
    let symbols = symbols(paragraph);
    let [emphasised, strong] = emphases(paragraph, &symbols);
    // The stars and dollars themselves.
    let mut marks = Vec::new();
    for (ranges, width) in [(&symbols, 1), (&emphasised, 1), (&strong, 2)] {
        let ends = |of: &Range<usize>| [of.start..of.start + width, of.end - width..of.end];
        marks.extend(ranges.iter().flat_map(ends));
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

/// Each `$name$`, with its dollars.
fn symbols(paragraph: &str) -> Vec<Range<usize>> {
    let mut all = Vec::new();
    let mut opening = None;
    for (at, _) in paragraph.match_indices('$').filter(|&(at, _)| !is_escaped(paragraph, at)) {
        match opening.take().filter(|&start| is_name(&paragraph[start + 1..at])) {
            Some(start) => all.push(start..at + 1),
            None => opening = Some(at),
        }
    }
    all
}

fn is_escaped(paragraph: &str, at: usize) -> bool {
    paragraph[..at].ends_with('\\')
}

/// The stretches between single marks, and those between double ones. A run of stars or
/// underscores opens a stretch if it leans on the text after it, and closes one if on that before.
fn emphases(paragraph: &str, symbols: &[Range<usize>]) -> [Vec<Range<usize>>; 2] {
    let mut found = [Vec::new(), Vec::new()];
    let mut open = Vec::<(u8, Range<usize>)>::new();
    let mut end = 0;
    for letters in paragraph.as_bytes().chunk_by(|a, b| a == b) {
        let mut run = end..end + letters.len();
        end = run.end;
        let mark = letters[0];
        if !b"*_".contains(&mark)
            || is_escaped(paragraph, run.start)
            || symbols.iter().any(|symbol| symbol.contains(&run.start))
        {
            continue;
        }
        let before = paragraph[..run.start].chars().next_back().unwrap_or(' ');
        let after = paragraph[run.end..].chars().next().unwrap_or(' ');
        let closes = !before.is_whitespace()
            && (!after.is_alphanumeric() || (mark == b'*' && before.is_alphanumeric()));
        while closes
            && !run.is_empty()
            && let Some(place) = open.iter().rposition(|(other, _)| *other == mark)
        {
            open.truncate(place + 1);
            let opening = &mut open[place].1;
            let width = opening.len().min(run.len()).min(2);
            opening.end -= width;
            run.start += width;
            found[width - 1].push(opening.end..run.start);
            open.retain(|(_, left)| !left.is_empty());
        }
        // A star after a letter is a product.
        if !run.is_empty() && !after.is_whitespace() && !before.is_alphanumeric() {
            open.push((mark, run));
        }
    }
    found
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
