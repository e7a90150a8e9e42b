//! A column of the dataset, or a part of the cultures' labels, read as groups.

use std::collections::BTreeSet;

use crate::data::dataset::{DEAD_ADULTS, Dataset, natural_order};
use crate::data::variables::heading;
use crate::inference::error::FitError;
use crate::sorting::SharedSort;
use crate::text::{listed, quoted};

/// The group of cultures that the user's own groups leave out, or that have no value.
pub const OTHERS: &str = "others";
/// Each has noise of its own to estimate.
pub const MOST_GROUPS: usize = 60;

pub struct GroupColumn {
    /// As the file has it.
    pub name: String,
    pub groups: Vec<String>,
    /// For each row, an index into `groups`.
    pub of_row: Vec<usize>,
}

/// The columns that could hold groups, with the parts of the labels. Each has the name that asks
/// for it, which is the file's own wherever that is enough.
pub fn names(dataset: &Dataset) -> Vec<String> {
    let columns = dataset.column_names();
    let name = |(index, column): (usize, &&str)| match find(dataset, heading(column)) {
        Some(found) if found == index => heading(column).to_owned(),
        _ => (*column).to_owned(),
    };
    let counts = 2..2 + dataset.counts().len();
    let others = columns.iter().enumerate().filter(|(i, _)| *i != 1 && !counts.contains(i));
    others.map(name).chain(dataset.label_parts().iter().map(|part| part.name())).collect()
}

/// Those of them that could be a treatment or a block: they have several values, but no more than
/// there are cultures. One that changes within a culture is kept, so that the user can be told
/// why it will not serve.
pub fn factors(dataset: &Dataset) -> Vec<String> {
    let could_group = |name: &String| {
        let groups = || GroupColumn::read(dataset, name).map_or(0, |column| column.groups.len());
        name != "culture" && name != DEAD_ADULTS && (2..=dataset.cultures.len()).contains(&groups())
    };
    let names = if dataset.cultures.len() > 1 { names(dataset) } else { Vec::new() };
    names.into_iter().filter(could_group).collect()
}

/// The name in [`names`] of the column that `name` asks for.
pub fn as_offered(dataset: &Dataset, name: &str) -> String {
    let column = find(dataset, name);
    let same =
        names(dataset).into_iter().find(|other| column.is_some() && find(dataset, other) == column);
    same.unwrap_or_else(|| name.into())
}

/// A count is the last resort, so that `P` is a file's column of phosphorus before it is the pupae.
fn find(dataset: &Dataset, name: &str) -> Option<usize> {
    let counts = 2..2 + dataset.counts().len();
    let closeness = |(index, column): (usize, &str)| {
        let is_alike = column == name || heading(column).eq_ignore_ascii_case(name);
        is_alike.then(|| (counts.contains(&index), column != name, heading(column) != name, index))
    };
    let closest = dataset.column_names().into_iter().enumerate().filter_map(closeness).min();
    closest.map(|(.., index)| index)
}

impl GroupColumn {
    /// Whether the two differ only in what they call their groups.
    pub fn groups_rows_as(&self, other: &Self) -> bool {
        let pairs: BTreeSet<_> = self.of_row.iter().zip(&other.of_row).collect();
        pairs.len() == self.groups.len() && pairs.len() == other.groups.len()
    }

    /// A value that is written once for a culture holds for all of its rows.
    pub fn read(dataset: &Dataset, name: &str) -> Result<Self, FitError> {
        let (heading, mut cells) = cells(dataset, name).ok_or_else(|| {
            let known = listed(names(dataset).iter().rev().map(|name| quoted(name)));
            FitError::NoSuchColumn { name: name.into(), known }
        })?;
        for culture in 0..dataset.cultures.len() {
            let of_culture = &mut cells[dataset.rows_of(culture)];
            let first =
                of_culture.iter().find(|cell| !cell.is_empty()).cloned().unwrap_or_default();
            if of_culture.iter().all(|cell| cell.is_empty() || *cell == first) {
                of_culture.fill(first);
            }
        }
        cells.iter_mut().filter(|cell| cell.is_empty()).for_each(|cell| *cell = OTHERS.into());
        let mut groups = Vec::new();
        for cell in &cells {
            groups.extend((!groups.contains(cell)).then(|| cell.clone()));
            if groups.len() > MOST_GROUPS {
                return Err(FitError::TooManyGroups { name: name.into(), limit: MOST_GROUPS });
            }
        }
        let value = |group: &String| group.parse().unwrap_or(f64::INFINITY);
        groups.order_by(|a, b| value(a).total_cmp(&value(b)).then_with(|| natural_order(a, b)));
        let number = |cell: &String| groups.iter().position(|group| group == cell).unwrap_or(0);
        Ok(Self { name: heading, of_row: cells.iter().map(number).collect(), groups })
    }
}

/// The column's heading, and its text in each row.
fn cells(dataset: &Dataset, name: &str) -> Option<(String, Vec<String>)> {
    if let Some(column) = find(dataset, name) {
        let cells = (0..dataset.len()).map(|row| dataset.cell(row, column).trim().to_owned());
        return Some((heading(dataset.column_names()[column]).to_owned(), cells.collect()));
    }
    let mut parts = dataset.label_parts().into_iter();
    let part = parts.find(|part| part.name().eq_ignore_ascii_case(name))?;
    let cells = dataset.culture_of.iter().map(|&culture| part.values[culture as usize].clone());
    Some((part.name(), cells.collect()))
}
