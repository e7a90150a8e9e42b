//! Which model suits a dataset, and which of its columns holds each state variable.

use std::sync::Arc;

use crate::data::dataset::{Column, Dataset, Shape};
use crate::data::variables::ColumnError;
use crate::inference::settings::{ModelChoice, Named, Settings};
use crate::model::{Model, ModelKind, Spec};

/// The name of the last count of a dataset in which only the sum of the stages was counted.
pub const TOTAL: &str = "Total";

/// The model that suits a dataset: `preferred` if it can, and otherwise the plainest.
pub fn model_for(shape: Shape, preferred: &ModelKind, settings: &Settings) -> ModelKind {
    let is_hidden = |name: &String| preferred.spec().stage_index(name).is_some();
    match shape {
        Shape::Series if settings.hidden().iter().any(is_hidden) => preferred.clone(),
        _ if preferred.is_custom() || preferred.variables() == shape.dimension() => {
            preferred.clone()
        }
        Shape::Variables(_) => preferred.clone(),
        Shape::Stages => ModelKind::Lpa,
        Shape::Series | Shape::Pairs => ModelKind::Ricker,
    }
}

/// Whether a step is one census, unless the user has chosen another. LPA's own step is the two
/// weeks that a stage lasts, but a variant lets a stage last longer.
pub fn steps_by_census(model: &ModelKind, settings: &Settings) -> bool {
    let is_chosen = settings.model_choice == ModelChoice::Auto && settings.hidden().is_empty();
    matches!(model, ModelKind::LpaVariant(_)) || (*model == ModelKind::Lpa && is_chosen)
}

/// The column that holds each state variable, if one can be told.
pub fn state_columns(dataset: &Dataset, spec: &Spec, chosen: &[Named]) -> Vec<Option<String>> {
    let states: Vec<_> = spec.variables().iter().map(|stage| stage.symbol.as_str()).collect();
    dataset.columns_for(&states, |state| {
        Some(chosen.iter().rfind(|named| named.name == state)?.cultures.clone())
    })
}

/// The dataset with the model's variables as its counts.
pub fn adapted(
    dataset: &Arc<Dataset>,
    model: &ModelKind,
    settings: &Settings,
) -> Result<Arc<Dataset>, ColumnError> {
    if dataset.shape == Shape::Pairs && model.dimension() > model.variables() {
        return Err(ColumnError::PairsHaveNoLags);
    }
    if !settings.hidden().is_empty() && model.variables() > 1 && dataset.shape != Shape::Pairs {
        return with_hidden(dataset, model, settings).map(Arc::new);
    }
    if !model.is_custom() && !dataset.counts().is_empty() {
        return Ok(dataset.clone());
    }
    let states: Vec<_> =
        model.spec().variables().iter().map(|stage| stage.symbol.as_str()).collect();
    let changed = dataset
        .with_variables(&states, &state_columns(dataset, model.spec(), &settings.columns))?;
    Ok(changed.map_or_else(|| dataset.clone(), Arc::new))
}

/// The model's stages as the counts: empty for those that are hidden, unless the dataset has them
/// anyway. A total stands in the place of the last.
fn with_hidden(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
) -> Result<Dataset, ColumnError> {
    let spec = model.spec();
    let hidden = settings.hidden();
    let states: Vec<_> = spec.variables().iter().map(|stage| stage.symbol.as_str()).collect();
    if let Some(name) = hidden.iter().find(|name| !states.contains(&name.as_str())) {
        let stages = states.into_iter().map(String::from).collect();
        return Err(ColumnError::NoSuchStage { name: name.clone(), stages });
    }
    let seen: Vec<_> =
        states.iter().copied().filter(|state| !hidden.iter().any(|h| h == state)).collect();
    let whole =
        || dataset.with_variables(&states, &state_columns(dataset, spec, &settings.columns));
    let whole = match dataset.counts().len() == states.len() && !model.is_custom() {
        true => Some(dataset.clone()),
        false => whole().ok().map(|changed| changed.unwrap_or_else(|| dataset.clone())),
    };
    let mut adapted = match whole {
        Some(whole) if !seen.is_empty() => return Ok(whole),
        Some(mut whole) => {
            let sum = |row: usize| whole.counts().iter().map(|column| column.values[row]).sum();
            let total = Column { name: TOTAL.into(), values: (0..whole.len()).map(sum).collect() };
            whole.numbers.splice(..states.len(), [total]);
            whole
        }
        None if dataset.shape == Shape::Series && seen.len() > 1 => {
            return Err(ColumnError::TooFewHidden { counted_stages: seen.len() });
        }
        None => {
            let names = if seen.is_empty() { vec![TOTAL] } else { seen.clone() };
            let chosen = |state: &str| {
                Some(settings.columns.iter().rfind(|named| named.name == state)?.cultures.clone())
            };
            let changed = dataset.with_variables(&names, &dataset.columns_for(&names, chosen))?;
            changed.unwrap_or_else(|| dataset.clone())
        }
    };
    let is_total = |place: usize| seen.is_empty() && place + 1 == states.len();
    for (place, state) in states.iter().enumerate() {
        if is_total(place) {
            adapted.numbers[place].name = TOTAL.into();
        } else if !seen.contains(state) {
            let empty = Column { name: (*state).into(), values: vec![None; adapted.len()] };
            adapted.numbers.insert(place, empty);
        }
    }
    Ok(Dataset { shape: Shape::Variables(states.len()), ..adapted })
}
