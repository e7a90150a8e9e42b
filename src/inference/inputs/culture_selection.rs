//! Which cultures are meant: by a list, by a group's name, or as controls and manipulated.

use std::collections::HashMap;

use super::group_columns::{GroupColumn, OTHERS};
use super::parameter_columns::{parameter_columns, parameter_named};
use crate::data::culture_list::ALL;
use crate::data::culture_list::{items, numbered_range};
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::settings::{CONTROLS, MANIPULATED, Settings};
use crate::model::{ParameterRole, Spec};
use crate::text::{listed, quoted};

pub struct CultureSelection<'a> {
    dataset: &'a Dataset,
    names: &'a [String],
    numbers: HashMap<&'a str, usize>,
    manipulated: Vec<bool>,
    pub groups: Vec<String>,
    /// For each culture. Where a column splits one, this is the group of its first row.
    group_of: Vec<usize>,
    /// For each row, if the groups come from a column.
    row_groups: Option<Vec<usize>>,
}

impl<'a> CultureSelection<'a> {
    /// A culture is manipulated if a column fixes a parameter for it, or the user fixes one for it
    /// by name. Habitat size does not count: every culture has one.
    pub fn new(dataset: &'a Dataset, spec: &Spec, settings: &Settings) -> Result<Self, FitError> {
        let names = &dataset.cultures;
        let mut selection = Self {
            dataset,
            names,
            row_groups: None,
            numbers: names.iter().enumerate().map(|(i, name)| (name.as_str(), i)).collect(),
            manipulated: vec![false; names.len()],
            groups: Vec::new(),
            group_of: vec![0; names.len()],
        };
        let manipulates = |key: &str| {
            parameter_named(spec, key)
                .is_ok_and(|i| spec.parameters[i].role != ParameterRole::Habitat)
        };
        let columns = parameter_columns(dataset, spec, settings).into_iter().zip(&spec.parameters);
        for column in
            columns.filter(|column| manipulates(&column.1.key)).filter_map(|column| column.0)
        {
            for (value, &culture) in column.iter().zip(&dataset.culture_of) {
                selection.manipulated[culture as usize] |= value.is_some();
            }
        }
        match &settings.group_by {
            Some(_) if !settings.groups.is_empty() => return Err(FitError::GroupsTwice),
            Some(column) => selection.assign_by_column(column)?,
            None => selection.assign_own_groups(settings)?,
        }
        for fix in settings.fixes.iter().filter(|fix| manipulates(&fix.parameter)) {
            if ![ALL, CONTROLS, MANIPULATED].contains(&fix.cultures.trim()) {
                let chosen = selection.select(&fix.cultures)?;
                selection.manipulated.iter_mut().zip(chosen).for_each(|(is, chosen)| *is |= chosen);
            }
        }
        if settings.groups.is_empty() && settings.group_by.is_none() {
            selection.groups = vec![CONTROLS.into(), MANIPULATED.into()];
            selection.group_of = selection.manipulated.iter().map(|&is| is.into()).collect();
        }
        Ok(selection)
    }

    pub fn group_of_row(&self, row: usize) -> usize {
        let of_culture = || self.group_of[self.dataset.culture_of[row] as usize];
        self.row_groups.as_ref().map_or_else(of_culture, |groups| groups[row])
    }

    fn assign_by_column(&mut self, name: &str) -> Result<(), FitError> {
        let GroupColumn { groups, of_row, .. } = GroupColumn::read(self.dataset, name)?;
        let first_rows = (0..self.names.len()).map(|culture| self.dataset.rows_of(culture).start);
        self.group_of = first_rows.map(|row| of_row[row]).collect();
        self.groups = groups;
        self.row_groups = Some(of_row);
        Ok(())
    }

    /// A culture that has some rows in this group and some outside it.
    fn culture_split_by(&self, group: usize) -> Option<usize> {
        let rows = self.row_groups.as_ref()?;
        (0..self.names.len()).find(|&culture| {
            let groups = &rows[self.dataset.rows_of(culture)];
            groups.contains(&group) && groups.iter().any(|&other| other != group)
        })
    }

    fn assign_own_groups(&mut self, settings: &Settings) -> Result<(), FitError> {
        let others = settings.groups.len();
        let mut group_of = vec![others; self.names.len()];
        for (index, group) in settings.groups.iter().enumerate() {
            for (culture, _) in self.select(&group.cultures)?.iter().enumerate().filter(|c| *c.1) {
                if let Some(first) = settings.groups.get(group_of[culture]) {
                    return Err(FitError::TwoGroups {
                        culture: self.names[culture].clone(),
                        first: first.name.clone(),
                        second: group.name.clone(),
                    });
                }
                group_of[culture] = index;
            }
        }
        let names = settings.groups.iter().map(|group| group.name.clone());
        self.groups = names.chain([OTHERS.into()]).collect();
        self.group_of = group_of;
        Ok(())
    }

    /// Reads a list such as `1-24, new.7, controls`. An item is a culture, a group, `all`, a range
    /// of numbered cultures, or a pattern ending in `*`. `\,` is a comma inside a name.
    pub fn select(&self, list: &str) -> Result<Vec<bool>, FitError> {
        if list.trim() == ALL {
            return Ok(vec![true; self.names.len()]);
        }
        let mut chosen = vec![false; self.names.len()];
        for item in items(list) {
            if let Some(&culture) = self.numbers.get(item.as_str()) {
                chosen[culture] = true;
                continue;
            }
            let group = self.groups.iter().position(|name| *name == item);
            if let Some(culture) = group.and_then(|group| self.culture_split_by(group)) {
                let culture = self.names[culture].clone();
                return Err(FitError::PartOfCulture { group: item, culture });
            }
            let range = numbered_range(&item);
            let stem = item.strip_suffix('*');
            let includes = |culture: usize| match (group, item.as_str(), &range, stem) {
                (Some(group), ..) => self.group_of[culture] == group,
                (_, ALL, ..) => true,
                (_, MANIPULATED, ..) => self.manipulated[culture],
                (_, CONTROLS, ..) => !self.manipulated[culture],
                (_, _, Some(range), _) => {
                    self.names[culture].parse().is_ok_and(|n| range.contains(&n))
                }
                (_, _, _, stem) => stem.is_some_and(|stem| self.names[culture].starts_with(stem)),
            };
            if !(0..chosen.len()).any(includes) {
                let known = listed(self.names.iter().map(|name| quoted(name)));
                return Err(FitError::NoSuchCulture { name: item, known });
            }
            chosen.iter_mut().enumerate().for_each(|(culture, is)| *is |= includes(culture));
        }
        Ok(chosen)
    }
}
