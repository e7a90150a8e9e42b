//! Which columns, taken together, name a culture.
//!
//! Splitting one culture in two loses a transition, while merging two invents some. So every
//! column whose name suggests a culture is used, unless it adds nothing or merely numbers rows.

use std::collections::HashMap;
use std::hash::Hash;

use super::name_hints;
use super::names::{self, Match};
use super::role::ColumnRole;
use crate::data::export::unguarded;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::headings::tidy_export;

/// Unnamed columns tried, where the named ones leave censuses on top of each other.
const MOST_TRIED: usize = 24;

/// The rows, sorted into classes.
#[derive(Clone)]
pub struct Classes {
    pub of_row: Vec<u32>,
    pub count: usize,
}

impl Classes {
    fn of<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Self {
        let mut seen = HashMap::new();
        let number = |key| {
            let next = seen.len() as u32;
            *seen.entry(key).or_insert(next)
        };
        let of_row = keys.map(number).collect();
        Self { of_row, count: seen.len() }
    }

    /// By their labels in all of `columns`.
    pub fn by(frame: &HeadedTable, columns: &[usize]) -> Self {
        let whole = Self { of_row: vec![0; frame.rows.len()], count: 1 };
        columns.iter().fold(whole, |all, &column| all.and(&Self::of(labels(frame, column))))
    }

    pub fn is_in_blocks(&self) -> bool {
        let blocks = self.of_row.chunk_by(|a, b| a == b).count();
        blocks == self.count && 2 * blocks <= self.of_row.len()
    }

    /// Whether the classes come in strict turn.
    pub fn rotates(&self) -> bool {
        self.of_row.iter().zip(self.of_row.iter().skip(self.count)).all(|(a, b)| a == b)
    }

    fn and(&self, other: &Self) -> Self {
        Self::of(self.of_row.iter().zip(&other.of_row))
    }
}

pub fn naming_columns(
    frame: &HeadedTable,
    roles: &[Option<ColumnRole>],
    matches: &[Option<Match>],
) -> Vec<usize> {
    let rows = frame.rows.len();
    let has = |role| roles.contains(&Some(role));
    let classes = |column| Classes::of(labels(frame, column));
    let joined = |columns: &[usize]| Classes::by(frame, columns);
    let whole = joined(&[]);
    let with_role = |role| (0..roles.len()).filter(|&i| roles[i] == Some(role)).collect::<Vec<_>>();
    let mut stages = joined(&with_role(ColumnRole::Variable));
    for column in with_role(ColumnRole::Stage) {
        let mut known = HashMap::new();
        let stage = |cell| *known.entry(cell).or_insert_with(|| names::stage(cell).ok_or(cell));
        stages = Classes::of(frame.column(column).map(stage));
    }
    let times = joined(&[with_role(ColumnRole::Time), with_role(ColumnRole::TimePart)].concat());
    let moments = stages.and(&times);
    // With time across the columns a row is a culture, or one stage of it.
    let across = has(ColumnRole::AtTime);
    let numbers_rows = |key: &Classes| !across && 3 * key.and(&stages).count > 2 * rows;

    let rank = |i: usize| matches[i].filter(|m| m.role == ColumnRole::Culture).map(|m| m.rank);
    let mut named: Vec<_> =
        (0..roles.len()).filter(|&i| roles[i].is_none() && rank(i).is_some()).collect();
    named.sort_by_key(|&i| std::cmp::Reverse(rank(i)));
    let overlap = |key: &Classes| rows - key.and(&moments).count;
    let timed = has(ColumnRole::Time) && !has(ColumnRole::Next);
    let mut chosen = Vec::new();
    let mut key = whole.clone();
    for &column in named.iter().filter(|&&i| !frame.is_blank(i)).take(MOST_TRIED) {
        let of_column = classes(column);
        // A visit number changes with the time, and with nothing else.
        if timed
            && of_column.and(&times).count == times.count
            && 3 * of_column.count > 2 * times.count.max(2)
        {
            continue;
        }
        let finer = key.and(&of_column);
        // In a file of very short series, a true culture column looks like a row number too.
        let needed = timed && overlap(&finer) < overlap(&key) && finer.and(&stages).count < rows;
        let first_name = chosen.is_empty() && finer.count == 1;
        if first_name || (finer.count > key.count && (needed || !numbers_rows(&finer))) {
            chosen.push(column);
            key = finer;
        }
    }

    let is_open =
        |&i: &usize| roles[i].is_none_or(ColumnRole::is_parameter) && !chosen.contains(&i);
    let mut open: Vec<_> = (0..roles.len()).filter(is_open).take(MOST_TRIED).collect();
    while (timed || across) && overlap(&key) > 0 {
        let options = open.iter().map(|&i| (i, key.and(&classes(i))));
        let useful = options.filter(|(_, finer)| !numbers_rows(finer));
        // The column that clears the most overlap for each culture that it adds.
        let scored = useful.map(|(i, finer)| {
            let moments = finer.and(&moments).count;
            (rows - moments, finer.count, i, finer)
        });
        let before = overlap(&key);
        let dense = |left: usize, count: usize| {
            let per_culture = |moments: usize, count: usize| moments as f64 / count as f64;
            per_culture(rows - left, count) >= 0.7 * per_culture(rows - before, key.count)
        };
        // Series that only partly overlap are told by their blocks of rows.
        let is_staggered = |left: usize, finer: &Classes| {
            left == 0 && before > finer.count && finer.is_in_blocks()
        };
        let helpful = scored.filter(|(left, count, _, finer)| {
            5 * before > rows && *left < before && dense(*left, *count)
                || is_staggered(*left, finer)
        });
        let is_measure = |i: usize| name_hints::is_covariate(&frame.headings[i]);
        let best = helpful.min_by_key(|s| (s.0, s.1, is_measure(s.2), s.2));
        let Some((_, _, column, finer)) = best else { break };
        open.retain(|&i| i != column);
        chosen.push(column);
        key = finer;
    }

    // One series may begin when another ends, so that no time is repeated to give it away.
    for column in open.into_iter().filter(|&i| name_hints::names_place(&frame.headings[i])) {
        let finer = key.and(&classes(column));
        if finer.count > key.count && !has(ColumnRole::Next) && is_in_blocks(frame, column) {
            chosen.push(column);
            key = finer;
        }
    }

    for column in chosen.clone().into_iter().rev() {
        let rest: Vec<_> = chosen.iter().copied().filter(|&i| i != column).collect();
        if !rest.is_empty() && joined(&rest).count == key.count {
            chosen = rest;
        }
    }
    chosen.sort_unstable();
    chosen
}

