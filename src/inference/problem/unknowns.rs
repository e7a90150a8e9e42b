//! Decides, for each transition, whether each parameter is fixed, counted or estimated.

use std::collections::HashMap;

use super::{Counted, Problem, Slot, Unknown};
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::inputs::culture_selection::CultureSelection;
use crate::inference::inputs::parameter_columns::{parameter_columns, parameter_named};
use crate::inference::settings::Settings;
use crate::model::setup::Setup;
use crate::model::{Model, ParameterRole};

/// The information matrix is dense, and a profile is found for each.
const MOST_UNKNOWNS: usize = 120;

/// A value that the user has fixed.
struct FixedValue {
    parameter: usize,
    value: f64,
    /// For each culture.
    applies: Vec<bool>,
}

/// Fills the treatments, unknowns and counted mortalities of `problem`, and each transition's
/// treatment. The user's rule comes first, then a column, then the dead adults.
pub fn assign(
    problem: &mut Problem,
    dataset: &Dataset,
    selection: &CultureSelection,
    settings: &Settings,
) -> Result<(), FitError> {
    let spec = problem.model.spec();
    let mut rules = Vec::new();
    for fix in settings.fixes.iter().rev() {
        rules.push(FixedValue {
            parameter: parameter_named(spec, &fix.parameter)?,
            value: fix.value,
            applies: selection.select(&fix.cultures)?,
        });
    }
    let separate = settings.separate.iter().map(|name| parameter_named(spec, name));
    let separate: Vec<_> = separate.collect::<Result<_, _>>()?;
    let columns = parameter_columns(dataset, spec, settings);
    let usual = Setup::new(&problem.model).parameters;
    let mut counts_dead = vec![false; dataset.cultures.len()];
    for transition in &problem.transitions {
        counts_dead[transition.culture] |= transition.deaths.is_some_and(|deaths| deaths.1 > 0.0);
    }

    let mut unknowns = Vec::new();
    let mut counted = Vec::new();
    let mut treatments = HashMap::new();
    for transition in &mut problem.transitions {
        let mut slots = Vec::with_capacity(columns.len());
        for (index, parameter) in spec.parameters.iter().enumerate() {
            let rule = rules
                .iter()
                .find(|rule| rule.parameter == index && rule.applies[transition.culture]);
            let in_column = || columns[index].as_ref()?[transition.rows.from];
            let group = (settings.effects || separate.contains(&index)).then_some(transition.group);
            let (low, high) = parameter.role.bounds();
            slots.push(match rule.map(|rule| rule.value).or_else(in_column) {
                Some(value) if (low..=high).contains(&value) => Slot::Fixed(value),
                Some(value) => {
                    let parameter = parameter.key.clone();
                    let place = dataset.place(transition.rows.from);
                    return Err(FitError::FixedOutOfRange { parameter, value, place, low, high });
                }
                None if parameter.role == ParameterRole::Habitat || parameter.is_held => {
                    Slot::Fixed(usual[index])
                }
                None if parameter.role == ParameterRole::AdultMortality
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
        let key: Vec<_> = slots.iter().map(Slot::identity).collect();
        transition.treatment = *treatments.entry((transition.group, key)).or_insert_with(|| {
            problem.treatments.push(slots);
            problem.treatments.len() - 1
        });
    }

    let named = |&(parameter, group): &(usize, Option<usize>), uncounted: bool| {
        let qualifiers = group.map(|group| selection.groups[group].as_str()).into_iter();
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
