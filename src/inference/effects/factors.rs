//! The treatment and the block of a comparison, each of which must be the same throughout a
//! culture.

use std::collections::BTreeSet;

use crate::data::dataset::Dataset;
use crate::inference::error::{ComparisonFault, FitError};
use crate::inference::inputs::group_columns::GroupColumn;
use crate::inference::problem::Problem;
use crate::inference::settings::Settings;

/// The block of each culture of the dataset. Empty if there are no blocks.
pub fn blocks(dataset: &Dataset, settings: &Settings) -> Result<Vec<usize>, FitError> {
    let Some(name) = &settings.block else { return Ok(Vec::new()) };
    let column = GroupColumn::read(dataset, name)?;
    Ok((0..dataset.cultures.len()).map(|c| column.of_row[dataset.rows_of(c).start]).collect())
}

/// Refuses a comparison that cannot be made on the cultures of `problem`.
pub fn admit(problem: &Problem, dataset: &Dataset, settings: &Settings) -> Result<(), FitError> {
    if settings.group_by.is_none() && settings.groups.is_empty() {
        return Err(ComparisonFault::NoGroups.into());
    }
    let mut columns = Vec::new();
    for name in [&settings.group_by, &settings.block].into_iter().flatten() {
        let column = GroupColumn::read(dataset, name)?;
        for culture in problem.cultures() {
            let [first, last] = [culture[0].rows.from, culture[culture.len() - 1].rows.to];
            let differs = |&row: &usize| column.of_row[row] != column.of_row[first];
            if let Some(row) = (first..=last).find(differs) {
                let [from, to] = [first, row].map(|row| column.groups[column.of_row[row]].clone());
                let place = dataset.place(row);
                return Err(ComparisonFault::Changes { name: column.name, place, from, to }.into());
            }
        }
        columns.push(column.name);
    }
    let groups: BTreeSet<_> = problem.transitions.iter().map(|step| step.group).collect();
    match (&columns[..], groups.first()) {
        ([treatment, block], _) if treatment == block => Err(ComparisonFault::SameBlock.into()),
        (_, Some(&only)) if groups.len() == 1 => {
            Err(ComparisonFault::OneGroup { group: problem.groups[only].clone() }.into())
        }
        _ => Ok(()),
    }
}