/// `naming` and its rivals, those in blocks of rows first. A rival has another column in the place
/// of one whose name says nothing. It keeps the censuses apart as well, but joins other rows.
pub fn equal_namings(
    frame: &HeadedTable,
    roles: &[Option<ColumnRole>],
    matches: &[Option<Match>],
    naming: &[usize],
) -> Vec<Vec<usize>> {
    let placing = [ColumnRole::Time, ColumnRole::TimePart, ColumnRole::Stage, ColumnRole::Variable];
    let is_unnamed = |&&i: &&usize| matches[i].is_none();
    let unnamed = naming.iter().find(is_unnamed).filter(|_| roles.contains(&Some(placing[0])));
    let Some(&unnamed) = unnamed else { return Vec::new() };
    let places = (0..roles.len()).filter(|&i| roles[i].is_some_and(|role| placing.contains(&role)));
    let moments = Classes::by(frame, &places.collect::<Vec<_>>());
    let rest: Vec<_> = naming.iter().copied().filter(|&i| i != unnamed).collect();
    let others = Classes::by(frame, &rest);
    let key = others.and(&Classes::by(frame, &[unnamed]));
    let censuses = key.and(&moments).count;
    let mut found = vec![(key.is_in_blocks(), naming.to_vec())];
    let open = (0..roles.len()).filter(|i| roles[*i].is_none() && !naming.contains(i));
    for column in open.take(MOST_TRIED) {
        let rival = others.and(&Classes::by(frame, &[column]));
        if rival.count == key.count
            && rival.and(&key).count > key.count
            && rival.and(&moments).count >= censuses
        {
            found.push((rival.is_in_blocks(), [&rest[..], &[column]].concat()));
        }
    }
    found.sort_by_key(|(is_in_blocks, _)| !is_in_blocks);
    found.into_iter().map(|(_, naming)| naming).collect()
}

/// Whether each label has one block of rows, as a culture's name has.
pub fn is_in_blocks(frame: &HeadedTable, column: usize) -> bool {
    Classes::by(frame, &[column]).is_in_blocks()
}

/// Whether `parts` take more than one value within some value of `whole`.
pub fn divides(frame: &HeadedTable, parts: &[usize], whole: usize) -> bool {
    let whole = Classes::by(frame, &[whole]);
    whole.and(&Classes::by(frame, parts)).count > whole.count
}

pub fn is_ditto(cell: &str) -> bool {
    ["\"", "”", "″", "〃", "''", "ditto"].contains(&cell)
}

/// Whether a label is written once over its block of rows, as merged cells are saved.
pub fn is_filled_down(frame: &HeadedTable, column: usize) -> bool {
    let cells = || frame.column(column);
    cells().next().is_some_and(|first| !first.is_empty())
        && cells().any(str::is_empty)
        && cells().zip(cells().skip(1)).all(|(above, cell)| cell.is_empty() || cell != above)
}

/// Each row's label in one column.
pub fn labels<'a>(frame: &'a HeadedTable<'a>, column: usize) -> impl Iterator<Item = &'a str> {
    let filled_down = is_filled_down(frame, column);
    let has_dittos = !tidy_export::is_tidy(frame);
    frame.column(column).scan("", move |above, cell| {
        let repeats =
            filled_down && cell.is_empty() || has_dittos && is_ditto(cell) && !above.is_empty();
        if !repeats {
            *above = unguarded(cell);
        }
        Some(*above)
    })
}
