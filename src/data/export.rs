//! Tidy CSV, which imports as the same dataset.

use std::borrow::Cow;

use super::dataset::Dataset;
use super::timing::{DEFAULT_TOLERANCE, Repeats};
use crate::choice::Choice;
use crate::text;

/// Columns that carry a dataset's timing. The first also marks a file as tidy.
pub const UNIT_COLUMN: &str = "time_unit";
pub const STEP_COLUMN: &str = "model_step";
pub const REPEATS_COLUMN: &str = "repeated_times";
pub const TOLERANCE_COLUMN: &str = "step_tolerance";

/// `culture,time`, the counts, any other columns, and the timing where it is not the default.
pub fn tidy_csv(dataset: &Dataset) -> String {
    let timing = dataset.timing;
    let mut settings = vec![(UNIT_COLUMN, timing.unit.word().to_owned())];
    if timing.step != dataset.default_step() {
        settings.push((STEP_COLUMN, text::exact(timing.step)));
    }
    if timing.repeats != Repeats::default() {
        settings.push((REPEATS_COLUMN, timing.repeats.word().to_owned()));
    }
    if timing.tolerance != DEFAULT_TOLERANCE {
        settings.push((TOLERANCE_COLUMN, text::exact(timing.tolerance)));
    }
    let names = dataset.column_names();
    let header = names.iter().copied().chain(settings.iter().map(|setting| setting.0));
    let rows = (0..dataset.len()).map(|row| {
        let cells = (0..names.len()).map(|column| dataset.cell(row, column));
        cells.chain(settings.iter().map(|setting| setting.1.clone())).collect()
    });
    csv(std::iter::once(header.map(str::to_owned).collect()).chain(rows))
}

/// Where a spreadsheet may split a line, by its language or its settings, besides at commas.
const OTHER_SEPARATORS: [char; 2] = [';', '\t'];

/// Any table as CSV that a spreadsheet can open without running a cell as a formula.
pub fn csv(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = String::new();
    for row in rows {
        let cells: Vec<_> =
            row.iter().map(|cell| quoted(guarded(&inner_pieces(cell, guarded)).into())).collect();
        // A blank line would be no row at all.
        text += &Some(cells.join(",")).filter(|line| !line.is_empty()).unwrap_or("\"\"".into());
        text.push('\n');
    }
    text
}

/// What a CSV file begins with. Without a byte-order mark, Excel reads UTF-8 as a legacy code page.
pub fn byte_order_mark(csv: &str) -> &'static str {
    if csv.is_ascii() { "" } else { "\u{feff}" }
}

fn quoted(cell: String) -> String {
    match cell.contains([',', '"', '\n', '\r', '|']) || cell.contains(OTHER_SEPARATORS) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell,
    }
}

/// The last three would start a comment when the file is read back.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'').trim_start();
    text.starts_with(['=', '+', '-', '@', '#', '%', '/']) && !text.parse().is_ok_and(f64::is_finite)
}

/// A leading apostrophe is how spreadsheets mark text.
fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// Applies `change` to whatever lies between two other separators in a cell. A spreadsheet that
/// splits only at those would make it a cell, with no quotation mark on either side.
fn inner_pieces<'a>(cell: &'a str, change: fn(&str) -> Cow<str>) -> Cow<'a, str> {
    if !cell.contains(OTHER_SEPARATORS) {
        return cell.into();
    }
    let changed = |(index, piece): (usize, &'a str)| {
        if index > 0 && piece.ends_with(OTHER_SEPARATORS) { change(piece) } else { piece.into() }
    };
    cell.split_inclusive(OTHER_SEPARATORS).enumerate().map(changed).collect::<String>().into()
}

pub fn without_inner_guards(cell: &str) -> Cow<'_, str> {
    inner_pieces(cell, |piece| unguarded(piece).into())
}
