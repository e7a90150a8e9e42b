//! Decides, for each transition, whether each parameter is fixed, counted or estimated.

use std::borrow::Cow;
use std::collections::HashMap;

use super::error::FitError;
use super::problem::{Counted, Problem, Slot, Unknown};
use super::roster::Roster;
use super::settings::Settings;
use crate::data::dataset::{Dataset, Numbers};
use crate::model::setup::Setup;
use crate::model::symbols::bare;
use crate::model::{Model, Role, Spec};

/// The information matrix is dense, and a profile is found for each.
const MOST_UNKNOWNS: usize = 120;

pub fn parameter_named(spec: &Spec, name: &str) -> Result<usize, FitError> {
    let loosely = || spec.parameters.iter().position(|p| bare(&p.key) == bare(name));
    spec.parameter_index(name).or_else(loosely).ok_or_else(|| FitError::NoSuchName {
        kind: "parameter".into(),
        name: name.into(),
        known: spec.parameters.iter().map(|parameter| parameter.key.clone()).collect(),
    })
}

/// For each parameter, the column named after it, unless the user has turned those off.
pub fn parameter_columns<'a>(
    dataset: &'a Dataset,
    spec: &Spec,
    settings: &Settings,
) -> Vec<Option<Cow<'a, Numbers>>> {
    let is_count = |name: &str| dataset.counts().iter().any(|column| column.name == name);
    // A text column must match to the letter, since "a" and "A" can both be in a typed-in model.
    let is_typed = spec.key == "custom";
    let names = |name: &str, key: &str| match dataset.column(name) {
        Some(_) => !is_count(name) && bare(name) == bare(key),
        None => is_typed && name.strip_prefix("other_").unwrap_or(name) == key,
    };
    let column =
        |key: &str| (!settings.ignore_columns).then(|| dataset.numeric(|name| names(name, key)))?;
    spec.parameters.iter().map(|parameter| column(&parameter.key)).collect()
}

/// Fills the treatments, unknowns and counted mortalities of `problem`, and each transition's
/// treatment. The user's rule comes first, then a column, then the dead adults.
pub fn assign(
    problem: &mut Problem,
    dataset: &Dataset,
    roster: &Roster,
    settings: &Settings,
) -> Result<(), FitError> {
    let spec = problem.model.spec();
    let mut rules = Vec::new();
    for fix in settings.fixes.iter().rev() {
        rules.push((
            parameter_named(spec, &fix.parameter)?,
            fix.value,
            roster.select(&fix.cultures)?,
        ));
    }
    let separate = settings.separate.iter().map(|name| parameter_named(spec, name));
    let separate: Vec<_> = separate.collect::<Result<_, _>>()?;
    let (columns, usual) =
        (parameter_columns(dataset, spec, settings), Setup::new(&problem.model).parameters);
    let mut counts_dead = vec![false; dataset.cultures.len()];
    for transition in &problem.transitions {
        counts_dead[transition.culture] |= transition.deaths.is_some_and(|deaths| deaths.1 > 0.0);
    }

    let (mut unknowns, mut counted) = (Vec::new(), Vec::new());
    let mut treatments = HashMap::new();
    for transition in &mut problem.transitions {
        let mut slots = Vec::with_capacity(columns.len());
        for (index, parameter) in spec.parameters.iter().enumerate() {
            let rule = rules.iter().find(|rule| rule.0 == index && rule.2[transition.culture]);
            let in_column = || columns[index].as_ref()?[transition.rows.0];
            let group = separate.contains(&index).then_some(transition.group);
            let (low, high) = parameter.role.bounds();
            slots.push(match rule.map(|rule| rule.1).or_else(in_column) {
                Some(value) if (low..=high).contains(&value) => Slot::Fixed(value),
                Some(value) => {
                    let (parameter, place) =
                        (parameter.key.clone(), dataset.place(transition.rows.0));
                    return Err(FitError::FixedOutOfRange { parameter, value, place, low, high });
                }
                None if parameter.role == Role::Habitat => Slot::Fixed(usual[index]),
                None if parameter.role == Role::AdultMortality
                    && counts_dead[transition.culture] =>
                {
                    Slot::Counted(place_in(&mut counted, (index, group)))
                }
                None => Slot::Unknown(place_in(&mut unknowns, (index, group))),
            });
        }
        if unknowns.len() > MOST_UNKNOWNS {
            return Err(FitError::TooMany { unknowns: unknowns.len(), limit: MOST_UNKNOWNS });
        }
        let key: Vec<_> = slots.iter().map(identity).collect();
        transition.treatment = *treatments.entry((transition.group, key)).or_insert_with(|| {
            problem.treatments.push(slots);
            problem.treatments.len() - 1
        });
    }

    let named = |&(parameter, group): &(usize, Option<usize>), uncounted: bool| {
        let qualifiers = group.map(|group| roster.groups[group].as_str()).into_iter();
        let qualifiers: Vec<_> =
            qualifiers.chain(uncounted.then_some("dead not counted")).collect();
        let key = &spec.parameters[parameter].key;
        let name = if qualifiers.is_empty() {
            key.clone()
        } else {
            format!("{key}[{}]", qualifiers.join(", "))
        };
        Unknown { parameter, group, name }
    };
    problem.unknowns = unknowns.iter().map(|key| named(key, counted.contains(key))).collect();
    let tally = |key| Counted { unknown: named(key, false), dead: 0.0, at_risk: 0.0 };
    problem.counted = counted.iter().map(tally).collect();
    Ok(())
}

fn place_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

fn identity(slot: &Slot) -> (u8, u64) {
    match *slot {
        Slot::Fixed(value) => (0, value.to_bits()),
        Slot::Unknown(index) => (1, index as u64),
        Slot::Counted(index) => (2, index as u64),
    }
}
