//! Text to a table: finds what separates the columns, and splits on it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::aligned;
use super::records::Records;
use super::table::Table;
use crate::data::export::without_inner_guards;
use crate::data::import::columns::names;
use crate::data::import::error::ReadError;
use crate::data::numbers::is_number;

const SAMPLE_LINES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Byte(u8),
    Spaces,
    /// A single column.
    Nothing,
}

pub fn read(text: &str) -> Result<(Table, Separator), ReadError> {
    let text = without_comments(text);
    // Excel writes and honours a first line such as "sep=;".
    let first_line = text.lines().next().unwrap_or("");
    let declared = first_line.trim_matches('"').strip_prefix("sep=").map(str::as_bytes);
    if let Some(&[byte]) = declared {
        let separator = Separator::Byte(byte);
        return Ok((split(&text[first_line.len()..], separator)?, separator));
    }
    let separator = detect(&text);
    Ok((split(&text, separator)?, separator))
}

/// Blanks comment lines, whose quotation marks and commas mean nothing. A header that is written
/// as a comment, as NumPy does, is kept.
fn without_comments(text: &str) -> Cow<'_, str> {
    let is_comment = |line: &str| {
        let line = line.trim_start();
        ["# ", "##", "#\t", "//", "% "].iter().any(|mark| line.starts_with(mark)) || line == "#"
    };
    if !text.lines().any(is_comment) {
        return text.into();
    }
    let known = |line| words(line).filter(|word| names::recognise(word).is_some()).count();
    let mut kept = String::with_capacity(text.len());
    let mut lines = text.lines().peekable();
    let mut leading = true;
    while let Some(line) = lines.next() {
        let data_follows = |next: &&str| {
            let numbers = words(next).filter(|word| is_number(word)).count();
            !is_comment(next) && 2 * numbers > words(next).count()
        };
        if !is_comment(line) {
            leading &= line.trim().is_empty();
            kept.push_str(line);
        } else if leading && lines.peek().is_some_and(data_follows) && known(line) >= 2 {
            kept.push_str(line.trim_start().trim_start_matches(['#', '%', '/']));
        }
        kept.push('\n');
    }
    kept.into()
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', ';', '\t', ' ']).filter(|word| !word.is_empty())
}

/// The separator that gives the most rows of one width, the header among them. A decimal comma
/// splits the rows of data but not the header.
fn detect(text: &str) -> Separator {
    let lines = text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES);
    let mut sample = String::new();
    for line in lines {
        sample.extend([&line[..line.floor_char_boundary(100_000)], "\n"]);
        if sample.len() > 1_000_000 {
            break;
        }
    }
    let bytes = [b'\t', b';', b',', b'|'].map(Separator::Byte);
    let mut best = (Separator::Nothing, 0.0);
    for separator in bytes.into_iter().chain([Separator::Spaces]) {
        let mut table = Table::default();
        // An error here will be met again, and reported, if this separator wins.
        let outcome = fill(&mut table, &sample, separator);
        if matches!(outcome, Err(ReadError::TooManyColumns { .. })) && best.1 == 0.0 {
            best = (separator, 0.1);
        }
        // Spaces stand inside cells too, so they need a clear lead.
        let score = score(&table) * if separator == Separator::Spaces { 0.7 } else { 1.0 };
        if score > best.1 {
            best = (separator, score);
        }
    }
    best.0
}

fn score(table: &Table) -> f64 {
    let mut widths = BTreeMap::new();
    for row in table.rows().filter(|row| row.fields() > 1) {
        *widths.entry(row.fields()).or_insert(0_usize) += 1;
    }
    let Some((width, rows)) = widths.into_iter().max_by_key(|&(_, rows)| rows) else { return 0.0 };
    let known = |row: super::table::Row| row.cells().filter_map(names::recognise).count();
    let header = table.rows().take(50).max_by_key(|&row| known(row)).filter(|&row| known(row) > 0);
    let with_numbers = table.rows().filter(|row| row.fields() > 1 && row.cells().any(is_number));
    let total = table.rows().count() as f64;
    let regular = rows as f64 / total;
    let numeric = with_numbers.count() as f64 / total;
    // Headings such as "day 1" and "Larval habitat" are known names only when split at spaces.
    let first_full = table.rows().find(|row| row.fields() == width);
    let is_headed = first_full.is_some_and(|row| !row.cells().any(is_number));
    match header {
        _ if is_headed && width > 2 && regular >= 0.8 && (numeric >= 0.5 || total == 1.0) => {
            regular + numeric.max(0.5) + 1.0
        }
        Some(header) if header.fields() == 1 && !header.cell(0).contains([',', ';', '\t']) => {
            // One named column, unless it is a title over a wider table with unknown names.
            let mut after = table.rows().skip_while(|row| row.number() <= header.number());
            let data_follows = after.next().is_some_and(|row| row.cells().all(is_number));
            if data_follows { 0.0 } else { regular + numeric }
        }
        Some(header) if known(header) > 1 => regular + numeric + 1.0,
        _ if numeric == 0.0 && regular < 0.5 => 0.0,
        _ => regular + numeric,
    }
}

