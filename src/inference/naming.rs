//! Finds the model's parameters by the names that users and files give them.

use std::borrow::Cow;

use super::error::FitError;
use super::settings::Settings;
use crate::data::dataset::{Dataset, Numbers};
use crate::model::Spec;
use crate::model::symbols::bare;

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
