//! Columns separated by runs of spaces, as R, Fortran and text editors write them.

use std::collections::HashSet;
use std::ops::Range;

use super::table::Table;
use crate::data::import::error::ReadError;
use crate::data::numbers::is_number;

/// Lines longer than this were not aligned for anyone to read.
const WIDEST: usize = 1_000;
const NAMES_COMPARED: usize = 100;

/// Splits on spaces. Where that gives rows of unequal length, because a cell is blank or holds a
/// space, the columns are found from the gutters that run down the page.
pub fn fill(table: &mut Table, text: &str) -> Result<(), ReadError> {
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !is_rule(line));
    let is_data = |line: &str| words(line).filter(|word| is_number(word)).count() >= 2;
    let first_data = lines().find(|(_, line)| is_data(line)).map_or(0, |(number, _)| number);
    let header = lines().take_while(|&(number, _)| number < first_data).last();
    let data = || lines().filter(|(_, line)| is_data(line));
    let length = data().next().map_or(0, |(_, line)| words(line).count());
    let regular = data().all(|(_, line)| words(line).count() == length);
    let header_length = header.map_or(length, |(_, line)| words(line).count());
    let first_words: HashSet<_> =
        data().take(NAMES_COMPARED).map(|(_, line)| words(line).next()).collect();
    // With single spaces, any gutters are there by chance.
    let has_row_names = header_length + 1 == length
        && first_words.len() == data().take(NAMES_COMPARED).count()
        && !text.contains("  ");
    let columns = if regular && (header_length == length || has_row_names) {
        None
    } else {
        gutters(header.into_iter().chain(data()).map(|(_, line)| line))
            .filter(|columns| columns.len() >= length.min(header_length))
    };
    for (number, line) in lines() {
        let is_header = header.is_some_and(|header| header.0 == number);
        match &columns {
            Some(columns) if is_header || number >= first_data => {
                let letters: Vec<_> = line.chars().take(WIDEST).collect();
                let cell = |span: &Range<usize>| {
                    let cell: String = letters.iter().take(span.end).skip(span.start).collect();
                    cell.trim().trim_matches('"').to_owned()
                };
                table.push_row(number, columns.iter().map(cell))?;
            }
            // R writes no heading over its row names.
            _ if is_header && regular && header_length + 1 == length => {
                table.push_row(number, std::iter::once("").chain(words(line)))?;
            }
            _ if is_header && header_length > length && line.contains("  ") => {
                table.push_row(number, line.split("  ").filter(|cell| !cell.trim().is_empty()))?;
            }
            _ => table.push_row(number, words(line))?,
        }
    }
    Ok(())
}

/// An empty line, or one ruled under a header.
fn is_rule(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || "-=_+".contains(c))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let bare = || rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let (word, after) = quoted.unwrap_or_else(bare);
        let found = !rest.is_empty();
        rest = after;
        found.then_some(word)
    })
}

/// The spans between the positions that are blank in every line. A span with nothing under the
/// first line is the rest of a heading of two words, and joins its nearer neighbour.
fn gutters<'a>(lines: impl Iterator<Item = &'a str>) -> Option<Vec<Range<usize>>> {
    let mut inked = vec![false; WIDEST + 1];
    let mut below = vec![false; WIDEST + 1];
    for (index, line) in lines.enumerate() {
        for (position, letter) in line.trim_end().chars().enumerate() {
            if position >= WIDEST {
                return None;
            }
            inked[position] |= !letter.is_whitespace();
            below[position] |= !letter.is_whitespace() && index > 0;
        }
    }
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut start = 0;
    for run in inked.chunk_by(|a, b| a == b) {
        let span = start..start + run.len();
        start = span.end;
        let bare = |span: &Range<usize>| !below[span.clone()].contains(&true);
        match spans.last_mut() {
            _ if !run[0] => {}
            Some(last) if last.end + 1 == span.start && (bare(last) || bare(&span)) => {
                last.end = span.end;
            }
            _ => spans.push(span),
        }
    }
    Some(spans)
}
