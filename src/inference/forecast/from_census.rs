//! Runs of a fitted model that start from a census.

use crate::data::dataset::Dataset;
use crate::inference::inputs::adjacent_censuses::AdjacentCensuses;
use crate::inference::result::{Fit, Treatment};
use crate::inference::settings::Zeros;
use crate::model::setup::Setup;
use crate::model::{CLOCK, MAX_STATES, Model, ModelKind};

/// The fitted model with its fitted noise, set at the census in `row` if it is complete, or at the
/// estimate of the true numbers there.
pub fn from_census(
    fit: &Fit,
    dataset: &Dataset,
    treatment: &Treatment,
    row: usize,
) -> Option<Setup> {
    let start: Vec<_> = match &fit.latent {
        Some(latent) => latent.at(row)?.1.medians(),
        None => AdjacentCensuses::new(dataset).state(fit.model.spec(), row)?,
    };
    let start = ready_to_run(start, &fit.model, fit.method.zeros, dataset, row);
    Some(Setup { start, ..fit.noisy_setup(treatment) })
}

/// The state at the census in `row`, under the rule for zeros. Equations that use t get its clock.
pub fn ready_to_run(
    mut state: Vec<f64>,
    model: &ModelKind,
    zeros: Option<Zeros>,
    dataset: &Dataset,
    row: usize,
) -> Vec<f64> {
    if let Some(Zeros::Replace(value)) = zeros {
        state.iter_mut().filter(|count| **count == 0.0).for_each(|count| *count = value);
    }
    if model.uses_time() {
        state.resize(MAX_STATES, 0.0);
        state[CLOCK] = dataset.steps_into_culture(row);
    }
    state
}
