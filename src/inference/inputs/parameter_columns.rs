//! Finds the model's parameters by the names that users and files give them.

use std::borrow::Cow;

use super::adjacent_censuses::AdjacentCensuses;
use crate::data::culture_list::ALL;
use crate::data::dataset::{Dataset, Numbers};
use crate::inference::error::FitError;
use crate::inference::settings::Settings;
use crate::model::symbols::bare;
use crate::model::{Covariate, Parameter, Spec};

pub fn parameter_named(spec: &Spec, name: &str) -> Result<usize, FitError> {
    let loosely = || spec.parameters.iter().position(|p| bare(&p.key) == bare(name));
    spec.parameter_index(name).or_else(loosely).ok_or_else(|| FitError::NoSuchName {
        kind: "parameter".into(),
        name: name.into(),
        known: spec.parameters.iter().map(|parameter| parameter.key.clone()).collect(),
    })
}

/// For each parameter, the column named after it, unless the user has turned those off. A
/// covariate always has its column, shifted to the step that the equations use.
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
    let column = |parameter: &Parameter| match &parameter.covariate {
        Some(Covariate { column, step }) => {
            let values = dataset.numeric(|name| names(name, column))?;
            let adjacent = AdjacentCensuses::new(dataset);
            let shifted = |row: usize| values[adjacent.shifted(row, *step)?];
            Some(Cow::Owned((0..dataset.len()).map(shifted).collect()))
        }
        None if settings.ignore_columns || parameter.is_held => None,
        None => dataset.numeric(|name| names(name, &parameter.key)),
    };
    spec.parameters.iter().map(column).collect()
}

/// The columns that a step cannot do without: those of the covariates that are not fixed.
pub fn needed_columns<'a>(
    dataset: &'a Dataset,
    spec: &Spec,
    settings: &Settings,
) -> Result<Vec<Cow<'a, Numbers>>, FitError> {
    let is_fixed =
        |key: &str| settings.fixes.iter().any(|fix| fix.parameter == key && fix.cultures == ALL);
    let needed = |(parameter, column): (&Parameter, Option<_>)| {
        let name =
            parameter.covariate.as_ref().filter(|_| !is_fixed(&parameter.key))?.column.clone();
        Some(column.ok_or(FitError::NoCovariate { name }))
    };
    spec.parameters
        .iter()
        .zip(parameter_columns(dataset, spec, settings))
        .filter_map(needed)
        .collect()
}
