//! Recognises this program's own export, whose columns need no guessing.

use super::headed_table::HeadedTable;
use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::data::export::{REPEATS_COLUMN, STEP_COLUMN, TOLERANCE_COLUMN, UNIT_COLUMN};
use crate::data::import::Options;
use crate::data::import::columns::names;
use crate::data::import::columns::role::ColumnRole;
use crate::data::numbers::{Decimal, read};
use crate::data::timing::{Repeats, TimeUnit, is_valid_step, is_valid_tolerance};

const SETTINGS: [&str; 4] = [UNIT_COLUMN, STEP_COLUMN, REPEATS_COLUMN, TOLERANCE_COLUMN];

fn shape(frame: &HeadedTable) -> Option<Shape> {
    let headed = |names: &[&str], from: usize| {
        frame.headings.iter().skip(from).take(names.len()).eq(names.iter())
    };
    let marked = headed(&["culture", "time"], 0) && frame.headings.iter().any(|h| h == UNIT_COLUMN);
    Shape::ALL.into_iter().find(|shape| marked && headed(shape.count_names(), 2))
}

fn holds_numbers(role: ColumnRole) -> bool {
    role.is_parameter() || role == ColumnRole::DeadAdults
}

fn is_named_for_numbers(heading: &str) -> bool {
    names::recognise(heading).is_some_and(|found| holds_numbers(found.role))
}

pub fn is_tidy(frame: &HeadedTable) -> bool {
    shape(frame).is_some()
}

/// Columns that a user added under another spelling, such as `mua`, are left to be guessed.
pub fn roles(frame: &HeadedTable) -> Vec<(usize, ColumnRole)> {
    let Some(shape) = shape(frame) else { return Vec::new() };
    let role = |column: usize, heading: &str| match ColumnRole::from_word(heading) {
        _ if SETTINGS.contains(&heading) => Some(ColumnRole::Ignored),
        role if column < 2 + shape.count_names().len() => role,
        Some(role) if holds_numbers(role) => Some(role),
        _ if is_named_for_numbers(heading) => None,
        _ => Some(ColumnRole::Other),
    };
    let headings = frame.headings.iter().enumerate();
    headings.filter_map(|(column, heading)| Some((column, role(column, heading)?))).collect()
}

/// Takes the timing from an export's own columns, where the user has not set it.
pub fn complete(frame: &HeadedTable, options: &mut Options) {
    let setting = |name| frame.column(frame.find(name).filter(|_| is_tidy(frame))?).next();
    let number = |cell| read(cell, Decimal::Point).or_else(|| read(cell, Decimal::Comma));
    options.free_form |= shape(frame) == Some(Shape::Variables(0));
    options.time_unit = options.time_unit.or(setting(UNIT_COLUMN).and_then(TimeUnit::from_word));
    options.repeats = options.repeats.or(setting(REPEATS_COLUMN).and_then(Repeats::from_word));
    let step = setting(STEP_COLUMN).and_then(number).filter(|&step| is_valid_step(step));
    options.step = options.step.or(step);
    let tolerance = setting(TOLERANCE_COLUMN).and_then(number);
    options.tolerance = options.tolerance.or(tolerance.filter(|&share| is_valid_tolerance(share)));
}

/// A name for a text column that cannot be mistaken for another when the export is read back,
/// by us or by a program that ignores case.
pub fn free_name(wanted: &str, taken: &mut std::collections::HashSet<String>) -> String {
    let reserved = |name: &str| {
        let fixed = ["culture", "time", "n_next"].into_iter().chain(SETTINGS);
        is_named_for_numbers(name) || fixed.into_iter().any(|word| word.eq_ignore_ascii_case(name))
    };
    let renamed = (1..).map(|n| match n {
        1 => format!("other_{wanted}"),
        _ => format!("other{n}_{wanted}"),
    });
    let mut names = std::iter::once(wanted.to_owned()).chain(renamed);
    names.find(|name| !reserved(name) && taken.insert(name.to_lowercase())).unwrap_or_default()
}
