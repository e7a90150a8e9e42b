//! Which cultures are meant: by a list, by a group's name, or as controls and manipulated.

use std::collections::HashMap;

use super::error::FitError;
use super::settings::{ALL, CONTROLS, MANIPULATED, Settings};
use super::unknowns::{parameter_columns, parameter_named};
use crate::data::dataset::Dataset;
use crate::model::{Role, Spec};
use crate::text::{listed, quoted};

/// The group of cultures that the user's own groups leave out.
const OTHERS: &str = "others";

pub struct Roster<'a> {
    names: &'a [String],
    numbers: HashMap<&'a str, usize>,
    manipulated: Vec<bool>,
    pub groups: Vec<String>,
    pub group_of: Vec<usize>,
}

impl<'a> Roster<'a> {
    /// A culture is manipulated if a column fixes a parameter for it, or the user fixes one for it
    /// by name. Habitat size does not count: every culture has one.
    pub fn new(dataset: &'a Dataset, spec: &Spec, settings: &Settings) -> Result<Self, FitError> {
        let names = &dataset.cultures;
        let mut roster = Self {
            names,
            numbers: names.iter().enumerate().map(|(i, name)| (name.as_str(), i)).collect(),
            manipulated: vec![false; names.len()],
            groups: Vec::new(),
            group_of: vec![0; names.len()],
        };
        let manipulates = |key: &str| {
            parameter_named(spec, key).is_ok_and(|i| spec.parameters[i].role != Role::Habitat)
        };
        let columns = parameter_columns(dataset, spec, settings).into_iter().zip(&spec.parameters);
        for column in
            columns.filter(|column| manipulates(&column.1.key)).filter_map(|column| column.0)
        {
            for (value, &culture) in column.iter().zip(&dataset.culture_of) {
                roster.manipulated[culture as usize] |= value.is_some();
            }
        }
        roster.assign_own_groups(settings)?;
        for fix in settings.fixes.iter().filter(|fix| manipulates(&fix.parameter)) {
            if ![ALL, CONTROLS, MANIPULATED].contains(&fix.cultures.trim()) {
                let chosen = roster.select(&fix.cultures)?;
                roster.manipulated.iter_mut().zip(chosen).for_each(|(is, chosen)| *is |= chosen);
            }
        }
        if settings.groups.is_empty() {
            roster.groups = vec![CONTROLS.into(), MANIPULATED.into()];
            roster.group_of = roster.manipulated.iter().map(|&is| is.into()).collect();
        }
        Ok(roster)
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
        (self.groups, self.group_of) = (names.chain([OTHERS.into()]).collect(), group_of);
        Ok(())
    }

    /// Reads a list such as `1-24, new.7, controls`. An item is a culture, a group, `all`, a range
    /// of numbered cultures, or a pattern ending in `*`. `\,` is a comma inside a name.
    pub fn select(&self, list: &str) -> Result<Vec<bool>, FitError> {
        let mut chosen = vec![false; self.names.len()];
        for item in items(list) {
            if let Some(&culture) = self.numbers.get(item.as_str()) {
                chosen[culture] = true;
                continue;
            }
            let group = self.groups.iter().position(|name| *name == item);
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

fn numbered_range(item: &str) -> Option<std::ops::RangeInclusive<u64>> {
    let (first, last) = item.split_once(['-', '–'])?;
    Some(first.trim().parse().ok()?..=last.trim().parse().ok()?)
}

fn items(list: &str) -> Vec<String> {
    let mut items = vec![String::new()];
    let mut letters = list.chars();
    while let Some(letter) = letters.next() {
        let last = items.len() - 1;
        match letter {
            ',' => items.push(String::new()),
            '\\' => items[last].extend(letters.next()),
            _ => items[last].push(letter),
        }
    }
    items.iter().map(|item| item.trim().to_owned()).filter(|item| !item.is_empty()).collect()
}

/// The list that selects exactly the `chosen` of `names`, with runs of numbers as ranges.
pub fn write_list(names: &[String], chosen: &[bool]) -> String {
    let number = |i: usize| names[i].parse::<u64>().ok().filter(|n| n.to_string() == names[i]);
    // "007" would fall in a range too, and a culture may itself be called "1-3".
    let plain = (0..names.len()).all(|i| {
        numbered_range(&names[i]).is_none()
            && (number(i).is_some() || names[i].parse::<u64>().is_err())
    });
    let picked: Vec<_> = (0..names.len()).filter(|&i| chosen[i]).collect();
    let follows = |&a: &usize, &b: &usize| {
        plain && number(a).and_then(|n| n.checked_add(1)).is_some_and(|n| Some(n) == number(b))
    };
    let escaped = |&i: &usize| names[i].replace('\\', "\\\\").replace(',', "\\,");
    let runs = picked.chunk_by(follows).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{}-{}", names[*first], names[*last])],
        _ => run.iter().map(escaped).collect(),
    });
    runs.collect::<Vec<_>>().join(",")
}
