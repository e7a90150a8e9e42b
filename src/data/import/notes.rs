//! Notes on whatever a reading implies that the roles do not show.

use super::columns::layout::{Counts, Layout, columns_with};
use super::columns::role::ColumnRole;
use super::columns::value_profile::ValueProfile;
use super::columns::{culture_columns, name_hints};
use super::formats::table::{Table, UNSAVED};
use super::headings::headed_table::HeadedTable;
use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::text::{counted, listed, quoted};

pub fn describe(
    frame: &HeadedTable,
    roles: &[ColumnRole],
    naming: &[usize],
    layout: &Layout,
    notes: &mut Vec<String>,
) {
    let names = |columns: &[usize]| listed(columns.iter().map(|&i| quoted(&frame.name(i))));
    let across = matches!(layout.counts, Counts::Across(_));
    if layout.time.is_none() && !across && layout.shape != Shape::Pairs {
        notes.push(
            "There is no time column, so each row is taken as one step after the last.".into(),
        );
    }
    notes.extend(layout.uncounted.map(|stage| {
        let name = stage.label().to_lowercase();
        format!("There are no counts of {name}. A fit of counts with error can estimate them.")
    }));
    if naming.len() > 1 {
        notes.push(format!("A culture is named by {} together.", names(naming)));
    }
    for &column in naming.iter().filter(|&&column| culture_columns::is_filled_down(frame, column)) {
        notes.push(format!("Blank cells in {} repeat the label above them.", names(&[column])));
    }
    for role in ColumnRole::STAGES.into_iter().chain([ColumnRole::DeadAdults, ColumnRole::Next]) {
        let columns = columns_with(roles, role);
        if columns.len() > 1 {
            let what = if role == ColumnRole::Next { "The recruits" } else { role.label() };
            notes.push(format!("{what} are the sum of {}.", names(&columns)));
        }
    }
    for &column in
        naming.iter().filter(|&&column| frame.column(column).any(culture_columns::is_ditto))
    {
        notes.push(format!("Ditto marks in {} repeat the label above them.", names(&[column])));
    }
    if !layout.variables.is_empty() {
        let variables = listed(layout.variables.iter().map(|name| quoted(name)));
        notes.push(format!("{variables} are variables, for a model that you type in."));
    }
    let has_heading = |test: fn(&str) -> bool| frame.headings.iter().any(|heading| test(heading));
    let by_brood = has_heading(name_hints::is_brood_year);
    if layout.shape == Shape::Pairs && has_heading(name_hints::mentions_year) && !by_brood {
        notes.push(
            "Recruits are taken as the offspring of the parents of the same year. If they are \
             listed by the year of their return, move them to their brood year first."
                .into(),
        );
    }
    if let Counts::ByCulture(columns) = &layout.counts {
        notes.push(format!("Each of {} is a culture.", names(columns)));
    }
    let mut efforts = columns_with(roles, ColumnRole::Other);
    efforts.retain(|&i| {
        name_hints::is_effort(&frame.headings[i])
            && ValueProfile::of(frame.column(i)).distinct() > 1
    });
    if !efforts.is_empty() {
        notes.push(format!(
            "The counts are not corrected for {}, which varies. If they depend on it, correct them \
             in the file first.",
            names(&efforts)
        ));
    }
    if roles.contains(&ColumnRole::Grams) {
        notes.push("Habitat is read as grams of flour, and 20 g is V = 1.".into());
    }
    let unknown = layout.stage_names.iter().filter(|(_, stage)| stage.is_none());
    let mut unknown: Vec<_> = unknown.map(|(name, _)| quoted(name)).collect();
    unknown.sort_unstable();
    if !unknown.is_empty() {
        notes.push(format!("Rows whose stage is {} are left out.", listed(unknown)));
    }
}

/// Formulas with no saved value, in the columns where they stop nothing.
pub fn unsaved(frame: &HeadedTable, roles: &[ColumnRole]) -> Option<String> {
    let count = |&column: &usize| frame.column(column).filter(|&cell| cell == UNSAVED).count();
    let mut columns = columns_with(roles, ColumnRole::Other);
    columns.retain(|column| count(column) > 0);
    let names = listed(columns.iter().map(|&column| quoted(&frame.name(column))));
    let formulas = counted(columns.iter().map(count).sum(), "formula");
    (!names.is_empty())
        .then(|| format!("Read as blank: {formulas} with no saved value, in {names}."))
}

pub fn merged(table: &Table, frame: &HeadedTable) -> Option<String> {
    let columns = table.merged_columns.iter().filter(|&&column| column < frame.width());
    let names = listed(columns.map(|&column| quoted(&frame.name(column))));
    (!names.is_empty())
        .then(|| format!("In {names}, a merged cell’s value fills every cell that it covers."))
}