fn split(text: &str, separator: Separator) -> Result<Table, ReadError> {
    let mut table = Table::default();
    fill(&mut table, text, separator)?;
    Ok(table)
}

fn fill(table: &mut Table, text: &str, separator: Separator) -> Result<(), ReadError> {
    let delimiter = match separator {
        Separator::Spaces => return aligned::fill(table, text),
        Separator::Byte(byte) => byte,
        Separator::Nothing => b'\0',
    };
    let mut rest = text;
    let mut line = 1;
    let mut width = 0;
    // A line with ditto marks is split by itself, and the parser starts afresh after it.
    'afresh: loop {
        let mut records = Records::new(rest, delimiter);
        let mut start = 0;
        loop {
            let outcome = records.advance();
            let end = records.position;
            let padded = rest.get(start..rest.floor_char_boundary(end)).unwrap_or("");
            let raw = padded.trim_start_matches('\n');
            let row = line + padded.len() - raw.len();
            if !outcome.map_err(|_| ReadError::TooManyColumns { row })? {
                return Ok(());
            }
            match quoting(raw, &records, delimiter.into(), width) {
                Quoting::Sound => {
                    table
                        .push_row(row, records.fields().map(unquoted).map(without_inner_guards))?;
                }
                Quoting::Unclosed => return Err(ReadError::OpenQuote { row }),
                Quoting::Swallows { lines } => {
                    return Err(ReadError::StrayQuote { row, last: row + lines });
                }
                Quoting::Ditto { own_line } => {
                    table.push_row(row, own_line.split(char::from(delimiter)))?;
                    rest = &rest[end - raw.len() + own_line.len()..];
                    line = row;
                    continue 'afresh;
                }
            }
            line += padded.matches('\n').count();
            start = end;
            width = records.fields().len();
        }
    }
}

enum Quoting<'a> {
    Sound,
    /// The parser would take the rest of the file as one cell.
    Unclosed,
    /// So many rows of data lie between two quotation marks.
    Swallows {
        lines: usize,
    },
    /// A lone quotation mark means "as above".
    Ditto {
        own_line: &'a str,
    },
}

/// `raw` is the text of the latest record, and `width` the number of fields in the record before.
fn quoting<'a>(raw: &'a str, records: &Records, delimiter: char, width: usize) -> Quoting<'a> {
    if !raw.contains('"') {
        return Quoting::Sound;
    }
    let own_line = raw.lines().next().unwrap_or("");
    let is_row = |line: &str| {
        let fields = || line.split(delimiter);
        fields().count() >= width.max(1)
            && fields().filter(|field| is_number(field.trim())).count()
                >= width.clamp(1, 3).div_ceil(2)
    };
    let spans_lines = records.fields().any(|cell| cell.contains('\n'));
    let unclosed = spans_lines && raw.matches('"').count() % 2 == 1;
    // The last line of a note in an early column also ends in numbers, but its first line does not.
    let swallows = spans_lines && is_row(own_line) && raw.lines().skip(1).any(is_row);
    let fields = || own_line.split(delimiter);
    let has_ditto = fields().count() == width && fields().any(|field| field.trim() == "\"");
    match () {
        () if has_ditto && (unclosed || swallows || records.fields().len() != width) => {
            Quoting::Ditto { own_line }
        }
        () if unclosed => Quoting::Unclosed,
        () if swallows => Quoting::Swallows { lines: raw.trim_end().lines().count() - 1 },
        () => Quoting::Sound,
    }
}

/// The parser leaves the quotation marks on a cell that is padded before them.
fn unquoted(cell: &str) -> &str {
    let inner = cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).unwrap_or(cell)
}
