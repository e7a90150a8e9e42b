//! Tells a table's header and its rows of data from titles, notes and totals.

use std::collections::HashSet;

use crate::data::dates::{hours, is_date};
use crate::data::export::UNIT_COLUMN;
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::value_profile::{ValueProfile, number};
use crate::data::import::columns::{name_hints, names};
use crate::data::import::formats::table::{Row, Table};
use crate::data::import::times::{periods, time_label};
use crate::data::numbers::{is_missing, is_number, whole};

const HEADER_SEARCH: usize = 100;
/// In years, between two headings. Counts near 2000 seldom rise in such small steps.
const LONGEST_BREAK: i64 = 10;

pub fn is_value(cell: &str) -> bool {
    is_number(cell) || is_date(cell) || periods::is_period(cell) || hours(cell).is_some()
}

/// The first row with the most known names, or else the last row of words before the numbers.
pub fn find(table: &Table) -> Option<Row<'_>> {
    let rows: Vec<_> = table.rows().take(HEADER_SEARCH).collect();
    if let Some(&marked) = rows.iter().find(|row| row.cells().any(|cell| cell == UNIT_COLUMN)) {
        return Some(marked);
    }
    let is_heading = |cell: &&str| {
        names::recognise(cell).is_some()
            || names::is_start(cell)
            || (!is_value(cell) && time_label::in_heading(cell).is_some())
    };
    let known = |row: Row| row.filled().filter(is_heading).count();
    let has_values = |row: Row| row.filled().any(is_value);
    // Rows of data have known names too ("A", "larvae"), so the search ends once numbers fill the
    // width of the table.
    let mut widths: Vec<_> = rows.iter().map(|row| row.filled().count()).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len() * 2 / 3).copied().unwrap_or(0);
    let is_full = |row: Row| row.filled().count() > usual * 2 / 3 || usual == 0;
    // Jars numbered 1, 2, 1, 2 may stand over the header.
    let is_over_header = |index: usize| {
        rows.get(index + 1).is_some_and(|&next| !has_values(next) && known(next) > 2)
            && rows[..=index].iter().all(|&row| known(row) < 2)
    };
    let is_data =
        |&index: &usize| has_values(rows[index]) && is_full(rows[index]) && !is_over_header(index);
    let first_data = (0..rows.len()).find(is_data);
    let above = &rows[..first_data.unwrap_or(rows.len())];
    let best = above.iter().rev().copied().max_by_key(|&row| (known(row), is_full(row)));
    let named = best.filter(|&row| known(row) > 1 || (known(row) == 1 && is_full(row)));
    // With time across the columns, the header can be mostly numbers.
    let across = first_data.map(|index| rows[index]).filter(|&row| {
        let words = || row.filled().filter(|cell| !is_value(cell));
        let labels = words().filter_map(names::recognise).any(|found| found.rank > names::LETTER);
        let stages = words().any(|cell| names::stage(cell).is_some());
        let is_brood =
            words().any(name_hints::is_parents) && words().any(name_hints::mentions_year);
        is_brood
            || is_calendar(row)
            || (labels && !stages && row.filled().filter(|cell| is_value(cell)).count() >= 2)
            || (known(row) > 1 && known(row) > best.map_or(0, known) && !stages)
    });
    let last_words = || above.iter().rev().copied().find(|&row| !has_values(row) && is_full(row));
    named.or(across).or_else(last_words)
}

/// Whether its values are all dates or periods, or years in order.
fn is_calendar(row: Row) -> bool {
    let values: Vec<_> = row.filled().filter(|cell| is_value(cell)).collect();
    let mut years: Vec<_> = values.iter().filter_map(|cell| whole(cell)).map(i64::from).collect();
    if years.first() > years.last() {
        years.reverse();
    }
    let follows = |pair: &[i64]| (1..=LONGEST_BREAK).contains(&(pair[1] - pair[0]));
    values.len() >= 3
        && values.iter().all(|cell| !is_number(cell) || periods::is_year(cell))
        && years.windows(2).all(follows)
}

/// Whether each row starts with a name that has no heading, as R's `write.table` leaves them.
pub fn has_row_names(header: Row, rows: &[Row]) -> bool {
    let rows = &rows[..rows.len().min(HEADER_SEARCH)];
    let longer = rows.iter().filter(|row| row.width() > header.fields()).count();
    let names: HashSet<_> = rows.iter().map(|row| row.cell(0)).collect();
    let numbers =
        |column| ValueProfile(rows.iter().filter_map(|row| number(row.cell(column))).collect());
    let is_time = |cell| names::recognise(cell).is_some_and(|found| found.role == ColumnRole::Time);
    // A stray separator in every row also adds a field, but leaves the times under their heading.
    let is_shifted = match header.cells().position(is_time) {
        Some(time) => {
            numbers(time + 1).runs_forward() || rows.iter().all(|row| is_date(row.cell(time + 1)))
        }
        None => numbers(0).is_serial() || numbers(0).0.is_empty(),
    };
    2 * longer > rows.len()
        && rows.iter().all(|row| row.fields() == header.fields() + 1)
        && names.len() == rows.len()
        && is_shifted
}

/// Whether a row under the header is a note, a total, a row of units or the header again.
pub fn is_aside(row: Row, header: Option<Row>, first: bool) -> bool {
    let mut filled = row.filled();
    let lead = filled.next().unwrap_or("");
    if is_number(lead) && header.is_none_or(|header| header.filled().next() != Some(lead)) {
        return false;
    }
    let Some(header) = header else { return !row.filled().any(is_value) && !is_missing(lead) };
    let is_word = |cell: &str| !is_value(cell) && !is_missing(cell);
    let repeats_header = row.cells().eq(header.cells());
    let lone_note = filled.next().is_none() && header.filled().count() > 1 && is_word(lead);
    let comment = lead.starts_with('#') && is_word(lead) && !row.filled().any(is_value);
    let units = first && header.width() > 1 && row.filled().all(is_word);
    // An export of ours may well have a culture called "Total".
    let summary = names::is_summary(lead) && !header.cells().any(|cell| cell == UNIT_COLUMN);
    repeats_header || lone_note || comment || units || summary
}
